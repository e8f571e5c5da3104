import { closeSync, existsSync, openSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import type { DatabaseSyncInstance } from '@photostructure/sqlite';
import { Failure } from '../../model/failure.ts';
import { isUnwritable, makeFolder, PRIVATE_FILE, remove, storageFailure, temporaryBeside } from './disk.ts';
import type { Layout } from './layout.ts';

export type Database = DatabaseSyncInstance;
export const IN_MEMORY = ':memory:';

type Sqlite = typeof import('@photostructure/sqlite');
let loaded: Sqlite | undefined;

/** The package is a binary, which not every system can load. It is loaded on first use, so that the error can say so. */
function sqlite(): Sqlite {
  try {
    loaded ??= require('@photostructure/sqlite') as Sqlite;
    return loaded;
  } catch (cause) {
    const [reason] = (cause as Error).message.trim().split('\n');
    const needs =
      'It comes ready-built for Linux (with glibc 2.29 or later, or musl), macOS and Windows, on x64 and arm64. There is none for FreeBSD or 32-bit Arm.';
    throw new Failure('sqlite-unavailable', `SQLite cannot be loaded on this system. ${needs}\nThe cause: ${reason}`, {
      cause,
    });
  }
}

export function openDatabase(path: string): Database {
  const { DatabaseSync } = sqlite();
  // SQLite would make the file readable by all. Closing a descriptor drops this process's locks, so do it only once.
  if (path !== IN_MEMORY && !existsSync(path)) closeSync(openSync(path, 'a', PRIVATE_FILE));
  return new DatabaseSync(path);
}

const message = (error: unknown): string => (error instanceof Error && !('syscall' in error) ? error.message : '');

export function isBusy(error: unknown): boolean {
  return /database (table )?is locked/.test(message(error));
}

export function isDamaged(error: unknown): boolean {
  return /not a database|malformed|unsupported file format|no such (table|column)|constraint failed/.test(
    message(error),
  );
}

export function cannotWrite(error: unknown): boolean {
  return /readonly database|unable to open database|disk is full|disk I\/O error/.test(message(error));
}

/** SQLite's extended codes for a lock that the system refused outright: IOERR_RDLOCK, _CHECKRESERVEDLOCK and _LOCK. */
const LOCK_REFUSED = [2314, 3594, 3850];

/** Whether even a new file beside this one, which no other process knows of, seems to be locked. */
function seemsAlwaysLocked(path: string): boolean {
  const probe = temporaryBeside(path);
  let database: Database | undefined;
  try {
    database = openDatabase(probe);
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
    return false;
  } catch (error) {
    if (isBusy(error) || cannotWrite(error) || isUnwritable(error)) return isBusy(error);
    throw error;
  } finally {
    database?.close();
    if (database) remove(probe);
  }
}

/**
 * Throws `storage-no-locks` if this error from the database at this path means that the file system cannot lock. NFS
 * without its lock service answers ENOLCK, which SQLite reports just as it does a lock that another process holds.
 */
export function checkLocksWork(error: unknown, path: string): void {
  const { errcode = 0, sqliteExtendedCode = errcode } = error as { errcode?: number; sqliteExtendedCode?: number };
  if (!LOCK_REFUSED.includes(sqliteExtendedCode) && !(isBusy(error) && seemsAlwaysLocked(path))) return;
  const fix = 'On NFS, start the lock service; or keep the config dir on a local disk.';
  throw new Failure(
    'storage-no-locks',
    `The file system of ${dirname(path)} cannot lock files, so nothing can be changed there. ${fix}`,
    { cause: error },
  );
}

const PATIENCE_MS = 300_000;
const NOTICE_AFTER_MS = 3000;
const LONGEST_PAUSE_MS = 25;

/**
 * The one lock of a config dir, between processes. It is SQLite's lock on an empty database, because the system
 * releases that when a process is killed. Within a process it may be held many times over.
 */
export class Lock {
  private readonly layout: Layout;
  private readonly notify: (notice: string) => void;
  private database: Database | null = null;
  private holders = 0;
  private hasCheckedLocks = false;

  constructor(layout: Layout, notify: (notice: string) => void) {
    this.layout = layout;
    this.notify = notify;
  }

  async hold<T>(work: () => T | Promise<T>): Promise<T> {
    for (let waited = 0, pause = 1; this.holders === 0 && !this.take(); pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      if (waited > PATIENCE_MS)
        throw new Failure('storage-busy', `Another caltool has kept ${this.layout.home} locked for five minutes.`);
      if (waited > NOTICE_AFTER_MS) this.notify('Waiting for another caltool to finish.');
      await new Promise((resume) => setTimeout(resume, pause * (0.5 + Math.random())));
      waited += pause;
    }
    this.holders++;
    try {
      return await work();
    } finally {
      if (--this.holders === 0) this.release();
    }
  }

  private take(): boolean {
    const { home, lock } = this.layout;
    try {
      makeFolder(home);
      this.database = openDatabase(lock);
      this.database.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
      return true;
    } catch (error) {
      this.release();
      if (!this.hasCheckedLocks) checkLocksWork(error, lock);
      this.hasCheckedLocks ||= isBusy(error);
      if (isDamaged(error)) truncateSync(lock);
      else if (cannotWrite(error))
        throw new Failure('storage-read-only', `Cannot write to ${home}: it is read-only. Nothing was changed.`, {
          cause: error,
        });
      else if (!isBusy(error)) throw storageFailure(error, home, 'Nothing was changed.');
      return false;
    }
  }

  private release(): void {
    this.database?.close();
    this.database = null;
  }
}
