import { readFilters } from '../../model/agenda/filters.ts';
import type { ListInput } from '../../model/agenda/list.ts';
import { listCategories } from '../../model/calendar/categories.ts';
import { planning, reading } from '../operation.ts';

// The names by which a user sorts their items and picks them out: categories and saved filters.

const categories = () => import('../../model/scheduling/keep-categories.ts');
const filters = () => import('../../model/agenda/plan-filters.ts');

// biome-ignore format: a table
export const CATEGORIES = {
  list: reading((s) => s.nothing, listCategories),
  add: planning((s) => s.category, async (ws, input) =>
    (await categories()).planAddCategory(ws, input)),
  change: planning((s) => s.changeOf(s.category), async (ws, { name, fields }) =>
    (await categories()).planChangeCategory(ws, name, fields)),
  delete: planning((s) => s.named, async (ws, { name }) =>
    (await categories()).planDeleteCategory(ws, name)),
};

// biome-ignore format: a table
export const FILTERS = {
  list: reading((s) => s.nothing, readFilters),
  save: planning((s) => s.namedList, async (ws, { name = '', ...input }: ListInput & { readonly name?: string | undefined }) =>
    (await filters()).planSaveFilter(ws, name, input)),
  delete: planning((s) => s.named, async (ws, { name }) =>
    (await filters()).planDeleteFilter(ws, name)),
};
