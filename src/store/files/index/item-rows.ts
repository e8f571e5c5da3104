import type { Derived } from '../../derive/derive.ts';
import type { IndexDatabase, Value } from './database.ts';
import { expandOnPages, keptPages, occurrenceValues } from './pages.ts';
import type { Origin } from './queries.ts';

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
