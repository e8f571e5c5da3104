import { clockText } from '../time/clock-text.ts';
import { isoDate, WEEKDAY_NAMES, weekdayOf } from '../time/plain-date.ts';
import type { TimeSpan } from '../time/spans.ts';
import { DAY, dateOf, timeOf } from '../time/wall-time.ts';
import { type Instant, wallTimeAt, type Zone } from '../time/zone.ts';
import { listedFew } from '../wording.ts';

const MOST_NAMED = 8;

/** For a message: "Thu 2027-03-04, 09:30–10:15", or of whole days, the first. */
export function spanWords({ start, end }: TimeSpan, zone: Zone): string {
  const date = dateOf(wallTimeAt(start, zone));
  const day = `${WEEKDAY_NAMES[weekdayOf(date)].slice(0, 3)} ${isoDate(date)}`;
  const clock = (at: Instant): string => clockText(timeOf(wallTimeAt(at, zone)));
  const isWholeDays = [start, end].every((at) => wallTimeAt(at, zone) % DAY === 0);
  return isWholeDays ? day : `${day}, ${clock(start)}–${clock(end)}`;
}

/** "bob is busy", "bob and mei are busy"; of many, the first few. */
export function whoIs(names: readonly string[], state: string): string {
  return `${listedFew(names, MOST_NAMED)} ${names.length > 1 ? 'are' : 'is'} ${state}`;
}
