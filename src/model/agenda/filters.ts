import { type Directory, sameName, userById } from '../directory/directory.ts';
import { filtersRecord } from '../directory/follow-in-filters.ts';
import { readChoice, splitValues } from '../input/choices.ts';
import { KINDS, roomsIn, SECURITY_LEVELS } from '../item/item.ts';
import { foldText, searchText } from '../item/search-text.ts';
import { readRecord } from '../storage/records.ts';
import type { Report, Violations } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { ShapeInput } from './list-shape.ts';
import type { Occurrence } from './occurrence.ts';
import type { RangeInput } from './read-range.ts';
import type { SourceInput } from './source.ts';

/** A filter as the user typed it. An occurrence must meet every criterion, and any one value of each. */
export interface Criteria {
  readonly kind?: readonly string[];
  readonly category?: readonly string[];
  readonly notCategory?: readonly string[];
  /** Words that must all be in the title, place, details or people. */
  readonly match?: string | undefined;
  readonly location?: readonly string[];
  readonly priority?: readonly string[];
  readonly security?: readonly string[];
  readonly attendee?: readonly string[];
  readonly recurring?: boolean;
  /** Only completed tasks. */
  readonly completed?: boolean;
  /** No completed tasks. */
  readonly open?: boolean;
  /** Cancelled items as well. */
  readonly cancelled?: boolean;
}

export const CRITERIA = [
  'kind',
  'category',
  'notCategory',
  'match',
  'location',
  'priority',
  'security',
  'attendee',
  'recurring',
  'completed',
  'open',
  'cancelled',
] as const satisfies readonly (keyof Criteria)[];

export type Test = (occurrence: Occurrence) => boolean;

/** Just these keys, and only those that were given. */
export function givenOf<T extends object, K extends keyof T>(input: T, keys: readonly K[]): Partial<Pick<T, K>> {
  const isGiven = (value: unknown): boolean =>
    Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  return Object.fromEntries(keys.filter((key) => isGiven(input[key])).map((key) => [key, input[key]])) as Pick<T, K>;
}

/** The words of a search, as it compares them. Double quotes keep a phrase together. */
export function searchWords(text: string): string[] {
  const words = foldText(text).matchAll(/"([^"]*)"|\S+/g);
  return Array.from(words, ([word, phrase]) => phrase?.trim() ?? word).filter(Boolean);
}

function inCategory(values: readonly string[]): Test {
  // A name may itself hold a comma.
  const names = new Set([...values, ...splitValues(values)].map((name) => name.replace(/^#/, '').toLowerCase()));
  return ({ categories }) => categories.some((name) => names.has(name.toLowerCase().replace(/^#/, '')));
}

function hasPriority(text: string, report: Report): Test | null {
  const word = text.toLowerCase();
  if (word === 'must' || word === 'optional') return ({ priority }) => priority === word;
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
  const [low, high] = [Number(first), Number(last)];
  if (low >= 1 && high >= low) return ({ taskPriority: rank }) => rank !== null && rank >= low && rank <= high;
  return report('priority-invalid', `${quoted(text)} is not a priority: use must, optional, or a task’s, as 1 or 1-3.`);
}

function hasPerson(text: string, directory: Directory): Test {
  const ids = userById(directory, text) ? [text] : directory.groups.find(({ name }) => sameName(name, text))?.members;
  const wanted = foldText(text);
  return ({ organizer, attendees }) =>
    [...(organizer ? [organizer] : []), ...(attendees ?? [])].some(({ user, name, email }) =>
      ids ? user !== null && ids.includes(user) : foldText(`${name ?? ''}\n${email}`).includes(wanted),
    );
}

/**
 * A test for each criterion that narrows. They see only what an occurrence shows, so a hidden field matches nothing.
 * Reports `kind-invalid`, `priority-invalid` and `security-invalid`.
 */
export function readCriteria(criteria: Criteria, directory: Directory, violations: Violations): Test[] {
  const { category = [], notCategory = [], location = [] } = criteria;
  const anyOf = (tests: readonly (Test | null)[]): Test | false =>
    tests.length > 0 && ((occurrence) => tests.some((test) => test?.(occurrence)));
  const oneOf = (field: 'kind' | 'security', choices: readonly string[], what: string): Test | false => {
    const chosen = splitValues(criteria[field]).map((text) =>
      readChoice(text, choices, [`${field}-invalid`, what], violations.at(field)),
    );
    return chosen.length > 0 && ((occurrence) => chosen.includes(occurrence[field]));
  };
  const atPlace = (wanted: string): Test => {
    return (occurrence) => foldText([occurrence.location, ...roomsIn(occurrence)].join('\n')).includes(wanted);
  };
  const excluded = inCategory(notCategory);
  const words = searchWords(criteria.match ?? '');
  const matches: Test = (occurrence) => {
    const text = searchText(occurrence);
    return words.every((word) => text.includes(word));
  };
  const tests: (Test | false | undefined)[] = [
    oneOf('kind', KINDS, 'a kind of item'),
    category.length > 0 && inCategory(category),
    notCategory.length > 0 && ((occurrence) => !excluded(occurrence)),
    anyOf(splitValues(criteria.priority).map((text) => hasPriority(text, violations.at('priority')))),
    oneOf('security', SECURITY_LEVELS, 'a security level'),
    criteria.recurring && (({ recurring }) => recurring),
    criteria.completed && (({ completed }) => completed === true),
    criteria.open && (({ completed }) => completed !== true),
    anyOf(location.map(foldText).map(atPlace)),
    anyOf(splitValues(criteria.attendee).map((text) => hasPerson(text, directory))),
    words.length > 0 && matches,
  ];
  return tests.filter((test) => typeof test === 'function');
}

/** Kept as it was typed, so that a `to` of "+2w" moves with the days. Its range and shape apply to lists alone. */
export interface SavedFilter extends Criteria, SourceInput, RangeInput, ShapeInput {
  readonly name: string;
}

type Owner = Pick<Workspace, 'store' | 'user'>;

/** By name. */
export async function readFilters({ store, user }: Owner): Promise<readonly SavedFilter[]> {
  return (await readRecord(store, filtersRecord(user.id))) ?? [];
}

export function sameFilterName(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}

/** Reports `filter-unknown`, and then also suggests from `otherNames`. */
export async function namedFilter(
  owner: Owner,
  name: string,
  report: Report,
  otherNames: readonly string[] = [],
): Promise<SavedFilter | null> {
  const filters = await readFilters(owner);
  const found = filters.find((filter) => sameFilterName(filter.name, name));
  if (found) return found;
  const known = [...otherNames, ...filters.map((filter) => filter.name)];
  const hint = didYouMean(name, known) || ' "caltool view filter list" shows the saved ones.';
  const what = otherNames.length > 0 ? 'list' : 'filter';
  if (name.trim() === '') return report('filter-unknown', `Name a ${what}.${hint}`);
  return report('filter-unknown', `There is no ${what} ${quoted(name)}.${hint}`);
}
