import { printable } from '../../../format/text/printable.ts';
import { filterJson } from '../../../format/view/filter-json.ts';
import { flagWords } from '../../../format/view/heading.ts';
import { planSaveFilter } from '../../../model/list/plan-filters.ts';
import { quoted } from '../../../model/wording.ts';
import { defineCommand } from '../../command.ts';
import { askText } from '../../prompt/ask.ts';
import { FILTER_FLAGS, OUTPUT_FLAGS, RANGE_FLAGS, SHAPE_FLAGS, viewInput } from '../showing/flags.ts';

export const command = defineCommand({
  description:
    'Any view then takes --filter NAME, and "view list NAME" is a list of your own, with its range, sort and columns. ' +
    'Dates are kept as you type them, so "--to +2w" moves with the days. Saving under a name again replaces that filter.',
  operands: [{ syntax: '[name]', help: 'what to call it', complete: 'filter' }],
  flags: { ...FILTER_FLAGS, ...RANGE_FLAGS, ...SHAPE_FLAGS, template: OUTPUT_FLAGS.template },
  examples: [
    'caltool view filter save work --category work',
    'caltool view filter save urgent --kind task --priority 1-2 --sort priority,due --columns id,priority,date,title',
    'caltool view filter save urgent --filter urgent --limit 5  # the same, with one change',
  ],
  async run(context, [typed], flags) {
    const given = typed ?? (context.interactive ? await askText(context, 'Name') : '');
    const filter = await context.apply((workspace) => planSaveFilter(workspace, given, viewInput(context, flags)));
    const { name, ...values } = filter;
    await context.print(
      () => filterJson(filter),
      () => printable(`Saved the filter ${quoted(name)}: ${flagWords(values) || 'everything'}`),
    );
  },
});
