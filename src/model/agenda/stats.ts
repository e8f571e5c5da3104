import { groupBy } from '../grouping.ts';
import { readChoice } from '../input/choices.ts';
import {
  addDays,
  addUnits,
  type DateRange,
  dateParts,
  FIRST_DATE,
  isoDate,
  type PlainDate,
} from '../time/plain-date.ts';
import { mergeSpans, spanOfDays, type TimeSpan } from '../time/spans.ts';
import { MINUTE } from '../time/wall-time.ts';
import type { Instant } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { isOverdue } from './agenda.ts';
import { type FilteredSource, openFilteredSource, type ViewInput } from './filtered-source.ts';
import { completedTasks, isCompletedIn } from './list.ts';
import { type Occurrence, ownersAnswer } from './occurrence.ts';
import { daysFrom, periodRange, weekNumber, weekStarts } from './period.ts';
import { type RangeInput, readRange } from './read-range.ts';

export const GROUPINGS = ['category', 'calendar', 'kind', 'week'] as const;
type Grouping = (typeof GROUPINGS)[number];

export interface StatsInput extends ViewInput, RangeInput {
  readonly by?: string | undefined;
}

export interface StatsRow {
  readonly name: string;
  readonly minutes: number;
  /** How many occurrences had a part in it. */
  readonly count: number;
}

/** What some days held. */
export interface Tally extends DateRange {
  /** Weeks are in their order, and other rows have the longest first. */
  readonly rows: readonly StatsRow[];
  readonly minutes: number;
  readonly count: number;
  /** How much of `minutes` is counted more than once, since it was booked more than once. */
  readonly overlap: number;
  /** How many occurrences took no hours, since they are all-day, marked as free or in a subscription. */
  readonly uncounted: number;
  /** Those completed on these days, and those that were overdue when the days ended, or are now if they have not. */
  readonly tasks: { readonly done: number; readonly overdue: number };
}

export interface Stats extends Tally, Pick<FilteredSource, 'label' | 'filter'> {
  readonly by: Grouping;
  /** Null where the calendar has no days before. */
  readonly previous: Tally | null;
}

const WEEK = 7;

/**
 * The days that the start names by itself. Statistics look back, so "mon" is the last Monday, and "1 feb" or
 * "february" the last one if that is the nearer. A name that comes round again is known by meaning itself on that day.
 */
async function startNamed(workspace: Workspace, from: string): Promise<DateRange | null> {
  const { today } = workspace;
  const readOn = (day: PlainDate) => readRange({ ...workspace, today: day }, { from }, 1, new Violations());
  const named = await readOn(today);
  if (!named || named.from <= today) return named;
  const [weekAgo, yearAgo] = [addDays(named.from, -WEEK), addUnits(named.from, -1, 'year')];
  for (const earlier of today - yearAgo < named.from - today ? [weekAgo, yearAgo] : [weekAgo]) {
    const again = earlier <= today ? await readOn(earlier) : null;
    if (again?.from === earlier) return again;
  }
  return named;
}

/** By default this week. A single day to start from runs until today, or for a week if it is still to come. */
async function readDays(workspace: Workspace, { from, to }: RangeInput, violations: Violations) {
  const { today, conventions } = workspace;
  const start = from === undefined ? periodRange('week', today, conventions) : await startNamed(workspace, from);
  if (start === null || to !== undefined)
    return readRange(workspace, { from: start ? isoDate(start.from) : from, to }, 1, violations);
  if (start.to > start.from) return start;
  return start.from > today ? daysFrom(start.from, WEEK) : { from: start.from, to: today };
}

/** As many days just before; or as many months, since February is not to be set against 28 days of January. */
function periodBefore({ from, to }: DateRange): DateRange | null {
  const [first, after] = [dateParts(from), dateParts(addDays(to, 1))];
  const months = (after.year - first.year) * 12 + after.month - first.month;
  const start = first.day === 1 && after.day === 1 ? addUnits(from, -months, 'month') : addDays(from, from - to - 1);
  return start >= FIRST_DATE ? { from: start, to: addDays(from, -1) } : null;
}

type Spent = TimeSpan & { readonly occurrence: Occurrence };

/** The parts of these times that lie in the span. */
function within(all: readonly Spent[], span: TimeSpan): Spent[] {
  return all
    .filter(({ start, end }) => start < span.end && (end > span.start || start >= span.start))
    .map(({ occurrence, start, end }) => ({
      occurrence,
      start: Math.max(start, span.start) as Instant,
      end: Math.min(end, span.end) as Instant,
    }));
}

