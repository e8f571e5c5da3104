import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { create, extract, type ReadEntry } from 'tar';
import { violation } from '../../model/violation.ts';
import { counted } from '../../model/wording.ts';
import { flush, namesIn, PRIVATE_FILE, remove, rename, storageFailure, temporaryBeside } from '../files/disk.ts';

/** Passwords, and what is made again by itself. */
const LEFT_OUT = /^(credentials.*|index\.sqlite.*|lock)$/;
/** At any depth: what is being written, and the note that the data has moved to or from a database. */
const PASSING = /\.tmp$|^history[\\/]moved-/;
const MOST_UNPACKED_GIGABYTES = 16;
const MOST_FILES = 5_000_000;

/** Runs `work` with a private folder, which is removed afterwards. */
export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'caltool-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes a config dir as a .tar.gz, wholly or not at all, and gives its size. The caller holds the lock. */
export function packConfigDir(home: string, path: string): number {
  const temporary = temporaryBeside(path);
  const filter = (name: string): boolean => !PASSING.test(name) && resolve(home, name) !== path;
  try {
    const names = namesIn(home).filter((name) => !LEFT_OUT.test(name));
    create(
      {
        file: temporary,
        cwd: home,
        gzip: true,
        sync: true,
        follow: true,
        portable: true,
        strict: true,
        mode: PRIVATE_FILE,
        filter,
      },
      names.map((name) => `./${name}`),
    );
    flush(temporary);
    rename(temporary, path);
    flush(dirname(path));
  } catch (error) {
    if (existsSync(temporary)) remove(temporary);
    throw storageFailure(error, dirname(path), 'No backup was made.');
  }
  return statSync(path).size;
}

/** Unpacks a backup into an empty folder. Only plain files and folders come out, and none outside it. */
export async function unpackConfigDir(path: string, folder: string): Promise<void> {
  const refuse = (why: string): Error => violation('backup-invalid', 'path', `${path} cannot be restored: ${why}.`);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw violation('file-missing', 'path', `There is no file ${path}.`);
  let [bytes, files] = [0, 0];
  const isTooLarge = (): boolean => bytes > MOST_UNPACKED_GIGABYTES * 1024 ** 3 || files > MOST_FILES;
  const filter = (name: string, entry: unknown): boolean => {
    const { type, size } = entry as ReadEntry;
    [bytes, files] = [bytes + size, files + 1];
    if (isTooLarge())
      throw refuse(`it unpacks to more than ${MOST_UNPACKED_GIGABYTES} GB or ${counted(MOST_FILES, 'file')}`);
    return (type === 'File' || type === 'Directory') && !LEFT_OUT.test(name.replace(/^\.\//, ''));
  };
  try {
    extract({ file: path, cwd: folder, sync: true, strict: true, preserveOwner: false, filter });
  } catch (error) {
    if (isTooLarge() || 'syscall' in (error as Error)) throw error;
    throw refuse(`it is damaged, or no backup (${(error as Error).message})`);
  }
  if (!existsSync(join(folder, 'format-version')) || !existsSync(join(folder, 'directory.json')))
    throw refuse('it is not a backup that caltool made');
}
