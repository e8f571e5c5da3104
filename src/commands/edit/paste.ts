import { formatPasted } from '../../format/reports/edit-report.ts';
import { keepClipboard } from '../../model/edit/clipboard.ts';
import { planPaste } from '../../model/edit/paste.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { printChanges } from './form/scope-flags.ts';

export const command = defineCommand({
  description:
    'The earliest item goes to the date and time, and the others keep their distance from it. Without -c, an item ' +
    'that gets a new date or time stays in its calendar, and any other goes to the current one.',
  flags: { date: valueFlag('DATE', 'the new day'), time: valueFlag('TIME', 'the new time') },
  examples: ['caltool edit paste --date "next tue" --time 14:00', 'caltool edit paste -c work'],
  async run(context, _, flags) {
    const input = { date: flags.date, time: flags.time, calendar: context.targetCalendar() };
    const { mode, items } = await context.apply((workspace) => planPaste(workspace, input));
    if (mode === 'cut' && !context.flags.dryRun) await keepClipboard(await context.workspace(), null);
    await printChanges(context, mode === 'cut' ? 'Moved' : 'Pasted', items, formatPasted);
  },
});
