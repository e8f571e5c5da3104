import { printable } from '../../../format/text/printable.ts';
import { filterJson } from '../../../format/view/filter-json.ts';
import { readFilters } from '../../../model/filter/saved-filters.ts';
import { planDeleteFilter } from '../../../model/list/plan-filters.ts';
import { quoted } from '../../../model/wording.ts';
import { defineCommand } from '../../command.ts';
import type { Context } from '../../context.ts';
import { askChoice } from '../../prompt/ask.ts';

async function pickName(context: Context): Promise<string> {
  const filters = context.interactive ? await readFilters(await context.workspace()) : [];
  const choices = filters.map(({ name }) => ({ name, value: name }));
  return choices.length > 0 ? askChoice(context, 'Delete which filter?', choices) : '';
}

export const command = defineCommand({
  operands: [{ syntax: '[name]', help: 'the filter', complete: 'filter' }],
  flags: {},
  examples: ['caltool view filter delete work'],
  async run(context, [typed]) {
    const name = typed ?? (await pickName(context));
    const filter = await context.apply((workspace) => planDeleteFilter(workspace, name));
    await context.print(
      () => filterJson(filter),
      () => printable(`Deleted the filter ${quoted(filter.name)}.`),
    );
  },
});
