import { hullOf, overlaps, type Slot, type Span, type Summary, type Window } from '../../../model/storage/slot.ts';
import type { SpareFile } from '../../../model/storage/spare-files.ts';
import type { BusySlots, CalendarChanges, FileInfo } from '../../../model/storage/store.ts';
import { CATEGORY_LINKS, LONG, type TimingRow, unpackSlot, unpackSummary } from '../../derive/rows.ts';
import { revisionIn, tokenOf } from '../../names.ts';
import { type IndexDatabase, PAGE, type Value } from './database.ts';
import type { IndexedCalendar } from './freshness.ts';

/** A file that a result came from, and its stamp when it was indexed. */
export interface Origin {
  readonly name: string;
  readonly stamp: number | null;
}

/** A result from the index, which holds only if these files have not been edited in place since. */
export interface Indexed<T> {
  readonly found: T;
  readonly origins: readonly Origin[];
}

export interface SeriesRow extends Origin {
  readonly version: string;
  readonly content: Uint8Array;
}

/** A query over more pages than this expands its series without keeping them. */
const MOST_PAGES_A_QUERY = 14;

export function pagesOf(window: Window): number[] | null {
  const { from, to } = hullOf(window);
  const first = Math.floor(from / PAGE);
  const count = Math.floor((to - 1) / PAGE) - first + 1;
  return count > MOST_PAGES_A_QUERY ? null : Array.from({ length: Math.max(0, count) }, (_, index) => first + index);
}

/** Whether the occurrences of every series are in the index for these pages. */
export function hasPages(index: IndexDatabase, { id }: IndexedCalendar, pages: readonly number[]): boolean {
  return pages.every(
    (page) =>
      index.one('SELECT 1 FROM pages WHERE calendar = ? AND page = ?', id, page) ||
      !index.one(
        'SELECT 1 FROM series WHERE calendar = ? AND dense = 0 AND last > ? AND first < ?',
        id,
        page * PAGE,
        (page + 1) * PAGE,
      ),
  );
}

const refOf = ({ owner, name }: IndexedCalendar): Slot['calendar'] => ({ owner, name });

/** `rows` selects file, entry and timing. Each entry's summary comes once, however often it occurs. */
function slotsFrom(
  index: IndexDatabase,
  calendar: IndexedCalendar,
  rows: string,
  values: readonly Value[],
  window?: Window,
): Indexed<Slot[]> {
  const groups = index.json<Origin & { summary: Partial<Summary>; timings: TimingRow[] }>(
    `SELECT concat('{', origin, ',"summary":', summaries.json, ',"timings":[', timings, ']}') AS json
     FROM (SELECT file, entry, group_concat(timing) AS timings FROM (${rows}) GROUP BY file, entry) AS found
     CROSS JOIN summaries ON summaries.file = found.file AND summaries.entry = found.entry`,
    ...values,
  );
  const ref = refOf(calendar);
  const found: Slot[] = [];
  for (const group of groups) {
    const summary = unpackSummary(group.summary);
    for (const timing of group.timings) {
      const slot = unpackSlot(ref, summary, timing);
      if (!window || overlaps(slot, window)) found.push(slot);
    }
  }
  return { found, origins: groups };
}

const linked = (link: string | null): string =>
  link === null ? 'AND ? IS NULL' : 'AND file IN (SELECT file FROM links WHERE link = ?)';

/** A query of the occurrences that may reach into the window, and its values. The long ones are looked for apart. */
function inWindow(
  { id }: IndexedCalendar,
  window: Window,
  select: string,
  and: string,
  ...more: Value[]
): [string, Value[]] {
  const { from, to } = hullOf(window);
  const part = `${select} WHERE calendar = ? AND long = ? AND start >= ? AND start < ? AND end >= ? ${and}`;
  const values = [0, 1].flatMap((long) => [id, long, long ? Number.MIN_SAFE_INTEGER : from - LONG, to, from, ...more]);
  return [`${part} UNION ALL ${part}`, values];
}

const OCCURRENCES = 'SELECT file, entry, timing FROM occurrences';

/** Without `withSeries`, only what does not repeat. `link` narrows it to the files that have that link. */
export function keptSlots(
  index: IndexDatabase,
  calendar: IndexedCalendar,
  window: Window,
  withSeries: boolean,
  link: string | null,
): Indexed<Slot[]> {
  // Over a long time, few of the occurrences have the link.
  const way = link !== null && !withSeries ? 'INDEXED BY occurrences_by_file' : '';
  const and = `${linked(link)} ${withSeries ? '' : 'AND file NOT IN (SELECT file FROM series)'}`;
  return slotsFrom(index, calendar, ...inWindow(calendar, window, `${OCCURRENCES} ${way}`, and, link), window);
}

/** Like `keptSlots` with the series. The plainly busy come from their rows alone, and rely on no file. */
export function keptBusySlots(index: IndexDatabase, calendar: IndexedCalendar, window: Window): Indexed<BusySlots> {
  const select = `SELECT '[' || start || ',' || end || ']' AS json FROM occurrences`;
  const [sql, values] = inWindow(calendar, window, select, 'AND plain = 1');
  const times = index.json<[number, number]>(sql, ...values);
  const { found, origins } = slotsFrom(
    index,
    calendar,
    ...inWindow(calendar, window, OCCURRENCES, 'AND plain = 0'),
    window,
  );
  const plain = times.filter((time) => time[0] < window.to && time[1] > window.from);
  return { found: { plain, others: found }, origins };
}

const SERIES =
  'SELECT files.name, files.stamp, files.version, content FROM series JOIN files ON files.id = series.file';

