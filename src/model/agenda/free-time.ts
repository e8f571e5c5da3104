import type { User } from '../directory/directory.ts';
import { timeDoubts } from '../input/doubts.ts';
import { readDuration } from '../input/duration.ts';
import { readTime } from '../input/time.ts';
import { addDays, type DateRange, datesOf, type Weekday, weekdayOf } from '../time/plain-date.ts';
import { intersectSpans, spanOfDays, subtractSpans, type TimeSpan } from '../time/spans.ts';
import { clockWords, MINUTE, timeOfDay } from '../time/wall-time.ts';
import type { Instant } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import { fieldRef } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { bookingsOf, heldPastTruncation, type WeeklyHours, weeklySpans, workingHours } from './busy.ts';
import { type FilteredSource, openFilteredSource, type ViewInput } from './filtered-source.ts';
import { daysFrom } from './period.ts';
import { type RangeInput, readRange } from './read-range.ts';

export interface FreeInput extends ViewInput, RangeInput {
  /** The shortest gap worth listing. */
  readonly duration?: string | undefined;
  /** Instead of the working hours. */
  readonly earliest?: string | undefined;
  readonly latest?: string | undefined;
  /** Days off as well. */
  readonly everyDay?: boolean;
}

export interface FreeTime extends DateRange, Pick<FilteredSource, 'label'> {
  /** The hours that were looked at; null for the working hours that other people share. */
  readonly hours: WeeklyHours | null;
  readonly spans: readonly TimeSpan[];
}

const USUAL_DAYS = 7;
const EVERY_DAY: readonly Weekday[] = [0, 1, 2, 3, 4, 5, 6];

function readHours(
  { conventions }: Workspace,
  usual: WeeklyHours,
  { earliest, latest }: FreeInput,
  violations: Violations,
): WeeklyHours {
  const from = earliest === undefined ? usual.from : readTime(earliest, violations.at('earliest'));
  const to = latest === undefined ? usual.to : readTime(latest, violations.at('latest'));
  if (from === null || to === null) return usual;
  if (to > from || to === 0 || (earliest ?? latest) === undefined) return { ...usual, from, to };
  // One bound outside the working hours opens the other to the edge of the day.
  if (latest === undefined) return { ...usual, from, to: timeOfDay(0) };
  if (earliest === undefined) return { ...usual, from: timeOfDay(0), to };
  const [start, end] = [from, to].map((time) => clockWords(time, conventions));
  violations.at('latest')('end-before-start', `The hours end at ${end}, which is not after their start at ${start}.`);
  return usual;
}

/** The parts of these days in which all the people are at work, each by the clocks of their own zone. */
function sharedHours(workspace: Workspace, people: readonly User[], range: DateRange, everyDay: boolean): TimeSpan[] {
  const days = [spanOfDays(range, workspace.zone)];
  const around = { from: addDays(range.from, -2), to: addDays(range.to, 2) };
  return people.reduce((shared: TimeSpan[], person) => {
    const hours = { ...workingHours(person), ...(everyDay && { days: EVERY_DAY }) };
    return intersectSpans(shared, weeklySpans(hours, around, workspace.zoneOf(person)));
  }, days);
}

async function takenIn(workspace: Workspace, source: FilteredSource, range: DateRange): Promise<readonly TimeSpan[]> {
  // A day more, for hours that run past midnight.
  const days = daysFrom(range.from, range.to - range.from + 2);
  if (source.label === null) {
    const bookings = bookingsOf(await source.occurrences(days), await workspace.store.calendars(workspace.user.id));
    if (bookings.some(({ occurrence }) => occurrence.truncated)) {
      workspace.notify(`The time after that counts as taken. To see into it, give a later ${fieldRef('from')}.`);
    }
    return heldPastTruncation(bookings, spanOfDays(days, workspace.zone).end);
  }
  if (source.filter.narrows) workspace.notify('A filter has no effect on the free time of others.');
  return source.taken(days);
}

/**
 * The time from now on that nothing takes up, within the user's working hours and days; a range of days off alone is
 * looked at all the same. With `of`, the time that all those named have free, within the working hours that they share.
 * Precondition: the range, the times, the duration and the filter are valid. Effect: none.
 */
export async function readFreeTime(
  workspace: Workspace,
  input: FreeInput,
  violations = new Violations(),
): Promise<FreeTime> {
  const { user, zone, now } = workspace;
  const { everyDay = false } = input;
  const asked = await readRange(workspace, input, USUAL_DAYS, violations);
  const minutes = input.duration === undefined ? 1 : readDuration(input.duration, violations.at('duration'));
  const daily = readHours(workspace, workingHours(user), input, violations);
  const source = await openFilteredSource(workspace, input, violations);
  const range = violations.require(asked, 'show the free time');
  for (const doubt of [...timeDoubts(input.earliest), ...timeDoubts(input.latest)]) workspace.notify(doubt);

  const hasWorkingDay = datesOf(range).some((date) => daily.days.includes(weekdayOf(date)));
  const byTheirHours = source.people.length > 0 && (input.earliest ?? input.latest) === undefined;
  const hours = byTheirHours ? null : { ...daily, ...((everyDay || !hasWorkingDay) && { days: EVERY_DAY }) };
  const open = hours ? weeklySpans(hours, range, zone) : sharedHours(workspace, source.people, range, everyDay);
  const past = { start: Number.NEGATIVE_INFINITY as Instant, end: (Math.ceil(now / MINUTE) * MINUTE) as Instant };
  const spans = subtractSpans(open, [past, ...(await takenIn(workspace, source, range))]).filter(
    ({ start, end }) => end - start >= (minutes ?? 1) * MINUTE,
  );
  return { ...range, label: source.label, hours, spans };
}
