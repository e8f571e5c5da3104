import { calendarsOf, everyonesCalendars } from '../access/rights.ts';
import { type Holidays, isDayOff, readHolidays, regionOf } from '../calendar/holidays.ts';
import { type Room, roomLabel, type User } from '../directory/directory.ts';
import { showAsOf } from '../item/item.ts';
import type { Calendar } from '../storage/calendar.ts';
import { type Slot, type Span, type Timing, truncationNotice } from '../storage/slot.ts';
import { addDays, type DateRange, datesOf, type Weekday, weekdayOf } from '../time/plain-date.ts';
import { mergeSpans, type TimeSpan } from '../time/spans.ts';
import { DAY, storedTime, type TimeOfDay, timeOfDay, wallTime } from '../time/wall-time.ts';
import { dateAt, type Instant, instantOf, type Zone } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';
import { isOff, type Occurrence, placeSlot, whenOf } from './occurrence.ts';
import { showsAsBusyTo, visibleTo } from './visibility.ts';

/** Hours of the wall clock on some days of the week. An end that is not after the start is on the next day. */
export interface WeeklyHours {
  readonly from: TimeOfDay;
  readonly to: TimeOfDay;
  readonly days: readonly Weekday[];
}

export function workingHours({ hours, days }: Pick<User, 'hours' | 'days'>): WeeklyHours {
  return { from: storedTime(hours.from), to: storedTime(hours.to), days };
}

/** The spans of these hours that begin on the days of the range, on the clocks of this zone. */
export function weeklySpans({ from, to, days }: WeeklyHours, range: DateRange, zone: Zone): TimeSpan[] {
  const until = to > from ? to : timeOfDay(24, 0, to);
  return datesOf(range)
    .filter((date) => days.includes(weekdayOf(date)))
    .map((date) => ({ start: instantOf(wallTime(date, from), zone), end: instantOf(wallTime(date, until), zone) }));
}

/** The spans, without those that begin on a holiday. On half a holiday they end when it begins. */
export function outsideHolidays(spans: TimeSpan[], holidays: Holidays, zone: Zone): TimeSpan[] {
  if (holidays.size === 0) return spans;
  return spans.flatMap(({ start, end }) => {
    const date = dateAt(start, zone);
    if (isDayOff(holidays, date)) return [];
    const ends = (holidays.get(date) ?? []).map(({ from }) => instantOf(wallTime(date, from), zone));
    const until = Math.min(end, ...ends) as Instant;
    return until > start ? { start, end: until } : [];
  });
}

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

export interface BusySpan extends TimeSpan {
  /** Of an optional item that the viewer may see; else null. */
  readonly id: string | null;
  readonly optional: boolean;
}

/** Floating times and dates lie up to a day from where they would in UTC. */
const widened = ({ from, to }: Span) => ({ from, to, wall: { from: from - DAY, to: to + DAY } });

/** It names no series, since whoever asks for free time may have no right to the title. */
function noteTruncation({ notify }: Workspace, whose: string): void {
  notify(`${truncationNotice(null)} The time of ${whose} after that counts as taken.`);
}

/**
 * When the user is busy in the span, as far as the acting user may know: another's private items count only if
 * they are marked busy. Those of the `ignored` UIDs are left out. Dates and floating times are in the user's zone,
 * unless `zoneIn` gives another for their calendar.
 */
export async function busyTime(
  workspace: Workspace,
  user: User,
  span: Span,
  ignored: ReadonlySet<string> = new Set(),
  zoneIn: (calendar: Calendar) => Zone | null = () => null,
): Promise<BusySpan[]> {
  const { store, directory } = workspace;
  const [calendars, window] = [await calendarsOf(store, user.id), widened(span)];
  const quick = ignored.size === 0 ? await store.busySlots?.(calendars, window) : undefined;
  const { plain, others } = quick ?? { plain: [], others: await store.slots(calendars, window) };
  const usual = others.length > 0 ? workspace.zoneOf(user) : workspace.zone;
  const zones = new Map(calendars.map((calendar) => [calendar.name, zoneIn(calendar)]));
  const occurrences = others
    .filter(({ summary }) => !ignored.has(summary.uid))
    .map((slot) => placeSlot(slot, { directory, zone: zones.get(slot.calendar.name) ?? usual }));
  const busy = plain.map(
    (time): BusySpan => ({ start: time[0] as Instant, end: time[1] as Instant, id: null, optional: false }),
  );
  let isTruncated = false;
  for (const { start, end, occurrence } of heldPastTruncation(bookingsOf(occurrences, []), span.to as Instant)) {
    const seen = visibleTo(workspace.actor.id, occurrence);
    const optional = seen !== null && occurrence.priority === 'optional';
    if (!showsAsBusyTo(workspace.actor.id, occurrence)) continue;
    busy.push({ start, end, id: optional ? seen.id : null, optional });
    isTruncated ||= occurrence.truncated;
  }
  if (isTruncated) noteTruncation(workspace, user.id);
  return busy;
}

/** The user's working hours in and around the span, on the clocks of their own zone, and not on their holidays. */
export async function workingTime(workspace: Workspace, user: User, { from, to }: Span): Promise<TimeSpan[]> {
  const zone = workspace.zoneOf(user);
  const range = { from: addDays(dateAt(from as Instant, zone), -1), to: dateAt(to as Instant, zone) };
  const holidays = await readHolidays(workspace, regionOf(workspace, user), range);
  return mergeSpans(outsideHolidays(weeklySpans(workingHours(user), range, zone), holidays, zone));
}

/** Nothing for what has no length. */
export function spanOf(timing: Timing, zone: Zone): TimeSpan[] {
  const when = whenOf(timing, zone);
  return when.type !== 'undated' && when.end > when.start ? [{ start: when.start, end: when.end }] : [];
}

/** The time for which a slot holds its room. Whatever is held there does, be it private, transparent or all-day. */
export function heldFor(slot: Slot, zone: Zone): TimeSpan[] {
  return slot.summary.status === 'cancelled' ? [] : spanOf(slot, zone);
}

/** The slots in the room, in and around the span: one for each copy of a meeting. */
export async function roomSlots(workspace: Workspace, room: string, span: Span): Promise<Slot[]> {
  return workspace.store.slots(await everyonesCalendars(workspace, room), widened(span), { room });
}

/** The time for which these slots hold their room. A truncated series holds it to the end of the span. */
export function timeHeld(workspace: Workspace, slots: readonly Slot[], span: Span): TimeSpan[] {
  const held = slots.flatMap((slot) =>
    heldFor(slot, workspace.zone).map((time) => ({ ...time, occurrence: placeSlot(slot, workspace) })),
  );
  return mergeSpans(heldPastTruncation(held, span.to as Instant));
}

export async function roomTime(workspace: Workspace, room: Room, span: Span): Promise<TimeSpan[]> {
  const slots = await roomSlots(workspace, roomLabel(room), span);
  if (slots.some(({ truncated }) => truncated)) noteTruncation(workspace, roomLabel(room));
  return timeHeld(workspace, slots, span);
}

/** Whether any of these spans, which are in order and apart, overlaps that one. */
export function meets(spans: readonly TimeSpan[], { start, end }: TimeSpan): boolean {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.end ?? end) <= start) low = middle + 1;
    else high = middle;
  }
  return (spans[low]?.start ?? end) < end;
}
