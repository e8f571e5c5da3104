import { occurrenceLine } from '../../format/occurrence/occurrence-line.ts';
import { deliveredLine, reminderJson, reminderList } from '../../format/reports/reminders.ts';
import { formatInstant } from '../../format/words/time-words.ts';
import { Failure } from '../../model/failure.ts';
import type { OutstandingAlarm } from '../../model/reminders/outstanding.ts';
import { defineCommand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { RANGE_FLAGS, SHAPE_FLAGS } from '../view/show.ts';
import { announcing } from './announce.ts';

async function deliverOnce(context: Context): Promise<void> {
  const { dryRun, json, calendar } = context.flags;
  const workspace = await context.workspace();
  const print = (alarms: readonly OutstandingAlarm[]): Promise<void> =>
    context.print(
      () => alarms.map((alarm) => reminderJson(alarm, workspace.zone)),
      (display) => alarms.map((alarm) => deliveredLine(alarm, display)).join('\n'),
    );
  const app = announcing(context, false, {
    show: (alarm) => (json ? undefined : print([alarm])),
    warn: context.notice,
  });
  const { delivered, failed } = await app.call('reminders/deliver', { calendars: calendar });
  if (json || dryRun) await print(delivered);
  if (failed[0]) throw new Failure(failed[0].code, failed.map(({ message }) => message).join('\n'));
}

export const deliverCommand = defineCommand({
  description:
    'Delivers and prints each reminder that has come due since the last run, once, and prints nothing if there is none, which suits cron. ' +
    'One that cannot be delivered is tried again. With the option reminder-command, your own command delivers them.',
  flags: { daemon: switchFlag('keep running, and deliver each reminder as it comes due') },
  examples: [
    'caltool remind',
    'caltool remind --daemon',
    'caltool remind --dry-run  # what is due, without delivering it',
  ],
  async run(context, _, { daemon }) {
    if (!daemon) return deliverOnce(context);
    if (context.flags.dryRun)
      throw new UsageError('A daemon has no dry run: "caltool remind list" shows what is coming.');
    await (await import('./daemon.ts')).runDaemon(context);
  },
});

export const listCommand = defineCommand({
  description: 'Covers six weeks by default, with those that are snoozed and those that are due but not yet delivered.',
  flags: { ...RANGE_FLAGS, limit: SHAPE_FLAGS.limit },
  examples: ['caltool remind list', 'caltool remind list --to fri', 'caltool remind list --limit 1 --json'],
  async run(context, _, flags) {
    const alarms = await context.app.call('reminders/list', { ...flags, calendars: context.flags.calendar });
    const workspace = await context.app.lastWorkspace();
    await context.print(
      () => alarms.map((alarm) => reminderJson(alarm, workspace.zone)),
      (display) => reminderList(alarms, display),
    );
  },
});

export const snoozeCommand = defineCommand({
  description: 'The reminder comes once more, unless its item is completed, declined or deleted by then.',
  operands: [
    {
      syntax: '[id]',
      help: 'the item, by its id or title (default: the one whose reminder came last)',
      complete: 'id',
    },
  ],
  flags: {
    for: valueFlag('LENGTH', 'how much later (default: 10m)'),
    until: valueFlag('TIME', 'when, as 14:30 or "tomorrow 9am"'),
  },
  examples: [
    'caltool remind snooze',
    'caltool remind snooze k3f9 --for 1h',
    'caltool remind snooze --until "tomorrow 9am"',
  ],
  async run(context, [ref], flags) {
    const id = ref && (await (await import('../edit/scope-flags.ts')).settledRef(context, ref, 'reminder'));
    const input = { ...flags, id, calendars: context.flags.calendar };
    const alarm = await context.app.call('reminders/snooze', input);
    const { zone } = await context.workspace();
    await context.print(
      () => reminderJson(alarm, zone),
      (display) => `Snoozed until ${formatInstant(alarm.at, display)}:\n${occurrenceLine(alarm.occurrence, display)}`,
    );
  },
});
