import { type Stats, statSync, utimesSync } from 'node:fs';
import { orIfAbsent } from './disk.ts';

/** The stamp of a folder that is not there. */
const NO_FOLDER = 'absent';

const NULL_IF_ABSENT = { throwIfNoEntry: false } as const;

/** A file system counts time in ticks: some milliseconds, or if it keeps whole seconds, two of them. */
export function isWithinTick(modifiedMs: number): boolean {
  return Math.abs(Date.now() - modifiedMs) < (modifiedMs % 1000 === 0 ? 2100 : 20);
}

/** Null if there is no such file. */
export function fileStats(path: string): Stats | null {
  const stats = orIfAbsent(() => statSync(path, NULL_IF_ABSENT), undefined);
  return stats?.isFile() ? stats : null;
}

/** Differs after any write to the file. One whole number, since a large view compares a thousand and more. */
export function fileStamp(stats: Stats | null): number | null {
  return (
    stats && Math.round(stats.mtimeMs * 1000) + (stats.size % 2 ** 24) * 1_000_003 + (stats.ino % 2 ** 24) * 99_999_989
  );
}

/** Differs after a file in the folder is added, removed or replaced. */
export function folderStamp(folder: string): string {
  const stats = orIfAbsent(() => statSync(folder, NULL_IF_ABSENT), undefined);
  return stats ? `${stats.mtimeMs}/${stats.ino}` : NO_FOLDER;
}

/** A folder's stamp, unless it is so recent that another write could follow without changing it. */
export function ifSettled(stamp: string): string | null {
  return isWithinTick(Number.parseFloat(stamp)) ? null : stamp;
}

/**
 * After our own write: dates the folder to just before the present tick, so that any later write changes its stamp,
 * and ours need cause no rescan. The random part keeps each date distinct, for programs that compare them.
 */
export function sealFolder(folder: string): string | null {
  try {
    const { atimeMs, mtimeMs } = statSync(folder);
    utimesSync(folder, atimeMs / 1000, (mtimeMs - 0.1 - Math.random() * 0.8) / 1000);
    return folderStamp(folder);
  } catch {
    // Only a folder's owner may set its date.
    return null;
  }
}