const minutesIn = (spans: readonly TimeSpan[]): number =>
  Math.round(spans.reduce((sum, { start, end }) => sum + end - start, 0) / MINUTE);

const rowOf = (name: string, spent: readonly Spent[]): StatsRow => ({
  name,
  minutes: minutesIn(spent),
  count: spent.length,
});

const HIDDEN = '(hidden)';

/** An item with several categories counts for its first, so that the shares add up. */
const NAMES: Readonly<Record<Exclude<Grouping, 'week'>, (occurrence: Occurrence) => string>> = {
  category: ({ id, categories }) => categories[0] ?? (id === null ? HIDDEN : '(none)'),
  calendar: ({ calendar }) => calendar ?? HIDDEN,
  kind: ({ kind }) => kind,
};

function rowsOf({ zone, conventions }: Workspace, by: Grouping, range: DateRange, spent: readonly Spent[]): StatsRow[] {
  if (by === 'week') {
    return weekStarts(range, conventions.firstDay).map((start) => {
      // A week belongs to the year that has most of its days.
      const name = `${dateParts(addDays(start, 3)).year}-W${String(weekNumber(start)).padStart(2, '0')}`;
      return rowOf(name, within(spent, spanOfDays(daysFrom(start, WEEK), zone)));
    });
  }
  const nameOf = ({ occurrence }: Spent): string => NAMES[by](occurrence);
  return [...groupBy(spent, (one) => nameOf(one).toLowerCase()).values()]
    .map((group) => rowOf(nameOf(group[0]), group))
    .sort((a, b) => b.minutes - a.minutes || (a.name < b.name ? -1 : 1));
}

/** A repeating task that is behind counts once, as it does in the agenda. */
function overdueAfter({ now, today, zone }: Workspace, range: DateRange, tasks: readonly Occurrence[]): number {
  const isPast = range.to < today;
  const clock = isPast ? { now: spanOfDays(range, zone).end, today: addDays(range.to, 1) } : { now, today };
  const wasOpen = ({ completed, completedOn }: Occurrence): boolean =>
    completed === false || (isPast && completedOn !== null && completedOn > range.to);
  const overdue = tasks.filter((task) => wasOpen(task) && isOverdue({ ...task, completed: false }, clock));
  return new Set(overdue.map(({ id }) => id)).size;
}

/**
 * The hours that appointments and meetings take in the range, and how its tasks went; and the same of the period before.
 * Precondition: the range, the filter and the grouping (`by-invalid`) are valid. Effect: none.
 */
export async function readStats(workspace: Workspace, input: StatsInput): Promise<Stats> {
  const violations = new Violations();
  const asked = await readDays(workspace, input, violations);
  const chosen = readChoice(input.by ?? 'category', GROUPINGS, ['by-invalid', 'a way to group'], violations.at('by'));
  const source = await openFilteredSource(workspace, input, violations);
  const range = violations.require(asked, 'show where the time went');
  const by = violations.require(chosen);
  const before = periodBefore(range);

  // A subscription's matches and talks are not the user's time, unless they ask for that calendar.
  const calendars = input.calendars?.length || source.label ? [] : await workspace.store.calendars(workspace.user.id);
  const feeds = new Set(calendars.filter(({ settings }) => settings.subscription).map(({ name }) => name));
  const completed = await completedTasks(source, {
    from: (before ?? range).from,
    to: Math.max(range.to, workspace.today) as PlainDate,
  });
  const tasks = [...(await source.tasks()), ...completed];

  const tally = async (days: DateRange): Promise<Tally> => {
    const held = (await source.occurrences(days)).filter(
      (one) => one.kind !== 'task' && ownersAnswer(one) !== 'declined',
    );
    const timed = held.flatMap((occurrence): Spent[] => {
      const { when, transparent, calendar } = occurrence;
      if (when.type !== 'timed' || transparent || feeds.has(calendar ?? '')) return [];
      return [{ occurrence, start: when.start, end: when.end }];
    });
    const spent = within(timed, spanOfDays(days, workspace.zone));
    const minutes = minutesIn(spent);
    return {
      from: days.from,
      to: days.to,
      rows: rowsOf(workspace, by, days, spent),
      minutes,
      count: spent.length,
      overlap: minutes - minutesIn(mergeSpans(spent)),
      uncounted: held.length - timed.length,
      tasks: {
        done: completed.filter((task) => isCompletedIn(task, days)).length,
        overdue: overdueAfter(workspace, days, tasks),
      },
    };
  };
  const { label, filter } = source;
  return { ...(await tally(range)), by, label, filter, previous: before && (await tally(before)) };
}
