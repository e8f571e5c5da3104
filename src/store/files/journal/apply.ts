import { existsSync, rmdirSync, statSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sameBytes } from '../../../model/storage/change-set.ts';
import { calendarKey } from '../../contract/names.ts';
import {
  codeOf,
  flush,
  isLink,
  makeFolder,
  orIfAbsent,
  PRIVATE_FILE,
  readIfThere,
  remove,
  rename,
  writePrivate,
} from '../disk.ts';
import type { Layout } from '../layout.ts';
import type { Entry } from './entry-file.ts';
import { type FileWrite, fileWrites } from './file-writes.ts';
import type { FolderWatch } from './folder-watch.ts';

/** Above this many changes, files are not flushed one by one: the journal covers them until it is pruned. */
const BULK = 64;

export const isBulk = ({ changes }: Entry): boolean => changes.length > BULK;

export interface Writing {
  readonly layout: Layout;
  readonly entry: Entry;
  readonly watch: FolderWatch;
  readonly notify: (notice: string) => void;
  /** Called after each step of each file. */
  readonly tick: () => void;
}

const createdFolders = (layout: Layout, { header }: Entry): string[] =>
  header.created.map((key) => join(layout.calendars, key));

/** Writes all new content beside where it will go. Whatever can fail for want of room or rights fails here. */
export function stage({ layout, entry, watch, tick }: Writing): void {
  const folders = new Set<string>();
  for (const folder of createdFolders(layout, entry)) makeFolder(folder);
  for (const { change, folder, path, staged, after } of fileWrites(layout, entry)) {
    if (change.type !== 'item' && after === null) continue;
    if (change.type !== 'item') makeFolder(folder);
    // A removal stages an empty file, which proves that the folder can be written to.
    if (after === null && folders.has(folder)) continue;
    // A file in a shared folder stays as readable as it was.
    const mode =
      change.type === 'item' && change.before
        ? orIfAbsent(() => statSync(path).mode & 0o777, PRIVATE_FILE)
        : PRIVATE_FILE;
    const durably = after !== null && (change.type !== 'item' || !isBulk(entry));
    watch.touch(folder, () => writePrivate(staged, after ?? '', false, mode));
    if (durably) flush(staged);
    folders.add(folder);
    tick();
  }
  for (const folder of folders) flush(folder);
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
  } catch (error) {
    if (codeOf(error) === 'ENOTEMPTY' || codeOf(error) === 'EEXIST') return false;
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  return true;
}

/** Takes back what `stage` did. */
export function unstage(layout: Layout, entry: Entry): void {
  for (const { staged } of fileWrites(layout, entry)) if (existsSync(staged)) remove(staged);
  for (const folder of createdFolders(layout, entry)) removeIfEmpty(folder);
}

function setAside({ layout, entry }: Writing, path: string, name: string): string {
  const target = join(layout.setAside, entry.header.token, name);
  makeFolder(dirname(target));
  rename(path, target);
  return target;
}

/** Never over what another program has put there since the change was checked. What is no longer staged is done. */
function putInPlace(writing: Writing, { change, path, staged, after }: FileWrite): void {
  const current = existsSync(path) ? readIfThere(path) : null;
  const isAsFound = change.type === 'calendar' || sameBytes(current, change.before);
  if (after !== null && isAsFound) {
    orIfAbsent(() => rename(staged, path), null);
    return;
  }
  if (after !== null && !existsSync(staged)) return;
  if (isAsFound && current !== null) remove(path);
  if (!isAsFound && !sameBytes(current, after)) {
    writing.notify(`Another program changed ${path} while caltool was about to, and its version was kept.`);
  }
  if (existsSync(staged)) remove(staged);
}

function removeCalendarFolders(writing: Writing): void {
  for (const change of writing.entry.changes) {
    if (change.type !== 'calendar' || change.after !== null) continue;
    const folder = writing.layout.folder(change.calendar);
    if (isLink(folder)) unlinkSync(folder);
    else if (!removeIfEmpty(folder)) {
      const target = setAside(writing, folder, calendarKey(change.calendar));
      writing.notify(`The calendar's folder held other files as well. They are now in ${target}.`);
    }
    removeIfEmpty(dirname(folder));
    flush(dirname(folder));
  }
}

/** Brings a committed entry to its files. It may be cut off and run again. */
export function apply(writing: Writing): void {
  const folders = new Set<string>();
  for (const write of fileWrites(writing.layout, writing.entry)) {
    writing.watch.touch(write.folder, () => putInPlace(writing, write));
    folders.add(write.folder);
    writing.tick();
  }
  for (const folder of folders) flush(folder);
  removeCalendarFolders(writing);
}
