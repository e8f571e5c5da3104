import type { Point } from './moment.ts';
import { isRealDate, LAST_DATE, plainDate } from './plain-date.ts';
import { isoWallTime, timeOfDay, type WallTime, wallTime } from './wall-time.ts';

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
