import { existsSync, readlinkSync, rmdirSync, statSync, unlinkSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import {
  type CalendarRef,
  type CalendarSettings,
  calendarKey,
  DEFAULT_SETTINGS,
} from '../../../model/storage/calendar.ts';
import { type CalendarChange, type Change, sameBytes } from '../../../model/storage/change-set.ts';
import { encodeRecord } from '../../../model/storage/records.ts';
import { readVdirSetting, VDIR_SETTINGS } from '../calendar-folders.ts';
import {
  codeOf,
  flush,
  folderStamp,
  isLink,
  makeFolder,
  orIfAbsent,
  PRIVATE_FILE,
  readIfThere,
  remove,
  rename,
  sealFolder,
  writePrivate,
} from '../disk.ts';
import type { Layout } from '../layout.ts';
import type { Entry, EntryHeader } from './entry-file.ts';

/**
 * Follows the folders that a commit writes to, so that the index can tell our own writes from another program's.
 * A folder's stamp stays known only while nothing else is seen to touch it between two of our steps.
 */
export class FolderWatch {
  private readonly stamps: Map<string, string | null>;

  /** Takes the stamps at which the index last knew all of each folder. */
  constructor(known: Iterable<readonly [string, string | null]> = []) {
    this.stamps = new Map(known);
  }

  touch(folder: string, step: () => void): void {
    const known = this.stamps.get(folder);
    const isUndisturbed = Boolean(known) && folderStamp(folder) === known;
    step();
    if (known) this.stamps.set(folder, isUndisturbed ? sealFolder(folder) : null);
  }

  /** Null if the folder must be read again. */
  stampOf(folder: string): string | null {
    return this.stamps.get(folder) ?? null;
  }
}

/** One file that a change puts in place or removes. */
interface FileWrite {
  readonly change: Change;
  readonly folder: string;
  readonly path: string;
  /** Where its new content waits until the entry is committed. Once that is gone, the file has been put in place. */
  readonly staged: string;
  readonly after: Uint8Array | null;
}

export function itemFolder(layout: Layout, header: Pick<EntryHeader, 'folders'>, calendar: CalendarRef): string {
  return header.folders[calendarKey(calendar)] ?? layout.folder(calendar);
}

/** What the settings file holds: whatever is unusual and has no place in the calendar's own folder. */
function settingsContent(settings: CalendarSettings | null): Uint8Array | null {
  if (!settings) return null;
  const stated = { ...settings };
  for (const [name, key] of Object.entries(VDIR_SETTINGS)) {
    if (settings.folder === null || settings[key] === readVdirSetting(settings.folder, name)) stated[key] = null;
  }
  const unusual = Object.entries(stated).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(DEFAULT_SETTINGS[key as keyof CalendarSettings]),
  );
  return unusual.length === 0 ? null : encodeRecord(Object.fromEntries(unusual));
}

function calendarFiles(
  layout: Layout,
  { calendar, before, after }: CalendarChange,
): [path: string, content: Uint8Array | null][] {
  const own = (settings: CalendarSettings | null, key: 'displayName' | 'color'): string | null =>
    settings?.folder === null ? settings[key] : null;
  const inFolder = Object.entries(VDIR_SETTINGS).filter(([, key]) => own(before, key) !== own(after, key));
  return [
    ...inFolder.map(([name, key]): [string, Uint8Array | null] => {
      const text = own(after, key);
      return [layout.folder(calendar) + sep + name, text === null ? null : Buffer.from(text)];
    }),
    [layout.settingsFile(calendar), settingsContent(after)],
  ];
}

/** People link config.json from their dotfiles, and a rename would cut that link. */
const followed = (path: string): string => (isLink(path) ? resolve(dirname(path), readlinkSync(path)) : path);

/** The same entry always gives the same writes, so that recovery finds what a dead process staged. */
export function* fileWrites(layout: Layout, { header, changes }: Entry): Generator<FileWrite> {
  const folders = new Map<string, string>();
  let count = 0;
  const write = (change: Change, folder: string, path: string, after: Uint8Array | null): FileWrite => {
    return { change, folder, path, staged: `${folder}${sep}.caltool-${header.token}-${count++}.tmp`, after };
  };
  for (const change of changes) {
    if (change.type === 'item') {
      const key = calendarKey(change.calendar);
      const folder = folders.get(key) ?? itemFolder(layout, header, change.calendar);
      folders.set(key, folder);
      yield write(change, folder, folder + sep + change.file, change.after);
    } else {
      const files =
        change.type === 'record'
          ? [[followed(layout.record(change.key)), change.after] as const]
          : calendarFiles(layout, change);
      for (const [path, content] of files) yield write(change, dirname(path), path, content);
    }
  }
}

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
