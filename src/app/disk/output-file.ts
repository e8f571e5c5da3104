import { randomUUID } from 'node:crypto';
import { closeSync, fchmodSync, fsyncSync, openSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isatty } from 'node:tty';
import { printablePiece } from '../../format/text/printable.ts';
import type { Report } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import { flush, isFolder, orIfAbsent, PRIVATE_FILE, remove, storageFailure } from '../../store/files/disk.ts';
import type { Application } from '../application.ts';

export interface OutputFile {
  /** Absolute. */
  readonly path: string;
  /** A pipe or a device. */
  readonly isStream: boolean;
  /** Whether writing replaces a file. */
  readonly exists: boolean;
  /** Afterwards the file is whole and on the disk, or else as it was. */
  write(pieces: Iterable<string | Uint8Array>): void;
}

/** A path such as /dev/stdout or /dev/tty may lead to a terminal, which must not obey the text. */
function writeAll(descriptor: number, pieces: Iterable<string | Uint8Array>, finish?: () => void): void {
  try {
    const isTerminal = isatty(descriptor);
    for (const piece of pieces)
      writeFileSync(descriptor, isTerminal ? printablePiece(Buffer.from(piece).toString()) : piece);
    finish?.();
  } finally {
    closeSync(descriptor);
  }
}

function replace(path: string, mode: number, pieces: Iterable<string | Uint8Array>): void {
  const temporary = join(dirname(path), `.caltool-${randomUUID()}.tmp`);
  try {
    const descriptor = openSync(temporary, 'wx', PRIVATE_FILE);
    writeAll(descriptor, pieces, () => {
      fchmodSync(descriptor, mode);
      fsyncSync(descriptor);
    });
    renameSync(temporary, path);
    flush(dirname(path));
  } catch (error) {
    remove(temporary);
    throw storageFailure(error, dirname(path), `${basename(path)} was not written.`);
  }
}

const realPath = (path: string): string | null => orIfAbsent(() => realpathSync(path), null);

/**
 * The file that `name` names; if that is a folder, `usual` in it. Reports `path-invalid`: for a folder without
 * `usual`, a missing one above the file, and a place where calendars are kept.
 */
export async function outputFile(
  { computer, setup }: Application,
  name: string,
  report: Report,
  usual?: string,
): Promise<OutputFile | null> {
  const typed = usual !== undefined && isFolder(resolve(computer.runtime.cwd, name)) ? join(name, usual) : name;
  const invalid = (why: string): null => report('path-invalid', `${quoted(typed)} ${why}.`);
  const given = resolve(computer.runtime.cwd, typed);
  const stats = orIfAbsent(() => statSync(given), null);
  if (stats?.isDirectory()) return invalid('is a folder: name a file');
  // A pipe or a device cannot be replaced.
  if (stats && !stats.isFile())
    return { path: given, isStream: true, exists: false, write: (pieces) => writeAll(openSync(given, 'w'), pieces) };
  const folder = realPath(dirname(given));
  if (/[/\\]$/.test(typed)) return invalid('is a folder that does not exist');
  if (folder === null || !statSync(folder).isDirectory()) return invalid('is in a folder that does not exist');
  const path = realPath(given) ?? join(folder, basename(given));
  const folders = (await (await setup.store()).calendars()).flatMap(({ settings }) => settings.folder ?? []);
  if (path.startsWith(realPath(computer.home) + sep) || folders.some((kept) => realPath(kept) === dirname(path)))
    return invalid('is where caltool keeps your calendars: name another place');
  return {
    path: given,
    isStream: false,
    exists: stats !== null,
    write: (pieces) => replace(path, stats ? stats.mode & 0o777 : PRIVATE_FILE, pieces),
  };
}
