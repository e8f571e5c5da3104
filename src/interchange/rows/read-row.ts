import { EMPTY_ENTRY, EMPTY_ENVELOPE, type Entry, entriesOf, type Item, mapEntries } from '../../model/item/item.ts';
import { uidDeriver } from '../../model/item/item-id.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { entryKey, withEntries } from '../../model/recurrence/item-versions.ts';
import { anchorOf } from '../../model/recurrence/timing.ts';
import { remembering } from '../../model/remembering.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import type { DateOrder } from '../../model/time/conventions.ts';
import type { Moment } from '../../model/time/moment.ts';
import { UTC, type Zone } from '../../model/time/zone.ts';
import type { Finding, FoundItem } from '../../model/transfer/reading.ts';
import { quoted } from '../../model/wording.ts';
import type { ReadOptions } from '../files/source-file.ts';
import { zoneFinder } from '../ical/zones/find-zone.ts';
import { readCellTime, readYesNo } from './cell-values.ts';
import { type Cells, type Field, Slips } from './fields.ts';
import { PLAIN_COLUMNS } from './plain-columns.ts';
import { RowTimes, type TimeSetting } from './row-times.ts';
import { readOccurrence, readRepeat, SERIES_KEYS } from './series-cells.ts';
import { cellsOf, timeCells } from './write-row.ts';

const MOST_REMEMBERED = 50_000;
const KINDS = /^(task|to-?do|appointment|meeting|event)$/;

interface ReadRow {
  readonly entry: Entry;
  readonly isTask: boolean;
  /** The fields whose cells could not be read. `date` stands for all the cells that say when it is. */
  readonly unread: Set<Field>;
}

/** Reads the rows of one file. A row whose start can be read is kept, and `slips` has what its other cells lost. */
export class RowReader {
  readonly slips: Slips;
  private readonly setting: TimeSetting;

  constructor({ zone, today, strict, twelveHours = false }: ReadOptions, order: DateOrder | null) {
    this.slips = new Slips(strict);
    // A column repeats the same few dates and times.
    const cellTime = remembering((cell: string) => readCellTime(cell, order), MOST_REMEMBERED);
    this.setting = { zone, today, twelveHours, cellTime, findZone: zoneFinder(new Map()), slips: this.slips };
  }

  /** Throws `UnreadableItem`. */
  read(row: ItemRow): ReadRow {
    const { cells, line, flaw } = row;
    const kind = cells.kind?.trim().toLowerCase() ?? '';
    const hasKind = KINDS.test(kind);
    const isTask = hasKind ? /^(task|to-?do)$/.test(kind) : !!cells.due || (cells.due !== undefined && !cells.date);
    const times = new RowTimes(this.setting, cells, line);
    const entry = { ...EMPTY_ENTRY, ...(isTask ? times.ofTask() : times.ofEvent()) };
    if (flaw) this.slips.mend(line, flaw, 'The cells were taken as they stand');
    const unread = new Set<Field>(times.hasSlip ? ['date'] : []);
    const leaveOut = (field: Field, cell: string | undefined): void => {
      if (cell) this.slips.note(field, line, `Not imported as ${field}: ${quoted(cell)} on line ${line}.`);
    };
    const setting = { isTask, zone: this.setting.zone, time: this.setting.cellTime };
    for (const { field, read, leftOut } of PLAIN_COLUMNS) {
      const cell = cells[field];
      // "Private" is the coarse form of a level that the row may have stated exactly.
      if (!cell || (field === 'private' && entry.security !== 'public')) continue;
      const value = read(cell, setting);
      if (value) Object.assign(entry, value);
      else unread.add(field);
      leaveOut(field, value ? leftOut?.(cell) : cell);
    }
    if (!hasKind) leaveOut('kind', cells.kind?.trim());
    if (isTask) leaveOut('duration', cells.duration);
    else leaveOut('due', cells.due);

    // What another program calls private still takes up its time. Our own rows state their level.
    if (entry.security === 'private' && !cells.security && !isTask && entry.start?.type !== 'date')
      entry.markedBusy = !entry.transparent;
    const anchor = anchorOf(entry);
    if (anchor) Object.assign(entry, this.series(row, anchor, unread));
    else leaveOut('repeat', cells.repeat);
    const reminderCell = cells['reminder-date'] || cells['reminder-time'];
    if (reminderCell && readYesNo(cells['reminder-on'] ?? 'yes') !== false) {
      const reminder = anchor && times.reminder(isTask ? (entry.end ?? anchor) : anchor, isTask);
      if (reminder) entry.reminders = [...entry.reminders, reminder];
      else leaveOut('reminder-date', [cells['reminder-date'], cells['reminder-time']].filter(Boolean).join(' '));
    }
    return { entry, isTask, unread };
  }

  /** Which occurrence the row changes, or else how it repeats. */
  private series({ cells, line }: ItemRow, anchor: Moment, unread: Set<Field>): Partial<Entry> | null {
    const notOfSeries = (text: string): string => `${quoted(text)} is not a date of its series`;
    if (cells.occurrence) {
      const occurrence = readOccurrence(cells.occurrence);
      if (occurrence) return occurrence;
      unread.add('occurrence');
      this.slips.mend(line, notOfSeries(cells.occurrence), 'The row became an item of its own');
    } else if (cells.repeat) {
      try {
        return readRepeat(cells.repeat, anchor, (date) => {
          unread.add('repeat');
          this.slips.mend(line, notOfSeries(date), 'That date was left out');
        });
      } catch (error) {
        if (!(error instanceof UnreadableItem)) throw error;
        unread.add('repeat');
        this.slips.mend(line, error.message, 'The row was read without its repeat');
      }
    }
    return null;
  }
}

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
