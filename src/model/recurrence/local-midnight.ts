import { addDays, type PlainDate } from '../time/plain-date.ts';
import { dateOf, HOUR, MINUTE, timeOf, type WallTime } from '../time/wall-time.ts';
import type { Instant } from '../time/zone.ts';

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
