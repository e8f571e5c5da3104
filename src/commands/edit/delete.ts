import { formatDeleted } from '../../format/reports/edit-report.ts';
import { defineCommand } from '../command.ts';
import { IDS_OPERAND, printChanges, SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

export const deleteCommand = defineCommand({
  description:
    'A series goes as a whole unless you name an occurrence; a terminal asks first, and says how many go. It also asks ' +
    'about what you name by its title, which without a terminal needs --yes. "caltool undo" brings it back.',
  operands: [IDS_OPERAND],
  flags: SCOPE_FLAGS,
  examples: [
    'caltool rm dentist',
    'caltool edit delete k3f9 m2xq',
    'caltool edit delete k3f9@2027-03-08',
    'caltool edit delete k3f9 --occurrence "1 jun" --following',
    'caltool ls --category trip | caltool rm -',
  ],
  async run(context, ids, flags) {
    const input = { ...(await targetsFrom(context, ids, flags)), yes: context.flags.yes };
    await printChanges(context, 'Deleted', await context.app.call('items/delete', input), formatDeleted);
  },
});
