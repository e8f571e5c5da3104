import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { NOT_FOUND, runProgram } from '../../../sync/programs/run-program.ts';
import type { Host } from '../../context.ts';

const PATIENCE_SECONDS = 10;
const LONGEST_TEXT = 500;
const INSTALL_IT = 'Install it, or set the option reminder-command.';

export interface Notification {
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
  const look = ['--app-name=caltool', '--icon=appointment-soon'];
  const hint = sound ? ['--hint=string:sound-name:alarm-clock-elapsed'] : [];
  return ['notify-send', ...look, ...hint, '--', cut(title), literal(cut(body))];
}

/** The notice that this computer has no program to show notifications with; null if it has. */
export function missingNotifier({ env, platform }: Host): string | null {
  const [name] = notifierOf(platform, { title: '', body: '', sound: false });
  if (env.PATH?.split(delimiter).some((folder) => existsSync(join(folder, name)))) return null;
  return `No reminder can come on screen: ${name} ${NOT_FOUND}. ${INSTALL_IT}`;
}

export function hasDesktop({ env, platform }: Host): boolean {
  return platform === 'darwin' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY || env.DBUS_SESSION_BUS_ADDRESS);
}

/** Shows a notification. Gives what went wrong, if it was not shown. */
export async function notifyDesktop(host: Host, notification: Notification): Promise<string | null> {
  const notifier = notifierOf(host.platform, notification);
  const { problem } = await runProgram(notifier, host, { seconds: PATIENCE_SECONDS });
  if (problem === null) return null;
  const fix = problem === NOT_FOUND ? ` ${INSTALL_IT}` : '';
  return `No desktop notification was shown: ${notifier[0]} ${problem}.${fix}`;
}
