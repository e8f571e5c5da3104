import type { Kind } from '../../item/item.ts';
import type { ItemInput } from '../../item/item-input.ts';
import { type Rule, ruleText } from '../../item/rule.ts';
import { ruleTimes } from '../../recurrence/rule-times.ts';
import { dateMoment } from '../../time/moment.ts';
import { addDays, isoDate, type PlainDate, WEEKDAY_NAMES, weekdayOf } from '../../time/plain-date.ts';
import {
  clockText,
  dateOf,
  HOUR,
  MINUTE,
  type TimeOfDay,
  timeOf,
  type WallTime,
  wallTime,
} from '../../time/wall-time.ts';
import { addSeconds, wallTimeAt, type Zone } from '../../time/zone.ts';
import type { Workspace } from '../../workspace.ts';
import { durationText } from '../duration.ts';
import {
  type Days,
  dayOf,
  endingFrom,
  lookingFrom,
  oneDay,
  type Setting,
  shifted,
  weekdayIn,
} from '../grammar/periods.ts';
import { inRange, NoDate } from '../plain-spelling.ts';
import { settleClock, type Times } from '../settle-clock.ts';
import { readTime } from '../time.ts';
import type { Facts } from './facts.ts';
import { checkTimesEach, ruleOf } from './series.ts';

/** Against what a line is read. The zone is the one that it names, or else the user's. */
export type Moment = Setting & Pick<Workspace, 'now' | 'zone'>;

/** Where in time a line puts its item. */
export interface Placing {
  readonly kind: Kind;
  readonly input: ItemInput;
  /** The first day, and the start if it has a time. */
  readonly date: PlainDate | null;
  readonly start: WallTime | null;
}

const unclear = (why: string): NoDate => new NoDate(why, 'phrase-unclear');
const timeOrNull = (text: string | undefined): TimeOfDay | null =>
  text === undefined ? null : readTime(text, () => null);

const iso = (date: PlainDate): string => isoDate(inRange(date));

/** Titles of what takes up a whole month when a month is named. */
const ABSENCE =
  /\b(?:ooo|pto|out of (?:the )?office|off|away|leave|vacation|holidays?|sabbatical|travell?ing|closed)\b/i;

/** The days that a period stands for. A week is its working days, and what is over of it is left out. */
function daysOfPeriod(days: Days, kind: Kind, title: string, setting: Setting): Days {
  const { today } = setting;
  const isPresent = days.from <= today && today <= days.to;
  const isWeek = days.unit === 'week' && days.to - days.from === 6 && weekdayOf(days.from) <= 1;
  const [first, last] = isWeek ? [weekdayIn(days, 1), weekdayIn(days, 5)] : [days.from, days.to];
  const from = isPresent && today > first ? today : first;
  const to = from > last ? days.to : last;
  const isWhole = kind === 'event' && (days.unit === 'week' || days.unit === 'weekend' || ABSENCE.test(title));
  const one = kind === 'task' && isPresent ? to : isPresent ? from : (days.day ?? from);
  if (isWhole && days.unit !== 'weekend') setting.note(`Took that ${days.unit} to be ${iso(from)} to ${iso(to)}.`);
  if (!isWhole) setting.note(`No day of that ${days.unit} is named, so it is on ${iso(one)}.`);
  return isWhole ? { from, to } : oneDay(one);
}

/** The start and the end of the day that the words give, with the half of the day settled. */
function clockOf(facts: Facts, named: Days | undefined, title: string, setting: Moment) {
  const now = wallTimeAt(setting.now, setting.zone);
  if (facts.minutesFromNow !== undefined) {
    if (facts.time !== undefined) throw unclear('it gives the time twice');
    const wall = wallTimeAt(addSeconds(setting.now, facts.minutesFromNow * MINUTE), setting.zone);
    const time = clockText(timeOf(wall));
    const { endTime } = settleClock({ time, endTime: facts.endTime }, title);
    return { time, endTime, isNextDay: false, day: dateOf(wall) };
  }
  // "Busy until 5pm" begins now.
  const isNow =
    facts.time === 'now' || (!facts.time && !facts.dayPart && facts.endTime && !named && !facts.often && !facts.days);
  const said = isNow ? { ...facts, time: clockText(timeOf(now)) } : facts;
  const isToday = named?.from === setting.today && !named.pattern && !facts.often && !facts.days;
  const settled = settleClock(said, title, setting, isToday ? timeOf(now) : 0);
  return { ...settled, day: undefined };
}

