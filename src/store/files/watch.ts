import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { dirname, join } from 'node:path';
import { isCardFile, isItemFile } from '../names.ts';
import { folderOf, listCalendars } from './calendar-folders.ts';
import { orIfAbsent } from './disk.ts';
import type { Layout } from './layout.ts';

/** A change is many events; wait for them to end, but not for ever. */
const QUIET_MS = 40;
const LONGEST_WAIT_MS = 1000;
/** What reading itself writes, and what is not in place yet. */
const NO_NEWS = /^(index\.sqlite.*|lock|memos|history)$|\.tmp$/;

function foldersBelow(folder: string): string[] {
  const entries = orIfAbsent(() => readdirSync(folder, { withFileTypes: true }), []);
  return [
    folder,
    ...entries.filter((entry) => entry.isDirectory()).flatMap(({ name }) => foldersBelow(join(folder, name))),
  ];
}

function foldersToWatch(layout: Layout): Set<string> {
  const calendars = listCalendars(layout);
  return new Set([
    layout.home,
    layout.calendars,
    ...calendars.flatMap((calendar) => [folderOf(layout, calendar), dirname(layout.folder(calendar))]),
    ...foldersBelow(layout.calendarSettings),
    ...['users', 'shared'].flatMap((name) => foldersBelow(join(layout.home, name))),
  ]);
}

/**
 * Calls back after any program changes a calendar, a record or the options, and before that with each folder in which
 * an item was edited in place. Returns how to stop.
 */
export function watchFiles(layout: Layout, onChange: () => void, onEditIn: (folder: string) => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  let firstEvent: number | undefined;

  const noticed = (folder: string, event: string, name: string | null): void => {
    if (name !== null && NO_NEWS.test(name)) return;
    if (event === 'change' && name !== null && (isItemFile(name) || isCardFile(name))) onEditIn(folder);
    firstEvent ??= performance.now();
    if (timer && performance.now() - firstEvent > LONGEST_WAIT_MS) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      [timer, firstEvent] = [undefined, undefined];
      follow();
      onChange();
    }, QUIET_MS);
  };
  // Folders come, go and are replaced. The new watchers start before the old ones stop, so nothing is missed.
  const follow = (): void => {
    const old = watchers;
    try {
      watchers = [...foldersToWatch(layout)].flatMap((folder) =>
        orIfAbsent(() => [watch(folder, (event, name) => noticed(folder, event, name)).on('error', () => {})], []),
      );
    } catch (error) {
      // A settings file may be half written. The reader will report it if it stays so.
      if (old.length === 0) throw error;
      return;
    }
    for (const watcher of old) watcher.close();
  };

  follow();
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  };
}
