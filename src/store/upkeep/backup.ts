import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Calendar } from '../../model/calendar/calendar.ts';
import { CONFIG_KEY } from '../../model/options/config.ts';
import type { Change } from '../../model/storage/change-set.ts';
import type { Progress, Store } from '../../model/storage/store.ts';
import type { Instant } from '../../model/time/zone.ts';
import { isItemFile } from '../contract/names.ts';
import { readIfThere, replaceFile } from '../files/disk.ts';
import { openFileStore } from '../files/file-store.ts';
import { allEntries, entryName } from '../files/journal/entry-names.ts';
import { Layout } from '../files/layout.ts';
import { packConfigDir, unpackConfigDir, withScratchFolder } from './archive.ts';
import { defaultUserOf } from './check.ts';
import { mirrorChanges } from './mirror.ts';

export interface Place {
  readonly home: string;
  /** False where the store is a database. */
  readonly usesFiles: boolean;
  readonly now: Instant;
}

export interface Contents {
  readonly calendars: number;
  readonly items: number;
  /** Their items are not in the config dir, and so not in a backup. */
  readonly inPlace: readonly Calendar[];
}

export async function contentsOf(store: Store): Promise<Contents> {
  const all = await store.calendars();
  const own = all.filter(({ settings }) => settings.folder === null);
  let items = 0;
  for (const calendar of own) items += (await store.files(calendar)).length;
  return { calendars: own.length, items, inPlace: all.filter((calendar) => !own.includes(calendar)) };
}

async function withStore<T>(home: string, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openFileStore(home);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** Writes the store as it is at one moment, and gives the size. A database is written as the config dir it would be. */
export function backUp(store: Store, { home, usesFiles, now }: Place, path: string): Promise<number> {
  return store.exclusive(async (held) => {
    if (usesFiles) return packConfigDir(home, path);
    return withScratchFolder((folder) =>
      withStore(folder, async (copy) => {
        const changes = await mirrorChanges(held, copy);
        await copy.commit({
          user: await defaultUserOf(held),
          at: now,
          label: 'Copy',
          role: 'unlisted',
          target: null,
          changes,
        });
        return packConfigDir(folder, path);
      }),
    );
  });
}

/** What no change set covers, such as mail waiting in a folder, comes back where nothing is in its place. */
function copyOtherFiles(from: string, to: string, wanted: (name: string) => boolean): void {
  for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
    const name = relative(from, join(entry.parentPath, entry.name));
    if (entry.isFile() && wanted(name) && !existsSync(join(to, name)))
      replaceFile(join(to, name), readIfThere(join(from, name)) ?? '', true);
  }
}

/** As done, whatever their stage was: an entry out of a file must never be replayed. */
function copyHistory(from: Layout, to: Layout): void {
  for (const { number, path } of allEntries(from))
    replaceFile(entryName(to, number, 'done').path, readIfThere(path) ?? '', true);
}

export interface RestoreInput {
  readonly path: string;
  readonly dryRun: boolean;
  readonly user: string | undefined;
  readonly progress: Progress;
  /** Called before anything is changed, with the number of items that would be replaced or removed. */
  agree(replaced: number): Promise<void>;
}

export interface RestoreResult extends Contents {
  readonly added: number;
  readonly updated: number;
  readonly deleted: number;
}

function tally(changes: readonly Change[]): Pick<RestoreResult, 'added' | 'updated' | 'deleted'> {
  const items = changes.filter(({ type }) => type === 'item');
  const added = items.filter(({ before }) => before === null).length;
  const deleted = items.filter(({ after }) => after === null).length;
  return { added, updated: items.length - added - deleted, deleted };
}

/** Makes the store hold what the backup holds, in one change that can be undone. */
export function restore(store: Store, { home, usesFiles, now }: Place, input: RestoreInput): Promise<RestoreResult> {
  return withScratchFolder(async (folder) => {
    await unpackConfigDir(input.path, folder);
    return withStore(folder, async (backup) => {
      const options = { exceptRecords: usesFiles ? [] : [CONFIG_KEY] };
      const contents = await contentsOf(backup);
      const preview = tally(await mirrorChanges(backup, store, options));
      await input.agree(preview.updated + preview.deleted);
      if (input.dryRun) return { ...contents, ...preview };
      return store.exclusive(async (held) => {
        // Two histories cannot be woven together, so the backup's comes back only where there is none.
        if (usesFiles && (await held.history()).length === 0) copyHistory(new Layout(folder), new Layout(home));
        const changes = await mirrorChanges(backup, held, options);
        const user = input.user ?? (await defaultUserOf(backup));
        if (changes.length > 0)
          await held.commit(
            { user, at: now, label: 'Restore a backup', role: 'do', target: null, changes },
            input.progress,
          );
        const isCovered = (name: string): boolean =>
          /^(history|index\.|lock$)/.test(name) || (name.startsWith('calendars') && isItemFile(name));
        if (usesFiles) copyOtherFiles(folder, home, (name) => !isCovered(name));
        return { ...contents, ...tally(changes) };
      });
    });
  });
}
