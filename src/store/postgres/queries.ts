import { icalCodec } from '../../interchange/ical/codec.ts';
import { type Item, leadEntry } from '../../model/item/item.ts';
import { slotsOf } from '../../model/recurrence/item-slots.ts';
import type { Calendar, CalendarRef } from '../../model/storage/calendar.ts';
import { hullOf, overlaps, type Slot, type Span, type Summary, type Window } from '../../model/storage/slot.ts';
import { type SpareFile, spareNotices } from '../../model/storage/spare-files.ts';
import type {
  CalendarChanges,
  CategoryUse,
  FileInfo,
  Matches,
  StoredFile,
  StoredItem,
} from '../../model/storage/store.ts';
import { quoted } from '../../model/wording.ts';
import { CATEGORY_LINKS, categoryUses, LONG, type TimingRow, unpackSlot, unpackSummary } from '../derive/rows.ts';
import { type Revision, revisionIn, tokenOf } from '../names.ts';
import { asText, type Sql } from './connection.ts';

interface FileRow extends CalendarRef {
  readonly file: string;
  readonly version: string;
  readonly content: Buffer;
}

/** An item that does not repeat comes as its slot, and a series as its content. */
type FoundRow = FileRow & { readonly slot: string | null };

/** The files of the calendars whose owners and names are $1 and $2. */
const FILES = `unnest($1::text[], $2::text[]) AS wanted (owner, name)
  JOIN caltool_calendars AS c ON c.owner = wanted.owner COLLATE "C" AND c.name = wanted.name COLLATE "C"
  JOIN caltool_files AS f ON f.calendar = c.id`;
const WHOLE = 'c.owner, c.name, f.name AS file, version, content';
const SLOT_OR_WHOLE = 'c.owner, c.name, f.name AS file, version, slot, CASE WHEN reach = 2 THEN content END AS content';
const linkedTo = (value: string): string =>
  `f.id IN (SELECT file FROM caltool_links WHERE md5(link) = md5(${value}) AND link = ${value})`;

const keysOf = (calendars: readonly CalendarRef[]): string[][] => [
  calendars.map(({ owner }) => asText(owner)),
  calendars.map(({ name }) => asText(name)),
];

/** By version: a server expands the same series over and over. */
const parsed = new Map<string, Item>();
const MOST_PARSED = 5000;
const LARGEST_KEPT = 20_000;

const storedFile = ({ owner, name, file, version, content }: FileRow): StoredFile => ({
  calendar: { owner, name },
  file,
  version,
  content,
});

function storedItem(row: FileRow): StoredItem {
  if (parsed.size >= MOST_PARSED) parsed.clear();
  const item = parsed.get(row.version) ?? icalCodec.read(row.content);
  if (row.content.length <= LARGEST_KEPT) parsed.set(row.version, item);
  return { ...storedFile(row), item };
}

function slotIn({ owner, name }: CalendarRef, json: string): Slot {
  const [summary, timing]: [Partial<Summary>, TimingRow] = JSON.parse(json);
  return unpackSlot({ owner, name }, unpackSummary(summary), timing);
}

async function calendarsWhere(sql: Sql, condition: string, value: string | null): Promise<Calendar[]> {
  const text = `SELECT owner, name, settings FROM caltool_calendars WHERE ${condition} ORDER BY owner, name`;
  const rows = await sql.rows<CalendarRef & { settings: string }>(text, value && asText(value));
  return rows.map((row) => ({ ...row, settings: JSON.parse(row.settings) }));
}

export function calendars(sql: Sql, owner: string | undefined): Promise<Calendar[]> {
  return calendarsWhere(sql, owner === undefined ? '$1::text IS NULL' : 'owner = $1', owner ?? null);
}

export function calendarsByLink(sql: Sql, link: string): Promise<Calendar[]> {
  return calendarsWhere(sql, `id IN (SELECT calendar FROM caltool_files AS f WHERE ${linkedTo('$1')})`, link);
}

