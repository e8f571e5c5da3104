import { truncateSync } from 'node:fs';
import { Failure } from '../../model/failure.ts';
import { makeFolder, storageFailure } from './disk.ts';
import type { Layout } from './layout.ts';
import { cannotWrite, checkLocksWork, type Database, isBusy, isDamaged, openDatabase } from './sqlite.ts';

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
