import { type Directory, directoryRecord, type User, userById } from '../directory/directory.ts';
import { requireZone } from '../input/zone.ts';
import type { Options } from '../options/table.ts';
import { resolveOptions } from '../options/values.ts';
import type { Plan, Planner } from '../storage/draft.ts';
import { readRecord } from '../storage/records.ts';
import type { Progress, Store } from '../storage/store.ts';
import { conventionsOf } from '../time/conventions.ts';
import { dateAt, ianaZone, UTC, type Zone } from '../time/zone.ts';
import { violation } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import type { Workspace, WorkspaceSettings } from '../workspace.ts';

async function readDirectory(store: Store, settings: WorkspaceSettings): Promise<Directory> {
  const directory = await readRecord(store, directoryRecord());
  if (directory) return directory;
  const { registerFirstUser } = await import('./first-run.ts');
  return registerFirstUser(store, settings.login, settings.clock(UTC));
}

/**
 * Precondition: the user is registered (`user-unknown`) and the zone exists (`zone-unknown`).
 * Effect: none, except that the first call on an empty store registers its first user.
 */
export async function openWorkspace(store: Store, settings: WorkspaceSettings): Promise<Workspace> {
  const directory = await readDirectory(store, settings);
  const id = settings.user ?? directory.defaultUser;
  const user = userById(directory, id);
  if (!user) {
    const ids = directory.users.map((known) => known.id);
    throw violation('user-unknown', 'user', `There is no user ${quoted(id)}.${didYouMean(id, ids)}`);
  }
  const optionsOf = (one: User): Options => {
    const own = settings.ownOptions?.(one, directory) ?? {};
    return resolveOptions(
      { ...own, 'time-zone': own['time-zone'] ?? one.zone, holidays: own.holidays ?? one.holidays },
      directory.options,
    );
  };
  const zoneOf = (one: User): Zone =>
    ianaZone(one.zone ?? optionsOf(one)['time-zone'] ?? '') ?? settings.machineZone?.() ?? settings.zone?.(null) ?? UTC;
  const holidaysOf = (one: User): string | null => one.holidays ?? optionsOf(one).holidays;
  const options = optionsOf(user);
  const preferred = options['time-zone'];
  const zone = settings.zone?.(preferred) ?? requireZone(preferred ?? 'UTC', 'time-zone');
  const now = settings.clock(zone);
  const conventions = conventionsOf(options, settings.systemLocale ?? null);
  const notify = settings.notify ?? (() => {});
  const today = dateAt(now, zone);
  return { store, directory, actor: user, user, options, conventions, zone, now, today, zoneOf, holidaysOf, notify };
}

interface ApplyOptions {
  readonly dryRun?: boolean;
  readonly progress?: Progress;
}

/**
 * Plans and commits while nobody else can write, so that what the planner checked still holds. The planner must not
 * wait for a person or the network.
 */
export async function applyPlan<T>(
  store: Store,
  settings: WorkspaceSettings,
  planner: Planner<T>,
  { dryRun = false, progress }: ApplyOptions = {},
): Promise<Plan<T>> {
  const { withSpareFiles } = await import('../storage/spare-changes.ts');
  if (dryRun) return withSpareFiles(store, await planner(await openWorkspace(store, settings)));
  return store.exclusive('everything', async (held) => {
    const plan = await withSpareFiles(held, await planner(await openWorkspace(held, settings)));
    if (plan.changeSet.changes.length > 0 || plan.changeSet.target !== null)
      await held.commit(plan.changeSet, progress);
    return plan;
  });
}
