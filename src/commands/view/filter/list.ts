import { recordTable } from '../../../format/text/table.ts';
import { filterJson } from '../../../format/view/filter-json.ts';
import { flagWords } from '../../../format/view/heading.ts';
import { readFilters } from '../../../model/filter/saved-filters.ts';
import { defineCommand } from '../../command.ts';

export const command = defineCommand({
  flags: {},
  examples: ['caltool view filter list'],
  async run(context) {
    const filters = await readFilters(await context.workspace());
    const rows = filters.map(({ name, ...values }) => [name, flagWords(values) || 'everything']);
    await context.print(
      () => filters.map(filterJson),
      (look) =>
        rows.length === 0 && look.isTerminal
          ? 'You have no filters. Save one with "caltool view filter save".'
          : recordTable(['Name', 'Shows'], rows, look),
    );
  },
});
