import { shownCalendars } from '../calendar/open-calendars.ts';
import { namesDirectory } from '../calendar/team.ts';
import type { Violations } from '../violation.ts';
import { fieldRef } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { type Criteria, namedFilter, readCriteria, type SavedFilter, type Test } from './filters.ts';
import { calendarSource, type Source, type SourceInput } from './source.ts';

/** Precondition: every name is known (`calendar-unknown`, `user-unknown`, `group-unknown`, `room-unknown`). */
export async function openSource(workspace: Workspace, input: SourceInput, violations: Violations): Promise<Source> {
  const { calendars = [], of = [] } = input;
  if (of.length > 0) {
    const open = workspace.openOthers ?? (await import('./party-source.ts')).openPartySource;
    const source = await open(workspace, of, violations);
    if (calendars.length > 0)
      violations.at('calendar')(
        'calendar-unknown',
        `${fieldRef('calendar')} names one of your own calendars, so it does not go with ${fieldRef('of')}.`,
      );
    return source;
  }
  const shown = await shownCalendars(workspace, calendars, violations.at('calendar'));
  if (calendars.length + shown.length === 0)
    workspace.notify('No calendar is open: open one with "caltool file open NAME".');
  return calendarSource(workspace, shown, null);
}

export interface FilterInput extends Criteria {
  /** The name of a saved filter, which must be met as well. */
  readonly filter?: string | undefined;
}

/** Whose occurrences to show, and which of them, as the user typed it. */
export type ViewInput = FilterInput & SourceInput;

export interface Filter {
  /** The criteria in force: those typed, then those of the saved filters. */
  readonly layers: readonly Criteria[];
  readonly saved: readonly SavedFilter[];
  /** Whether any criterion narrows. */
  readonly narrows: boolean;
  /** Meets the criteria, cancelled or not. */
  readonly matches: Test;
  /** Meets them, and is not cancelled unless that was asked for. */
  readonly shows: Test;
}

/** Precondition: the saved filter exists (`filter-unknown`), and every criterion is valid. */
export async function readFilter(
  workspace: Workspace,
  input: FilterInput,
  violations: Violations,
  also: readonly SavedFilter[] = [],
): Promise<Filter> {
  const named = input.filter === undefined ? null : await namedFilter(workspace, input.filter, violations.at('filter'));
  const saved = named ? [...also, named] : also;
  const layers = [input, ...saved];
  const tests = layers.flatMap((layer) => readCriteria(layer, namesDirectory(workspace), violations));
  const cancelled = layers.some((layer) => layer.cancelled);
  const matches: Test = (occurrence) => tests.every((test) => test(occurrence));
  return {
    layers,
    saved,
    narrows: tests.length > 0,
    matches,
    shows: (occurrence) =>
      (cancelled || occurrence.status !== 'cancelled') && (tests.length === 0 || matches(occurrence)),
  };
}

export interface FilteredSource extends Source {
  readonly filter: Filter;
}

/** A completed task stays on its day. One without a day shows only where completed tasks are asked for. */
export function filteredSource(source: Source, filter: Filter): FilteredSource {
  const wantsCompleted = filter.layers.some(({ completed }) => completed);
  return {
    ...source,
    filter,
    occurrences: async (range) => (await source.occurrences(range)).filter(filter.shows),
    tasks: async () =>
      (await source.tasks()).filter((task) => (wantsCompleted || !task.completed) && filter.shows(task)),
    search: async (words) => (await source.search(words)).filter(filter.shows),
  };
}

/** What every view reads from. Calendars or people that are typed replace those of a saved filter. */
export async function openFilteredSource(
  workspace: Workspace,
  input: ViewInput,
  violations: Violations,
  also: readonly SavedFilter[] = [],
): Promise<FilteredSource> {
  const filter = await readFilter(workspace, input, violations, also);
  const whose = [input, ...filter.saved].find(({ calendars, of }) => calendars?.length || of?.length) ?? input;
  return filteredSource(await openSource(workspace, whose, violations), filter);
}
