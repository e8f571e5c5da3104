import { parseMinutes } from '../../model/input/duration.ts';
import { EMPTY_ENTRY, type Entry, type Reminder } from '../../model/item/item.ts';
import type { DateOrder } from '../../model/options/conventions.ts';
import { lasting, type Times } from '../../model/recurrence/entry-times.ts';
import { anchorOf } from '../../model/recurrence/timing.ts';
import { remembering } from '../../model/remembering.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import { dateMoment, type Moment, momentAt, pointOf, zonedMoment } from '../../model/time/moment.ts';
import { addDays, FIRST_DATE, LAST_DATE, type PlainDate } from '../../model/time/plain-date.ts';
import { DAY, dateOf, HOUR, MINUTE, timeOf, wallTime } from '../../model/time/wall-time.ts';
import type { Instant, Zone } from '../../model/time/zone.ts';
import { quoted } from '../../model/wording.ts';
import { zoneFinder } from '../ical/zones/find-zone.ts';
import { type CellTime, readCellTime, readYesNo } from './cell-values.ts';
import type { Cells, Field } from './fields.ts';
import { PLAIN_COLUMNS } from './plain-columns.ts';
import { readOccurrence, readRepeat } from './series-cells.ts';
import { FLOATING } from './write-row.ts';

const MOST_REMEMBERED = 50_000;
const LONGEST_DAYS = 36_600;

function refuse(clause: string): never {
  throw new UnreadableItem(clause);
}

/** Reads the rows of one file. */
export class RowReader {
  /** The first value of each field that meant nothing, and was left out. */
  readonly strange = new Map<Field, { cell: string; line: number }>();
  private readonly zone: Zone;
  private readonly order: DateOrder | null;
  private readonly findZone = zoneFinder(new Map());
  /** A column repeats the same few dates and times. */
  private readonly cellTime = remembering((cell: string) => readCellTime(cell, this.order), MOST_REMEMBERED);

  constructor(zone: Zone, order: DateOrder | null) {
    this.zone = zone;
    this.order = order;
  }

  /** Throws `UnreadableItem`. */
  read(cells: Cells, line: number): { entry: Entry; isTask: boolean } {
    const kind = cells.kind?.trim().toLowerCase();
    const isTask = kind ? /^(task|to-?do)$/.test(kind) : !!cells.due || (cells.due !== undefined && !cells.date);
    const setting = { isTask, zone: this.zone, time: (cell: string) => this.cellTime(cell) };
    const entry = { ...EMPTY_ENTRY, ...(isTask ? this.taskTimes(cells) : this.eventTimes(cells)) };
    for (const { field, read, leftOut } of PLAIN_COLUMNS) {
      const cell = cells[field];
      // "Private" is the coarse form of a level that the row may have stated exactly.
      if (!cell || (field === 'private' && entry.security !== 'public')) continue;
      const value = read(cell, setting);
      if (value) Object.assign(entry, value);
      const lost = value ? leftOut?.(cell) : cell;
      if (lost && !this.strange.has(field)) this.strange.set(field, { cell: lost, line });
    }
    const anchor = anchorOf(entry);
    if (cells.occurrence) Object.assign(entry, readOccurrence(cells.occurrence));
    else if (cells.repeat && anchor) Object.assign(entry, readRepeat(cells.repeat, anchor));
    if (anchor && cells['reminder-date'] && readYesNo(cells['reminder-on'] ?? 'yes'))
      entry.reminders = [this.reminder(cells, isTask ? (entry.end ?? anchor) : anchor, isTask)];
    return { entry, isTask };
  }

  /** What a date's cell and a time's say together. Either may hold both. */
  private when(date = '', time = ''): CellTime {
    const first = this.cellTime(date) ?? refuse(`${quoted(date)} is not a date, such as 2027-03-04`);
    const second = /^(all[ -]day|-)$/i.test(time) ? {} : this.cellTime(time);
    if (!second) refuse(`${quoted(time)} is not a time, such as 14:30`);
    // A spreadsheet may put a date of its own before a time.
    return { ...first, ...second, ...(first.date === undefined ? {} : { date: first.date }) };
  }

