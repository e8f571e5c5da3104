import type { Context } from '../../commands/context.ts';
import type { Display } from '../../format/display.ts';
import { type AgendaLine, dayLines, taskSection } from '../../format/view/agenda-lines.ts';
import { captionOf } from '../../format/view/heading.ts';
import { type AgendaDay, byDay, withHolidays } from '../../model/agenda/agenda.ts';
import {
  type FilterInput,
  filteredSource,
  openFilteredSource,
  openSource,
} from '../../model/agenda/filtered-source.ts';
import { type Occurrence, sameOccurrence } from '../../model/agenda/occurrence.ts';
import { daysFrom } from '../../model/agenda/period.ts';
import { calendarSource, type Source } from '../../model/agenda/source.ts';
import { Failure } from '../../model/failure.ts';
import type { DateRange, PlainDate } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';

/** A day's own items, and those of whoever is shown beside them. */
export interface Day extends AgendaDay {
  readonly beside: readonly Occurrence[];
}

interface Sources {
  readonly workspace: Workspace;
  readonly own: Source;
  readonly beside: Source | null;
}

const MOST_WEEKS = 200;
const MANY_SERIES = 60;

async function daysOf(source: Source | null, range: DateRange): Promise<AgendaDay[]> {
  return byDay((await source?.occurrences(range)) ?? [], range);
}

/**
 * The weeks that have been read, by their first day. A week is small enough to read between two key presses. One that
 * is out of date still shows until it has been read again, so that a change never blanks the screen.
 */
export class Weeks {
  /** Whether any week has had so many that expanding them takes noticeable time. */
  hasManySeries = false;
  private readonly days = new Map<PlainDate, Day>();
  private readonly kept = new Map<PlainDate, Sources>();

  /** Undefined until its week has been read. */
  day(date: PlainDate): Day | undefined {
    return this.days.get(date);
  }

  isCurrent(start: PlainDate, sources: Sources): boolean {
    return this.kept.get(start) === sources;
  }

  async read(start: PlainDate, sources: Sources): Promise<void> {
    if (this.isCurrent(start, sources)) return;
    const range = daysFrom(start, 7);
    const beside = await daysOf(sources.beside, range);
    const own = await withHolidays(sources.workspace, sources.own, await daysOf(sources.own, range));
    const series = own.flatMap(({ items }) => items.filter(({ recurring }) => recurring).map(({ id }) => id));
    this.hasManySeries ||= new Set(series).size >= MANY_SERIES;
    for (const [index, day] of own.entries()) {
      this.days.set(day.date, { ...day, beside: beside[index]?.items ?? [] });
    }
    this.kept.set(start, sources);
    if (this.kept.size > MOST_WEEKS) this.dropFarthestFrom(start);
  }

  private dropFarthestFrom(start: PlainDate): void {
    const farthest = [...this.kept.keys()].reduce((a, b) => (Math.abs(a - start) > Math.abs(b - start) ? a : b));
    // After a change of the week's first day, other weeks overlap this one.
    for (let offset = -6; offset < 7; offset++) this.kept.delete((farthest + offset) as PlainDate);
    for (let offset = 0; offset < 7; offset++) this.days.delete((farthest + offset) as PlainDate);
  }
}

/** Whose items are shown, and which of them. */
export interface Choice {
  readonly filter: FilterInput;
  /** Null for those that are open, or that a saved filter names. */
  readonly calendars: readonly string[] | null;
  /** A user, group or room. */
  readonly beside: string | null;
}

/** What does not depend on the date that is shown, as it was at the last change. */
export interface Snapshot extends Sources {
  readonly choice: Choice;
  readonly display: Display;
  readonly caption: string;
  readonly tasks: readonly Occurrence[];
}

/** Another's calendar may be on a host that is out of reach, which must not hide the user's own. */
export function forgiving(source: Source, { notify }: Pick<Workspace, 'notify'>): Source {
  const orNone = (error: unknown): Occurrence[] => {
    if (!(error instanceof Failure)) throw error;
    notify(`The calendar of ${source.label} is not shown. ${error.message}`);
    return [];
  };
  return {
    ...source,
    occurrences: (range) => source.occurrences(range).catch(orNone),
    search: (words) => source.search(words).catch(orNone),
  };
}

/** Precondition: the calendars, the filter and whoever is shown beside them are known. */
export async function takeSnapshot(context: Context, choice: Choice): Promise<Snapshot> {
  const workspace = await context.workspace();
  const violations = new Violations();
  const named = await openFilteredSource(
    workspace,
    { ...choice.filter, calendars: choice.calendars ?? [] },
    violations,
  );
  const { filter } = named;
  const own = choice.calendars?.length === 0 ? filteredSource(calendarSource(workspace, [], null), filter) : named;
  const other = choice.beside === null ? null : await openSource(workspace, { of: [choice.beside] }, violations);
  violations.check('show that');
  return {
    choice,
    workspace,
    display: await context.display(workspace),
    own,
    beside: other && filteredSource(forgiving(other, workspace), filter),
    caption: captionOf(own),
    tasks: await own.tasks(),
  };
}

/** The choice without whatever has been deleted since it was made. */
export async function remaining(context: Context, choice: Choice): Promise<Choice> {
  const workspace = await context.workspace();
  const names = (await workspace.store.calendars(workspace.user.id)).map(({ name }) => name);
  const violations = new Violations();
  if (choice.beside !== null) await openSource(workspace, { of: [choice.beside] }, violations);
  return {
    ...choice,
    calendars: choice.calendars?.filter((name) => names.includes(name)) ?? null,
    beside: violations.list.length > 0 ? null : choice.beside,
  };
}

/** A line of the agenda or of the tasks. */
export interface Row extends AgendaLine {
  readonly isBeside?: boolean;
}

export function agendaRows(day: Day | undefined, display: Display): Row[] {
  if (!day) return [];
  const beside = dayLines({ date: day.date, items: day.beside }, display);
  return [...dayLines(day, display), ...beside.map((line) => ({ ...line, isBeside: true }))];
}

export function taskRows(tasks: readonly Occurrence[], display: Display): readonly Row[] {
  return taskSection('', tasks, tasks.length, display)[0]?.lines ?? [];
}

/** A list with one row selected. The selection stays with its item when rows come and go around it. */
export class RowList {
  rows: readonly Row[] = [];
  index = 0;

  get selected(): Row | undefined {
    return this.rows[this.index];
  }

  /** Selects the wanted item if it is there, and else stays in place. */
  show(rows: readonly Row[], wanted: Occurrence | null = this.selected?.occurrence ?? null): void {
    const isWanted = (row: Row | undefined): boolean =>
      Boolean(row && wanted && sameOccurrence(row.occurrence, wanted));
    const found = isWanted(rows[this.index]) ? this.index : rows.findIndex(isWanted);
    this.rows = rows;
    this.move(found < 0 ? 0 : found - this.index);
  }

  move(steps: number): void {
    this.index = Math.max(0, Math.min(this.rows.length - 1, this.index + steps));
  }
}
