import { remembering } from '../remembering.ts';
import { isoDate, type PlainDate, twoDigits } from './plain-date.ts';
import { DAY, dateOf, isoTime, MINUTE, type TimeOfDay, timeOf, type WallTime, wallTime } from './wall-time.ts';

/** A point in time, the same everywhere: seconds since 1970-01-01 00:00 UTC. */
export type Instant = number & { readonly unit: 'Instant' };

export interface Zone {
  /** An IANA name, or the TZID that a file gave the zone. */
  readonly id: string;
  /** The IANA zone whose rules it follows; null if a file defines its own. */
  readonly iana: string | null;
  /** Seconds east of UTC. */
  offsetAt(instant: Instant): number;
}

export const UTC: Zone = { id: 'UTC', iana: 'UTC', offsetAt: () => 0 };

export function addSeconds<T extends Instant | WallTime>(time: T, seconds: number): T {
  return (time + seconds) as T;
}

export function wallTimeAt(instant: Instant, zone: Zone): WallTime {
  return (instant + zone.offsetAt(instant)) as WallTime;
}

export function dateAt(instant: Instant, zone: Zone): PlainDate {
  return dateOf(wallTimeAt(instant, zone));
}

/** A time that a clock change skips moves forward by the gap; one that happens twice is the first. */
export function instantOf(wall: WallTime, zone: Zone): Instant {
  const before = zone.offsetAt((wall - DAY) as Instant);
  const early = (wall - before) as Instant;
  const offset = zone.offsetAt(early);
  if (offset === before) return early;
  const late = (wall - offset) as Instant;
  return zone.offsetAt(late) === offset ? late : early;
}

/** Whether a clock change skips this time. */
export function isSkipped(wall: WallTime, zone: Zone): boolean {
  return wallTimeAt(instantOf(wall, zone), zone) !== wall;
}

export function startOfDay(date: PlainDate, zone: Zone): Instant {
  return instantOf(wallTime(date), zone);
}

/** For an offset in minutes, what follows the date at each time of day. */
const isoTimesAt = remembering((minutes: number) => {
  const size = Math.abs(minutes);
  const offset = `${minutes < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
  return remembering((time: TimeOfDay) => ['T', isoTime(time), offset].join(''));
});

/** 2027-03-04T09:30:00+01:00. The format has no seconds in an offset, so those of local mean time go into its seconds. */
export function isoInstant(instant: Instant, zone: Zone): string {
  const minutes = Math.ceil(zone.offsetAt(instant) / MINUTE);
  const wall = (instant + minutes * MINUTE) as WallTime;
  return isoDate(dateOf(wall)) + isoTimesAt(minutes)(timeOf(wall));
}
