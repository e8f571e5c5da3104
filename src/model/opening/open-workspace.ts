import { DIRECTORY_KEY, type Directory, type User, userById } from '../directory/directory.ts';
import { requireZone } from '../input/zone.ts';
import { conventionsOf } from '../options/conventions.ts';
import { resolveOptions } from '../options/resolve.ts';
import type { Options } from '../options/table.ts';
import { readRecord } from '../storage/records.ts';
import type { Store } from '../storage/store.ts';
import { ianaZone } from '../time/iana-zone.ts';
import { dateAt, UTC, type Zone } from '../time/zone.ts';
import { violation } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import type { Workspace, WorkspaceSettings } from '../workspace.ts';

async function readDirectory(store: Store, settings: WorkspaceSettings): Promise<Directory> {
  const directory = await readRecord<Directory>(store, DIRECTORY_KEY);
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
    return resolveOptions({ ...own, 'time-zone': own['time-zone'] ?? one.zone }, directory.options);
  };
  const zoneOf = (one: User): Zone =>
    ianaZone(one.zone ?? optionsOf(one)['time-zone'] ?? '') ?? settings.machineZone?.() ?? settings.zone?.(null) ?? UTC;
  const options = optionsOf(user);
  const preferred = options['time-zone'];
  const zone = settings.zone?.(preferred) ?? requireZone(preferred ?? 'UTC', 'time-zone');
  const now = settings.clock(zone);
  const conventions = conventionsOf(options, settings.systemLocale ?? null);
  const notify = settings.notify ?? (() => {});
  return { store, directory, user, options, conventions, zone, now, today: dateAt(now, zone), zoneOf, notify };
}
