import { Application } from '../../app/application.ts';
import { type Display, displayOf } from '../../format/display.ts';
import type { Progress, Store } from '../../model/storage/store.ts';
import type { Workspace, WorkspaceSettings } from '../../model/workspace.ts';
import { readOwnOptions } from '../../store/config/read-config.ts';
import { openStore } from '../../store/open-store.ts';
import { type GlobalFlags, UsageError } from '../command.ts';
import type { Context, Runtime } from '../context.ts';
import { clockOf, homeOf, loginOf, machineZoneOf, systemLocaleOf, zoneChooser } from './machine.ts';
import type { Output } from './output.ts';

export function createContext(
  runtime: Runtime,
  flags: GlobalFlags,
  output: Output,
): Context & { close(): Promise<void> } {
  if (flags.local && flags.account !== undefined) throw new UsageError('Give --local or --account, not both.');
  const home = homeOf(runtime, flags.home);
  const database = flags.database ?? (runtime.env.CALTOOL_DATABASE_URL || undefined);
  const account = flags.account ?? (runtime.env.CALTOOL_ACCOUNT || undefined);
  const notice = (text: string): void => output.notice(text);
  const settings: WorkspaceSettings = {
    get login() {
      return loginOf(runtime);
    },
    clock: clockOf(runtime, flags.now),
    user: flags.user ?? (runtime.env.CALTOOL_USER || undefined),
    ownOptions: (user, directory) =>
      // The environment speaks for the acting user alone, and so do notices.
      user.id === (settings.user ?? directory.defaultUser)
        ? readOwnOptions(home, user, directory, notice, runtime.env)
        : readOwnOptions(home, user, directory, () => {}),
    zone: zoneChooser(runtime, flags.tz),
    machineZone: () => machineZoneOf(runtime),
    systemLocale: systemLocaleOf(runtime),
    notify: notice,
  };

  let opened: Promise<Store> | undefined;
  const store = (): Promise<Store> => {
    opened ??= openStore({
      home,
      database,
      env: runtime.env,
      notify: notice,
      progress,
    });
    return opened;
  };

  const progress = (label: string): Progress => output.progress(label);
  const computer = { home, database, runtime, account, local: flags.local };
  const app: Application = new Application({
    settings,
    store,
    computer,
    dryRun: flags.dryRun,
    isZoneGiven: flags.tz !== undefined,
    progress,
    adapt(workspace) {
      output.theme = workspace.options.theme;
      return workspace;
    },
    person: async () => (context.interactive ? (await import('../prompt/ask.ts')).personAt(context) : null),
  });
  const display = (of: Workspace): Promise<Display> => {
    output.theme = of.options.theme;
    return displayOf(of, output.surface());
  };
  const printer =
    (oneLine: boolean): Context['print'] =>
    async (json, text) => {
      if (flags.json) output.json(json(), oneLine);
      else output.text(await text(await display(await app.lastWorkspace())));
    };

  const context: Context & { close(): Promise<void> } = {
    runtime,
    flags,
    home,
    database,
    account,
    settings,
    get interactive() {
      return !flags.noInput && runtime.isTerminal(0) && runtime.isTerminal(2);
    },
    app,
    workspace: () => app.workspace(),
    targetCalendar() {
      if (flags.calendar.length > 1) throw new UsageError('This command takes one calendar: give -c once.');
      return flags.calendar[0];
    },
    surface: () => output.surface(),
    display,
    draw: (text, descriptor) => output.draw(text, descriptor),
    print: printer(false),
    printResult: async (result, text) =>
      flags.json ? output.json(result, false) : output.text(text(result, await display(await app.lastWorkspace()))),
    printEvent: printer(true),
    printPlain: async (json, text) => (flags.json ? output.json(json(), false) : output.text(text(output.surface()))),
    notice,
    divertNotices(to) {
      output.divertedTo = to;
    },
    progress,
    close: async () => (await opened?.catch(() => undefined))?.close(),
  };
  return context;
}
