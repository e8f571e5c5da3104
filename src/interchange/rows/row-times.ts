import { abbreviatedZone } from '../../model/input/zone.ts';
import { EMPTY_ENTRY, type Reminder } from '../../model/item/item.ts';
import { lasting, type Times } from '../../model/recurrence/timing.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import { dateMoment, type Moment, momentAt, pointOf, zonedMoment } from '../../model/time/moment.ts';
import {
  addDays,
  dateParts,
  FIRST_DATE,
  isoDate,
  LAST_DATE,
  type PlainDate,
  plainDate,
} from '../../model/time/plain-date.ts';
import { clockWords, DAY, dateOf, HOUR, MINUTE, timeOf, type WallTime, wallTime } from '../../model/time/wall-time.ts';
import type { Instant, Zone } from '../../model/time/zone.ts';
import { quoted } from '../../model/wording.ts';
import type { FindZone } from '../ical/syntax/time-values.ts';
import { type CellTime, dateNear, LONGEST_NIGHT, readCellMinutes, readYesNo } from './cell-values.ts';
import type { Cells, Slips } from './fields.ts';
import { FLOATING } from './write-row.ts';

const LONGEST_DAYS = 36_600;
/** A date without a year that is further back in this year than so many days is taken for next year's. */
const RECENT_DAYS = 92;
const NO_TIME = /^(all[ -]day|-)$/i;
const END_LEFT_OUT = 'Its end was left out';

/** What all the rows of a file are read with. */
export interface TimeSetting {
  readonly zone: Zone;
  readonly today: PlainDate;
  readonly twelveHours: boolean;
  readonly slips: Slips;
  readonly findZone: FindZone;
  cellTime(cell: string): CellTime | null;
}

function refuse(clause: string): never {
  throw new UnreadableItem(clause);
}

const notADate = (cell: string): string => `${quoted(cell)} is not a date, such as 2027-03-04`;
const isInRange = ({ wall }: Moment): boolean => dateOf(wall) >= FIRST_DATE && dateOf(wall) <= LAST_DATE;

/** Reads the cells of one row that say when it is. Throws `UnreadableItem` only if it has no readable start. */
export class RowTimes {
  /** Whether one of the cells could not be read, so that the times are not all that the row meant. */
  hasSlip = false;
  private readonly setting: TimeSetting;
  private readonly cells: Cells;
  private readonly line: number;

  constructor(setting: TimeSetting, cells: Cells, line: number) {
    this.setting = setting;
    this.cells = cells;
    this.line = line;
  }

  ofEvent(): Times {
    const { cells } = this;
    const from = this.when(cells.date, cells.time, refuse, 'The row was read without that time');
    const endsOn = this.setting.cellTime(cells['end-date'] ?? '')?.date;
    const first =
      this.dayOf(from, cells.date, endsOn, -1) ?? refuse(cells.date ? notADate(cells.date) : 'it has no date');
    const to = this.when(cells['end-date'], cells['end-time'], (fault) => this.mend(fault, END_LEFT_OUT), END_LEFT_OUT);
    const statedLast = this.dayOf(to, cells['end-date'], first, 1);
    const isBackwards = statedLast !== null && statedLast < first;
    if (isBackwards) this.mend('it ends before it starts', 'Its end date was left out');
    const last = isBackwards ? null : statedLast;
    const minutes = this.minutes();
    const isAllDay = this.isAllDay();
    if (isAllDay || from.time === undefined) {
      if (!isAllDay && to.time && !this.hasSlip)
        this.guess('it has an end time but no start time', 'It was read as a whole day');
      // Outlook ends a whole day at the midnight after it. Without a time, the end date is the last day.
      const stated = last === null ? null : to.time === 0 && last > first ? last - first : last - first + 1;
      const days = stated ?? (minutes ? Math.ceil((minutes * MINUTE) / DAY) : 1);
      return lasting(dateMoment(first), { days: Math.min(days, LAST_DATE - first + 1), seconds: 0 }, EMPTY_ENTRY);
    }
    // In "9:00" and "10:00 EST", the zone is of both.
    const place = ({ offset, zone }: CellTime): CellTime | null =>
      (offset ?? zone) === undefined ? null : { offset, zone };
    const start = this.moment(first, { ...from, ...(place(from) ?? place(to)) });
    if (!isInRange(start)) refuse('it is outside the years 1 to 9999');
    const time = to.time ?? from.until ?? (last !== null && last > first ? from.time : undefined);
    const usual = Math.round((minutes ?? HOUR / MINUTE) * MINUTE);
    if (time === undefined) return lasting(start, { days: 0, seconds: usual }, EMPTY_ENTRY);
    const endOn = (day: PlainDate): Moment => this.moment(day, { time, ...(place(to) ?? place(from)) });
    const sameDay = endOn(last ?? first);
    const isOvernight = last === null && pointOf(sameDay).seconds < pointOf(start).seconds;
    const end = isOvernight ? endOn(addDays(first, 1)) : sameDay;
    const seconds = pointOf(end).seconds - pointOf(start).seconds;
    const isSound = seconds >= 0 && !(isOvernight && seconds > LONGEST_NIGHT) && isInRange(end);
    if (!isSound) this.mend(isInRange(end) ? 'it ends before it starts' : 'it ends after the year 9999', END_LEFT_OUT);
    else if (minutes !== null && Math.abs(seconds - usual) >= MINUTE)
      this.guess(`its duration ${quoted(cells.duration ?? '')} does not fit its end`, 'The end was taken');
    return lasting(start, { days: 0, seconds: isSound ? seconds : usual }, EMPTY_ENTRY);
  }

