import { splitValues } from '../input/choices.ts';
import { addDays, type DateRange } from '../time/plain-date.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { type TaskSections, taskSections } from './agenda.ts';
import { type Filter, type FilteredSource, openFilteredSource, type ViewInput } from './filtered-source.ts';
import { givenOf, namedFilter, type SavedFilter, sameFilterName, searchWords } from './filters.ts';
import { arranged, type ListShape, readShape, readTemplate, type ShapeInput, type Template } from './list-shape.ts';
import { byStart, type Occurrence, touches } from './occurrence.ts';
import { daysFrom } from './period.ts';
import { type RangeInput, readRange } from './read-range.ts';

export type ListInput = ViewInput & RangeInput & ShapeInput;

export interface List extends TaskSections {
  readonly label: string | null;
  readonly filter: Filter;
  /** Null where the list has no bounds in time. */
  readonly range: DateRange | null;
  readonly shape: ListShape;
  readonly template: Template | null;
  readonly rows: readonly Occurrence[];
  /** How many rows there were before the limit. */
  readonly total: number;
}

export const INVITATIONS: SavedFilter = { name: 'invitations' };

/** The lists that every user has. */
export const STANDARD_LISTS: readonly SavedFilter[] = [
  { name: 'all' },
  { name: 'appointments', kind: ['appointment'] },
  { name: 'meetings', kind: ['meeting'] },
  { name: 'tasks', kind: ['task'] },
  { name: 'events', kind: ['event'] },
  INVITATIONS,
];

export const LIST_SETTINGS = ['from', 'to', 'sort', 'columns', 'limit', 'template'] as const;
export const USUAL_LIST_DAYS = 42;
const NO_SECTIONS: TaskSections = { overdue: [], undated: [] };
const YEAR = 366;

/** What was typed, and where that is silent, what the saved filters say. */
function settingsOf(input: ListInput, { saved }: Filter): RangeInput & ShapeInput {
  const [typed, ...stored] = [input, ...saved].map((layer) => givenOf(layer, LIST_SETTINGS));
  const merged: RangeInput & ShapeInput = Object.assign({}, ...stored.reverse(), typed);
  // Half a typed range and half a saved one would be neither, and typed columns are meant to be seen.
  const range = (input.from ?? input.to) === undefined ? {} : { from: input.from, to: input.to };
  return { ...merged, ...range, template: input.columns === undefined ? merged.template : input.template };
}

function readLooks(settings: ShapeInput, violations: Violations): Pick<List, 'shape' | 'template'> {
  const { template } = settings;
  return {
    shape: readShape(settings, violations),
    template: template === undefined ? null : readTemplate(template, violations.at('template')),
  };
}

function isOnlyTasks({ layers }: Filter): boolean {
  return layers.some(({ kind, completed }) => {
    const kinds = splitValues(kind);
    return completed || (kinds.length > 0 && kinds.every((one) => /^task/i.test(one)));
  });
}

/** Every completed task. A series has no end to search to, so its occurrences are those due within a year of these days. */
export async function completedTasks(source: FilteredSource, { from, to }: DateRange): Promise<Occurrence[]> {
  const items = await source.search([]);
  // A filter may pass over the occurrence that stands for a series, and still show others.
  const mayRepeat = source.filter.narrows || items.some(({ kind, recurring }) => kind === 'task' && recurring);
  const near = mayRepeat ? await source.occurrences(daysFrom(addDays(from, -YEAR), to - from + 2 * YEAR)) : [];
  return [...items.filter(({ recurring }) => !recurring), ...near.filter(({ recurring }) => recurring)]
    .filter(({ completed }) => completed)
    .sort(byStart);
}

/** Where another program has not said when a task was completed, the day on which it was due stands in. */
export function isCompletedIn(task: Occurrence, range: DateRange): boolean {
  const { completedOn } = task;
  return completedOn === null ? touches(task, range) : completedOn >= range.from && completedOn <= range.to;
}

/**
 * A standard or saved list. It covers six weeks from today; a list of tasks alone that is given no range holds every
 * open task, or with `completed` every completed one. With a range, `completed` gives those completed on its days.
 * `invitations` has a row for each meeting that waits for an answer.
 * Precondition: the list exists (`filter-unknown`), and its range, filter and shape are valid. Effect: none.
 */
export async function readList(workspace: Workspace, name: string, input: ListInput): Promise<List> {
  const violations = new Violations();
  const standardNames = STANDARD_LISTS.map((list) => list.name);
  const named =
    STANDARD_LISTS.find((list) => sameFilterName(list.name, name)) ??
    (await namedFilter(workspace, name, violations.at('name'), standardNames));
  const source = await openFilteredSource(workspace, input, violations, named ? [named] : []);
  const { filter, label } = source;
  const settings = settingsOf(input, filter);
  const asked = await readRange(workspace, settings, USUAL_LIST_DAYS, violations);
  const looks = readLooks(settings, violations);
  const range = violations.require(asked, 'show the list');
  const listOf = (found: readonly Occurrence[]): Omit<List, 'range' | keyof TaskSections> => {
    return { label, filter, ...looks, rows: arranged(found, looks.shape), total: found.length };
  };

  if (named === INVITATIONS) {
    const { awaitsAnswer, firstOfEach, readInvitations } = await import('./invitations.ts');
    const isNarrowed = (settings.from ?? settings.to) !== undefined || label !== null || input.calendars?.length;
    const waiting = isNarrowed
      ? firstOfEach((await source.occurrences(range)).filter(awaitsAnswer))
      : (await readInvitations(workspace)).filter(filter.shows);
    return { ...listOf(waiting), ...NO_SECTIONS, range: isNarrowed ? range : null };
  }
  const wantsCompleted = filter.layers.some(({ completed }) => completed);
  if (isOnlyTasks(filter) && (settings.from ?? settings.to) === undefined) {
    const tasks = await (wantsCompleted ? completedTasks(source, daysFrom(workspace.today, 1)) : source.tasks());
    return { ...listOf(tasks), ...NO_SECTIONS, range: null };
  }
  if (wantsCompleted) {
    const tasks = (await completedTasks(source, range)).filter((task) => isCompletedIn(task, range));
    return { ...listOf(tasks), ...NO_SECTIONS, range };
  }
  return { ...listOf(await source.occurrences(range)), ...taskSections(await source.tasks(), workspace), range };
}

/**
 * One row for each item that holds every word: its next occurrence, or else its last. Blind to case and accents.
 * Precondition: there is a word (`text-empty`), and the filter and shape are valid. Effect: none.
 */
export async function findList(workspace: Workspace, text: string, input: ViewInput & ShapeInput): Promise<List> {
  const violations = new Violations();
  const words = searchWords(text);
  if (words.length === 0) violations.at('text')('text-empty', 'There is nothing to look for: give a word or two.');
  const source = await openFilteredSource(workspace, input, violations);
  const { filter, label } = source;
  const looks = readLooks(settingsOf(input, filter), violations);
  violations.check('search');
  const found = await source.search(words);
  const rows = arranged(found, looks.shape);
  return { label, filter, ...looks, ...NO_SECTIONS, range: null, rows, total: found.length };
}
