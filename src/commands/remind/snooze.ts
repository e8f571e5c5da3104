import { occurrenceLine } from '../../format/occurrence/occurrence-line.ts';
import { reminderJson } from '../../format/reminders/reminder-json.ts';
import { formatInstant } from '../../format/words/time-words.ts';
import { planSnooze } from '../../model/reminders/snooze.ts';
import { defineCommand, valueFlag } from '../command.ts';

export const command = defineCommand({
  description: 'The reminder comes once more, unless its item is completed, declined or deleted by then.',
  operands: [{ syntax: '[id]', help: 'the item (default: the one whose reminder came last)', complete: 'id' }],
  flags: {
    for: valueFlag('LENGTH', 'how much later (default: 10m)'),
    until: valueFlag('TIME', 'when, as 14:30 or "tomorrow 9am"'),
  },
  examples: [
    'caltool remind snooze',
    'caltool remind snooze k3f9 --for 1h',
    'caltool remind snooze --until "tomorrow 9am"',
  ],
  async run(context, [id], flags) {
    const input = { ...flags, id, calendars: context.flags.calendar };
    const alarm = await context.apply((workspace) => planSnooze(workspace, input));
    const { zone } = await context.workspace();
    await context.print(
      () => reminderJson(alarm, zone),
      (look) => `Snoozed until ${formatInstant(alarm.at, look)}:\n${occurrenceLine(alarm.occurrence, look)}`,
    );
  },
});
