import { createHash } from 'node:crypto';
import { itemsByUid } from '../../model/calendar/find-item.ts';
import { begunRecord, lostFilesRecord } from '../../model/calendar/link.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import { readRecord } from '../../model/storage/records.ts';
import type { FileInfo, Store } from '../../model/storage/store.ts';
import type { Pair } from './pairs.ts';

export type LocalFile = Pick<FileInfo, 'file' | 'version' | 'isTask'>;

/** A calendar's files as a sync sees them. */
export interface LocalSide {
  /** By UID: of several files, the one that is shown. */
  readonly items: ReadonlyMap<string, LocalFile>;
  /** The versions of the files that are no items, by name. */
  readonly others: ReadonlyMap<string, string>;
  /** The names of those that cannot be read. */
  readonly unreadable: ReadonlySet<string>;
  /** The names of damaged files that a repair took away. */
  readonly lost: ReadonlySet<string>;
  /** Whether an item that is missing was deleted, as opposed to never fetched. */
  readonly hasBegun: boolean;
}

/** Differs after any change to the files. */
export function digestOf(files: Iterable<Pick<FileInfo, 'file' | 'version'>>): string {
  const lines = Array.from(files, ({ file, version }) => `${file}/${version}`);
  return createHash('sha1').update(lines.sort().join('\n')).digest('base64url');
}

export function digestOfSide({ items, others }: Pick<LocalSide, 'items' | 'others'>): string {
  return digestOf([...items.values(), ...Array.from(others, ([file, version]) => ({ file, version }))]);
}

export async function readLocalSide(
  store: Store,
  calendar: CalendarRef,
  files: readonly FileInfo[],
): Promise<LocalSide> {
  const items = new Map<string, LocalFile>();
  const doubled = new Set<string>();
  for (const info of files) {
    if (info.uid === null) continue;
    if (items.has(info.uid)) doubled.add(info.uid);
    items.set(info.uid, info);
  }
  for (const uid of doubled) {
    const [shown] = await itemsByUid(store, [calendar], uid);
    if (shown) items.set(uid, { file: shown.file, version: shown.version, isTask: shown.item.isTask });
  }
  const others = files.filter(({ uid, file }) => uid === null || items.get(uid)?.file !== file);
  return {
    items,
    others: new Map(others.map(({ file, version }) => [file, version])),
    unreadable: new Set(others.filter(({ uid }) => uid === null).map(({ file }) => file)),
    lost: new Set(await readRecord(store, lostFilesRecord(calendar))),
    hasBegun: (await store.record(begunRecord(calendar).key)) !== null,
  };
}

/** Whether the server's version has to be fetched again, since ours is gone although nobody deleted it. */
export function needsRestoring({ uid, file, version }: Pair, local: LocalSide): boolean {
  if (version === null) return false;
  return local.lost.has(file) || (!local.items.has(uid) && (local.unreadable.has(file) || !local.hasBegun));
}