  private moment(date: PlainDate, { time, offset }: CellTime, cells: Cells): Moment {
    if (time === undefined) return dateMoment(date);
    const name = cells.zone?.trim();
    const wall = wallTime(date, time);
    const isFloating = name?.toLowerCase() === FLOATING;
    const zone =
      !name || isFloating ? this.zone : (this.findZone(name) ?? refuse(`${quoted(name)} is not a time zone`));
    const stated = offset === undefined ? zonedMoment(wall, zone) : momentAt((wall - offset) as Instant, zone);
    const isExact = offset === undefined || pointOf(stated).seconds === wall - offset;
    const moment = isExact ? stated : momentAt((wall - offset) as Instant);
    if (dateOf(moment.wall) < FIRST_DATE || dateOf(moment.wall) > LAST_DATE)
      refuse('it is outside the years 1 to 9999');
    return isFloating ? { type: 'floating', wall } : moment;
  }

  private isAllDay({ 'all-day': cell = '' }: Cells): boolean {
    return readYesNo(cell) ?? refuse(`${quoted(cell)} does not say whether it lasts all day: write True or False`);
  }

  private eventTimes(cells: Cells): Times {
    const from = this.when(cells.date, cells.time);
    const to = this.when(cells['end-date'], cells['end-time']);
    const first =
      from.date ?? refuse(cells.date ? `${quoted(cells.date)} is not a date with its year` : 'it has no date');
    const lengthText = cells.duration?.trim() ?? '';
    const minutes = lengthText.length > 40 ? null : parseMinutes(lengthText);
    if (lengthText && (minutes ?? Number.POSITIVE_INFINITY) * MINUTE > LONGEST_DAYS * DAY)
      refuse(`${quoted(lengthText)} is not a duration, such as 90m`);
    const last = to.date ?? first;
    if (last < first) refuse('it ends before it starts');
    if (this.isAllDay(cells) || from.time === undefined) {
      // Outlook ends a whole day at the midnight after it. Without a time, the end date is the last day.
      const stated = to.time === 0 && last > first ? last - first : last - first + 1;
      const days = to.date === undefined && minutes ? Math.ceil((minutes * MINUTE) / DAY) : stated;
      return lasting(dateMoment(first), { days, seconds: 0 }, EMPTY_ENTRY);
    }
    const start = this.moment(first, from, cells);
    const time = to.time ?? from.until ?? (last > first ? from.time : undefined);
    if (time === undefined)
      return lasting(start, { days: 0, seconds: Math.round((minutes ?? 60) * MINUTE) }, EMPTY_ENTRY);
    const isOvernight = to.date === undefined && time < from.time;
    const offset = to.offset ?? from.offset;
    const end = this.moment(
      addDays(last, Number(isOvernight)),
      { time, ...(offset === undefined ? {} : { offset }) },
      cells,
    );
    const seconds = pointOf(end).seconds - pointOf(start).seconds;
    if (seconds < 0 || (isOvernight && seconds > 13 * HOUR)) refuse('it ends before it starts');
    return lasting(start, { days: 0, seconds }, EMPTY_ENTRY);
  }

  /** A task's only date is when it is due. */
  private taskTimes(cells: Cells): Times {
    const moment = (date: string | undefined, time: string | undefined): Moment | null => {
      const when = this.when(date, time);
      if (when.date === undefined) return date ? refuse(`${quoted(date)} is not a date with its year`) : null;
      return this.moment(when.date, this.isAllDay(cells) ? {} : when, cells);
    };
    const start = moment(cells.date, cells.time);
    const end = cells.due
      ? moment(cells.due, start ? undefined : cells.time)
      : moment(cells['end-date'], cells['end-time']);
    return { start: end || cells.repeat ? start : null, end: end ?? start, duration: null };
  }

  /** Outlook says when a reminder comes, not how long before. A day alone means that day at the item's time. */
  private reminder(cells: Cells, of: Moment, isTask: boolean): Reminder {
    const { date = dateOf(of.wall), time = timeOf(of.wall) } = this.when(
      cells['reminder-date'],
      cells['reminder-time'],
    );
    const offset = { days: 0, seconds: wallTime(date, time) - of.wall };
    return { kind: 'screen', trigger: { from: isTask ? 'end' : 'start', offset }, recipient: null };
  }
}
