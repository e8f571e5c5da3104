import type { Frequency, Rule } from '../item/rule.ts';
import { ALL_TIME, type Span } from '../storage/slot.ts';
import type { Moment } from '../time/moment.ts';
import { addDays, LAST_DATE, type PlainDate } from '../time/plain-date.ts';
import { DAY, dateOf, HOUR, MINUTE, timeOf, type WallTime } from '../time/wall-time.ts';
import { instantOf, UTC } from '../time/zone.ts';
import { periodsOf, withImpliedDays } from './rule-days.ts';
import { dayMeantBy } from './timing.ts';

const UNITS: Partial<Record<Frequency, number>> = { HOURLY: HOUR, MINUTELY: MINUTE, SECONDLY: 1 };

function stepsWithinDays(rule: Rule): boolean {
  return rule.frequency in UNITS;
}

const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);

/** The indexes that BYSETPOS picks out of so many, in order. */
function pickedPositions(rule: Rule, size: number): number[] {
  const indexes = rule.bySetPos.map((position) => (position > 0 ? position - 1 : size + position));
  return ascending(indexes.filter((index) => index >= 0 && index < size));
}

/** Gives the seconds after midnight, in order, at which the rule falls on a date that its day parts allow. */
function clockOf(rule: Rule, start: Moment): (date: PlainDate) => readonly number[] {
  const unit = UNITS[rule.frequency] ?? DAY;
  const time = timeOf(start.wall);
  // On a series of whole days, hours, minutes and seconds are to be ignored.
  const timed = start.type !== 'date';
  const parts = [
    { size: HOUR, range: 24, values: timed ? rule.byHour : [] },
    { size: MINUTE, range: 60, values: timed ? rule.byMinute : [] },
    { size: 1, range: 60, values: timed ? rule.bySecond.map((second) => Math.min(second, 59)) : [] },
  ];
  // A part finer than the frequency adds times within each step; any other leaves steps out.
  let offsets = [0];
  for (const { size, range, values } of parts.filter((part) => part.size < unit)) {
    const wanted = values.length > 0 ? ascending(values) : [Math.floor(time / size) % range];
    offsets = offsets.flatMap((offset) => wanted.map((value) => offset + value * size));
  }
  if (unit === DAY) return () => offsets;

  if (rule.bySetPos.length > 0) offsets = pickedPositions(rule, offsets.length).map((index) => offsets[index] ?? 0);
  const limits = parts.filter(({ size, values }) => size >= unit && values.length > 0);
  const step = unit * rule.interval;
  const origin = start.wall - (time % unit);
  const byPhase = new Map<number, number[]>();
  return (date) => {
    const phase = (((origin - date * DAY) % step) + step) % step;
    if (phase >= DAY) return [];
    if (!timed) return [0];
    let times = byPhase.get(phase);
    if (!times) {
      times = [];
      for (let at = phase; at < DAY; at += step) {
        if (!limits.every(({ size, range, values }) => values.includes(Math.floor(at / size) % range))) continue;
        for (const offset of offsets) times.push(at + offset);
      }
      byPhase.set(phase, times);
    }
    return times;
  };
}

/** A day of a rule. Its times come as one list, so that COUNT can pass over a day without visiting each. */
interface RuleDate {
  readonly date: PlainDate;
  readonly times: readonly number[];
}

/** The rule's days in the periods that hold `from` to `to`. It jumps there, so an old series costs no more. */
function* ruleDates(given: Rule, start: Moment, from: PlainDate, to: PlainDate): Generator<RuleDate> {
  const rule = withImpliedDays(given, dateOf(start.wall));
  const periods = periodsOf(rule);
  const clock = clockOf(rule, start);
  const withinDays = stepsWithinDays(rule);
  const interval = withinDays ? 1 : rule.interval;
  const first = periods.indexOf(dateOf(start.wall));
  const last = periods.indexOf(to);
  let index = first + Math.max(0, Math.floor((periods.indexOf(from) - first) / interval)) * interval;
  // A rule that matches nothing in a whole cycle of the calendar never will.
  for (let barren = 0; index <= last && barren <= periods.cycle; index += interval) {
    let found = periods.days(index).map((date) => ({ date, times: clock(date) }));
    if (rule.bySetPos.length > 0 && !withinDays) {
      const all = found;
      const perDay = all[0]?.times.length ?? 0;
      found = pickedPositions(rule, all.length * perDay).flatMap((position) => {
        const day = all[Math.floor(position / perDay)];
        return day ? [{ date: day.date, times: day.times.slice(position % perDay, (position % perDay) + 1) }] : [];
      });
    }
    barren = found.some(({ times }) => times.length > 0) ? 0 : barren + 1;
    yield* found;
  }
}

/** Whether this time of a series that begins at `start` is past the rule's UNTIL. */
export function isPastUntil({ until }: Rule, start: Moment, wall: WallTime): boolean {
  if (until === null) return false;
  if (until.type === 'instant' && start.type === 'date') return dateOf(wall) > dayMeantBy(until.seconds);
  // RFC 5545 allows no date here on a timed series, but Google writes one and means the whole of that local day.
  // A series in UTC has no local day, so there it is midnight, as other programs read it.
  if (until.type === 'date' && !(start.type === 'zoned' && start.zone.id === UTC.id))
    return wall >= until.seconds + DAY;
  const isNear = until.type === 'instant' && start.type === 'zoned' && Math.abs(wall - until.seconds) < DAY;
  return (isNear ? instantOf(wall, start.zone) : wall) > until.seconds;
}

/** How many of the ascending times are below this one. */
function countBelow(times: readonly number[], limit: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? 0) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The wall times that are on the rule, from `start` on and within the span, in order. COUNT and UNTIL apply.
 * `start` itself is among them only if it is on the rule.
 */
export function* ruleTimes(rule: Rule, start: Moment, span: Span = ALL_TIME): Generator<WallTime> {
  const from = Math.max(span.from, start.wall);
  const to = Math.min(span.to, (LAST_DATE + 1) * DAY, (rule.until?.seconds ?? span.to) + 2 * DAY);
  if (from >= to) return;
  // A day early, for a date that SKIP=FORWARD carries over from the period before.
  const firstDate = addDays(dateOf((rule.count === null ? from : start.wall) as WallTime), -1);
  let left = rule.count ?? Number.POSITIVE_INFINITY;
  for (const { date, times } of ruleDates(rule, start, firstDate, dateOf(to as WallTime))) {
    const midnight = date * DAY;
    let index = countBelow(times, from - midnight);
    left -= index - countBelow(times, start.wall - midnight);
    for (; index < times.length && left > 0; index++, left--) {
      const wall = (midnight + (times[index] ?? 0)) as WallTime;
      if (wall >= to || isPastUntil(rule, start, wall)) return;
      yield wall;
    }
    if (left <= 0) return;
  }
}
