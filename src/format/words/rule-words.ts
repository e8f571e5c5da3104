import { enUS } from 'date-fns/locale/en-US';
import { type Frequency, isWorkWeek, type Rule, type RuleDay } from '../../model/item/rule.ts';
import { instantFor } from '../../model/time/moment.ts';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../../model/time/plain-date.ts';
import { dateOf, timeOfDay } from '../../model/time/wall-time.ts';
import { dateAt } from '../../model/time/zone.ts';
import { counted, listed } from '../../model/wording.ts';
import { formatDate, formatTimeOfDay, type TimeDisplay } from './time-words.ts';

const UNITS: Readonly<Record<Frequency, string>> = {
  SECONDLY: 'second',
  MINUTELY: 'minute',
  HOURLY: 'hour',
  DAILY: 'day',
  WEEKLY: 'week',
  MONTHLY: 'month',
  YEARLY: 'year',
};

/** 2nd, last, 3rd last. */
function ordinal(position: number): string {
  if (position < 0) return position === -1 ? 'last' : `${ordinal(-position)} last`;
  return enUS.localize.ordinalNumber(position);
}

function dayNames(days: readonly RuleDay[]): string[] {
  return days.map((day) => `${day.ordinal === 0 ? '' : `the ${ordinal(day.ordinal)} `}${WEEKDAY_NAMES[day.weekday]}`);
}

function dayWords({ byDay, byMonthDay, byYearDay }: Rule): string | false {
  const fromEnd = byMonthDay.some((day) => day < 0) ? ' day' : '';
  const [first, ...conditions] = [
    byYearDay.length > 0 && `the ${listed(byYearDay.map(ordinal))} day of the year`,
    byMonthDay.length > 0 && `the ${listed(byMonthDay.map(ordinal))}${fromEnd}`,
  ].filter(Boolean);
  if (!first) return byDay.length > 0 && `on ${isWorkWeek(byDay) ? 'weekdays' : listed(dayNames(byDay))}`;
  if (byDay.length > 0) {
    conditions.push(isWorkWeek(byDay) ? 'a weekday' : listed(dayNames(byDay), 'or').replace(/^(?!the)/, 'a '));
  }
  return conditions.length > 0 ? `on ${first} if it is ${conditions.join(' and ')}` : `on ${first}`;
}

function timeWords({ byHour, byMinute, bySecond }: Rule, display: TimeDisplay): string | false {
  const times = byHour.flatMap((hour) => byMinute.map((minute) => formatTimeOfDay(timeOfDay(hour, minute), display)));
  const numbered = (unit: string, values: readonly number[]): string[] =>
    values.length > 0 ? [`${unit}${values.length > 1 ? 's' : ''} ${listed(values.map(String))}`] : [];
  const parts = [
    ...(times.length > 0 && times.length <= 6
      ? [listed(times)]
      : [...numbered('hour', byHour), ...numbered('minute', byMinute)]),
    ...numbered('second', bySecond),
  ];
  return parts.length > 0 && `at ${parts.join(', ')}`;
}

function endWords({ count, until }: Rule, display: TimeDisplay): string | false {
  if (count !== null) return count === 1 ? 'once' : counted(count, 'time');
  if (until === null) return false;
  const last = until.type === 'instant' ? dateAt(instantFor(until, display.zone), display.zone) : dateOf(until.seconds);
  return `until ${formatDate(last, display)}`;
}

/** "every 2 weeks on Monday and Wednesday, 10 times". */
export function ruleWords(rule: Rule, display: TimeDisplay): string {
  const { frequency, interval, byDay, byMonth, byWeekNo, bySetPos } = rule;
  const unit = UNITS[frequency];
  const positions = `the ${listed(bySetPos.map(ordinal))}`;
  const times = timeWords(rule, display);
  const weekdaysAlone =
    byDay.length > 0 && byDay.every((day) => day.ordinal === 0) && rule.byMonthDay.length + rule.byYearDay.length === 0;
  // "the last weekday" says in one phrase what BYDAY and BYSETPOS say together.
  const picksDay = bySetPos.length > 0 && weekdaysAlone && !times;
  const everyWeekday =
    interval === 1 && (unit === 'day' || unit === 'week') && weekdaysAlone && isWorkWeek(byDay) && !picksDay;
  const pattern = [
    everyWeekday ? 'every weekday' : `every ${interval === 1 ? unit : counted(interval, unit)}`,
    picksDay
      ? `on ${positions} ${isWorkWeek(byDay) ? 'weekday' : listed(dayNames(byDay), 'or')}`
      : !everyWeekday && dayWords(rule),
    byWeekNo.length > 0 && `in the ${listed(byWeekNo.map(ordinal))} week`,
    byMonth.length > 0 && `in ${listed(byMonth.map((month) => MONTH_NAMES[month - 1] ?? ''))}`,
    times,
  ];
  return [
    pattern.filter(Boolean).join(' '),
    bySetPos.length > 0 && !picksDay && `only ${positions} of these each ${unit}`,
    endWords(rule, display),
  ]
    .filter(Boolean)
    .join(', ');
}
