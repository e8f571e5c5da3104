import { occurrencesJson } from '../../format/view/agenda-json.ts';
import { formatConflicts } from '../../format/view/conflicts.ts';
import { spanJson } from '../../format/view/free.ts';
import { readConflicts } from '../../model/agenda/conflicts.ts';
import { Violations } from '../../model/violation.ts';
import { defineCommand } from '../command.ts';
import { RANGE_FLAGS, VIEW_FLAGS, viewInput } from './showing/flags.ts';
import { type Picture, show, templated, templateOf } from './showing/show.ts';

export const command = defineCommand({
  description: 'Lists each stretch of time for which two or more things are booked, by default in the next six weeks.',
  flags: { ...RANGE_FLAGS, ...VIEW_FLAGS },
  examples: ['caltool view conflicts', 'caltool view conflicts --to +1w --priority must'],
  run: (context, _operands, flags) =>
    show(context, flags, async (workspace) => {
      const { zone } = workspace;
      const violations = new Violations();
      const template = templateOf(flags, violations);
      const found = await readConflicts(workspace, viewInput(context, flags), violations);
      const picture: Picture = {
        json: () => found.conflicts.map((one) => ({ ...spanJson(one, zone), items: occurrencesJson(one.items, zone) })),
        text: (look) => formatConflicts(found, look),
      };
      return templated(picture, template, [...new Set(found.conflicts.flatMap(({ items }) => items))]);
    }),
});
