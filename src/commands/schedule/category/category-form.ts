import { formatCategoryReport } from '../../../format/reports/categories.ts';
import { COLORS } from '../../../model/calendar/calendar.ts';
import { type CategoryUse, listCategories } from '../../../model/category/list-categories.ts';
import type { Planner } from '../../../model/storage/plan.ts';
import { listed } from '../../../model/wording.ts';
import { type Operand, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';
import { askChoice, askSearch } from '../../prompt/ask.ts';

export const CATEGORY_OPERAND: Operand = { syntax: '[name]', help: 'the category', complete: 'category' };
export const COLOR_FLAG = valueFlag('COLOR', listed(COLORS, 'or'), { complete: COLORS });

/** The category that was named, or else one that the user picks. */
export async function chosenCategory(context: Context, name: string | undefined): Promise<string> {
  if (name !== undefined || !context.interactive) return name ?? '';
  const choices = (await listCategories(await context.workspace())).map(({ name }) => ({ name, value: name }));
  return choices.length === 0 ? '' : askSearch(context, 'Category', choices);
}

export function askColor(context: Context, usual: string | undefined): Promise<string> {
  return askChoice<string>(
    context,
    'Colour',
    COLORS.map((name) => ({ name, value: name })),
    usual,
  );
}

export async function applyToCategory(context: Context, verb: string, planner: Planner<CategoryUse>): Promise<void> {
  const category = await context.apply(planner);
  await context.print(
    () => category,
    (look) => formatCategoryReport(verb, category, look),
  );
}
