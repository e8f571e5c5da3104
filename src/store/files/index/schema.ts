import { DERIVATION } from '../../derive/derivation.ts';

/** Raise this when the tables change. */
const SCHEMA_VERSION = 7;

/** An index made with other tables, or with other zone data, is thrown away. */
export function indexVersion(): number {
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

export const SCHEMA = `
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
