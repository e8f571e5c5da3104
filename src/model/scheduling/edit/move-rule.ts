import { isWorkWeek, type Rule } from '../../item/rule.ts';
import { ruleTimes } from '../../recurrence/rule-times.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { type Moment, pointOf } from '../../time/moment.ts';
import { dateParts, daysInMonth, type PlainDate, type Weekday, weekdayOf } from '../../time/plain-date.ts';
import { DAY, dateOf, timeOf, type WallTime } from '../../time/wall-time.ts';
import { hasClock, untilDate, untilEndOf } from '../fields/read-rule.ts';

/** A rule from a start. */
export interface Run {
  readonly rule: Rule;
  readonly start: Moment;
}

const LONGEST_WALK = 50_000;

export const endless = (rule: Rule): Rule => ({ ...rule, count: null, until: null });

/** The first time from `start` on that has the rule's form, whichever week or month its interval would pick. */
function firstMatch(rule: Rule, start: Moment): WallTime | null {
  const [wall] = ruleTimes({ ...endless(rule), interval: 1 }, start);
  return wall ?? null;
}

/** A rule that names one day of a month or a year, made to name this one. */
function renamed(rule: Rule, to: PlainDate): Rule | null {
  const { byDay, byMonthDay, byMonth, frequency } = rule;
  const named = byDay.length + byMonthDay.length;
  if (named > 1 || (frequency === 'YEARLY' ? byMonth.length > 1 : byMonth.length > 0)) return null;
  const { year, month, day } = dateParts(to);
  const ordinal = byDay[0]?.ordinal || rule.bySetPos[0];
  if (byDay.length > 0 && !ordinal) return null;
  const isLast = day > 28 || (ordinal === -1 && day + 7 > daysInMonth(year, month));
  return {
    ...rule,
    byMonth: frequency === 'YEARLY' ? [month] : [],
    byMonthDay: byMonthDay.map(() => day),
    byDay: byDay.map(() => ({ weekday: weekdayOf(to), ordinal: isLast ? -1 : Math.ceil(day / 7) })),
    bySetPos: [],
  };
}

const isByMonth = ({ frequency }: Rule): boolean => frequency === 'MONTHLY' || frequency === 'YEARLY';

/** Whether the rule's days can move along. "The 1st and the 15th" and "the last weekday" have no such form. */
export function canShift(rule: Rule): boolean {
  const { byYearDay, byWeekNo, byDay, byMonthDay } = rule;
  return byYearDay.length + byWeekNo.length === 0 && (!isByMonth(rule) || byDay.length + byMonthDay.length <= 1);
}

/** The rule with its days moved along, where that has a meaning. Monday to Friday stays what it is, but for a shift. */
function withDaysMoved(rule: Rule, from: PlainDate, to: PlainDate, isShift: boolean): Rule {
  if (rule.byYearDay.length + rule.byWeekNo.length > 0) return rule;
  if (isByMonth(rule)) return renamed(rule, to) ?? rule;
  if (isWorkWeek(rule.byDay) && !isShift) return rule;
  const later = (weekday: Weekday): Weekday => ((((weekday + to - from) % 7) + 7) % 7) as Weekday;
  const byDay = rule.byDay.map((day) => ({ ...day, weekday: later(day.weekday) }));
  return { ...rule, byDay, weekStart: rule.interval > 1 && byDay.length > 1 ? later(rule.weekStart) : rule.weekStart };
}

/** The rule of a series whose start moves, and where it then starts. Null if its own times of day forbid the move. */
export function movedRun({ rule: own, start: from }: Run, to: Moment, isShift = false): Run | null {
  let rule = own;
  if (hasClock(rule) && (timeOf(from.wall) !== timeOf(to.wall) || (to.type === 'date' && from.type !== 'date'))) {
    rule = { ...rule, byHour: [], byMinute: [], bySecond: [] };
    const lists = [own.byHour, own.byMinute, own.bySecond];
    if (lists.some((list) => list.length > (hasClock(rule) ? 0 : 1)) || (hasClock(rule) && to.type === 'date'))
      return null;
  }
  // Monday and Wednesday, two days later, are Wednesday and Friday, although the rule has Wednesday already.
  const mayStay = !isShift || isByMonth(rule);
  if (dateOf(from.wall) === dateOf(to.wall) || (mayStay && firstMatch(rule, to) === to.wall))
    return { rule, start: to };
  rule = withDaysMoved(rule, dateOf(from.wall), dateOf(to.wall), isShift);
  return { rule, start: { ...to, wall: firstMatch(rule, to) ?? to.wall } };
}

/** Where each of these times goes, so that the nth of one run is the nth of the other. Times off the rule are left out. */
export function matchedTimes(from: Run, to: Run, walls: readonly WallTime[]): Map<WallTime, WallTime> {
  const wanted = new Set(walls);
  const matched = new Map<WallTime, WallTime>();
  const last = walls.reduce((a, b) => Math.max(a, b), ALL_TIME.from);
  const targets = ruleTimes(endless(to.rule), to.start);
  let steps = 0;
  for (const wall of ruleTimes(endless(from.rule), from.start, { from: ALL_TIME.from, to: last + 1 })) {
    const target = targets.next();
    if (target.done || ++steps > LONGEST_WALK) break;
    if (wanted.has(wall)) matched.set(wall, target.value);
  }
  return matched;
}

/** The last time of a rule that has an UNTIL. */
export function lastTime({ rule, start }: Run): WallTime | null {
  if (!rule.until) return null;
  for (let back = 4 * DAY; ; back *= 8) {
    const from = rule.until.seconds - back;
    const last = [...ruleTimes(rule, start, { from, to: ALL_TIME.to })].at(-1);
    if (last !== undefined || from < start.wall) return last ?? null;
  }
}

/** The rule with an UNTIL that makes this its last time: on the day that it had, if that will do. */
export function endingAt({ rule, start }: Run, last: WallTime, formerStart: Moment): Rule {
  if (!rule.until) return rule;
  const candidates = [
    ...(rule.until.type === pointOf(start).type ? [rule.until] : []),
    untilEndOf(untilDate(rule.until, formerStart), start),
    untilEndOf(dateOf(last), start),
  ];
  const until = candidates.find((point) => lastTime({ rule: { ...rule, until: point }, start }) === last);
  return { ...rule, until: until ?? pointOf({ ...start, wall: last }) };
}
