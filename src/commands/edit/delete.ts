import { listed, quoted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import { IDS_OPERAND, printChanges, SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

export const deleteCommand = defineCommand({
  description:
    'A series goes as a whole unless you name an --occurrence; a terminal asks first. "caltool undo" brings it back.',
  operands: [IDS_OPERAND],
  flags: SCOPE_FLAGS,
  examples: [
    'caltool edit delete k3f9 m2xq',
    'caltool edit delete k3f9 --occurrence 2027-03-08',
    'caltool edit delete k3f9 --occurrence "1 jun" --following',
  ],
  async run(context, ids, flags) {
    const input = await targetsFrom(context, ids, flags);
    if (context.interactive) {
      const series = (await context.app.call('items/delete', input, { rehearsal: true }))
        .filter(({ scope }) => scope === 'series')
        .map(({ detail }) => quoted(detail.occurrence.title ?? ''));
      if (series.length > 0)
        await context.app.confirm(`Delete every occurrence of ${listed(series)}?`, { yes: context.flags.yes });
    }
    await printChanges(context, 'Deleted', await context.app.call('items/delete', input));
  },
});
