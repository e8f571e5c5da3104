import { filtersRecord } from '../directory/follow-in-filters.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { Violations } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { openFilteredSource } from './filtered-source.ts';
import { CRITERIA, givenOf, namedFilter, readFilters, type SavedFilter, sameFilterName } from './filters.ts';
import { LIST_SETTINGS, type ListInput, STANDARD_LISTS, USUAL_LIST_DAYS } from './list.ts';
import { readShape, readTemplate } from './list-shape.ts';
import { readRange } from './read-range.ts';

const SAVED_FIELDS = [...CRITERIA, 'calendars', 'of', ...LIST_SETTINGS] as const;

/**
 * Precondition: the name is not empty (`name-empty`) nor a standard list's (`name-taken`), and all that is given would
 * do for a list.
 * Effect: the user has this filter, in place of any of that name. It starts as a copy of `input.filter`, if named.
 */
export async function planSaveFilter(
  workspace: Workspace,
  typedName: string,
  input: ListInput,
): Promise<Plan<SavedFilter>> {
  const violations = new Violations();
  const name = typedName.trim();
  if (name === '') violations.at('name')('name-empty', 'The filter has no name.');
  if (STANDARD_LISTS.some((list) => sameFilterName(list.name, name))) {
    violations.at('name')('name-taken', `${quoted(name)} is a standard list: choose another name.`);
  }
  const base = input.filter === undefined ? null : await namedFilter(workspace, input.filter, violations.at('filter'));
  const filter: SavedFilter = { name, ...givenOf(base ?? input, SAVED_FIELDS), ...givenOf(input, SAVED_FIELDS) };
  await openFilteredSource(workspace, filter, violations);
  await readRange(workspace, filter, USUAL_LIST_DAYS, violations);
  readShape(filter, violations);
  readTemplate(filter.template ?? '', violations.at('template'));
  violations.check('save the filter');

  const draft = await Draft.begin(workspace);
  const all = await readFilters(workspace);
  const others = all.filter((other) => !sameFilterName(other.name, name));
  if (others.length < all.length) draft.notice(`This replaces the earlier filter ${quoted(name)}.`);
  const sorted = [...others, filter].sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
  await draft.setRecord(filtersRecord(workspace.user.id), sorted);
  return draft.plan(`Save the filter ${quoted(name)}`, filter);
}

/** Precondition: the user has the filter (`filter-unknown`). Effect: they no longer do. */
export async function planDeleteFilter(workspace: Workspace, name: string): Promise<Plan<SavedFilter>> {
  const violations = new Violations();
  const filter = violations.require(await namedFilter(workspace, name, violations.at('name')), 'delete the filter');
  const others = (await readFilters(workspace)).filter((other) => other.name !== filter.name);
  const draft = await Draft.begin(workspace);
  await draft.setRecord(filtersRecord(workspace.user.id), others.length > 0 ? others : null);
  return draft.plan(`Delete the filter ${quoted(filter.name)}`, filter);
}
