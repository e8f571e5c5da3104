import { fstatSync } from 'node:fs';
import { titleOf } from '../../../format/occurrence/occurrence-line.ts';
import { howSoon, reminderLines } from '../../../format/reminders/reminder-text.ts';
import { printableLines } from '../../../format/text/printable.ts';
import { Failure } from '../../../model/failure.ts';
import type { OutstandingAlarm } from '../../../model/reminders/outstanding.ts';
import type { Workspace } from '../../../model/workspace.ts';
import type { Context } from '../../context.ts';
import { hasDesktop, notifyDesktop } from './desktop.ts';
import { runOwnCommand } from './own-command.ts';
import type { RoundSettings } from './round.ts';

const BELL = '\x07';

/** To the user alone, whomever the alarm names: it may have come in a stranger's file. */
async function mail(context: Context, workspace: Workspace, email: string, alarm: OutstandingAlarm): Promise<void> {
  const { sendMail } = await import('../../../sync/mail/send.ts');
  const { occurrence } = alarm;
  const self = { email, name: workspace.user.name };
  const details = occurrence.details ? ['', ...printableLines(occurrence.details)] : [];
  await sendMail(context, workspace, {
    from: self,
    to: [self],
    subject: `Reminder: ${titleOf(occurrence)} (${howSoon(occurrence, workspace)})`,
    text: [titleOf(occurrence), ...reminderLines(occurrence, workspace), ...details, ''].join('\n'),
    automatic: true,
  });
}

/**
 * Whether the printed line can stand in for a notification. It can on a terminal, for a script that asks for JSON, and
 * without a desktop, where cron mails it. It cannot in systemd's journal or in /dev/null.
 */
function isOutputRead({ host, flags }: Context, isDaemon: boolean): boolean {
  if (host.isTerminal(1)) return true;
  if (hasDesktop(host) && (isDaemon || !flags.json)) return false;
  return !(isDaemon && host.env.JOURNAL_STREAM) && !fstatSync(1).isCharacterDevice();
}

/** Does what the reminder's kind asks for, besides printing it. Throws a `Failure` if it should be tried again. */
export async function announce(
  context: Context,
  alarm: OutstandingAlarm,
  { isDaemon = false, warn }: RoundSettings,
): Promise<void> {
  const { host } = context;
  const workspace = await context.workspace();
  const { options, user } = workspace;
  const { kind, occurrence } = alarm;
  if (options['reminder-command'] !== null) return runOwnCommand(host, workspace, options['reminder-command'], alarm);
  if (kind === 'email') {
    if (user.email !== null) return mail(context, workspace, user.email, alarm);
    const fix = `caltool admin user change ${user.id} --email ADDRESS`;
    context.notice(`You have no email address, so email reminders come on screen. Give one with "${fix}".`);
  }
  if (kind === 'beep' && host.isTerminal(2)) return host.write(2, BELL);
  const body = reminderLines(occurrence, workspace).join('\n');
  const problem = await notifyDesktop(host, { title: titleOf(occurrence), body, sound: kind === 'beep' });
  if (problem === null) return;
  if (!isOutputRead(context, isDaemon)) throw new Failure('notification-failed', problem);
  if (isDaemon || hasDesktop(host)) warn(problem);
}
