import { statSync } from 'node:fs';
import type { StatementSyncInstance } from '@photostructure/sqlite';
import { DERIVATION } from '../../derive/rows.ts';
import { remove } from '../disk.ts';
import { checkLocksWork, type Database, IN_MEMORY, isBusy, openDatabase } from '../sqlite.ts';

/** Raise this when the tables change. */
const SCHEMA_VERSION = 7;

/** An index made with other tables, or with other zone data, is thrown away. */
function indexVersion(): number {
  return [...`${SCHEMA_VERSION} ${DERIVATION}`].reduce(
    (hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 2 ** 31,
    7,
  );
}

/** Series are expanded a page of time at a time, when a view first needs it. */
export const PAGE = 32 * 86_400;

/**
 * The id of the nth file ever indexed. It sorts by the page on which the item starts, so that the rows of one view
 * lie side by side on the disk. Series lie apart, since a view has many that started on earlier pages.
 */
export function fileId(nth: number, start: number, isSeries: boolean): number {
  return ((Math.floor(start / PAGE) % 2 ** 16) + (isSeries ? 2 ** 16 : 0)) * 2 ** 35 + nth;
}

const SCHEMA = `
  CREATE TABLE facts (idLength INTEGER NOT NULL, filesAdded INTEGER NOT NULL);
  INSERT INTO facts VALUES (4, 0);

  -- stamp: the folder's, when all of it was last known. epoch and revision make up its token.
  CREATE TABLE calendars (
    id INTEGER PRIMARY KEY, owner TEXT NOT NULL, name TEXT NOT NULL, folder TEXT NOT NULL, stamp TEXT,
    epoch TEXT NOT NULL, revision INTEGER NOT NULL DEFAULT 0, size INTEGER NOT NULL DEFAULT 0, UNIQUE (owner, name)
  );

  -- shadowed: another file with the same UID has a higher rank. A shadowed file has no rows in the tables below.
  CREATE TABLE files (
    id INTEGER PRIMARY KEY, calendar INTEGER NOT NULL, name TEXT NOT NULL, stamp INTEGER, version TEXT NOT NULL,
    revision INTEGER NOT NULL, uid TEXT, item TEXT, isTask INTEGER NOT NULL, rank REAL, problem TEXT,
    shadowed INTEGER NOT NULL DEFAULT 0, UNIQUE (calendar, name)
  );
  CREATE INDEX files_by_item ON files (item, calendar);
  CREATE INDEX files_unreadable ON files (calendar) WHERE problem IS NOT NULL;
  CREATE INDEX files_spare ON files (calendar) WHERE shadowed OR rank < 0;
  CREATE TABLE removed (calendar INTEGER, name TEXT, revision INTEGER NOT NULL, PRIMARY KEY (calendar, name)) WITHOUT ROWID;

  -- origin: the file's name and stamp again, as fields of JSON, which spares a view a second look-up for each item.
  CREATE TABLE summaries (
    file INTEGER, entry INTEGER, origin TEXT NOT NULL, json TEXT NOT NULL, PRIMARY KEY (file, entry)
  ) WITHOUT ROWID;
  CREATE TABLE words (file INTEGER PRIMARY KEY, calendar INTEGER NOT NULL, text TEXT NOT NULL);
  CREATE TABLE links (file INTEGER, link TEXT, PRIMARY KEY (file, link)) WITHOUT ROWID;
  CREATE INDEX links_by_link ON links (link);
  CREATE TABLE tasks (file INTEGER PRIMARY KEY, calendar INTEGER NOT NULL, entry INTEGER NOT NULL, timing TEXT NOT NULL);

  -- dense: has too many occurrences to keep, and is expanded for each query.
  CREATE TABLE series (
    file INTEGER PRIMARY KEY, calendar INTEGER NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL,
    dense INTEGER NOT NULL DEFAULT 0, content BLOB NOT NULL
  );
  CREATE INDEX series_by_time ON series (calendar, dense, last, first);
  CREATE TABLE pages (calendar INTEGER, page INTEGER, PRIMARY KEY (calendar, page)) WITHOUT ROWID;

  -- Every item that does not repeat, and the occurrences of series on the pages above. plain: plainly busy.
  CREATE TABLE occurrences (
    calendar INTEGER, long INTEGER, start INTEGER, file INTEGER, timing TEXT, entry INTEGER NOT NULL, end INTEGER NOT NULL,
    plain INTEGER NOT NULL, PRIMARY KEY (calendar, long, start, file, timing)
  ) WITHOUT ROWID;
  CREATE INDEX occurrences_by_file ON occurrences (file);
`;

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
    if (this.database.isTransaction) return work();
    this.database.exec(begin);
    try {
      const result = work();
      this.database.exec('COMMIT');
      return result;
    } catch (error) {
      if (this.database.isTransaction) this.database.exec('ROLLBACK');
      throw error;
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
