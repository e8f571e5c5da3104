import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { printable, printableLines } from '../../format/text/printable.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import { readChoice } from '../../model/input/choices.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import { readIfThere, replaceFile, storageFailure } from '../../store/files/disk.ts';
import { defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { confirm } from '../prompt/ask.ts';
import { missingNotifier } from './delivery/desktop.ts';
import { launchdAgent } from './service/launchd.ts';
import type { Launch } from './service/service.ts';
import { systemdUnit } from './service/systemd.ts';

const SYSTEMS = ['systemd', 'launchd'] as const;
/** A service inherits next to nothing, and these decide which commands it finds and how it writes times. */
const PASSED_ON = ['PATH', 'LANG', 'LC_ALL', 'LC_TIME', 'TZ'];

function launchOf({ host, home, flags, settings, database }: Context, { user }: Workspace): Launch {
  const [node, launcher] = host.executable;
  const words = [node, resolve(host.cwd, launcher), 'remind', '--daemon', '--home', home];
  if (settings.user !== undefined) words.push('--user', user.id);
  if (flags.tz !== undefined) words.push('--tz', flags.tz);
  for (const name of flags.calendar) words.push('--calendar', name);
  const env = Object.fromEntries(PASSED_ON.flatMap((name) => (host.env[name] ? [[name, host.env[name]]] : [])));
  // Not as an argument, which every user of the machine could read.
  return { words, env: database === undefined ? env : { ...env, CALTOOL_DATABASE_URL: database } };
}

export const command = defineCommand({
  description:
    'Writes a systemd user unit, or on macOS a launchd agent, that runs "caltool remind --daemon", and says how to enable it. ' +
    'Run it again after moving Node or caltool.',
  flags: {
    system: valueFlag('NAME', 'write it for systemd or launchd (default: by the platform)', { complete: SYSTEMS }),
  },
  examples: ['caltool remind install', 'caltool remind install --dry-run  # print the file instead'],
  async run(context, _, flags) {
    const { env, platform } = context.host;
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
    const lack = workspace.options['reminder-command'] === null && missingNotifier(context.host);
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
    if (old !== undefined && old !== content) await confirm(context, `Replace ${path}?`, { required: true });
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
