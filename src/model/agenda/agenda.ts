import { type DateRange, datesOf, type PlainDate } from '../time/plain-date.ts';
import type { Workspace } from '../workspace.ts';
import { isOff, type Occurrence, touches } from './occurrence.ts';
import { daysFrom } from './period.ts';
import type { Source } from './source.ts';

export interface AgendaDay {
  readonly date: PlainDate;
  /** Everything that touches the day: all-day items first, then by start. */
  readonly items: readonly Occurrence[];
  /** The names of its public holidays, if it has any. */
  readonly holidays?: readonly string[];
}

/** The open tasks that a range of days would lose sight of. They are the same whatever the range. */
export interface TaskSections {
  readonly overdue: readonly Occurrence[];
  readonly undated: readonly Occurrence[];
}

/** The occurrences of a range, by day. */
export interface Agenda extends DateRange, TaskSections {
  /** Whose calendar it is; null for the user's own. */
  readonly label: string | null;
  /** Each once, by start. */
  readonly occurrences: readonly Occurrence[];
  /** Every day of the range. */
  readonly days: readonly AgendaDay[];
  /** The days of the range and those around it that were read as well, such as the rest of a month's first week. */
  readonly around: readonly AgendaDay[];
  /** The open tasks that are due after the range, and not overdue. */
  readonly later: readonly Occurrence[];
}

type Clock = Pick<Workspace, 'now' | 'today'>;

/** A task without a time is due until its day ends. Of a task whose state is hidden, nobody can say. */
export function isOverdue({ when, completed, status }: Occurrence, { now, today }: Clock): boolean {
  if (completed !== false || status === 'cancelled' || when.type === 'undated') return false;
  return when.type === 'timed' ? when.start < now : when.last < today;
}

/** Puts occurrences, given by start, on each day of the range that they touch. */
export function byDay(occurrences: readonly Occurrence[], range: DateRange): AgendaDay[] {
  const days = datesOf(range).map((date) => ({ date, items: [] as Occurrence[] }));
  for (const type of ['all-day', 'timed']) {
    for (const occurrence of occurrences) {
      const { when } = occurrence;
      if (when.type === 'undated' || when.type !== type) continue;
      const last = Math.min(when.last, range.to) - range.from;
      for (let index = Math.max(0, when.first - range.from); index <= last; index++) {
        days[index]?.items.push(occurrence);
      }
    }
  }
  return days;
}

/** The days with their public holidays: the user's own, or where one other person is shown, that person's. */
export async function withHolidays(workspace: Workspace, { people }: Source, days: AgendaDay[]): Promise<AgendaDay[]> {
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last || (workspace.options.holidays === null && people.length !== 1)) return days;
  const { holidayNames, readHolidays, regionOf } = await import('../calendar/holidays.ts');
  const region = regionOf(workspace, people.length === 1 ? people[0] : workspace.user);
  const holidays = await readHolidays(workspace, region, { from: first.date, to: last.date });
  return days.map((day) => (holidays.has(day.date) ? { ...day, holidays: holidayNames(holidays, day.date) } : day));
}

export function taskSections(tasks: readonly Occurrence[], clock: Clock): TaskSections {
  return {
    overdue: tasks.filter((task) => isOverdue(task, clock)),
    undated: tasks.filter(({ when }) => when.type === 'undated'),
  };
}

/** Precondition: the source is filtered, which settles whether cancelled and completed items show. Effect: none. */
export async function readAgenda(
  workspace: Workspace,
  source: Source,
  range: DateRange,
  wider = range,
): Promise<Agenda> {
  const read = await source.occurrences(wider);
  const occurrences = wider === range ? read : read.filter((one) => touches(one, range));
  const around = await withHolidays(workspace, source, byDay(read, wider));
  const tasks = await source.tasks();
  return {
    from: range.from,
    to: range.to,
    label: source.label,
    occurrences,
    days: around.slice(range.from - wider.from, range.to - wider.from + 1),
    around,
    ...taskSections(tasks, workspace),
    later: tasks.filter(
      (task) => task.when.type !== 'undated' && task.when.first > range.to && !isOverdue(task, workspace),
    ),
  };
}

export interface Present {
  /** The timed occurrences that have begun and not ended. */
  readonly current: readonly Occurrence[];
  /** The first timed one still to begin, an open task included. */
  readonly next: Occurrence | null;
  /** Today's events, and its open tasks without a time. */
  readonly allDay: readonly Occurrence[];
}

/** How many days to look ahead. Most calendars answer at the first try, so a status bar pays for two days. */
const REACHES = [2, 14, 366];

/** What is on, and what is next within a year. Effect: none. */
export async function readPresent({ now, today }: Pick<Workspace, 'now' | 'today'>, source: Source): Promise<Present> {
  let live: Occurrence[] = [];
  let next: Occurrence | undefined;
  for (const days of REACHES) {
    live = (await source.occurrences(daysFrom(today, days))).filter((one) => !one.completed && !isOff(one));
    next = live.find(({ when }) => when.type === 'timed' && when.start > now);
    if (next) break;
  }
  return {
    current: live.filter(({ when }) => when.type === 'timed' && when.start <= now && now < when.end),
    next: next ?? null,
    allDay: live.filter(({ when }) => when.type === 'all-day' && when.first <= today),
  };
}
