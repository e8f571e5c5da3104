import { printable } from '../../format/text/printable.ts';
import { recordTable } from '../../format/text/table.ts';
import { flagWords } from '../../format/view/heading.ts';
import { filterJson } from '../../format/view/json.ts';
import { quoted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice, askText } from '../prompt/ask.ts';
import { FILTER_FLAGS, OUTPUT_FLAGS, RANGE_FLAGS, SHAPE_FLAGS, viewInput } from './show.ts';

export const saveCommand = defineCommand({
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
    const filter = await context.app.call('filters/save', { ...viewInput(context, flags), name: given });
    const { name, ...values } = filter;
    await context.print(
      () => filterJson(filter),
      () => printable(`Saved the filter ${quoted(name)}: ${flagWords(values) || 'everything'}`),
    );
  },
});

export const listCommand = defineCommand({
  flags: {},
  examples: ['caltool view filter list'],
  async run(context) {
    const filters = await context.app.call('filters/list', {});
    const rows = filters.map(({ name, ...values }) => [name, flagWords(values) || 'everything']);
    await context.print(
      () => filters.map(filterJson),
      (display) =>
        rows.length === 0 && display.isTerminal
          ? 'You have no filters. Save one with "caltool view filter save".'
          : recordTable(['Name', 'Shows'], rows, display),
    );
  },
});

async function pickName(context: Context): Promise<string> {
  const filters = context.interactive ? await context.app.call('filters/list', {}) : [];
  const choices = filters.map(({ name }) => ({ name, value: name }));
  return choices.length > 0 ? askChoice(context, 'Delete which filter?', choices) : '';
}

export const deleteCommand = defineCommand({
  operands: [{ syntax: '[name]', help: 'the filter', complete: 'filter' }],
  flags: {},
  examples: ['caltool view filter delete work'],
  async run(context, [typed]) {
    const name = typed ?? (await pickName(context));
    const filter = await context.app.call('filters/delete', { name });
    await context.print(
      () => filterJson(filter),
      () => printable(`Deleted the filter ${quoted(filter.name)}.`),
    );
  },
});
