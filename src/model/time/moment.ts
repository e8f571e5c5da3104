import { isRealDate, LAST_DATE, type PlainDate, plainDate } from './plain-date.ts';
import { DAY, isoWallTime, timeOfDay, type WallTime, wallTime } from './wall-time.ts';
import { addSeconds, type Instant, instantOf, UTC, wallTimeAt, type Zone } from './zone.ts';

/** A time as an item states it: a whole day, a time that follows the viewer, or a time in a zone. */
export type Moment =
  | { readonly type: 'date' | 'floating'; readonly wall: WallTime }
  | { readonly type: 'zoned'; readonly wall: WallTime; readonly zone: Zone };

/** A moment with its zone worked in: plain data that compares by `seconds`, and still suits any viewer. */
export type Point =
  | { readonly type: 'date' | 'floating'; readonly seconds: WallTime }
  | { readonly type: 'instant'; readonly seconds: Instant };

/** A day is as long as the wall clock says; seconds are exact (RFC 5545, 3.3.6). */
export interface Duration {
  readonly days: number;
  readonly seconds: number;
}

export function dateMoment(date: PlainDate): Moment {
  return { type: 'date', wall: wallTime(date) };
}

export function zonedMoment(wall: WallTime, zone: Zone): Moment {
  return { type: 'zoned', wall, zone };
}

export function momentAt(instant: Instant, zone: Zone = UTC): Moment {
  return zonedMoment(wallTimeAt(instant, zone), zone);
}

export function pointOf(moment: Moment): Point {
  return moment.type === 'zoned'
    ? { type: 'instant', seconds: instantOf(moment.wall, moment.zone) }
    : { type: moment.type, seconds: moment.wall };
}

/** The instant of a point for a viewer in `zone`. A date begins at midnight. */
export function instantFor(point: Point, zone: Zone): Instant {
  return point.type === 'instant' ? point.seconds : instantOf(point.seconds, zone);
}

/** The point as a moment of the same type and zone as `like`. */
export function momentLike(like: Moment, point: Point): Moment {
  const wall =
    point.type === 'instant' ? wallTimeAt(point.seconds, like.type === 'zoned' ? like.zone : UTC) : point.seconds;
  return { ...like, wall: like.type === 'date' ? ((Math.floor(wall / DAY) * DAY) as WallTime) : wall };
}

export function pointAfter(start: Moment, duration: Duration): Point {
  const point = pointOf({ ...start, wall: addSeconds(start.wall, duration.days * DAY) });
  return { type: point.type, seconds: point.seconds + duration.seconds } as Point;
}

export function totalSeconds(duration: Duration): number {
  return duration.days * DAY + duration.seconds;
}

const PLAIN = /^\d{8}(?:T\d{6}Z?)?$/;
const DATE_LENGTH = 8;
const LAST_SECOND = wallTime(LAST_DATE, timeOfDay(23, 59, 59));
const LOOSE = /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d))?(?:\.\d+)?)?(Z?)$/i;

function tidied(text: string): string | null {
  const [, year, month, day, hour, minute, second = '00', utc] = LOOSE.exec(text) ?? [];
  if (year === undefined) return null;
  return `${year}${month}${day}${hour === undefined ? '' : `T${hour}${minute}${second}${utc && 'Z'}`}`;
}

/** The number that two digits spell. Every item has several times, so this makes no strings. */
const pair = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 0x30 * 11;

/** 20270304, 20270304T093000 or 20270304T093000Z; also with separators or without seconds. Null if it is no time. */
export function readCompactTime(text: string): Point | null {
  const plain = PLAIN.test(text) ? text : tidied(text);
  if (plain === null) return null;
  const year = pair(plain, 0) * 100 + pair(plain, 2);
  const month = pair(plain, 4);
  const day = pair(plain, 6);
  if (!isRealDate(year, month, day)) return null;
  const date = plainDate(year, month, day);
  if (plain.length === DATE_LENGTH) return { type: 'date', seconds: wallTime(date) };
  const hour = pair(plain, 9);
  const minute = pair(plain, 11);
  const second = pair(plain, 13);
  // 24:00:00 is the end of the day, and :60 a leap second.
  if (minute > 59 || second > 60 || (hour > 23 && timeOfDay(hour, minute, second) !== timeOfDay(24))) return null;
  // The end of the last day would be in the year 10000, which cannot be written.
  const seconds = Math.min(wallTime(date, timeOfDay(hour, minute, Math.min(second, 59))), LAST_SECOND);
  return { type: plain.endsWith('Z') ? 'instant' : 'floating', seconds } as Point;
}

export function compactPoint({ type, seconds }: Point): string {
  const text = isoWallTime(seconds as WallTime).replace(/[-:]/g, '');
  return type === 'date' ? text.slice(0, DATE_LENGTH) : type === 'instant' ? `${text}Z` : text;
}
