import type { Calendar } from '../calendar/calendar.ts';
import { showAsOf } from '../item/item.ts';
import { isOff } from '../occurrence/answer.ts';
import type { Occurrence } from '../occurrence/occurrence.ts';
import type { TimeSpan } from '../time/spans.ts';
import type { Instant } from '../time/zone.ts';

/** An occurrence, and the time that it takes up. */
export interface Booking extends TimeSpan {
  readonly occurrence: Occurrence;
}

/**
 * Those of the occurrences that take up time, in their order. Tasks, events that are not marked busy, what is
 * transparent, cancelled or declined, and whatever is in a subscription among these calendars take none.
 */
export function bookingsOf(occurrences: readonly Occurrence[], calendars: readonly Calendar[]): Booking[] {
  const feeds = calendars.filter(({ settings }) => settings.subscription);
  return occurrences.flatMap((occurrence) => {
    const { when, owner, calendar } = occurrence;
    if (when.type === 'undated' || when.end === when.start || showAsOf(occurrence) !== 'busy') return [];
    if (isOff(occurrence) || feeds.some((feed) => feed.owner === owner && feed.name === calendar)) return [];
    return { start: when.start, end: when.end, occurrence };
  });
}

/**
 * The bookings, with the last of each truncated series stretched to `until`. Nothing is known of
 * the series after it, so that time must not pass for free.
 */
export function heldPastTruncation(bookings: readonly Booking[], until: Instant): Booking[] {
  const cut = bookings.filter(({ occurrence }) => occurrence.truncated).sort((a, b) => a.start - b.start);
  const bySeries = new Map(cut.map((one) => [`${one.occurrence.calendar}/${one.occurrence.uid}`, one]));
  const lasts = new Set(bySeries.values());
  return bookings.map((one) => (lasts.has(one) && one.end < until ? { ...one, end: until } : one));
}