/** The hours of "at 8am and 8pm", or of "every 2 hours from 9 to 5". */
function withHours(
  rule: Rule,
  { moreTimes = [], dayPart }: Facts,
  start: TimeOfDay | null,
  end: TimeOfDay | null,
): Rule {
  if (start === null) return rule;
  const first = Math.floor(start / HOUR);
  if (moreTimes.length > 0) {
    const others = moreTimes.map((time) => timeOrNull(settleClock({ time, dayPart }, '').time));
    if (others.some((time) => time === null || time % HOUR !== start % HOUR)) {
      throw unclear('the times of one series must be whole hours apart, so add each by itself');
    }
    return { ...rule, byHour: [first, ...others.map((time) => Math.floor((time ?? 0) / HOUR))] };
  }
  if (end === null || end <= start || !/^(?:HOUR|MINUTE)/.test(rule.frequency)) return rule;
  const hours = Array.from({ length: Math.ceil(end / HOUR) - first }, (_, index) => first + index);
  if (rule.frequency === 'MINUTELY') return { ...rule, byHour: hours };
  const byHour = [...hours, first + hours.length].filter(
    (hour) => (hour - first) % rule.interval === 0 && hour * HOUR + (start % HOUR) <= end && hour < 24,
  );
  return { ...rule, frequency: 'DAILY', interval: 1, byHour };
}

const DAYS_IN: Partial<Record<Rule['frequency'], number>> = { WEEKLY: 7, MONTHLY: 28, YEARLY: 365 };

/** The fields of a series. Several days beside it are its bounds, unless they fit between two occurrences. */
function seriesFields(
  facts: Facts,
  named: Days | undefined,
  { time, endTime }: Times,
  kind: Kind,
  setting: Moment,
): ItemInput & { first: PlainDate } {
  const pattern = ruleOf(facts, named, setting);
  const rule = withHours(pattern, facts, timeOrNull(time), timeOrNull(endTime));
  checkTimesEach(facts, rule);
  const gap = DAYS_IN[rule.frequency] ?? 0;
  const isSeveral = named !== undefined && named.to > named.from && (named.unit !== undefined || !named.pattern?.byDay);
  const isLength = isSeveral && !named.unit && !facts.days && named.to - named.from < gap;
  const isBounds =
    isSeveral && !isLength && named.to - named.from >= gap - 1 && !(named.unit && rule.frequency === 'YEARLY');
  const given = facts.start ? dayOf(facts.start(setting)) : undefined;
  const earliest =
    given ??
    (named?.unit && named.to >= setting.today
      ? (Math.max(named.from, setting.today) as PlainDate)
      : (named?.from ?? setting.today));
  // "Every 2 weeks on tuesday, starting 15 march" begins on the first Tuesday from then.
  const from =
    given !== undefined && facts.date && !isSeveral ? facts.date(lookingFrom(setting, given)).from : earliest;
  inRange(from);
  // "Every other Monday" begins on the coming Monday, whichever week that is in.
  const [wall] = gap > 0 ? ruleTimes({ ...rule, interval: 1, byHour: [] }, dateMoment(from)) : [];
  const first = wall === undefined ? from : dateOf(wall);

  const { span } = facts;
  const spanEnd = span && addDays(shifted(from, span, 1, setting), -1);
  const endsSeries = spanEnd !== undefined && (kind !== 'event' || spanEnd - from + 1 >= gap);
  const ends = [
    facts.end && endingFrom(from, facts.end, setting).to,
    endsSeries ? spanEnd : undefined,
    isBounds ? named.to : undefined,
  ];
  const [until, other] = ends.filter((end) => end !== undefined);
  if (other !== undefined) throw unclear('it gives the end twice');
  const days = isLength ? named.to - named.from + 1 : spanEnd !== undefined && !endsSeries ? spanEnd - from + 1 : 0;
  const isByClock = gap === 0 && pattern.frequency !== 'DAILY';
  const usual =
    pattern.frequency === 'MINUTELY' && kind === 'appointment' && !facts.minutes
      ? `${Math.min(rule.interval, 60)}m`
      : undefined;
  return {
    first,
    rrule: ruleText(rule),
    until: until === undefined ? undefined : iso(until),
    ...(isByClock && { endTime: undefined }),
    ...(usual && { duration: usual }),
    ...(days > 0 && { endDate: iso(addDays(first, days - 1)) }),
  };
}

