import { holidayNames, readHolidays, regionOf } from '../calendar/holidays.ts';
import type { User } from '../directory/directory.ts';
import { readDuration } from '../input/duration.ts';
import { timeDoubts } from '../input/settle-clock.ts';
import { readTime } from '../input/time.ts';
import { addDays, type DateRange, datesOf, isoDate, type Weekday, weekdayOf } from '../time/plain-date.ts';
import { intersectSpans, spanOfDays, subtractSpans, type TimeSpan } from '../time/spans.ts';
import { clockWords, MINUTE, timeOfDay } from '../time/wall-time.ts';
import { dateAt, type Instant, type Zone } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import { fieldRef, listed } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import {
  bookingsOf,
  heldPastTruncation,
  outsideHolidays,
  type WeeklyHours,
  weeklySpans,
  workingHours,
} from './busy.ts';
import { type FilteredSource, openFilteredSource, type ViewInput } from './filtered-source.ts';
import { daysFrom } from './period.ts';
import { type RangeInput, readRange } from './read-range.ts';

export interface FreeInput extends ViewInput, RangeInput {
  /** The shortest gap worth listing. */
  readonly duration?: string | undefined;
  /** Instead of the working hours. */
  readonly earliest?: string | undefined;
  readonly latest?: string | undefined;
  /** Days off and holidays as well. */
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

/** The hours in which one person is looked for, on the clocks of this zone. */
interface Shift {
  readonly person: User;
  readonly hours: WeeklyHours;
  readonly zone: Zone;
}

const HOLIDAYS_NAMED = 4;

/** The parts of `within` that all the shifts share. Each holiday that takes something from them is named. */
async function sharedHours(
  workspace: Workspace,
  shifts: readonly Shift[],
  within: TimeSpan[],
  range: DateRange,
  withHolidays: boolean,
): Promise<TimeSpan[]> {
  const around = { from: addDays(range.from, -2), to: addDays(range.to, 2) };
  const leftOut = new Set<string>();
  let shared = within;
  for (const { person, hours, zone } of shifts) {
    const spans = weeklySpans(hours, around, zone);
    const holidays = await readHolidays(workspace, withHolidays ? null : regionOf(workspace, person), around);
    const working = outsideHolidays(spans, holidays, zone);
    for (const { start } of intersectSpans(within, subtractSpans(spans, working))) {
      const date = dateAt(start, zone);
      for (const name of holidayNames(holidays, date)) leftOut.add(`${name} on ${isoDate(date)}`);
    }
    shared = intersectSpans(shared, working);
  }
  const names = [...leftOut].slice(0, HOLIDAYS_NAMED);
  if (leftOut.size > names.length) names.push(`${leftOut.size - names.length} more`);
  if (names.length > 0) workspace.notify(`Left out ${listed(names)}. ${fieldRef('everyDay')} takes holidays in.`);
  return shared;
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
 * The time from now on that nothing takes up, within the user's working hours and days and not on their holidays;
 * a range of weekly days off alone is looked at all the same.
 * With `of`, the time that all those named have free, within the working hours that they share.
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
  for (const doubt of [...timeDoubts(workspace, input.earliest), ...timeDoubts(workspace, input.latest)])
    workspace.notify(doubt);

  const hasWorkingDay = datesOf(range).some((date) => daily.days.includes(weekdayOf(date)));
  const byTheirHours = source.people.length > 0 && (input.earliest ?? input.latest) === undefined;
  const hours = byTheirHours ? null : { ...daily, ...((everyDay || !hasWorkingDay) && { days: EVERY_DAY }) };
  const shifts = (source.people.length > 0 ? source.people : [user]).map((person) =>
    hours
      ? { person, hours, zone }
      : {
          person,
          hours: { ...workingHours(person), ...(everyDay && { days: EVERY_DAY }) },
          zone: workspace.zoneOf(person),
        },
  );
  // Hours that are given belong to the day on which they begin, even where they run past midnight.
  const within = hours ? weeklySpans(hours, range, zone) : [spanOfDays(range, zone)];
  const open = await sharedHours(workspace, shifts, within, range, everyDay || (hours !== null && !hasWorkingDay));
  const past = { start: Number.NEGATIVE_INFINITY as Instant, end: (Math.ceil(now / MINUTE) * MINUTE) as Instant };
  const spans = subtractSpans(open, [past, ...(await takenIn(workspace, source, range))]).filter(
    ({ start, end }) => end - start >= (minutes ?? 1) * MINUTE,
  );
  return { ...range, label: source.label, hours, spans };
}