  /** A task's only date is when it is due. It needs none, so it outlives one that cannot be read. */
  ofTask(): Times {
    const { cells } = this;
    const remedy = 'The task was read without that';
    const moment = (date: string | undefined, time: string | undefined): Moment | null => {
      const when = this.when(date, time, (fault) => this.mend(fault, remedy), remedy);
      const day = this.dayOf(when, date);
      const read = day === null ? null : this.moment(day, this.isAllDay() ? {} : when);
      if (read && isInRange(read)) return read;
      if (date && !this.hasSlip) this.mend(notADate(date), remedy);
      return null;
    };
    const start = moment(cells.date, cells.time);
    const end = cells.due
      ? moment(cells.due, start ? cells['end-time'] : (cells.time ?? cells['end-time']))
      : moment(cells['end-date'], cells['end-time']);
    return { start: end || cells.repeat ? start : null, end: end ?? start, duration: null };
  }

  /** Outlook says when a reminder comes, not how long before. A day alone means that day at the item's time. */
  reminder(of: Moment, isTask: boolean): Reminder | null {
    const { cellTime } = this.setting;
    const [day, clock] = [cellTime(this.cells['reminder-date'] ?? ''), cellTime(this.cells['reminder-time'] ?? '')];
    if (!day || !clock) return null;
    const date = this.dayOf(day, this.cells['reminder-date'], dateOf(of.wall), -1) ?? dateOf(of.wall);
    const offset = { days: 0, seconds: wallTime(date, clock.time ?? day.time ?? timeOf(of.wall)) - of.wall };
    return { kind: 'screen', trigger: { from: isTask ? 'end' : 'start', offset }, recipient: null };
  }

  private mend(fault: string, remedy: string): void {
    this.hasSlip = true;
    this.setting.slips.mend(this.line, fault, remedy);
  }

  private guess(doubt: string, reading: string, kind = reading): void {
    this.setting.slips.note(kind, this.line, `Line ${this.line}: ${doubt}. ${reading}.`);
  }

  /** What a date's cell and a time's say together. Either may hold both. */
  private when(date = '', time = '', badDate: (fault: string) => void, withoutTime: string): CellTime {
    const notATime = (text: string): void => this.mend(`${quoted(text)} is not a time, such as 14:30`, withoutTime);
    let first = this.setting.cellTime(date);
    if (!first) {
      const [day, rest] = this.leadingDate(date);
      if (day) notATime(rest);
      else badDate(notADate(date));
      first = day ?? {};
    }
    let second = NO_TIME.test(time.trim()) ? {} : this.setting.cellTime(time);
    const isDated = first.date !== undefined || first.yearless !== undefined;
    // A spreadsheet may put a date of its own before a time.
    if (!second || (second.time === undefined && (second.yearless || (isDated && second.date !== undefined)))) {
      notATime(time);
      second = {};
    }
    const when = { ...first, ...second, ...(isDated ? { date: first.date, yearless: first.yearless } : {}) };
    if (when.isRough && when.time !== undefined)
      this.guess(
        `${quoted(time || date)} looks like a part of a day`,
        `It was read as ${clockWords(when.time, this.setting)}`,
        'part',
      );
    return when;
  }

