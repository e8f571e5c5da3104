import { formatCategories, formatCategoryReport } from '../../format/reports/calendars.ts';
import { type CategoryUse, sameCategory } from '../../model/calendar/categories.ts';
import { COLORS } from '../../model/storage/calendar.ts';
import { listed } from '../../model/wording.ts';
import { defineCommand, type Operand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice, askSearch, askText } from '../prompt/ask.ts';

const CATEGORY_OPERAND: Operand = { syntax: '[name]', help: 'the category', complete: 'category' };
const COLOR_FLAG = valueFlag('COLOR', listed(COLORS, 'or'), { complete: COLORS });

/** The category that was named, or else one that the user picks. */
async function chosenCategory(context: Context, name: string | undefined): Promise<string> {
  if (name !== undefined || !context.interactive) return name ?? '';
  const choices = (await context.app.call('categories/list', {})).map(({ name }) => ({ name, value: name }));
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

async function printCategory(context: Context, verb: string, category: CategoryUse): Promise<void> {
  await context.print(
    () => category,
    (display) => formatCategoryReport(verb, category, display),
  );
}

export const addCommand = defineCommand({
  description:
    'Without --color it gets the colour that you use least. Scheduling with a new --category adds one as well.',
  operands: [{ syntax: '[name]', help: 'what it is called' }],
  flags: { color: COLOR_FLAG },
  examples: ['caltool schedule category add health --color green'],
  async run(context, [given], flags) {
    const input = { name: given, color: flags.color };
    if (given === undefined && context.interactive) {
      const preview = (name: string) => context.app.call('categories/add', { name }, { rehearsal: true });
      input.name = await askText(context, 'Name', { check: preview });
      input.color ??= await askColor(context, (await preview(input.name)).color);
    }
    await printCategory(context, 'Added', await context.app.call('categories/add', input));
  },
});

export const changeCommand = defineCommand({
  description: 'A new name follows through to every item that has the category.',
  operands: [CATEGORY_OPERAND],
  flags: { name: valueFlag('NAME', 'its new name'), color: COLOR_FLAG },
  examples: ['caltool schedule category change gym --name sport', 'caltool schedule category change work --color red'],
  async run(context, [given], { name, color }) {
    const old = await chosenCategory(context, given);
    const input = { name, color };
    if (name === undefined && color === undefined && context.interactive) {
      const known = (await context.app.call('categories/list', {})).find((category) =>
        sameCategory(category.name, old),
      );
      if (known) {
        input.name = await askText(context, 'Name', { default: known.name, editable: true });
        input.color = await askColor(context, known.color ?? undefined);
      }
    }
    await printCategory(context, 'Changed', await context.app.call('categories/change', { name: old, fields: input }));
  },
});

export const deleteCommand = defineCommand({
  description: 'Its items stay, without a category. "caltool undo" gives it back to them.',
  operands: [CATEGORY_OPERAND],
  flags: {},
  examples: ['caltool schedule category delete health'],
  async run(context, [given]) {
    const name = await chosenCategory(context, given);
    await printCategory(context, 'Deleted', await context.app.call('categories/delete', { name }));
  },
});

export const listCommand = defineCommand({
  description:
    'A category that came with imported items has no colour until "category change NAME --color" gives it one.',
  flags: {},
  examples: ['caltool schedule category list', 'caltool schedule category list --json | jq -r ".[].name"'],
  async run(context) {
    const categories = await context.app.call('categories/list', {});
    await context.print(
      () => categories,
      (display) => formatCategories(categories, display),
    );
  },
});
