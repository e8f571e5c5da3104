import { join } from 'node:path';
import { flush, makeFolder, readIfThere, remove, rename, replaceFile } from '../disk.ts';
import type { Layout } from '../layout.ts';
import { apply, isBulk, unstage } from './apply.ts';
import { type Entry, readEntry } from './entry-file.ts';
import { doneFolder, type EntryName, entryName, openEntries, unflushedStage } from './entry-names.ts';
import { fileWrites } from './file-writes.ts';
import { FolderWatch } from './folder-watch.ts';

/** What a power cut leaves of a file that was not flushed: less of it, or zeros in places. */
function isTorn(current: Uint8Array, written: Uint8Array): boolean {
  if (current.length > written.length || Buffer.compare(current, written) === 0) return false;
  return current.every((byte, index) => byte === 0 || byte === written[index]);
}

/**
 * Flushes the files of a bulk entry, and writes again those that did not reach the disk. Their names did, so one that
 * is missing was deleted on purpose.
 */
export function flushFiles(layout: Layout, entry: Entry): void {
  for (const { path, after } of fileWrites(layout, entry)) {
    const current = after && readIfThere(path);
    if (after && current && isTorn(current, after)) replaceFile(path, after, true);
    else if (current) flush(path);
  }
}

/** Moves an entry on, once it has reached its files. */
export function finish(layout: Layout, name: EntryName, entry: Entry, isFlushed: boolean): void {
  if (isFlushed && entry.header.role === 'unlisted') remove(name.path);
  else {
    makeFolder(doneFolder(layout));
    rename(name.path, entryName(layout, name.number, isFlushed ? 'done' : unflushedStage()).path);
  }
}

/** Completes what was committed and clears away what was not. The caller holds the lock. */
export function recover(layout: Layout, notify: (notice: string) => void): void {
  // Newest first, so that a torn file gets the content that it was given last.
  for (const name of openEntries(layout).reverse()) {
    if (name.stage === unflushedStage()) continue;
    const entry = readEntry(name.path);
    if (name.stage === 'draft') {
      if (entry) unstage(layout, entry);
      remove(name.path);
    } else if (!entry) {
      const target = join(layout.setAside, `history-${name.number}-${Date.now()}`);
      makeFolder(layout.setAside);
      rename(name.path, target);
      notify(`A journal entry is damaged, and is now ${target}. Run "caltool file check".`);
    } else {
      if (name.stage === 'committed') apply({ layout, entry, notify, watch: new FolderWatch(), tick: () => {} });
      if (isBulk(entry)) flushFiles(layout, entry);
      finish(layout, name, entry, true);
    }
  }
}
