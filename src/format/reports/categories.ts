import { COLOR_VALUES } from '../../model/calendar/calendar.ts';
import type { CategoryUse } from '../../model/category/list-categories.ts';
import { counted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { colorPainter } from '../occurrence/occurrence-style.ts';
import { printable } from '../text/printable.ts';
import { recordTable } from '../text/table.ts';

/** "Added the category health (green, 3 items)." */
export function formatCategoryReport(verb: string, { name, color, items }: CategoryUse, look: Look): string {
  const painted = colorPainter(color && COLOR_VALUES[color], look)(printable(name));
  return `${verb} the category ${painted} (${color ?? 'no colour'}, ${counted(items, 'item')}).`;
}

export function formatCategories(categories: readonly CategoryUse[], look: Look): string {
  if (categories.length === 0 && look.isTerminal)
    return 'No categories yet. "caltool schedule category add NAME" adds one.';
  const rows = categories.map(({ name, color, items }) => [
    { text: name, paint: colorPainter(color && COLOR_VALUES[color], look) },
    color ?? 'none',
    String(items),
  ]);
  return recordTable(['Category', 'Colour', { title: 'Items', align: 'right' }], rows, look);
}
