import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { escapeMarkup, printable, printableLines } from '../../format/text/printable.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import { readChoice } from '../../model/input/choices.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import { readIfThere, replaceFile, storageFailure } from '../../store/files/disk.ts';
import { defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { missingNotifier } from './announce.ts';

/** How to start the daemon. */
export interface Launch {
  /** The program and its arguments. */
  readonly words: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

/** The file that has a system start the daemon at login, and what to type to make it do so or stop. */
export interface Service {
  readonly path: string;
  readonly content: string;
  readonly enable: string;
  readonly disable: string;
}

const LABEL = 'caltool.remind';
const AGENT = `Library/LaunchAgents/${LABEL}.plist`;

const string = (text: string): string => `<string>${escapeMarkup(text)}</string>`;

function launchdAgent({ words, env }: Launch, userHome: string): Service {
  const log = string(join(userHome, 'Library', 'Logs', 'caltool-remind.log'));
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">',
    '<plist version="1.0">',
    '<dict>',
    `  <key>Label</key>${string(LABEL)}`,
    '  <key>ProgramArguments</key>',
    '  <array>',
    ...words.map((word) => `    ${string(word)}`),
    '  </array>',
    '  <key>EnvironmentVariables</key>',
    '  <dict>',
    ...Object.entries(env).map(([name, value]) => `    <key>${name}</key>${string(value)}`),
    '  </dict>',
    '  <key>RunAtLoad</key><true/>',
    '  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>',
    '  <key>ThrottleInterval</key><integer>30</integer>',
    `  <key>StandardOutPath</key>${log}`,
    `  <key>StandardErrorPath</key>${log}`,
    '</dict>',
    '</plist>',
  ];
  return {
    path: join(userHome, AGENT),
    content: `${lines.join('\n')}\n`,
    enable: `launchctl bootstrap gui/$(id -u) ~/${AGENT}`,
    disable: `launchctl bootout gui/$(id -u)/${LABEL}`,
  };
}

const UNIT = 'caltool-remind.service';

/** As systemd.syntax(7) quotes a word. Quotes do not stop % from beginning a specifier. */
function quote(word: string): string {
  const escaped = word
    .replace(/["\\]/g, '\\$&')
    .replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `"${escaped.replaceAll('%', '%%')}"`;
}

function systemdUnit({ words, env }: Launch, configHome: string): Service {
  const lines = [
    '[Unit]',
    'Description=caltool reminders',
    '',
    '[Service]',
    // The colon turns off the expansion of $.
    `ExecStart=:${words.map(quote).join(' ')}`,
    ...Object.entries(env).map(([name, value]) => `Environment=${quote(`${name}=${value}`)}`),
    'Restart=on-failure',
    'RestartSec=30',
    '',
    '[Install]',
    'WantedBy=default.target',
  ];
  return {
    path: join(configHome, 'systemd', 'user', UNIT),
    content: `${lines.join('\n')}\n`,
    enable: `systemctl --user daemon-reload\nsystemctl --user enable --now ${UNIT}`,
    disable: `systemctl --user disable --now ${UNIT}`,
  };
}

const SYSTEMS = ['systemd', 'launchd'] as const;
/** A service inherits next to nothing, and these decide which commands it finds and how it writes times. */
const PASSED_ON = ['PATH', 'LANG', 'LC_ALL', 'LC_TIME', 'TZ'];

function launchOf({ runtime, home, flags, settings, database }: Context, { user }: Workspace): Launch {
  const [node, launcher] = runtime.executable;
  const words = [node, resolve(runtime.cwd, launcher), 'remind', '--daemon', '--home', home];
  if (settings.user !== undefined) words.push('--user', user.id);
  if (flags.tz !== undefined) words.push('--tz', flags.tz);
  for (const name of flags.calendar) words.push('--calendar', name);
  const env = Object.fromEntries(PASSED_ON.flatMap((name) => (runtime.env[name] ? [[name, runtime.env[name]]] : [])));
  // Not as an argument, which every user of the machine could read.
  return { words, env: database === undefined ? env : { ...env, CALTOOL_DATABASE_URL: database } };
}

export const installCommand = defineCommand({
  description:
    'Writes a systemd user unit, or on macOS a launchd agent, that runs "caltool remind --daemon", and says how to enable it. ' +
    'Run it again after moving Node or caltool.',
  flags: {
    system: valueFlag('NAME', 'write it for systemd or launchd (default: by the platform)', { complete: SYSTEMS }),
  },
  examples: ['caltool remind install', 'caltool remind install --dry-run  # print the file instead'],
  async run(context, _, flags) {
    const { env, platform } = context.runtime;
    const workspace = await context.workspace();
    const violations = new Violations();
    const report = violations.at('system');
    await shownCalendars(workspace, context.flags.calendar, violations.at('calendar'));
    const named = flags.system ?? (platform === 'darwin' ? 'launchd' : platform === 'linux' ? 'systemd' : null);
    const system = violations.require(
      named === null
        ? report(
            'system-invalid',
            'This system has neither systemd nor launchd: start "caltool remind --daemon" at login.',
          )
        : readChoice(named, SYSTEMS, ['system-invalid', 'a service manager'], report),
      'install the daemon',
    );
    const lack = workspace.options['reminder-command'] === null && missingNotifier(context.runtime);
    if (lack) context.notice(lack);
    const userHome = env.HOME || homedir();
    const launch = launchOf(context, workspace);
    const { path, content, enable, disable } =
      system === 'launchd'
        ? launchdAgent(launch, userHome)
        : systemdUnit(launch, resolve(env.XDG_CONFIG_HOME || join(userHome, '.config')));
    const json = (): unknown => ({ system, path, content, enable, disable });

    if (context.flags.dryRun) {
      context.notice(`Dry run: this would be written to ${path}`);
      return context.print(json, () => printableLines(content.trimEnd()).join('\n'));
    }
    const old = readIfThere(path)?.toString();
    if (old !== undefined && old !== content)
      await context.app.confirm(`Replace ${path}?`, { yes: context.flags.yes, required: true });
    try {
      replaceFile(path, content, true);
    } catch (error) {
      throw storageFailure(error, path, 'Nothing was installed.');
    }
    await context.print(json, ({ paint }) =>
      [
        `Wrote ${printable(path)}`,
        `Start it now and at every login:\n  ${paint.bold(enable.replaceAll('\n', '\n  '))}`,
        `To stop for good, run this and delete the file:\n  ${disable}`,
      ].join('\n\n'),
    );
  },
});
