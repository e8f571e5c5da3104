import { allFiles } from '../../model/calendar/calendar-changes.ts';
import { carryRestore, commitRestore } from '../../model/calendar/link.ts';
import { CONFIG_KEY } from '../../model/directory/config.ts';
import { DIRECTORY_KEY } from '../../model/directory/directory.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { type Calendar, sameCalendar } from '../../model/storage/calendar.ts';
import { type Change, sameBytes } from '../../model/storage/change-set.ts';
import type { ItemStore, Progress, RecordStore, Store } from '../../model/storage/store.ts';
import type { Instant } from '../../model/time/zone.ts';
import { violation } from '../../model/violation.ts';
import { defaultUserOf } from './check.ts';

interface MirrorOptions {
  /** Copy the items of a folder that is used in place into a calendar of the target's own, not just its path. */
  readonly takeFolders?: boolean;
  /** Records that each side keeps for itself. */
  readonly exceptRecords?: readonly string[];
}

/** Nothing for a folder that is used in place. */
async function contents(store: ItemStore, calendar: Calendar | undefined): Promise<Map<string, Uint8Array>> {
  const files = calendar?.settings.folder === null ? await allFiles(store, calendar) : [];
  return new Map(files.map(({ file, content }) => [file, content]));
}

function differences(
  before: Map<string, Uint8Array>,
  after: Map<string, Uint8Array>,
): { key: string; before: Uint8Array | null; after: Uint8Array | null }[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((key) => ({ key, before: before.get(key) ?? null, after: after.get(key) ?? null }))
    .filter((step) => !sameBytes(step.before, step.after));
}

async function records(store: RecordStore, except: readonly string[]): Promise<Map<string, Uint8Array>> {
  const found = new Map<string, Uint8Array>();
  for (const key of await store.recordKeys('')) {
    const content = except.includes(key) ? null : await store.record(key);
    if (content) found.set(key, content);
  }
  return found;
}

/**
 * The changes after which `target` holds the calendars and records of `source`, byte for byte, and no others. The
 * items in a folder that the target uses in place are left alone.
 */
export async function mirrorChanges(
  source: Store,
  target: Store,
  { takeFolders = false, exceptRecords = [] }: MirrorOptions = {},
): Promise<Change[]> {
  const had = await target.calendars();
  const wanted = (await source.calendars()).map((one) =>
    takeFolders ? { ...one, settings: { ...one.settings, folder: null } } : one,
  );
  const changes: Change[] = [];
  const dropped = had.filter((one) => !wanted.some((other) => sameCalendar(one, other)));
  for (const { owner, name } of [...wanted, ...dropped]) {
    const calendar = { owner, name };
    const [old, fresh] = [had, wanted].map((list) => list.find((one) => sameCalendar(one, calendar)));
    const [before, after] = [old?.settings ?? null, fresh?.settings ?? null];
    if (!sameValue(before, after)) changes.push({ type: 'calendar', calendar, before, after });
    const files = differences(await contents(target, old), await contents(source, fresh));
    for (const { key, ...step } of files) changes.push({ type: 'item', calendar, file: key, ...step });
  }
  for (const step of differences(await records(target, exceptRecords), await records(source, exceptRecords))) {
    changes.push({ type: 'record', ...step });
  }
  return changes;
}

interface CopyInput {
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
  return source.exclusive('everything', (from) =>
    target.exclusive('everything', async (to) => {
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
