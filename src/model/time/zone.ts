import { remembering } from '../remembering.ts';
import { isoDate, type PlainDate, plainDate, twoDigits } from './plain-date.ts';
import { DAY, dateOf, HOUR, isoTime, MINUTE, type TimeOfDay, timeOf, type WallTime, wallTime } from './wall-time.ts';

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

type OffsetSource = (instant: number) => number;

/** No zone changes its clocks twice within this span. */
const STRETCH = 4 * DAY;

/** Intl knows abbreviations that IANA does not, and takes BST for Dhaka. */
const NOT_IANA = /^(?!CET|EET|EST|HST|MET|MST|PRC|ROC|ROK|WET)[a-z]{3}$/i;

const zones = new Map<string, Zone | null>();

/** The first second after `from`, up to `to`, whose offset differs from that at `from`. */
export function findClockChange(offsetAt: (instant: Instant) => number, from: number, to: number): Instant {
  const offset = offsetAt(from as Instant);
  let [low, high] = [from, to];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle as Instant) === offset) low = middle;
    else high = middle;
  }
  return high as Instant;
}

/** Asks the source once for each stretch of time, since a look-up takes microseconds and a series needs thousands. */
function zoneFrom(id: string, source: OffsetSource): Zone {
  const stretches = new Map<number, { before: number; change: number; after: number }>();
  const offsetAt = (instant: Instant): number => {
    const index = Math.floor(instant / STRETCH);
    let stretch = stretches.get(index);
    if (!stretch) {
      const from = index * STRETCH;
      const before = stretches.get(index - 1)?.after ?? source(from);
      const after = source(from + STRETCH);
      stretch = { before, after, change: before === after ? from : findClockChange(source, from, from + STRETCH) };
      stretches.set(index, stretch);
    }
    return instant < stretch.change ? stretch.before : stretch.after;
  };
  return { id, iana: id, offsetAt };
}

function fromIntl(name: string): Zone | null {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return null;
  }
  // Intl mends the letter case, but also swaps in old names (Asia/Calcutta for Asia/Kolkata). Take just the first.
  const resolved = format.resolvedOptions().timeZone;
  return zoneFrom(resolved.toLowerCase() === name.toLowerCase() ? resolved : name, (instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant * 1000)) ?? [];
    const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
    return sign === '+' || size === 0 ? size : -size;
  });
}

/** The zone of this IANA name, or null if there is none. */
export function ianaZone(name: string): Zone | null {
  let zone = zones.get(name);
  if (zone === undefined) {
    if (/^(etc\/)?(utc|uct|gmt|z|zulu|universal)$/i.test(name)) return UTC;
    zone = /^[a-z]/i.test(name) && !NOT_IANA.test(name) ? fromIntl(name) : null;
    zones.set(name, zone);
  }
  return zone;
}

/** Liberia's, in January 1972. `getTimezoneOffset` is quicker, but gives whole minutes. */
const LAST_OFFSET_WITH_SECONDS = 64_000_000;

function localOffset(instant: number): number {
  const local = new Date(instant * 1000);
  if (instant > LAST_OFFSET_WITH_SECONDS) return 0 - local.getTimezoneOffset() * MINUTE;
  const date = plainDate(local.getFullYear(), local.getMonth() + 1, local.getDate());
  return date * DAY + local.getHours() * HOUR + local.getMinutes() * MINUTE + local.getSeconds() - instant;
}

/**
 * Like `ianaZone`, for the zone that the caller has made the runtime's local one. `Date` then gives the offsets,
 * which spares the 20 ms that `Intl` takes to start.
 */
export function localZone(name: string): Zone | null {
  // The runtime takes an unknown name for UTC, so another offset at any time proves that it knows this one.
  const isKnown = [1_577_836_800, 1_593_561_600].some((instant) => localOffset(instant) !== 0);
  if (isKnown && /^[A-Z][a-z]+(\/[A-Z][A-Za-z_-]+)+$/.test(name) && !zones.has(name)) {
    zones.set(name, zoneFrom(name, localOffset));
  }
  return ianaZone(name);
}
