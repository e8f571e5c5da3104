import { EMPTY_ENTRY, type Entry } from '../../model/item/item.ts';
import { anchorOf } from '../../model/recurrence/timing.ts';
import { remembering } from '../../model/remembering.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import type { DateOrder } from '../../model/time/conventions.ts';
import type { Moment } from '../../model/time/moment.ts';
import { quoted } from '../../model/wording.ts';
import type { ReadOptions } from '../files/source-file.ts';
import { zoneFinder } from '../ical/zones/find-zone.ts';
import { readCellTime, readYesNo } from './cell-values.ts';
import { type Field, Slips } from './fields.ts';
import { PLAIN_COLUMNS } from './plain-columns.ts';
import type { ItemRow } from './row-findings.ts';
import { RowTimes, type TimeSetting } from './row-times.ts';
import { readOccurrence, readRepeat } from './series-cells.ts';

const MOST_REMEMBERED = 50_000;
const KINDS = /^(task|to-?do|appointment|meeting|event)$/;

export interface ReadRow {
  readonly entry: Entry;
  readonly isTask: boolean;
  /** The fields whose cells could not be read. `date` stands for all the cells that say when it is. */
  readonly unread: Set<Field>;
}

/** Reads the rows of one file. A row whose start can be read is kept, and `slips` has what its other cells lost. */
export class RowReader {
  readonly slips: Slips;
  private readonly setting: TimeSetting;

  constructor({ zone, today, strict }: ReadOptions, order: DateOrder | null) {
    this.slips = new Slips(strict);
    // A column repeats the same few dates and times.
    const cellTime = remembering((cell: string) => readCellTime(cell, order), MOST_REMEMBERED);
    this.setting = { zone, today, cellTime, findZone: zoneFinder(new Map()), slips: this.slips };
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
