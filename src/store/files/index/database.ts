import { statSync } from 'node:fs';
import type { StatementSyncInstance } from '@photostructure/sqlite';
import { remove } from '../disk.ts';
import { checkLocksWork, type Database, IN_MEMORY, isBusy, openDatabase } from '../sqlite.ts';
import { indexVersion, SCHEMA } from './schema.ts';

export type Value = string | number | Uint8Array | null;

const PATIENCE_MS = 120_000;
const ROWS_A_STATEMENT = 50;
const VERSION = indexVersion();

/** Another release, or a runtime with other zone data, made the index. */
export class OutdatedIndex extends Error {}

/** The SQLite index. It holds nothing that cannot be made again from the files. */
export class IndexDatabase {
  readonly path: string;
  private readonly database: Database;
  private readonly statements = new Map<string, StatementSyncInstance>();
  private readonly inode: number | undefined;
  private depth = 0;

  constructor(path: string) {
    this.path = path;
    this.database = openDatabase(path);
    this.inode = this.inodeOnDisk();
    try {
      this.checkLocks();
      // With a rollback journal, reading writes nothing: a view is quicker, and works in a read-only folder.
      this.database.exec(
        `PRAGMA busy_timeout = ${PATIENCE_MS}; PRAGMA synchronous = NORMAL; PRAGMA journal_mode = TRUNCATE`,
      );
      if (this.version() !== VERSION) this.write(() => this.create());
    } catch (error) {
      this.database.close();
      throw error;
    }
  }

  static discard(path: string): void {
    remove(`${path}-journal`);
    remove(path);
  }

  /** Whether the file that is open here has since been deleted or replaced. */
  isOrphaned(): boolean {
    return this.inodeOnDisk() !== this.inode;
  }

  all<T>(sql: string, ...values: Value[]): T[] {
    return this.statement(sql).all(...values) as T[];
  }

  one<T>(sql: string, ...values: Value[]): T | undefined {
    return this.statement(sql).get(...values) as T | undefined;
  }

  /** For a query of one column, `json`: many rows come far quicker as one text than as objects. */
  json<T>(sql: string, ...values: Value[]): T[] {
    const row = this.one<{ list: string | null }>(`SELECT group_concat(json) AS list FROM (${sql})`, ...values);
    return JSON.parse(`[${row?.list ?? ''}]`) as T[];
  }

  /** Gives the id of the row that it inserted, if it did. */
  run(sql: string, ...values: Value[]): number {
    return Number(this.statement(sql).run(...values).lastInsertRowid);
  }

  /** `into` is such as "INTO files". A statement costs more than a row does, so rows go in many at a time. */
  insert(into: string, rows: readonly (readonly Value[])[]): void {
    const marks = `(${rows[0]?.map(() => '?')})`;
    const many = `INSERT ${into} VALUES ${Array(ROWS_A_STATEMENT).fill(marks)}`;
    let at = 0;
    for (; at + ROWS_A_STATEMENT <= rows.length; at += ROWS_A_STATEMENT)
      this.run(many, ...([] as Value[]).concat(...rows.slice(at, at + ROWS_A_STATEMENT)));
    for (const row of rows.slice(at)) this.run(`INSERT ${into} VALUES ${marks}`, ...row);
  }

  /** Everything that `work` reads is from one moment. */
  read<T>(work: () => T): T {
    return this.transaction('BEGIN', work);
  }

  write<T>(work: () => T): T {
    return this.transaction('BEGIN IMMEDIATE', work);
  }

  close(): void {
    this.database.close();
  }

  /** Before SQLite is told to be patient, since it would wait out a file system that has no locks. */
  private checkLocks(): void {
    try {
      this.database.exec('PRAGMA user_version');
    } catch (error) {
      checkLocksWork(error, this.path);
      if (!isBusy(error)) throw error;
    }
  }

  private transaction<T>(begin: string, work: () => T): T {
    if (this.depth > 0) return work();
    this.database.exec(begin);
    this.depth++;
    try {
      const result = work();
      this.database.exec('COMMIT');
      return result;
    } catch (error) {
      if (this.database.isTransaction) this.database.exec('ROLLBACK');
      throw error;
    } finally {
      this.depth--;
    }
  }

  private statement(sql: string): StatementSyncInstance {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private inodeOnDisk(): number | undefined {
    return this.path === IN_MEMORY ? 0 : statSync(this.path, { throwIfNoEntry: false })?.ino;
  }

  private version(): number {
    return this.one<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
  }

  private create(): void {
    if (this.version() === VERSION) return;
    if (this.one('SELECT 1 FROM sqlite_schema')) throw new OutdatedIndex();
    this.database.exec(`${SCHEMA} PRAGMA user_version = ${VERSION}`);
  }
}
