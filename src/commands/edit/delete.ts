import { formatDeleted } from '../../format/reports/edit-report.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { IDS_OPERAND, printChanges, SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

export const deleteCommand = defineCommand({
  description:
    'A series goes as a whole unless you name an occurrence; a terminal asks first, and says how many go. It also asks ' +
    'about what you name by its title, which without a terminal needs --yes. "caltool undo" brings it back.',
  operands: [IDS_OPERAND],
  flags: {
    ...SCOPE_FLAGS,
    from: valueFlag('DATE', 'skip a stretch of a series from this day (default: today)'),
    to: valueFlag('DATE', 'the last day of that stretch, which is included'),
  },
  examples: [
    'caltool rm dentist',
    'caltool edit delete k3f9 m2xq',
    'caltool edit delete k3f9@2027-03-08',
    'caltool edit delete k3f9 --occurrence "1 jun" --following',
    'caltool edit delete gym --from "12 jul" --to "23 jul"',
    'caltool ls --category trip | caltool rm -',
  ],
  async run(context, ids, { from, to, ...flags }) {
    const input = { ...(await targetsFrom(context, ids, flags)), from, to, yes: context.flags.yes };
    await printChanges(context, 'Deleted', await context.app.call('items/delete', input), formatDeleted);
  },
});