/** The series that may reach into the window: all, or only those that are too dense to keep. */
export function seriesIn(
  index: IndexDatabase,
  { id }: IndexedCalendar,
  window: Window,
  onlyDense: boolean,
  link: string | null,
): SeriesRow[] {
  const { from, to } = hullOf(window);
  return index.all<SeriesRow>(
    `${SERIES} WHERE series.calendar = ? AND dense IN (1, ?) AND last > ? AND first < ? ${linked(link)}`,
    id,
    Number(onlyDense),
    from,
    to,
    link,
  );
}

export function taskSlots(index: IndexDatabase, calendar: IndexedCalendar): Indexed<Slot[]> {
  return slotsFrom(index, calendar, 'SELECT file, entry, timing FROM tasks WHERE calendar = ?', [calendar.id]);
}

export function matches(
  index: IndexDatabase,
  calendar: IndexedCalendar,
  words: readonly string[],
  within?: Span,
): Indexed<{ singles: Slot[]; series: SeriesRow[] }> {
  const files = index.json<number>(
    `SELECT file AS json FROM words WHERE calendar = ? ${'AND instr(text, ?) '.repeat(words.length)}`,
    calendar.id,
    ...words,
  );
  const list = JSON.stringify(files);
  const single =
    'file IN (SELECT value FROM json_each(?)) AND NOT EXISTS (SELECT 1 FROM series WHERE series.file = own.file)';
  const dated = `${OCCURRENCES} AS own WHERE ${single}`;
  const [rows, values] = within
    ? [`${dated} AND start < ? AND end >= ?`, [list, within.to, within.from]]
    : [`${dated} UNION SELECT file, entry, timing FROM tasks AS own WHERE ${single}`, [list, list]];
  const { found: singles, origins } = slotsFrom(index, calendar, rows, values);
  const series = index.all<SeriesRow>(`${SERIES} WHERE series.file IN (SELECT value FROM json_each(?))`, list);
  return { found: { singles, series }, origins: origins.concat(series) };
}

export function categoryLinks(index: IndexDatabase, { id }: IndexedCalendar): [string, number, string[]][] {
  return index.json(
    `SELECT json_array(link, items, json(coalesce(summaries.json -> 'categories', '[]'))) AS json FROM (
       SELECT link, count(*) AS items, min(file) AS example FROM links CROSS JOIN files ON files.id = file
       WHERE link >= ? AND link < ? AND calendar = ? GROUP BY link
     ) CROSS JOIN summaries ON file = example AND entry = 0`,
    ...CATEGORY_LINKS,
    id,
  );
}

function filesWhere(index: IndexDatabase, condition: string, ...values: Value[]): Indexed<string[]> {
  const select = `SELECT json_object('name', name, 'stamp', stamp) AS json FROM files WHERE ${condition}`;
  const origins = index.json<Origin>(select, ...values);
  return { found: origins.map(({ name }) => name), origins };
}

export function filesById(
  index: IndexDatabase,
  { id }: IndexedCalendar,
  prefix: string,
  limit: number,
): Indexed<string[]> {
  const condition = 'item >= ? AND item < ? AND +calendar = ? AND NOT shadowed ORDER BY item LIMIT ?';
  return filesWhere(index, condition, prefix, `${prefix}~`, id, limit);
}

export function filesByLink(index: IndexDatabase, { id }: IndexedCalendar, link: string): Indexed<string[]> {
  return filesWhere(index, 'id IN (SELECT file FROM links WHERE link = ?) AND +calendar = ?', link, id);
}

export function unreadableFiles(
  index: IndexDatabase,
  { id }: IndexedCalendar,
): Indexed<{ name: string; problem: string }[]> {
  const found = index.all<Origin & { problem: string }>(
    'SELECT name, stamp, problem FROM files INDEXED BY files_unreadable WHERE calendar = ? AND problem IS NOT NULL',
    id,
  );
  return { found, origins: found.filter(({ stamp }) => stamp !== null) };
}

/** The shadowed files, and the conflict copies that are shown for want of another file, for which `shown` is `file`. */
export function spareFiles(index: IndexDatabase, calendar: IndexedCalendar): SpareFile[] {
  const rows = index.all<{ file: string; shown: string }>(
    `SELECT name AS file, (SELECT name FROM files WHERE item = own.item AND +calendar = own.calendar AND NOT shadowed) AS shown
     FROM files AS own INDEXED BY files_spare WHERE calendar = ? AND (shadowed OR rank < 0) ORDER BY name`,
    calendar.id,
  );
  return rows.map(({ file, shown }) => ({ calendar: refOf(calendar), file, shown }));
}

/** The files that changed after this revision, by name. */
export function fileInfos(index: IndexDatabase, calendar: IndexedCalendar, after = -1): FileInfo[] {
  const ref = refOf(calendar);
  return index
    .json<[string, string, string | null, number, string | null]>(
      'SELECT json_array(name, version, uid, isTask, problem) AS json FROM files WHERE calendar = ? AND revision > ? ORDER BY name',
      calendar.id,
      after,
    )
    .map(([file, version, uid, isTask, problem]) => ({
      calendar: ref,
      file,
      version,
      uid,
      isTask: isTask === 1,
      problem,
    }));
}

export function changesSince(index: IndexDatabase, calendar: IndexedCalendar, token: string): CalendarChanges | null {
  const revision = revisionIn(token, calendar);
  if (revision === null) return null;
  if (revision === calendar.revision) return { token, changed: [], removed: [] };
  const removed = index.json<string>(
    `SELECT json_quote(name) AS json FROM removed WHERE calendar = ? AND revision > ?
     AND NOT EXISTS (SELECT 1 FROM files WHERE files.calendar = removed.calendar AND files.name = removed.name)`,
    calendar.id,
    revision,
  );
  return { token: tokenOf(calendar), changed: fileInfos(index, calendar, revision), removed };
}
