import { DIRECTORY_KEY } from '../../model/directory/directory.ts';
import { CONFIG_KEY } from '../../model/options/config.ts';
import type { Progress, Store } from '../../model/storage/store.ts';
import { carryRestore, commitRestore } from '../../model/sync/restores.ts';
import type { Instant } from '../../model/time/zone.ts';
import { violation } from '../../model/violation.ts';
import { defaultUserOf } from './check.ts';
import { mirrorChanges } from './mirror.ts';

export interface CopyInput {
  readonly now: Instant;
  readonly dryRun: boolean;
  readonly progress: Progress;
  /** Called first, with the number of things in the target that would be replaced or removed. */
  agree(replaced: number): Promise<void>;
}

/** The options of a machine stay on it. A folder that is used in place becomes an ordinary calendar. */
const OPTIONS = { takeFolders: true, exceptRecords: [CONFIG_KEY] };

/**
 * Precondition: the source has been used (`nothing-to-copy`).
 * Effect: the target holds the source's users, calendars and passwords, and no other users or calendars.
 */
export async function copyStore(
  source: Store,
  target: Store,
  { now, dryRun, progress, agree }: CopyInput,
): Promise<{ calendars: number; items: number }> {
  if ((await source.record(DIRECTORY_KEY)) === null)
    throw violation('nothing-to-copy', null, 'There is nothing to copy: it has no users yet.');
  const replaced = (await mirrorChanges(source, target, OPTIONS)).filter(({ before }) => before !== null).length;
  await agree(replaced);
  return source.exclusive((from) =>
    target.exclusive(async (to) => {
      const changes = dryRun ? [] : await mirrorChanges(from, to, OPTIONS);
      // What replaces nothing need not be undone, and would only double the size of the copy.
      const role = changes.some(({ before }) => before !== null) ? 'do' : 'unlisted';
      const user = await defaultUserOf(from);
      const changeSet = { user, at: now, label: 'Copy from another store', role, target: null, changes } as const;
      for (const owner of new Set(dryRun ? [] : (await from.calendars()).map((calendar) => calendar.owner)))
        await carryRestore(from, to, owner);
      // A copy over other data may be older than that, as a backup is.
      if (role === 'do') await commitRestore(to, changeSet, progress);
      else if (changes.length > 0) await to.commit(changeSet, progress);
      for (const key of dryRun ? [] : await from.secretKeys()) await to.setSecret(key, await from.secret(key));
      const calendars = await from.calendars();
      let items = 0;
      for (const calendar of calendars) items += (await from.files(calendar)).length;
      return { calendars: calendars.length, items };
    }),
  );
}
