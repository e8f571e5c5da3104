import { randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { LIMITS, megabytes } from '../../../interchange/limits.ts';
import { rankOf } from '../../../model/storage/spare-files.ts';
import type { Progress } from '../../../model/storage/store.ts';
import { derive, distinguishingLength, versionOf } from '../../derive/derive.ts';
import { codeOf, fileStamp, fileStats, isWithinTick } from '../disk.ts';
import { fileId, type IndexDatabase, type Value } from './database.ts';
import { changedFiles, type IndexedCalendar, indexedCalendar, type Located } from './freshness.ts';
import { dropPages, hideFiles, ITEM_TABLES, restampFile, type ShownFile, showFiles } from './pages.ts';
import type { Origin } from './queries.ts';

/** Few enough that a batch of items is collected while it is young. */
const BATCH = 100;
const BULK_CACHE_KILOBYTES = 12_000;
/** Beyond this many files at once, pages are expanded again when they are needed, and ids compared in one pass. */
const MANY = 500;
/** A client that has been away for more removals than this lists the calendar again. */
const MOST_REMOVED = 200_000;

const newEpoch = (): string => randomBytes(6).toString('hex');

export function forgetCalendar(index: IndexDatabase, id: number): void {
  for (const table of ITEM_TABLES)
    index.run(`DELETE FROM ${table} WHERE file IN (SELECT id FROM files WHERE calendar = ?)`, id);
  for (const table of ['files', 'removed', 'pages']) index.run(`DELETE FROM ${table} WHERE calendar = ?`, id);
  index.run('DELETE FROM calendars WHERE id = ?', id);
}

function ensureCalendar(index: IndexDatabase, located: Located): IndexedCalendar {
  const known = indexedCalendar(index, located);
  if (known?.folder === located.folder) return known;
  if (known) forgetCalendar(index, known.id);
  const epoch = newEpoch();
  const { owner, name, folder } = located;
  const id = index.run(
    'INSERT INTO calendars (owner, name, folder, epoch) VALUES (?, ?, ?, ?)',
    owner,
    name,
    folder,
    epoch,
  );
  return { ...located, id, stamp: null, epoch, revision: 0, size: 0 };
}

function readFile(path: string): Uint8Array | { readonly problem: string } {
  try {
    const isTooLarge = statSync(path).size > LIMITS.storedItemBytes;
    return isTooLarge ? { problem: `it is larger than ${megabytes(LIMITS.storedItemBytes)}` } : readFileSync(path);
  } catch (error) {
    return { problem: codeOf(error) === 'EACCES' ? 'permission is denied' : (error as Error).message };
  }
}

/** A file to look at. `after` is its content, where we have just written that ourselves. */
interface Touched {
  readonly file: string;
  readonly after?: Uint8Array | null;
}

interface Known {
  readonly id: number;
  readonly version: string;
  readonly item: string | null;
}

const LIST = '(SELECT value FROM json_each(?))';

/** Of several files with one of these ids, shows only the winner. */
function chooseWinners(
  index: IndexDatabase,
  { id: calendar, folder }: IndexedCalendar,
  items: readonly string[],
): void {
  const contested = index.json<string>(
    `SELECT json_quote(item) AS json FROM files WHERE item IN ${LIST} AND +calendar = ? GROUP BY item HAVING count(*) > 1 OR max(shadowed)`,
    JSON.stringify(items),
    calendar,
  );
  for (const item of contested) {
    const rivals = index.all<Origin & { id: number }>(
      'SELECT id, name, stamp FROM files WHERE item = ? AND calendar = ? ORDER BY rank DESC, length(name), name',
      item,
      calendar,
    );
    hideFiles(
      index,
      rivals.map(({ id }) => id),
    );
    const [winner] = rivals;
    index.run('UPDATE files SET shadowed = id <> ? WHERE item = ? AND calendar = ?', winner?.id ?? 0, item, calendar);
    const content = winner && readFile(folder + sep + winner.name);
    const derived = content instanceof Uint8Array && derive(content);
    if (winner && derived && 'item' in derived)
      showFiles(index, calendar, [{ file: winner.id, origin: winner, derived, content }]);
  }
}

/** Gives the ids of the items that it added, by how many files the calendar grew, and whether anything changed. */
function updateBatch(
  index: IndexDatabase,
  calendar: IndexedCalendar,
  batch: readonly Touched[],
): { ids: string[]; growth: number; hasChanged: boolean } {
  const names = JSON.stringify(batch.map(({ file }) => file));
  const known = new Map(
    index.json<[string, Known]>(
      `SELECT json_array(name, json_object('id', id, 'version', version, 'item', item)) AS json FROM files WHERE calendar = ? AND name IN ${LIST}`,
      calendar.id,
      names,
    ),
  );
  const revision = calendar.revision + 1;
  const before = index.one<{ filesAdded: number }>('SELECT filesAdded FROM facts')?.filesAdded ?? 0;
  const outdated: Known[] = [];
  const [added, removed, shown]: [Value[][], Value[][], ShownFile[]] = [[], [], []];
  for (const { file: name, after } of batch) {
    const path = calendar.folder + sep + name;
    const seen = fileStats(path);
    const isOurs = after && seen?.size === after.length;
    const content = seen === null ? null : isOurs ? after : readFile(path);
    const version = content instanceof Uint8Array ? versionOf(content) : '';
    // Without a stamp, a file is looked at again next time: one that is too recent, or could not even be opened.
    const stamp = seen && version && (isOurs || !isWithinTick(seen.mtimeMs)) ? fileStamp(seen) : null;
    const old = known.get(name);
    if (old && content !== null && old.version === version) {
      restampFile(index, old.id, { name, stamp });
      continue;
    }
    if (old) outdated.push(old);
    if (old && content === null) removed.push([calendar.id, name, revision]);
    if (content === null) continue;
    const found = content instanceof Uint8Array ? derive(content) : content;
    const id = fileId(
      before + added.length,
      'problem' in found ? 0 : (found.single?.timing[1] ?? found.extent?.from ?? 0),
      'extent' in found && found.extent !== null,
    );
    const own = [id, calendar.id, name, stamp, version, revision];
    if ('problem' in found) added.push([...own, null, null, 0, null, found.problem, 0]);
    else if (content instanceof Uint8Array) {
      added.push([...own, found.item.uid, found.id, Number(found.item.isTask), rankOf(name, found.item), null, 0]);
      shown.push({ file: id, origin: { name, stamp }, derived: found, content });
    }
  }
  const gone = outdated.map((old) => old.id);
  hideFiles(index, gone);
  if (gone.length > 0) index.run(`DELETE FROM files WHERE id IN ${LIST}`, JSON.stringify(gone));
  index.insert('OR REPLACE INTO removed', removed);
  index.insert('INTO files', added);
  index.run('UPDATE facts SET filesAdded = filesAdded + ?', added.length);
  showFiles(index, calendar.id, shown);
  const ids = shown.map(({ derived }) => derived.id);
  chooseWinners(index, calendar, [...ids, ...outdated.flatMap(({ item }) => item ?? [])]);
  return { ids, growth: added.length - gone.length, hasChanged: added.length + gone.length > 0 };
}

/** The length only grows, so that an id that was printed once stays as good as it can. */
function lengthenIds(index: IndexDatabase, ids: readonly string[]): void {
  const withNeighbours = (id: string): string[] =>
    index.json<string>(
      `SELECT json_quote(value) AS json FROM json_each(json_array(
         (SELECT item FROM files WHERE item < ? ORDER BY item DESC LIMIT 1), ?,
         (SELECT item FROM files WHERE item > ? ORDER BY item LIMIT 1))) WHERE value IS NOT NULL`,
      ...[id, id, id],
    );
  const all = (): string[] =>
    index.json<string>('SELECT json_quote(item) AS json FROM files WHERE item IS NOT NULL GROUP BY item').sort();
  const needed = Math.max(0, ...(ids.length > MANY ? [all()] : ids.map(withNeighbours)).map(distinguishingLength));
  index.run('UPDATE facts SET idLength = ? WHERE idLength < ?', needed, needed);
}

/** Takes these files into the index as they are now. `stamp` is the folder's, if the index then knows all of it. */
export function takeIn(
  index: IndexDatabase,
  located: Located,
  files: readonly Touched[],
  stamp: string | null,
  progress?: Progress,
): void {
  const calendar = ensureCalendar(index, located);
  if (files.length > MANY) {
    dropPages(index, calendar.id);
    index.run(`PRAGMA cache_size = -${BULK_CACHE_KILOBYTES}`);
  }
  const batches: ReturnType<typeof updateBatch>[] = [];
  for (let at = 0; at < files.length; at += BATCH) {
    batches.push(updateBatch(index, calendar, files.slice(at, at + BATCH)));
    progress?.(Math.min(at + BATCH, files.length), files.length);
  }
  lengthenIds(
    index,
    batches.flatMap(({ ids }) => ids),
  );
  const growth = batches.reduce((sum, batch) => sum + batch.growth, 0);
  const hasChanged = batches.some((batch) => batch.hasChanged);
  index.run(
    'UPDATE calendars SET stamp = ?, revision = revision + ?, size = size + ? WHERE id = ?',
    stamp,
    Number(hasChanged),
    growth,
    calendar.id,
  );
  if (growth < 0 && index.one('SELECT 1 FROM removed WHERE calendar = ? LIMIT 1 OFFSET ?', calendar.id, MOST_REMOVED)) {
    index.run('DELETE FROM removed WHERE calendar = ?', calendar.id);
    index.run('UPDATE calendars SET epoch = ? WHERE id = ?', newEpoch(), calendar.id);
  }
}

/**
 * Takes in what we have just written, and whatever else in the folder differs from the index. `stamp` is the folder's
 * from before, if it can be trusted.
 */
export function rescan(
  index: IndexDatabase,
  located: Located,
  stamp: string | null,
  progress?: Progress,
  written: readonly Touched[] = [],
): void {
  index.write(() => {
    const others = changedFiles(index, ensureCalendar(index, located), new Set(written.map(({ file }) => file)));
    takeIn(index, located, written.concat(others.map((file) => ({ file }))), stamp, progress);
  });
}
