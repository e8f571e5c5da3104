import { icalCodec } from '../../interchange/ical/codec.ts';
import { type Item, leadEntry } from '../../model/item/item.ts';
import { slotsOf } from '../../model/recurrence/item-slots.ts';
import type { Calendar, CalendarRef } from '../../model/storage/calendar.ts';
import { hullOf, overlaps, type Slot, type Summary, type Window } from '../../model/storage/slot.ts';
import { type SpareFile, spareNotices } from '../../model/storage/spare-files.ts';
import type { FileInfo, Store, StoredFile, StoredItem } from '../../model/storage/store.ts';
import { quoted } from '../../model/wording.ts';
import {
  CATEGORY_LINKS,
  categoryUses,
  filterLink,
  LONG,
  linkKey,
  narrowSlots,
  type TimingRow,
  unpackSlot,
  unpackSummary,
} from '../derive/rows.ts';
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

/** The part of the store that reads calendars and their items. */
export function itemQueries(sql: Sql, notify: (notice: string) => void) {
  async function calendarsWhere(condition: string, value: string | null): Promise<Calendar[]> {
    const text = `SELECT owner, name, settings FROM caltool_calendars WHERE ${condition} ORDER BY owner, name`;
    const rows = await sql.rows<CalendarRef & { settings: string }>(text, value && asText(value));
    return rows.map((row) => ({ ...row, settings: JSON.parse(row.settings) }));
  }

  function filesWhere(calendars: readonly CalendarRef[], condition: string, ...values: unknown[]): Promise<FileRow[]> {
    return sql.rows(`SELECT ${WHOLE} FROM ${FILES} WHERE ${condition}`, ...keysOf(calendars), ...values);
  }

  async function spareFiles(calendars: readonly CalendarRef[]): Promise<SpareFile[]> {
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

  async function slots(calendars: readonly CalendarRef[], window: Window, link: string | null): Promise<Slot[]> {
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
    if (rows.some(({ shadowed }) => shadowed)) await spareFiles(calendars);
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

  /** The files that changed after this revision, by name. */
  async function fileInfos({ owner, name }: CalendarRef, after = -1): Promise<FileInfo[]> {
    const calendar = { owner, name };
    const text = `SELECT f.name AS file, version, info FROM ${FILES} WHERE f.revision > $3 ORDER BY f.name`;
    const rows = await sql.rows<{ file: string; version: string; info: string }>(text, ...keysOf([calendar]), after);
    return rows.map(({ file, version, info }) => ({ calendar, file, version, ...JSON.parse(info) }));
  }

  async function revisionOf({ owner, name }: CalendarRef): Promise<(Revision & { id: number }) | undefined> {
    const text = 'SELECT id, epoch, revision FROM caltool_calendars WHERE owner = $1 AND name = $2';
    return (await sql.rows<Revision & { id: number }>(text, asText(owner), asText(name)))[0];
  }

  return {
    calendars: (owner) => calendarsWhere(owner === undefined ? '$1::text IS NULL' : 'owner = $1', owner ?? null),
    roomCalendars: (room) =>
      calendarsWhere(`id IN (SELECT calendar FROM caltool_files AS f WHERE ${linkedTo('$1')})`, linkKey('room', room)),
    slots: async (calendars, window, only) => narrowSlots(await slots(calendars, window, filterLink(only)), only),
    spareFiles,
    files: (calendar) => fileInfos(calendar),
    token: (calendar) => revisionOf(calendar).then((now) => (now ? tokenOf(now) : '')),

    async taskSlots(calendars) {
      const rows = await sql.rows<CalendarRef & { task: string }>(
        `SELECT c.owner, c.name, task FROM ${FILES} WHERE task IS NOT NULL AND NOT shadowed`,
        ...keysOf(calendars),
      );
      return rows.map((row) => slotIn(row, row.task));
    },

    async search(calendars, words, within) {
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
    },

    async categories(calendars) {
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
    },

    // The token is read first, so a change that comes between is told twice rather than never.
    async changesSince(calendar, token) {
      const now = await revisionOf(calendar);
      const since = now && revisionIn(token, now);
      if (!now || typeof since !== 'number') return null;
      if (since === now.revision) return { token, changed: [], removed: [] };
      const changed = await fileInfos(calendar, since);
      const removed = await sql.rows<{ name: string }>(
        `SELECT name FROM caltool_removed AS r WHERE calendar = $1 AND revision > $2
     AND NOT EXISTS (SELECT FROM caltool_files AS f WHERE f.calendar = r.calendar AND f.name = r.name)`,
        now.id,
        since,
      );
      const gone = new Set(removed.map(({ name }) => name));
      return { token: tokenOf(now), changed: changed.filter(({ file }) => !gone.has(file)), removed: [...gone] };
    },

    async itemsById(calendars, prefix, limit) {
      const condition = 'item >= $3 AND item < $4 AND NOT shadowed ORDER BY item, c.id LIMIT $5';
      const rows = await filesWhere(calendars, condition, asText(prefix), `${asText(prefix)}~`, limit ?? null);
      return rows.map(storedItem);
    },

    async itemsWith(calendars, field, value) {
      const rows = await filesWhere(calendars, `${linkedTo('$3')} AND NOT shadowed`, asText(linkKey(field, value)));
      return rows.map(storedItem);
    },

    async read(calendar, files) {
      const rows = await filesWhere([calendar], 'f.name = ANY($3)', files.map(asText));
      const byName = new Map(rows.map((row) => [row.file, storedFile(row)]));
      return files.flatMap((file) => byName.get(file) ?? []);
    },
  } satisfies Partial<Store>;
}
