import { icalCodec } from '../../../interchange/ical/codec.ts';
import type { Item } from '../../../model/item/item.ts';
import { appearances } from '../../../model/recurrence/expand.ts';
import { type Derived, type OccurrenceRow, occurrenceRows } from '../../derive/derive.ts';
import { LONG } from '../../derive/rows.ts';
import { type IndexDatabase, PAGE, type Value } from './database.ts';
import type { Origin } from './queries.ts';

/** More than a few a day. Times the most pages of a query, it stays below the most occurrences of one. */
const DENSE = 200;
/** Each change to a series is expanded on every kept page, so there must not be too many. */
const MOST_PAGES = 60;

function occurrenceValues(calendar: number, file: number, { entry, timing, plainlyBusy }: OccurrenceRow): Value[] {
  const [start, end] = [timing[1] ?? 0, timing[2] ?? 0];
  return [calendar, Number(end - start > LONG), start, file, JSON.stringify(timing), entry, end, Number(plainlyBusy)];
}

function keptPages(index: IndexDatabase, calendar: number): number[] {
  return index.json<number>('SELECT page AS json FROM pages WHERE calendar = ?', calendar);
}

function expandOnPages(
  index: IndexDatabase,
  calendar: number,
  file: number,
  item: Item,
  pages: readonly number[],
): void {
  for (const page of pages) {
    const { list, truncated } = appearances(item, { from: page * PAGE, to: (page + 1) * PAGE }, DENSE);
    if (truncated) {
      index.run('UPDATE series SET dense = 1 WHERE file = ?', file);
      index.run('DELETE FROM occurrences WHERE file = ?', file);
      return;
    }
    index.insert(
      'OR IGNORE INTO occurrences',
      occurrenceRows(item, list).map((row) => occurrenceValues(calendar, file, row)),
    );
  }
}

export function dropPages(index: IndexDatabase, calendar: number): void {
  index.run('DELETE FROM occurrences WHERE file IN (SELECT file FROM series WHERE calendar = ?)', calendar);
  index.run('DELETE FROM pages WHERE calendar = ?', calendar);
}

/** Expands every series of the calendar on those of these pages that are not kept yet. */
export function keepPages(index: IndexDatabase, calendar: number, wanted: readonly number[]): void {
  if (new Set([...keptPages(index, calendar), ...wanted]).size > MOST_PAGES) dropPages(index, calendar);
  const kept = keptPages(index, calendar);
  const pages = wanted.filter((page) => !kept.includes(page));
  if (pages.length === 0) return;
  const series = index.all<{ file: number; content: Uint8Array; first: number; last: number }>(
    'SELECT file, content, first, last FROM series WHERE calendar = ? AND dense = 0 AND last > ? AND first < ?',
    calendar,
    Math.min(...pages) * PAGE,
    (Math.max(...pages) + 1) * PAGE,
  );
  for (const { file, content, first, last } of series) {
    const touched = pages.filter((page) => last > page * PAGE && first < (page + 1) * PAGE);
    if (touched.length > 0) expandOnPages(index, calendar, file, icalCodec.read(content), touched);
  }
  for (const page of pages) index.run('INSERT INTO pages VALUES (?, ?)', calendar, page);
}

export const ITEM_TABLES = ['summaries', 'words', 'links', 'tasks', 'series', 'occurrences'] as const;

export interface ShownFile {
  readonly file: number;
  readonly origin: Origin;
  readonly derived: Derived;
  readonly content: Uint8Array;
}

const originFields = ({ name, stamp }: Origin): string => JSON.stringify({ name, stamp }).slice(1, -1);

/** For a file that has been touched, and holds what it did. */
export function restampFile(index: IndexDatabase, file: number, origin: Origin): void {
  index.run('UPDATE files SET stamp = ? WHERE id = ?', origin.stamp, file);
  index.run('UPDATE summaries SET origin = ? WHERE file = ?', originFields(origin), file);
}

export function hideFiles(index: IndexDatabase, files: readonly number[]): void {
  if (files.length === 0) return;
  for (const table of ITEM_TABLES)
    index.run(`DELETE FROM ${table} WHERE file IN (SELECT value FROM json_each(?))`, JSON.stringify(files));
}

/** Adds the rows by which queries find these items. */
export function showFiles(index: IndexDatabase, calendar: number, shown: readonly ShownFile[]): void {
  const rows: Record<(typeof ITEM_TABLES)[number], Value[][]> = {
    summaries: [],
    words: [],
    links: [],
    tasks: [],
    series: [],
    occurrences: [],
  };
  for (const { file, origin, derived, content } of shown) {
    const { summaries, words, links, single, extent, task } = derived;
    for (const [entry, json] of summaries.entries()) rows.summaries.push([file, entry, originFields(origin), json]);
    rows.words.push([file, calendar, words.replaceAll('\0', ' ')]);
    for (const link of links) rows.links.push([file, link]);
    if (task) rows.tasks.push([file, calendar, task.entry, JSON.stringify(task.timing)]);
    if (single) rows.occurrences.push(occurrenceValues(calendar, file, single));
    if (extent) rows.series.push([file, calendar, extent.from, extent.to, 0, content]);
  }
  for (const table of ITEM_TABLES) index.insert(`OR IGNORE INTO ${table}`, rows[table]);
  const pages = rows.series.length > 0 ? keptPages(index, calendar) : [];
  for (const { file, derived } of shown) if (derived.extent) expandOnPages(index, calendar, file, derived.item, pages);
}
