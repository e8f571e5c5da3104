import type { DateRange } from '../time/plain-date.ts';
import { spanOfDays, type TimeSpan } from '../time/spans.ts';
import type { Instant } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { type Booking, bookingsOf } from './busy.ts';
import { openFilteredSource, type ViewInput } from './filtered-source.ts';
import type { Occurrence } from './occurrence.ts';
import { type RangeInput, readRange } from './read-range.ts';

/** A stretch of time in which at least two things are on at every moment, and all that is on during it. */
export interface Conflict extends TimeSpan {
  readonly items: readonly Occurrence[];
}

export interface Conflicts extends DateRange {
  readonly label: string | null;
  readonly conflicts: readonly Conflict[];
}

const USUAL_DAYS = 42;

/** One meeting that is in two of the shown calendars is not in its own way. */
function withoutCopies(bookings: readonly Booking[]): Booking[] {
  const keyOf = ({ occurrence, start, end }: Booking, index: number): string =>
    `${occurrence.id ?? index} ${start} ${end}`;
  return [...new Map(bookings.map((booking, index) => [keyOf(booking, index), booking])).values()];
}

/** The bookings are given by start. Things that only touch do not conflict. */
export function conflictsAmong(bookings: readonly Booking[]): Conflict[] {
  const conflicts: { start: Instant; end: Instant; items: Occurrence[] }[] = [];
  // Outside a conflict only one thing is on: the one that has ended latest so far.
  let longest: Booking | undefined;
  for (const booking of withoutCopies(bookings)) {
    if (longest && booking.start < longest.end) {
      const end = Math.min(longest.end, booking.end) as Instant;
      const last = conflicts.at(-1);
      if (last && booking.start < last.end) {
        last.end = Math.max(last.end, end) as Instant;
        last.items.push(booking.occurrence);
      } else conflicts.push({ start: booking.start, end, items: [longest.occurrence, booking.occurrence] });
    }
    if (!longest || booking.end > longest.end) longest = booking;
  }
  return conflicts;
}

/** Precondition: the range (by default six weeks from today) and the filter are valid. Effect: none. */
export async function readConflicts(
  workspace: Workspace,
  input: ViewInput & RangeInput,
  violations = new Violations(),
): Promise<Conflicts> {
  const { store, user, zone } = workspace;
  const asked = await readRange(workspace, input, USUAL_DAYS, violations);
  const source = await openFilteredSource(workspace, input, violations);
  const range = violations.require(asked, 'show the conflicts');
  const bookings = bookingsOf(await source.occurrences(range), await store.calendars(user.id));
  const days = spanOfDays(range, zone);
  const conflicts = conflictsAmong(bookings).filter(({ start, end }) => start < days.end && end > days.start);
  return { ...range, label: source.label, conflicts };
}
