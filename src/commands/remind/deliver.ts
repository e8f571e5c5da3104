import { reminderJson } from '../../format/reminders/reminder-json.ts';
import { deliveredLine } from '../../format/reminders/reminder-text.ts';
import { Failure } from '../../model/failure.ts';
import { type OutstandingAlarm, readOutstanding } from '../../model/reminders/outstanding.ts';
import { defineCommand, switchFlag, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { deliverDue, onceEach } from './delivery/round.ts';

async function deliverOnce(context: Context): Promise<void> {
  const { dryRun, json, calendar } = context.flags;
  const workspace = await context.workspace();
  const print = (alarms: readonly OutstandingAlarm[]): Promise<void> =>
    context.print(
      () => alarms.map((alarm) => reminderJson(alarm, workspace.zone)),
      (look) => alarms.map((alarm) => deliveredLine(alarm, look)).join('\n'),
    );
  if (dryRun) {
    const { due, notices } = await readOutstanding(workspace, calendar);
    for (const notice of notices) context.notice(notice);
    context.notice('Dry run: nothing was delivered.');
    return print(due);
  }
  const delivered: OutstandingAlarm[] = [];
  const show = (alarm: OutstandingAlarm): Promise<void> | undefined =>
    json ? void delivered.push(alarm) : print([alarm]);
  const failures = [...(await deliverDue(context, { show, warn: onceEach(context.notice) })).values()];
  if (json) await print(delivered);
  if (failures[0]) throw new Failure(failures[0].code, failures.map(({ message }) => message).join('\n'));
}

export const command = defineCommand({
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
    await (await import('./delivery/daemon.ts')).runDaemon(context);
  },
});