export async function spareFiles(
  sql: Sql,
  calendars: readonly CalendarRef[],
  notify: (notice: string) => void,
): Promise<SpareFile[]> {
  const rows = await sql.rows<CalendarRef & { file: string; shown: string }>(
    `SELECT c.owner, c.name, f.name AS file,
       (SELECT name FROM caltool_files WHERE item = f.item AND calendar = f.calendar AND NOT shadowed LIMIT 1) AS shown
     FROM ${FILES} WHERE shadowed ORDER BY c.id, f.name`,
    ...keysOf(calendars),
  );
  const spares = rows.map(({ owner, name, file, shown }) => ({ calendar: { owner, name }, file, shown }));
  for (const notice of spareNotices(spares, ({ calendar, file }) => `${file} in ${quoted(calendar.name)}`))
    notify(notice);
  return spares;
}

export async function slots(
  sql: Sql,
  calendars: readonly CalendarRef[],
  window: Window,
  link: string | null,
  notify: (notice: string) => void,
): Promise<Slot[]> {
  const { from, to } = hullOf(window);
  const part = `SELECT ${SLOT_OR_WHOLE}, NULL AS info, shadowed FROM ${FILES} WHERE NOT shadowed AND first < $4 AND last >= $3 AND ${link === null ? '$5::text IS NULL' : linkedTo('$5')}`;
  const hidden = `SELECT ${SLOT_OR_WHOLE}, info, shadowed FROM ${FILES} WHERE`;
  const rows = await sql.rows<FoundRow & { info: string | null; shadowed: boolean }>(
    `${part} AND reach = 0 AND first >= $3 - ${LONG} UNION ALL ${part} AND reach > 0 UNION ALL ${hidden} item IS NULL UNION ALL ${hidden} shadowed`,
    ...keysOf(calendars),
    Math.floor(from),
    Math.ceil(to),
    link && asText(link),
  );
  if (rows.some(({ shadowed }) => shadowed)) await spareFiles(sql, calendars, notify);
  return rows.flatMap((row) => {
    if (row.shadowed) return [];
    if (row.info === null)
      return row.slot
        ? [slotIn(row, row.slot)].filter((slot) => overlaps(slot, window))
        : slotsOf({ owner: row.owner, name: row.name }, storedItem(row).item, window);
    notify(`${row.file} in ${quoted(row.name)} is not shown: ${(JSON.parse(row.info) as FileInfo).problem}.`);
    return [];
  });
}

export async function taskSlots(sql: Sql, calendars: readonly CalendarRef[]): Promise<Slot[]> {
  const rows = await sql.rows<CalendarRef & { task: string }>(
    `SELECT c.owner, c.name, task FROM ${FILES} WHERE task IS NOT NULL AND NOT shadowed`,
    ...keysOf(calendars),
  );
  return rows.map((row) => slotIn(row, row.task));
}

export async function search(
  sql: Sql,
  calendars: readonly CalendarRef[],
  words: readonly string[],
  within?: Span,
): Promise<Matches> {
  const rows = await sql.rows<FoundRow>(
    `SELECT ${SLOT_OR_WHOLE} FROM ${FILES} WHERE NOT shadowed AND words LIKE ALL ($3)
     AND ($4::float8 IS NULL OR reach = 2 OR (last >= $4 AND first < $5::float8))`,
    ...keysOf(calendars),
    ['', ...words].map((word) => `%${asText(word).replace(/[\\%_]/g, '\\$&')}%`),
    within?.from ?? null,
    within?.to ?? null,
  );
  return {
    singles: rows.flatMap((row) => (row.slot ? slotIn(row, row.slot) : [])),
    series: rows.filter(({ content }) => content).map(storedItem),
  };
}

