import type { RangeInput } from '../agenda/range-input.ts';
import type { SourceInput } from '../agenda/source.ts';
import type { ShapeInput } from '../list/list-shape.ts';
import { filtersKey, readRecord } from '../storage/records.ts';
import type { Report } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { Criteria } from './criteria.ts';

/** Kept as it was typed, so that "--to +2w" moves with the days. Its range and shape apply to lists alone. */
export interface SavedFilter extends Criteria, SourceInput, RangeInput, ShapeInput {
  readonly name: string;
}

type Owner = Pick<Workspace, 'store' | 'user'>;

/** By name. */
export async function readFilters({ store, user }: Owner): Promise<readonly SavedFilter[]> {
  return (await readRecord<SavedFilter[]>(store, filtersKey(user.id))) ?? [];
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
