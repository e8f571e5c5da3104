import { formatPasted } from '../../format/reports/edit-report.ts';
import type { Clipboard } from '../../model/scheduling/edit/clipboard.ts';
import { defineCommand, type FlagValues, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { IDS_OPERAND, printChanges, SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

async function runPickUp(
  context: Context,
  mode: Clipboard['mode'],
  ids: readonly string[],
  flags: FlagValues<typeof SCOPE_FLAGS>,
): Promise<void> {
  const items = await context.app.call(`items/${mode}`, await targetsFrom(context, ids, flags));
  await printChanges(context, mode === 'cut' ? 'Cut' : 'Copied', items);
}

export const cutCommand = defineCommand({
  description: 'Nothing is removed until "caltool edit paste" puts it somewhere else. A whole item keeps its id.',
  operands: [IDS_OPERAND],
  flags: SCOPE_FLAGS,
  examples: ['caltool edit cut k3f9 m2xq', 'caltool edit cut k3f9 --occurrence fri'],
  run: (context, ids, flags) => runPickUp(context, 'cut', ids, flags),
});

export const copyCommand = defineCommand({
  description: 'Each "caltool edit paste" then makes a new item. The copy of one occurrence does not repeat.',
  operands: [IDS_OPERAND],
  flags: SCOPE_FLAGS,
  examples: ['caltool edit copy k3f9', 'caltool edit copy k3f9 --occurrence 2027-03-08'],
  run: (context, ids, flags) => runPickUp(context, 'copy', ids, flags),
});

export const pasteCommand = defineCommand({
  description:
    'The earliest item goes to the date and time, and the others keep their distance from it. Without -c, an item ' +
    'that gets a new date or time stays in its calendar, and any other goes to the current one.',
  flags: { date: valueFlag('DATE', 'the new day'), time: valueFlag('TIME', 'the new time') },
  examples: ['caltool edit paste --date "next tue" --time 14:00', 'caltool edit paste -c work'],
  async run(context, _, flags) {
    const { mode, items } = await context.app.call('items/paste', { ...flags, calendar: context.targetCalendar() });
    await printChanges(context, mode === 'cut' ? 'Moved' : 'Pasted', items, formatPasted);
  },
});