export async function categories(sql: Sql, calendars: readonly CalendarRef[]): Promise<CategoryUse[]> {
  const rows = await sql.rows<{ link: string; items: number; content: Buffer }>(
    `SELECT link, items, content FROM (
       SELECT link, count(*) AS items, min(f.id) AS example FROM ${FILES} JOIN caltool_links ON file = f.id
       WHERE starts_with(link, $3) AND NOT shadowed GROUP BY link
     ) AS counted JOIN caltool_files ON id = example`,
    ...keysOf(calendars),
    CATEGORY_LINKS[0],
  );
  return categoryUses(
    rows.map(({ link, items, content }) => [link, items, leadEntry(icalCodec.read(content)).categories]),
  );
}

export async function itemsById(
  sql: Sql,
  calendars: readonly CalendarRef[],
  prefix: string,
  limit: number | null,
): Promise<StoredItem[]> {
  const text = `SELECT ${WHOLE} FROM ${FILES} WHERE item >= $3 AND item < $4 AND NOT shadowed ORDER BY item, c.id LIMIT $5`;
  return (await sql.rows<FileRow>(text, ...keysOf(calendars), asText(prefix), `${asText(prefix)}~`, limit)).map(
    storedItem,
  );
}

export async function itemsByLink(sql: Sql, calendars: readonly CalendarRef[], link: string): Promise<StoredItem[]> {
  return (
    await sql.rows<FileRow>(
      `SELECT ${WHOLE} FROM ${FILES} WHERE ${linkedTo('$3')} AND NOT shadowed`,
      ...keysOf(calendars),
      asText(link),
    )
  ).map(storedItem);
}

export async function read(sql: Sql, calendar: CalendarRef, files: readonly string[]): Promise<StoredFile[]> {
  const rows = await sql.rows<FileRow>(
    `SELECT ${WHOLE} FROM ${FILES} WHERE f.name = ANY($3)`,
    ...keysOf([calendar]),
    files.map(asText),
  );
  const byName = new Map(rows.map((row) => [row.file, storedFile(row)]));
  return files.flatMap((file) => byName.get(file) ?? []);
}

/** The files that changed after this revision, by name. */
export async function fileInfos(sql: Sql, { owner, name }: CalendarRef, after = -1): Promise<FileInfo[]> {
  const calendar = { owner, name };
  const text = `SELECT f.name AS file, version, info FROM ${FILES} WHERE f.revision > $3 ORDER BY f.name`;
  const rows = await sql.rows<{ file: string; version: string; info: string }>(text, ...keysOf([calendar]), after);
  return rows.map(({ file, version, info }) => ({ calendar, file, version, ...JSON.parse(info) }));
}

export async function revisionOf(
  sql: Sql,
  { owner, name }: CalendarRef,
): Promise<(Revision & { id: number }) | undefined> {
  return (
    await sql.rows<Revision & { id: number }>(
      'SELECT id, epoch, revision FROM caltool_calendars WHERE owner = $1 AND name = $2',
      asText(owner),
      asText(name),
    )
  )[0];
}

/** The token is read first, so a change that comes between is told twice rather than never. */
export async function changesSince(sql: Sql, calendar: CalendarRef, token: string): Promise<CalendarChanges | null> {
  const now = await revisionOf(sql, calendar);
  const since = now && revisionIn(token, now);
  if (!now || typeof since !== 'number') return null;
  if (since === now.revision) return { token, changed: [], removed: [] };
  const changed = await fileInfos(sql, calendar, since);
  const removed = await sql.rows<{ name: string }>(
    `SELECT name FROM caltool_removed AS r WHERE calendar = $1 AND revision > $2
     AND NOT EXISTS (SELECT FROM caltool_files AS f WHERE f.calendar = r.calendar AND f.name = r.name)`,
    now.id,
    since,
  );
  const gone = new Set(removed.map(({ name }) => name));
  return { token: tokenOf(now), changed: changed.filter(({ file }) => !gone.has(file)), removed: [...gone] };
}
