import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { ChangeSet, HistoryEntry } from '../../../model/storage/change-set.ts';
import { flush, makeFolder, readIfThere, remove, rename, replaceFile } from '../disk.ts';
import type { Layout } from '../layout.ts';
import { apply, FolderWatch, fileWrites, isBulk, unstage } from './apply.ts';
import { type Entry, type EntryHeader, readEntry, readHeader } from './entry-file.ts';
import { allEntries, doneFolder, type EntryName, entryName, openEntries, unflushedStage } from './entry-names.ts';

/** What a power cut leaves of a file that was not flushed: less of it, or zeros in places. */
function isTorn(current: Uint8Array, written: Uint8Array): boolean {
  if (current.length > written.length || Buffer.compare(current, written) === 0) return false;
  return current.every((byte, index) => byte === 0 || byte === written[index]);
}

/**
 * Flushes the files of a bulk entry, and writes again those that did not reach the disk. Their names did, so one that
 * is missing was deleted on purpose.
 */
function flushFiles(layout: Layout, entry: Entry): void {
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

const KEPT_ENTRIES = 1000;
const KEPT_BYTES = 1024 ** 3;
/** However large they are. */
const LEAST_KEPT = 20;
const PRUNE_EVERY = 50;

const publicPart = ({ user, label, at, role, target }: EntryHeader): Omit<ChangeSet, 'changes'> => ({
  user,
  label,
  at,
  role,
  target,
});

const happened = (layout: Layout): EntryName[] => allEntries(layout).filter(({ stage }) => stage !== 'draft');

export function readHistory(layout: Layout): HistoryEntry[] {
  return happened(layout).flatMap(({ number, path }) => {
    const header = readHeader(path);
    return header && header.role !== 'unlisted' ? [{ ...publicPart(header), number, items: header.items }] : [];
  });
}

export function readChangeSet(layout: Layout, number: number): ChangeSet | null {
  const name = happened(layout).find((entry) => entry.number === number);
  const entry = name && readEntry(name.path);
  return entry ? { ...publicPart(entry.header), changes: entry.changes } : null;
}

/** Now and then, drops the oldest entries. */
export function prune(layout: Layout, latest: number): void {
  if (latest % PRUNE_EVERY !== 0) return;
  let bytes = 0;
  for (const [age, { path, stage }] of happened(layout).reverse().entries()) {
    bytes += statSync(path).size;
    if (age < LEAST_KEPT || (age < KEPT_ENTRIES && bytes <= KEPT_BYTES)) continue;
    const unflushed = stage === 'done' ? null : readEntry(path);
    if (unflushed) flushFiles(layout, unflushed);
    remove(path);
  }
}
