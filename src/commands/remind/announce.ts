import { existsSync, fstatSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Application } from '../../app/application.ts';
import type { Announcer } from '../../app/operations/reminders.ts';
import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { howSoon, reminderJson, reminderLines } from '../../format/reports/reminders.ts';
import { printableLines } from '../../format/text/printable.ts';
import { readable } from '../../format/text/readable-details.ts';
import { Failure } from '../../model/failure.ts';
import type { OutstandingAlarm } from '../../model/reminders/outstanding.ts';
import type { Workspace } from '../../model/workspace.ts';
import { NOT_FOUND, runProgram } from '../../net/run-program.ts';
import type { Context, Runtime } from '../context.ts';

const NOTIFY_SECONDS = 10;
const LONGEST_TEXT = 500;
const INSTALL_IT = 'Install it, or set the option reminder-command.';

interface Notification {
  readonly title: string;
  readonly body: string;
  readonly sound: boolean;
}

/** A body is read as markup, and notify-send first undoes backslash escapes in it. */
const literal = (body: string): string =>
  body.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('\\', '\\\\');

const cut = (text: string): string => [...text].slice(0, LONGEST_TEXT).join('');

/** The text goes in arguments, after the options, and never into a script. */
function notifierOf(platform: NodeJS.Platform, { title, body, sound }: Notification): readonly [string, ...string[]] {
  if (platform === 'darwin') {
    const show = `display notification (item 2 of argv) with title (item 1 of argv)${sound ? ' sound name "Glass"' : ''}`;
    return ['osascript', '-e', 'on run argv', '-e', show, '-e', 'end run', '--', cut(title), cut(body)];
  }
  const display = ['--app-name=caltool', '--icon=appointment-soon'];
  const hint = sound ? ['--hint=string:sound-name:alarm-clock-elapsed'] : [];
  return ['notify-send', ...display, ...hint, '--', cut(title), literal(cut(body))];
}

/** The notice that this computer has no program to show notifications with; null if it has. */
export function missingNotifier({ env, platform }: Runtime): string | null {
  const [name] = notifierOf(platform, { title: '', body: '', sound: false });
  if (env.PATH?.split(delimiter).some((folder) => existsSync(join(folder, name)))) return null;
  return `No reminder can come on screen: ${name} ${NOT_FOUND}. ${INSTALL_IT}`;
}

function hasDesktop({ env, platform }: Runtime): boolean {
  return platform === 'darwin' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY || env.DBUS_SESSION_BUS_ADDRESS);
}

/** Shows a notification. Gives what went wrong, if it was not shown. */
async function notifyDesktop(runtime: Runtime, notification: Notification): Promise<string | null> {
  const notifier = notifierOf(runtime.platform, notification);
  const { problem } = await runProgram(notifier, runtime, { seconds: NOTIFY_SECONDS });
  if (problem === null) return null;
  const fix = problem === NOT_FOUND ? ` ${INSTALL_IT}` : '';
  return `No desktop notification was shown: ${notifier[0]} ${problem}.${fix}`;
}

const PATIENCE_SECONDS = 60;
/** Systems limit the size of the environment. The JSON has everything in full. */
const LONGEST_VALUE = 4000;

/** Runs the user's command line as they wrote it. The item is in its environment, and as JSON on its stdin. */
async function runOwnCommand(
  { env, cwd }: Runtime,
  workspace: Workspace,
  command: string,
  alarm: OutstandingAlarm,
): Promise<void> {
  const json = reminderJson(alarm, workspace.zone);
  const values = {
    CALTOOL_ITEM_ID: json.id,
    CALTOOL_ITEM_OCCURRENCE: json.occurrence,
    CALTOOL_ITEM_KIND: json.kind,
    CALTOOL_ITEM_CALENDAR: json.calendar,
    CALTOOL_ITEM_TITLE: json.title,
    CALTOOL_ITEM_START: json.start,
    CALTOOL_ITEM_END: json.end,
    CALTOOL_ITEM_WHEN: reminderLines(alarm.occurrence, workspace)[0],
    CALTOOL_ITEM_LOCATION: json.location ?? json.room,
    CALTOOL_ITEM_CATEGORY: json.category,
    CALTOOL_ITEM_DETAILS: json.details,
    CALTOOL_REMIND_AT: json.reminder.at,
    CALTOOL_REMIND_BY: json.reminder.kind,
  };
  const item = Object.entries(values).map(([name, text]) => [
    name,
    (text ?? '').replaceAll('\0', '').slice(0, LONGEST_VALUE),
  ]);
  const surroundings = { env: { ...env, ...Object.fromEntries(item) }, cwd };
  const input = `${JSON.stringify(json)}\n`;
  const { problem } = await runProgram({ shell: command }, surroundings, { input, seconds: PATIENCE_SECONDS });
  if (problem !== null) throw new Failure('reminder-command-failed', `The reminder-command ${problem}.`);
}

const BELL = '\x07';

/** To the user alone, whomever the alarm names: it may have come in a stranger's file. */
async function mail(context: Context, workspace: Workspace, email: string, alarm: OutstandingAlarm): Promise<void> {
  const { sendMail } = await import('../../mail/send.ts');
  const occurrence = await readable(alarm.occurrence);
  const self = { email, name: workspace.user.name };
  const details = [occurrence.conference ?? occurrence.url, occurrence.details].flatMap((text) =>
    text ? ['', ...printableLines(text)] : [],
  );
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
function isOutputRead({ runtime, flags }: Context, isDaemon: boolean): boolean {
  if (runtime.isTerminal(1)) return true;
  if (hasDesktop(runtime) && (isDaemon || !flags.json)) return false;
  return !(isDaemon && runtime.env.JOURNAL_STREAM) && !fstatSync(1).isCharacterDevice();
}

/** Does what the reminder's kind asks for, besides printing it. Throws a `Failure` if it should be tried again. */
async function announce(
  context: Context,
  alarm: OutstandingAlarm,
  isDaemon: boolean,
  warn: Announcer['warn'],
): Promise<void> {
  const { runtime } = context;
  const workspace = await context.workspace();
  const { options, user } = workspace;
  const { kind, occurrence } = alarm;
  if (options['reminder-command'] !== null)
    return runOwnCommand(runtime, workspace, options['reminder-command'], alarm);
  if (kind === 'email') {
    if (user.email !== null) return mail(context, workspace, user.email, alarm);
    const fix = `caltool admin user change ${user.id} --email ADDRESS`;
    context.notice(`You have no email address, so email reminders come on screen. Give one with "${fix}".`);
  }
  if (kind === 'beep' && runtime.isTerminal(2)) return runtime.write(2, BELL);
  const body = reminderLines(occurrence, workspace).join('\n');
  const problem = await notifyDesktop(runtime, { title: titleOf(occurrence), body, sound: kind === 'beep' });
  if (problem === null) return;
  if (!isOutputRead(context, isDaemon)) throw new Failure('notification-failed', problem);
  if (isDaemon || hasDesktop(runtime)) warn(problem);
}

/** The application, announcing reminders on this computer. Each notice is given once, however many rounds meet its cause. */
export function announcing(context: Context, isDaemon: boolean, own: Omit<Announcer, 'announce'>): Application {
  const given = new Set<string>();
  const warn = (notice: string): void => {
    if (!given.has(notice)) own.warn(notice);
    given.add(notice);
  };
  return context.app.with({
    announcer: { ...own, warn, announce: (alarm) => announce(context, alarm, isDaemon, warn) },
  });
}
