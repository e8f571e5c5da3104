import { EMPTY_ENVELOPE, type Entry, entriesOf, type Item, mapEntries } from '../../model/item/item.ts';
import { uidDeriver } from '../../model/item/item-id.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { entryKey, withEntries } from '../../model/recurrence/item-versions.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import { UTC, type Zone } from '../../model/time/zone.ts';
import type { Finding, FoundItem } from '../../model/transfer/reading.ts';
import type { Cells, Field } from './fields.ts';
import { PLAIN_COLUMNS } from './plain-columns.ts';
import type { ReadRow, RowReader } from './read-row.ts';
import { SERIES_KEYS } from './series-cells.ts';
import { cellsOf, timeCells } from './write-row.ts';

export interface ItemRow {
  readonly line: number;
  readonly cells: Cells;
  /** What was amiss in how the row was split into cells, as a clause. */
  readonly flaw?: string;
}

/**
 * Takes from the incoming item just the fields that its rows have, and whose cells differ from the stored item's.
 * A cell that could not be read changes nothing.
 */
function revised(stored: Item, incoming: Item, stated: Cells, unread: ReadonlySet<Field>, zone: Zone): Item {
  const main = stored.main ?? incoming.main;
  const news = new Map(entriesOf(incoming).map((entry) => [entryKey(entry, main), entry]));
  const result = mapEntries(stored, (old) => {
    const entry = news.get(entryKey(old, main));
    if (!entry) return old;
    news.delete(entryKey(old, main));
    const [before, after] = [cellsOf(stored, old, zone), cellsOf(incoming, entry, zone)];
    const differs = (field: keyof Cells): boolean =>
      field in stated && !unread.has(field) && before[field] !== after[field];
    const times = (of: Entry): Cells =>
      timeCells('repeat' in stated && !unread.has('repeat') ? of : { ...of, rules: [] }, stored.isTask, UTC);
    const keys = [
      ...PLAIN_COLUMNS.flatMap(({ field, keys }) => (differs(field) ? keys : [])),
      ...(differs('repeat') ? SERIES_KEYS : []),
      ...(unread.has('date') || sameValue(times(old), times(entry)) ? [] : (['start', 'end', 'duration'] as const)),
    ];
    return keys.length === 0 ? old : { ...old, ...Object.fromEntries(keys.map((key) => [key, entry[key]])) };
  });
  const isSame = news.size === 0 && entriesOf(result).every((entry, index) => entry === entriesOf(stored)[index]);
  return isSame ? stored : withEntries(stored, [...entriesOf(result), ...news.values()]);
}

/** What a row says, however its file spells it. */
function essence({ title, start, end, duration, location, details }: Entry, isTask: boolean): string {
  return JSON.stringify([isTask, title, start?.type, start?.wall, end?.wall, duration, location, details]);
}

/**
 * The items of these rows. Rows that follow one another with one UID are a series and its changed occurrences. A row
 * without a UID, or a copy of another row, gets one from its content.
 */
export function* rowFindings(rows: Iterable<ItemRow | Finding>, reader: RowReader, zone: Zone): Generator<Finding> {
  const derive = uidDeriver();
  const seen = new Set<string>();
  let open: (ItemRow & { uid: string; entries: Entry[] } & Omit<ReadRow, 'entry'>) | null = null;
  const found = ({ uid, isTask, entries, line, cells, unread }: NonNullable<typeof open>): FoundItem => {
    const item = withEntries({ uid, isTask, main: null, overrides: [], envelope: EMPTY_ENVELOPE }, entries);
    const isOwn = uid === cells.uid?.trim();
    return isOwn ? { item, line, revise: (stored) => revised(stored, item, cells, unread, zone) } : { item, line };
  };
  for (const row of rows) {
    if (!('cells' in row)) {
      yield row;
      continue;
    }
    const { line, cells } = row;
    try {
      const { entry, isTask, unread } = reader.read(row);
      // A changed occurrence that does not say which it is must not take the place of its series.
      const stated = unread.has('occurrence') ? '' : cells.uid?.trim();
      const key = `${stated}\n${cells.occurrence ?? ''}`;
      const isNew = stated && !seen.has(key);
      if (isNew) seen.add(key);
      if (isNew && open?.uid === stated && open.isTask === isTask) {
        open.entries.push(entry);
        for (const field of unread) open.unread.add(field);
      } else {
        if (open) yield found(open);
        open = { line, cells, isTask, unread, uid: isNew ? stated : derive(essence(entry, isTask)), entries: [entry] };
      }
    } catch (error) {
      if (!(error instanceof UnreadableItem)) throw error;
      yield { skip: { line, reason: row.flaw ?? error.message, ...(cells.title ? { title: cells.title } : {}) } };
    }
  }
  if (open) yield found(open);
  for (const notice of reader.slips.notices()) yield { notice };
}
