import type { Entry, Item } from '../item/item.ts';
import type { Timing } from '../storage/slot.ts';
import {
  type Duration,
  type Moment,
  momentLike,
  type Point,
  pointAfter,
  pointOf,
  totalSeconds,
} from '../time/moment.ts';
import { addDays, LAST_DATE, type PlainDate } from '../time/plain-date.ts';
import { DAY, dateOf, HOUR, MINUTE, timeOf, type WallTime } from '../time/wall-time.ts';
import { addSeconds, type Instant, UTC, type Zone } from '../time/zone.ts';

/** The moment that an entry's rules repeat: its start, or for a task without one, when it is due. */
export function anchorOf(entry: Entry): Moment | null {
  return entry.start ?? entry.end ?? entry.recurrenceId;
}

/**
 * How long an appointment, meeting or event lasts. An end gives each occurrence the same exact length (RFC 5545,
 * 3.8.5.3), an event lasts whole days and at least one, and an end before the start gives no length.
 */
export function lengthOf(entry: Entry): Duration {
  const start = anchorOf(entry);
  const { end } = entry;
  let length = entry.duration ?? { days: 0, seconds: 0 };
  if (start && end) {
    const exact =
      start.type === 'zoned' ? pointOf(end.type === 'zoned' ? end : { ...start, wall: end.wall }).seconds : null;
    length = { days: 0, seconds: exact === null ? end.wall - start.wall : exact - pointOf(start).seconds };
  }
  if (start?.type === 'date') return { days: Math.max(1, Math.ceil(totalSeconds(length) / DAY)), seconds: 0 };
  return totalSeconds(length) < 0 ? { days: 0, seconds: 0 } : length;
}

/** Whether the entry is a series, or an occurrence of one. */
function isOfSeries({ rules, extraDates, recurrenceId }: Entry): boolean {
  return rules.length > 0 || extraDates.length > 0 || recurrenceId !== null;
}

/** When a task is due if its anchor is at `at`: as far after that, on the wall clock, as it says of itself. */
function dueAt(entry: Entry, at: Moment, repeats: boolean): Point | null {
  const { start, end, duration } = entry;
  if (end) {
    const anchor = start ?? end;
    const moved = at.wall - anchor.wall;
    return pointOf(momentLike(end, { type: 'floating', seconds: addSeconds(end.wall, moved) }));
  }
  if (duration) return pointOf(momentLike(at, pointAfter(at, duration)));
  // A start alone is no deadline, but a repeating task has nothing else to tell its occurrences apart.
  return repeats ? pointOf(at) : null;
}

type Bounds = Pick<Timing, 'start' | 'end'>;

/** When the entry takes place if its anchor is at `at`. */
export function boundsAt(item: Item, entry: Entry, at: Moment | null, length: Duration): Bounds {
  if (at === null) return { start: null, end: null };
  if (!item.isTask) return { start: pointOf(at), end: pointAfter(at, length) };
  const due = dueAt(entry, at, isOfSeries(entry));
  return { start: due, end: due?.type === 'date' ? { type: 'date', seconds: addSeconds(due.seconds, DAY) } : due };
}

export type Times = Pick<Entry, 'start' | 'end' | 'duration'>;

export function laterBy(moment: Moment, seconds: number): Moment {
  return { ...moment, wall: addSeconds(moment.wall, seconds) };
}

/** Whether both are dates, both floating, or both in one zone. */
export function sameTerms(a: Moment, b: Moment): boolean {
  return a.type === 'zoned' && b.type === 'zoned' ? a.zone.id === b.zone.id : a.type === b.type;
}

export function sameMoment(a: Moment | null, b: Moment | null): boolean {
  return a === null || b === null ? a === b : a.wall === b.wall && sameTerms(a, b);
}

/** The zone that it ends in, as a flight does, if that is not the one that it starts in. An end in UTC names no place. */
export function endZoneOf({ start, end }: Times): Zone | null {
  if (start?.type !== 'zoned' || end?.type !== 'zoned') return null;
  return sameTerms(start, end) || end.zone.iana === UTC.iana ? null : end.zone;
}

/** The times of something that starts then and lasts so long, stated in the way in which `like` states its own. */
export function lasting(start: Moment, length: Duration, like: Times): Times {
  const point = pointAfter(start, length);
  // A flight ends in another zone than it starts in.
  const isStatedAlike = like.start?.type === 'zoned' && like.end?.type === 'zoned' && sameTerms(like.start, start);
  const keepsEndZone = isStatedAlike || (start.type === 'zoned' && endZoneOf(like) !== null);
  const end = momentLike(keepsEndZone ? (like.end ?? start) : start, point);
  // An end cannot name the second pass of an hour that a clock change repeats, nor a day after the year 9999.
  const canEnd = pointOf(end).seconds === point.seconds && dateOf(end.wall) <= LAST_DATE && totalSeconds(length) > 0;
  return canEnd && like.duration === null ? { start, end, duration: null } : { start, end: null, duration: length };
}

/** The entry's times if its anchor were at `at`, which is in the same terms. */
export function timesAt(entry: Entry, at: Moment, isTask: boolean): Times {
  const { start, end, duration } = entry;
  if (!isTask) return end || duration ? lasting(at, lengthOf(entry), entry) : { start: at, end, duration };
  const moved = at.wall - (anchorOf(entry) ?? at).wall;
  if (!start) return { start, end: at, duration };
  return { start: at, end: end && laterBy(end, end.type === 'date' ? Math.floor(moved / DAY) * DAY : moved), duration };
}

/** When a task is due. One that repeats and states only a start is due then. */
export function dueOf(entry: Entry): Moment | null {
  const { start, end, duration } = entry;
  if (end || !start) return end;
  if (duration) return momentLike(start, pointAfter(start, duration));
  return isOfSeries(entry) ? start : null;
}

// Many programs write the days of an all-day series as times in UTC: the midnight that begins the day where the user
// is, or the last minute of it. In Berlin, 15 March is 20270314T230000Z, and in New York it ends at 20270316T035959Z.

/** The offset of every zone in use is a multiple of this. */
const OFFSET_STEP = 15 * MINUTE;

/**
 * From this time of day in UTC on, a midnight is east of Greenwich, and so begins the next day. The zones on either side
 * of the date line share some hours: this takes 10:00 for Hawaii, and 11:00 and 12:00 for New Zealand.
 */
const EASTERN_FROM = 11 * HOUR;

/** The midnight that the instant may be, or that ends the minute which it is in; null if it is so in no zone. */
export function midnightNear(instant: Instant): Instant | null {
  const next = Math.ceil(instant / OFFSET_STEP) * OFFSET_STEP;
  return next - instant <= MINUTE ? (next as Instant) : null;
}

/** The whole day that a time in UTC stands for, as far as that can be told without knowing the writer's zone. */
export function dayMeantBy(instant: Instant): PlainDate {
  const midnight = midnightNear(instant) as number | null as WallTime | null;
  if (midnight === null) return dateOf(instant as number as WallTime);
  const begun = addDays(dateOf(midnight), Number(timeOf(midnight) >= EASTERN_FROM));
  return midnight > instant ? addDays(begun, -1) : begun;
}
