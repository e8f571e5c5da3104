import { remembering } from '../remembering.ts';
import { isoDate, type PlainDate, twoDigits } from './plain-date.ts';

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

/** What a clock shows: seconds since midnight. */
export type TimeOfDay = number & { readonly unit: 'TimeOfDay' };

/** What a calendar and a clock show, in no zone: seconds since 1970-01-01 00:00. */
export type WallTime = number & { readonly unit: 'WallTime' };

export function timeOfDay(hour: number, minute = 0, second = 0): TimeOfDay {
  return (hour * HOUR + minute * MINUTE + second) as TimeOfDay;
}

/** Without a time, the start of the day. */
export function wallTime(date: PlainDate, time?: TimeOfDay): WallTime {
  return (date * DAY + (time ?? 0)) as WallTime;
}

export function dateOf(wall: WallTime): PlainDate {
  return Math.floor(wall / DAY) as PlainDate;
}

export function timeOf(wall: WallTime): TimeOfDay {
  return (wall - dateOf(wall) * DAY) as TimeOfDay;
}

/** 09:30:00 */
export const isoTime: (time: TimeOfDay) => string = remembering(
  (time) =>
    `${twoDigits(Math.floor(time / HOUR))}:${twoDigits(Math.floor(time / MINUTE) % 60)}:${twoDigits(time % 60)}`,
);

/** 2027-03-04T09:30:00 */
export function isoWallTime(wall: WallTime): string {
  return `${isoDate(dateOf(wall))}T${isoTime(timeOf(wall))}`;
}

/** 09:30, as options and records keep it. */
export function clockText(time: TimeOfDay): string {
  return isoTime(time).slice(0, 5);
}

/** 14:30 or 2:30pm, by the user's clock. Every time in a message is worded by this. */
export function clockWords(time: TimeOfDay, { twelveHours }: { readonly twelveHours: boolean }): string {
  if (!twelveHours) return clockText(time);
  const hour = Math.floor(time / HOUR);
  return `${hour % 12 || 12}:${twoDigits(Math.floor(time / MINUTE) % 60)}${hour % 24 < 12 ? 'am' : 'pm'}`;
}

/** The reverse of `clockText`, for text that is known to be sound. */
export function storedTime(text: string): TimeOfDay {
  const [hour = 0, minute = 0] = text.split(':').map(Number);
  return timeOfDay(hour, minute);
}
