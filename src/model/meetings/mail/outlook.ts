import type { Entry } from '../../item/item.ts';
import type { Frequency, Rule } from '../../item/rule.ts';

/** Outlook's longest periods are 999 days, 99 weeks and 99 months. It has none shorter than a day. */
const LONGEST_INTERVAL: Partial<Record<Frequency, number>> = { DAILY: 999, WEEKLY: 99, MONTHLY: 99, YEARLY: 8 };
const LARGEST_COUNT = 999;
const PLACES_IN_MONTH = [1, 2, 3, 4, -1];
/** Any day, a weekday and a weekend day. Sunday is 0. */
const KINDS_OF_DAY = ['0123456', '12345', '06'];

/** Whether the rule picks one day of a month: by its number, as the last, or as "the second Tuesday". */
function picksOneDay({ byMonthDay, byDay, bySetPos }: Rule): boolean {
  if (byDay.length === 0) return bySetPos.length === 0 && byMonthDay.length <= 1 && (byMonthDay[0] ?? 1) >= -1;
  const [place = 0, another] = [...bySetPos, ...byDay.flatMap(({ ordinal }) => ordinal || [])];
  if (byMonthDay.length > 0 || another !== undefined || !PLACES_IN_MONTH.includes(place)) return false;
  const weekdays = byDay.map(({ weekday }) => weekday).sort();
  return weekdays.length === 1 || (bySetPos.length === 1 && KINDS_OF_DAY.includes(weekdays.join('')));
}

function fitsTemplate(rule: Rule): boolean {
  const { frequency, byMonth, byMonthDay, byDay, bySetPos } = rule;
  if (rule.interval > (LONGEST_INTERVAL[frequency] ?? 0) || (rule.count ?? 0) > LARGEST_COUNT) return false;
  if ([rule.byWeekNo, rule.byYearDay, rule.bySecond, rule.otherParts].some((part) => part.length > 0)) return false;
  if (rule.byHour.length > 1 || rule.byMinute.length > 1) return false;
  // Without BYMONTH, the days of a yearly rule are not those of one month.
  if (frequency === 'YEARLY')
    return picksOneDay(rule) && (byMonth.length === 1 || byMonth.length + byMonthDay.length + byDay.length === 0);
  if (byMonth.length > 0) return false;
  if (frequency === 'MONTHLY') return picksOneDay(rule);
  return byMonthDay.length + bySetPos.length === 0 && (frequency === 'WEEKLY' || byDay.length === 0);
}

/**
 * Whether Outlook and Exchange can hold this entry's recurrence. They take a single rule, and only one that fits the
 * six templates of MS-OXCICAL, 2.1.3.2.2: daily, weekly on some days, and monthly or yearly on one day.
 */
export function outlookTakes({ rules, exceptRules, extraDates }: Entry): boolean {
  return rules.length <= 1 && exceptRules.length + extraDates.length === 0 && rules.every(fitsTemplate);
}
