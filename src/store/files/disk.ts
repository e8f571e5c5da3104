import {
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  type Stats,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, sep } from 'node:path';
import { Failure } from '../../model/failure.ts';

export const PRIVATE_FILE = 0o600;
const PRIVATE_FOLDER = 0o700;

/** Like `join`, for steps that are plain names. A view makes dozens of paths, and tidying each took a millisecond in all. */
export function below(folder: string, ...steps: string[]): string {
  return (folder.endsWith(sep) ? folder : folder + sep) + steps.join(sep);
}

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** What `read` gives, or the fallback if there is no such file. */
export function orIfAbsent<T, U>(read: () => T, fallback: U): T | U {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return fallback;
    throw error;
  }
}

export function readIfThere(path: string): Buffer | null {
  // Asking first is far cheaper than the exception, and many of these files are usually absent.
  return orIfAbsent(() => (statSync(path, { throwIfNoEntry: false }) ? readFileSync(path) : null), null);
}

export function isFolder(path: string): boolean {
  return orIfAbsent(() => statSync(path).isDirectory(), false);
}

export function isLink(path: string): boolean {
  return orIfAbsent(() => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false, false);
}

export function namesIn(folder: string): string[] {
  return orIfAbsent(() => (statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder) : []), []);
}

/** Together about two seconds. */
const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 640, 640];

/**
 * Windows and its file shares refuse to replace, rename or remove a file while another program has it open, as a virus
 * scanner or another caltool does for a moment. So such a step is tried again for a while.
 */
function patiently(step: () => void): void {
  for (const pause of PAUSES_MS) {
    try {
      step();
      return;
    } catch (error) {
      if (codeOf(error) !== 'EBUSY' && codeOf(error) !== 'EPERM') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  step();
}

export function remove(path: string): void {
  patiently(() => orIfAbsent(() => unlinkSync(path), null));
}

export function rename(from: string, to: string): void {
  patiently(() => renameSync(from, to));
}

/** Puts a file's content, or a folder's names, on the disk itself. */
export function flush(path: string, access: 'r' | 'r+' = 'r'): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, access);
    fsyncSync(descriptor);
  } catch (error) {
    // Windows flushes a file only through a descriptor that may write. A folder it cannot flush at all, and neither
    // can some network file systems.
    if (codeOf(error) === 'EPERM' && access === 'r') flush(path, 'r+');
    else if (!['ENOENT', 'EISDIR', 'EINVAL', 'EPERM', 'ENOTSUP'].includes(codeOf(error))) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Makes a folder and those above it, durably. */
export function makeFolder(path: string): void {
  const first = mkdirSync(path, { recursive: true, mode: PRIVATE_FOLDER });
  for (let made = path; first !== undefined && made.length >= first.length; made = dirname(made)) flush(dirname(made));
}

export function writePrivate(
  path: string,
  content: string | Uint8Array,
  durably: boolean,
  mode: number = PRIVATE_FILE,
): void {
  const descriptor = openSync(path, 'w', mode);
  try {
    writeFileSync(descriptor, content);
    if (durably) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Where to write what is then renamed to this path. */
export function temporaryBeside(path: string): string {
  return `${path}.${Math.random().toString(36).slice(2)}.tmp`;
}

/** A reader sees the old content or the new, never a part. */
export function replaceFile(path: string, content: string | Uint8Array, durably: boolean): void {
  const temporary = temporaryBeside(path);
  makeFolder(dirname(path));
  try {
    writePrivate(temporary, content, durably);
    rename(temporary, path);
  } catch (error) {
    remove(temporary);
    throw error;
  }
  if (durably) flush(dirname(path));
}

const CAUSES: Readonly<Record<string, [code: string, cause: string]>> = {
  ENOSPC: ['disk-full', 'the disk is full'],
  EDQUOT: ['disk-full', 'your disk quota is used up'],
  EFBIG: ['disk-full', 'the file would be larger than is allowed'],
  EBUSY: ['storage-failed', 'another program has the file open'],
  EROFS: ['storage-read-only', 'the file system is read-only'],
  EACCES: ['storage-read-only', 'permission is denied'],
  EPERM: ['storage-read-only', 'permission is denied'],
};

export function isUnwritable(error: unknown): boolean {
  return (
    codeOf(error) in CAUSES ||
    (error instanceof Failure && ['disk-full', 'storage-read-only', 'storage-no-locks'].includes(error.code))
  );
}

/** A system error as a failure that names its cause. Any other error stays as it is. */
export function storageFailure(error: unknown, place: string, consequence: string): unknown {
  const { syscall, path, message } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  if (syscall === 'mkdir' && ['EEXIST', 'ENOTDIR'].includes(codeOf(error))) {
    const problem = `Cannot make the folder ${path}: a file is in the way.`;
    return new Failure('storage-failed', `${problem} ${consequence}`, { cause: error });
  }
  const [code, cause] = CAUSES[codeOf(error)] ?? ['storage-failed', message];
  return new Failure(code, `Cannot write to ${path ? dirname(path) : place}: ${cause}. ${consequence}`, {
    cause: error,
  });
}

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