/** The fields of what does not repeat, or only on each day of a range. */
function singleFields(facts: Facts, days: Days, { time, endTime }: Times, kind: Kind, setting: Moment): ItemInput {
  if (facts.moreTimes) throw unclear('it gives several times, so add each by itself');
  const { span } = facts;
  const isRange = days.to > days.from;
  const ends = [
    facts.end && endingFrom(days.from, facts.end, setting).to,
    isRange ? days.to : undefined,
    span && addDays(shifted(days.from, span, 1, setting), -1),
  ];
  const [last, other] = ends.filter((end) => end !== undefined);
  if (other !== undefined && other !== last) throw unclear('it gives the end twice');
  if (last === undefined) return {};
  if (kind === 'task' && !span) return { date: iso(last) };
  const [start, end] = [timeOrNull(time), timeOrNull(endTime)];
  if (span && start !== null && end === null && !facts.minutes) return { duration: `${last - days.from + 1}d` };
  // "mon-fri 9-5" is five times eight hours, but "fri-sat 9pm-2am" is one night.
  if (facts.end || start === null || (end !== null && end <= start)) return { endDate: iso(last) };
  setting.note('Took the time to be on each of those days. For one stretch, write "fri 18:00 to sun 12:00".');
  return {
    rrule: ruleText(ruleOf({ ...facts, often: { frequency: 'DAILY', interval: 1 } }, undefined, setting)),
    until: iso(last),
  };
}

/** A time without a day is the next such time, on the clock of its zone. */
function nextDayWith(time: TimeOfDay | null, now: Moment['now'], zone: Zone): PlainDate {
  const wall = wallTimeAt(now, zone);
  return addDays(dateOf(wall), Number(time !== null && time + MINUTE <= timeOf(wall)));
}

/** The fields that the facts of a line come to. Throws `NoDate`. */
export function placingOf(facts: Facts, title: string, asKind: Kind | undefined, setting: Moment): Placing {
  const repeats = !!(facts.often ?? facts.days);
  let named = (facts.date ?? (repeats ? undefined : facts.start))?.(setting);
  const isByClock = /^(?:HOUR|MINUTE)/.test(facts.often?.frequency ?? '') && !facts.time && !facts.dayPart;
  const nextHour = (HOUR - (timeOf(wallTimeAt(setting.now, setting.zone)) % HOUR)) / MINUTE;
  const clock = clockOf(isByClock ? { ...facts, minutesFromNow: Math.ceil(nextHour) } : facts, named, title, setting);
  const { time, endTime, isNextDay } = clock;
  if (clock.day !== undefined && named && named.from !== clock.day && !isByClock)
    throw unclear('it gives the day twice');
  if (clock.day !== undefined) named ??= oneDay(clock.day);
  const isTimed = (time ?? endTime ?? facts.minutes) !== undefined;
  const isDated = repeats || !!(named ?? facts.end ?? facts.span ?? facts.isDated);
  const kind = asKind ?? facts.kind ?? (isTimed ? 'appointment' : isDated ? 'event' : 'task');
  const shared = {
    time,
    endTime,
    duration: facts.minutes === undefined ? undefined : durationText(facts.minutes),
    count: facts.count?.toString(),
  };
  const at = timeOrNull(time);
  const placed = (date: PlainDate, more: ItemInput): Placing => ({
    kind,
    input: { ...shared, date: iso(date), ...more },
    date,
    start: at === null ? null : wallTime(date, at),
  });

  if (repeats) {
    const { first, ...fields } = seriesFields(facts, named, clock, kind, setting);
    return placed(first, fields);
  }
  if (!isDated && !isTimed && facts.kind !== 'event') return { kind, input: shared, date: null, start: null };
  const hasEnd = !!(facts.end ?? facts.span);
  let days = named ?? oneDay(facts.isDated ? setting.today : nextDayWith(at, setting.now, setting.zone));
  if (days.unit) days = daysOfPeriod(days, hasEnd || !facts.date ? 'appointment' : kind, title, setting);
  if (isNextDay && named && days.from === days.to) {
    setting.note(`Took it to be in the night after ${WEEKDAY_NAMES[weekdayOf(days.from)]}.`);
    days = oneDay(addDays(days.from, 1));
  }
  if ((facts.exceptDays ?? facts.exceptMonths) && (at === null || days.from === days.to))
    throw unclear('only a series can leave days out');
  return placed(days.from, singleFields(facts, days, clock, kind, setting));
}
