import { type Display, displayOf } from '../../format/display.ts';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { applyPlan, openWorkspace } from '../../model/access/open-workspace.ts';
import { teamKey } from '../../model/calendar/team.ts';
import { owesMail } from '../../model/meetings/mail/owed.ts';
import type { Store } from '../../model/storage/store.ts';
import { PreconditionViolation } from '../../model/violation.ts';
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
      progress: (label) => output.progress(label),
    });
    return opened;
  };

  const knowingHosts = async (plain: Workspace, planning: boolean): Promise<Workspace> =>
    account === undefined && (await plain.store.recordKeys(teamKey(plain.user.id))).length === 0
      ? plain
      : (await import('../../app/hosts/with-hosts.ts')).withHosts(context, plain, planning);

  // The workspace that was opened last, unless something has been committed since.
  let latest: Workspace | undefined;
  const workspace = async (): Promise<Workspace> => {
    latest = await knowingHosts(await openWorkspace(await store(), settings), false);
    return latest;
  };
  // After users change their own id, or delete themselves, the result is still shown as to them.
  let planned: Workspace | undefined;
  const afterwards = (): Promise<Workspace> =>
    workspace().catch(async (error) => {
      if (!planned || !(error instanceof PreconditionViolation)) throw error;
      return { ...planned, store: await store() };
    });
  const display = (of: Workspace): Promise<Display> => displayOf(of, output.surface());
  const printer =
    (oneLine: boolean): Context['print'] =>
    async (json, text) => {
      if (flags.json) output.json(json(), oneLine);
      else output.text(await text(await display(latest ?? (await afterwards()))));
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
    store,
    workspace,
    async apply(planner, progress) {
      const noting: typeof planner = async (held) => {
        planned = await knowingHosts(held, true);
        return planner(planned);
      };
      const plan = await applyPlan(await store(), settings, noting, { dryRun: flags.dryRun, progress });
      latest = undefined;
      for (const text of plan.notices) notice(text);
      if (planned && owesMail(plan.changeSet)) {
        const { mailChanges } = await import('../../mail/courier.ts');
        await mailChanges({ home, runtime }, { ...planned, store: await store() }, plan.changeSet, flags);
      }
      if (flags.dryRun) notice(DRY_RUN_NOTICE);
      return plan.result;
    },
    targetCalendar() {
      if (flags.calendar.length > 1) throw new UsageError('This command takes one calendar: give -c once.');
      return flags.calendar[0];
    },
    surface: () => output.surface(),
    display,
    print: printer(false),
    printEvent: printer(true),
    printPlain: async (json, text) => (flags.json ? output.json(json(), false) : output.text(text(output.surface()))),
    notice,
    divertNotices(to) {
      output.divertedTo = to;
    },
    progress: (label) => output.progress(label),
    close: async () => (await opened?.catch(() => undefined))?.close(),
  };
  return context;
}