  /** The date with its year that a cell such as "2027-03-04 25:00" begins with, and the rest of the cell. */
  private leadingDate(cell: string): [CellTime | null, string] {
    const cuts = Array.from(cell.slice(0, 60).matchAll(/\s+|(?<=\d)T(?=\d)/g)).reverse();
    for (const { index, 0: gap } of cuts) {
      const read = this.setting.cellTime(cell.slice(0, index));
      if (read?.date !== undefined && read.time === undefined) return [read, cell.slice(index + gap.length)];
    }
    return [null, ''];
  }

  /** A date without a year is the nearest on one side of the row's `other` date, or else is placed by today. */
  private dayOf({ date, yearless }: CellTime, cell = '', other?: PlainDate, side: 1 | -1 = 1): PlainDate | null {
    if (!yearless) return date ?? null;
    const { today } = this.setting;
    const recent = Math.max(plainDate(dateParts(today).year, 1, 1), addDays(today, -RECENT_DAYS)) as PlainDate;
    const day = other === undefined ? dateNear(yearless, recent, 1) : dateNear(yearless, other, side);
    if (day !== null)
      this.guess(`${quoted(cell)} has no year`, `It was read as ${isoDate(day)}`, `year ${dateParts(day).year}`);
    return day;
  }

  private minutes(): number | null {
    const cell = this.cells.duration?.trim();
    const minutes = cell ? readCellMinutes(cell) : null;
    if (!cell || (minutes !== null && minutes * MINUTE <= LONGEST_DAYS * DAY)) return minutes;
    this.mend(`${quoted(cell)} is not a duration, such as 90m`, 'Its duration was left out');
    return null;
  }

  private isAllDay(): boolean {
    const cell = this.cells['all-day'] ?? '';
    const said = readYesNo(cell);
    if (said === null)
      this.mend(`${quoted(cell)} does not say whether it lasts all day: write True or False`, 'Its times decided');
    return said ?? false;
  }

  /** The zone of this name, and the offset that an abbreviation adds to it. */
  private zoneNamed(name: string, wall: WallTime): { zone: Zone; offset?: number } | null {
    const plain = name.replace(/^(?=[+-]\d)/, 'UTC');
    const place = plain.replace(/ time$/i, '');
    const short = abbreviatedZone(place, wall, this.setting.zone);
    if (short?.doubt)
      this.guess(`${quoted(name)} ${short.doubt}`, `It was read as the time in ${short.zone.id}`, name + short.zone.id);
    const zone = short ? null : (this.setting.findZone(plain) ?? this.setting.findZone(place));
    return short ?? (zone && { zone });
  }

  private moment(date: PlainDate, when: CellTime): Moment {
    if (when.time === undefined) return dateMoment(date);
    const wall = wallTime(date, when.time);
    const name = when.zone ?? this.cells.zone?.trim();
    if (name?.toLowerCase() === FLOATING) return { type: 'floating', wall };
    const named = name ? this.zoneNamed(name, wall) : null;
    // Beside an offset, a name that we do not know changes nothing.
    if (name && !named && when.offset === undefined)
      this.mend(`${quoted(name)} is not a time zone`, `The time was read as one in ${this.setting.zone.id}`);
    const [zone, offset] = [named?.zone ?? this.setting.zone, when.offset ?? named?.offset];
    if (offset === undefined) return zonedMoment(wall, zone);
    const instant = (wall - offset) as Instant;
    const stated = momentAt(instant, zone);
    // A wall clock cannot name the second pass of an hour that a clock change repeats.
    return pointOf(stated).seconds === instant ? stated : momentAt(instant);
  }
}
