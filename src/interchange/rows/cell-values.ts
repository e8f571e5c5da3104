import { weekdayNamed, writtenDates } from '../../model/input/date-spelling.ts';
import { parseMinutes } from '../../model/input/duration.ts';
import { readTime } from '../../model/input/time.ts';
import { foldText } from '../../model/item/search-text.ts';
import type { DateOrder } from '../../model/time/conventions.ts';
import {
  addDays,
  dateParts,
  isRealDate,
  MONTH_NAMES,
  type PlainDate,
  plainDate,
  type Weekday,
  weekdayOf,
} from '../../model/time/plain-date.ts';
import { DAY, dateOf, HOUR, MINUTE, type TimeOfDay, timeOf, type WallTime } from '../../model/time/wall-time.ts';
import { quoted } from '../../model/wording.ts';
import { RefusedFile } from '../limits.ts';
import type { Cells } from './fields.ts';

const YES = new Set('true yes y x 1 on ✓ wahr ja ein vrai oui actif verdadero si activado'.split(' '));
const NO = new Set(' false no n 0 off - falsch nein aus faux non inactif falso desactivado'.split(' '));

/** Null if the cell is neither. An empty one is no. */
export function readYesNo(cell: string): boolean | null {
  const word = foldText(cell.trim());
  return YES.has(word) ? true : NO.has(word) ? false : null;
}

/** A date that is written without its year, such as 6-Mar. */
interface YearlessDate {
  readonly month: number;
  readonly day: number;
  readonly weekday?: Weekday;
}

/** What a cell says of a time. */
export interface CellTime {
  readonly date?: PlainDate;
  readonly yearless?: YearlessDate;
  readonly time?: TimeOfDay;
  /** In seconds east of UTC. */
  readonly offset?: number;
  /** The words after the time, which should name a zone. */
  readonly zone?: string;
  /** The end of a span such as 9:00-10:30. */
  readonly until?: TimeOfDay;
  /** The time was read from a number such as 0.25, which could be a part of a day or 0:25. */
  readonly isRough?: boolean;
}

const LONGEST_CELL = 100;
/** A span that runs past midnight and is longer than this is more likely a slip than a night shift. */
export const LONGEST_NIGHT = 13 * HOUR;
const LEAP_YEAR = 2000;
/** Dates fall on the same weekdays again after so many years. */
const YEARS_SEARCHED = 28;
const SPREADSHEET_EPOCH = plainDate(1899, 12, 30);
const CLOCK = String.raw`\d\d?(?:[:h]\d\d(?::\d\d)?|\.\d\d(?![./\d])|(?= ?[ap]\.? ?m\b))(?: ?[ap]\.? ?m\b\.?)?`;
const WITH_TIME = new RegExp(
  String.raw`^(?:(?<date>.+?)(?:(?<=\d)t| (?:at |um |a )?))??(?<time>${CLOCK})(?:[.,]\d+)?(?: ?(?<offset>z|(?:utc|gmt)|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?))?$`,
);
/** The words after a time of day, bare or in brackets. */
const WITH_ZONE =
  /^(.*?(?:\d|\d ?[ap]\.? ?m\.?|\dz|noon|midnight|uhr))(?: ?[([]([^()[\]]+)[)\]]| (?![ap]\.? ?m\b|uhr\b)(\p{L}[\p{L}_/. -]*))$/iu;

let foreignMonths: Map<string, string> | undefined;

function inEnglish(word: string): string {
  foreignMonths ??= new Map([
    ['mrz', 'march'],
    ...['de', 'fr', 'es'].flatMap((locale) =>
      (['long', 'short'] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' });
        return MONTH_NAMES.map((name, index): [string, string] => [
          foldText(format.format(Date.UTC(2021, index, 15))).replace('.', ''),
          name.toLowerCase(),
        ]);
      }),
    ),
  ]);
  return foreignMonths.get(word) ?? word;
}

function writtenDay(words: string, dateOrder: DateOrder | null): CellTime | null {
  const ordered =
    dateOrder === null || dateOrder === 'dmy' ? words : words.replace(/^(\d\d?)\. ?(\d\d?)\. ?(?=\d)/, '$1/$2/');
  const conventions = { locale: null, twelveHours: false, firstDay: 1, dateOrder } as const;
  const [one, other] = writtenDates(ordered.replace(/\p{L}{3,}/gu, inEnglish), conventions);
  if (!one || other || one.month === null) return null;
  const { year, month, day } = one;
  if (!isRealDate(year ?? LEAP_YEAR, month, day)) return null;
  return year === null ? { yearless: { month, day } } : { date: plainDate(year, month, day) };
}

/** A date, perhaps after its weekday. */
function readDay(words: string, order: DateOrder | null): CellTime | null {
  const plain = words.replace(/^(\d{4})年 ?(\d\d?)月 ?(\d\d?)日$/, '$1-$2-$3');
  const [, first = '', rest = ''] = /^(\p{L}+)\.? (.+)$/u.exec(plain) ?? [];
  const [bare, after] = [writtenDay(plain, order), writtenDay(rest, order)];
  if (bare || !after?.yearless) return bare ?? after;
  const weekday = weekdayNamed(first);
  return weekday === null ? after : { yearless: { ...after.yearless, weekday } };
}

/**
 * The first such date from `from` on, or with -1 the last one up to it. A weekday picks the year before or after
 * instead, if only that year has the date on it.
 */
export function dateNear({ month, day, weekday }: YearlessDate, from: PlainDate, direction: 1 | -1): PlainDate | null {
  const inYear = (year: number): PlainDate[] => (isRealDate(year, month, day) ? [plainDate(year, month, day)] : []);
  const years = Array.from({ length: YEARS_SEARCHED }, (_, step) => dateParts(from).year + step * direction);
  const nearest = years.flatMap(inYear).find((date) => (date - from) * direction >= 0);
  if (nearest === undefined) return null;
  const { year } = dateParts(nearest);
  return [year, year - 1, year + 1].flatMap(inYear).find((date) => weekdayOf(date) === weekday) ?? nearest;
}

function readClock(words: string): TimeOfDay | null {
  return /^24[:.h]00(:00)?$/.test(words) ? (DAY as TimeOfDay) : readTime(words, () => null);
}

function offsetOf(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d?):?(\d\d)?$/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

/** 9:00-10:30, or 2-3pm, whose start is in the afternoon as well. */
function readSpan(words: string): CellTime | null {
  const [, first = '', last = '', half = ''] = /^(.+?) ?(?:[-–]|to) ?(.+?)( ?[ap]\.? ?m\.?)?$/.exec(words) ?? [];
  const [plain, alike, until] = [readClock(first), readClock(first + half), readClock(last + half)];
  if (plain === null || until === null || !/[:.hm]/.test(words)) return null;
  return { time: alike !== null && alike <= until ? alike : plain, until };
}

const partOfDay = (days: number): TimeOfDay => (Math.round(((days % 1) * DAY) / MINUTE) * MINUTE) as TimeOfDay;

/** A spreadsheet that loses a cell's format shows days since its epoch, and a database may give seconds since 1970. */
function readNumber(cell: string): CellTime | null {
  const digits = cell.trim().replace(',', '.');
  const number = Number(digits);
  if (/^[2-6]\d{4}(\.\d+)?$/.test(digits)) {
    const time = partOfDay(number);
    return { date: addDays(SPREADSHEET_EPOCH, Math.floor(number)), ...(time > 0 ? { time } : {}) };
  }
  if (/^1\d{9}(\d{3})?$/.test(digits)) {
    const wall = Number(digits.slice(0, 10)) as WallTime;
    return { date: dateOf(wall), time: timeOf(wall), offset: 0 };
  }
  // 0.30 and 0.45 are on the clock, and 1.041666667 is 1:00 after midnight.
  if (/^0?\.(25|[6-9]\d)$/.test(digits)) return { time: partOfDay(number), isRough: digits !== '0.75' };
  return /^(0?\.\d|[01]?\.\d{3,}|\d\.\d+e-0?[1-4])$/i.test(digits) ? { time: partOfDay(number) } : null;
}

function readWords(cell: string, order: DateOrder | null): CellTime | null {
  const words = foldText(cell)
    .replace(/,(?!\d{3,}$)|,(?=\d{4}$)| ?uhr\b/g, ' ')
    .replace(/\s+/g, ' ')
    .replace('−', '-')
    .trim()
    .replace(/^(\d{8}t\d\d)(\d\d)(\d\d)?/, (_, head, minutes, seconds = '00') => `${head}:${minutes}:${seconds}`);
  if (words === '') return {};
  const whole = readDay(words, order);
  if (whole?.date !== undefined) return whole;
  const parts = WITH_TIME.exec(words)?.groups;
  const day = parts?.date === undefined ? {} : readDay(parts.date, order);
  const time = day && readClock(parts?.time ?? words);
  const timed = time === null ? null : { ...day, time, ...(parts?.offset ? { offset: offsetOf(parts.offset) } : {}) };
  // A date and 09:00-05:00 is a time with its offset, as is 14:30 -05:00. But 09:00-10:00 alone is a span.
  const span = timed && (parts?.date !== undefined || / -\d/.test(words)) ? null : readSpan(words);
  const isTooLong =
    span?.time !== undefined &&
    span.until !== undefined &&
    (span.until - span.time + DAY) % DAY > LONGEST_NIGHT &&
    span.until < span.time;
  return (isTooLong ? (timed ?? span) : (span ?? timed)) ?? whole ?? readDayAndSpan(words, order);
}

/** 4 March 2027 2-3pm. */
function readDayAndSpan(words: string, order: DateOrder | null): CellTime | null {
  const [, date = '', rest = ''] =
    /^(.+?) (?:at |from )?(\d\d?(?:[:.h]\d\d)?(?: ?[ap]m)? ?(?:[-–]|to).+)$/.exec(words) ?? [];
  const [day, span] = [readDay(date, order), readSpan(rest)];
  return day && span && { ...day, ...span };
}

/** A date, a time of day or both, in the spellings that people and spreadsheets use. Null if it is none of them. */
export function readCellTime(cell: string, order: DateOrder | null): CellTime | null {
  if (cell.length > LONGEST_CELL) return null;
  const plain = readNumber(cell) ?? readWords(cell, order);
  if (plain) return plain;
  // The `date` command puts the year last: Thu Mar 4 14:30:00 EST 2027.
  const text = cell
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^(.+) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/, '$1 $3 $2');
  const [, head = text, bracketed, zone = bracketed] = WITH_ZONE.exec(text) ?? [];
  const read = readWords(head, order);
  if (read?.time === undefined || !/[:.hm]|noon/i.test(head)) return null;
  if (zone === undefined) return read;
  return /^(utc|gmt)? ?[+-]\d\d?(:?\d\d)?$/i.test(zone) ? { offset: offsetOf(zone), ...read } : { ...read, zone };
}

/** 90m, 1:30, 1:30:00, or a spreadsheet's 0.0625 of a day, in minutes. Null if it is none of them. */
export function readCellMinutes(cell: string): number | null {
  if (cell.length > LONGEST_CELL) return null;
  if (/^\d[.,]\d{3,}$/.test(cell)) return Math.round((Number(cell.replace(',', '.')) * DAY) / MINUTE);
  return parseMinutes(cell.replace(/^(\d+:\d\d):00$/, '$1').replace(/^(\d+)[.,]0+$/, '$1'));
}

const DATED = ['date', 'time', 'end-date', 'end-time', 'due', 'reminder-date', 'completed'] as const;
const IN_DIGITS = /^[\p{L}.,\s]{0,20}(\d\d?)([-/.]) ?(\d\d?)\2 ?\d\d/u;
/** In the cell of a time, 9-5 would be a span. */
const WITHOUT_YEAR = /^[\p{L}.,\s]{0,20}(\d\d?)([-/])(\d\d?)(?: (?![ap]m)|$)/iu;

interface Witness {
  /** "03/04/2027" on line 2 */
  readonly where: string;
  readonly numbers: readonly [number, number];
}

/** Gathers what a file's dates say of the order of day and month. */
export class OrderEvidence {
  private readonly first: Partial<Record<'dmy' | 'mdy' | 'dotted' | 'open', Witness>> = {};

  see(cells: Cells, line: number): void {
    for (const field of DATED) {
      const cell = cells[field];
      const match = cell && (IN_DIGITS.exec(cell) ?? (field.endsWith('time') ? null : WITHOUT_YEAR.exec(cell)));
      if (!match) continue;
      const [a, b] = [Number(match[1]), Number(match[3])];
      if (a === b || Math.min(a, b) < 1 || Math.min(a, b) > 12 || Math.max(a, b) > 31) continue;
      const kind = a > 12 ? 'dmy' : b > 12 ? 'mdy' : match[2] === '.' ? 'dotted' : 'open';
      this.first[kind] ??= { where: `${quoted(cell)} on line ${line}`, numbers: [a, b] };
    }
  }

  /** The order that the dates prove, else the usual one; null if none is needed. Throws `RefusedFile` rather than guess. */
  settle(usual: DateOrder | null, notify: (notice: string) => void): DateOrder | null {
    const { dmy, mdy, dotted, open } = this.first;
    const refuse = (why: string): RefusedFile =>
      new RefusedFile('date-ambiguous', `${why}. Give --date-order dmy or --date-order mdy`, 'date-order');
    if (dmy && mdy && (open || dotted)) throw refuse(`${dmy.where} has the day first, but ${mdy.where} the month`);
    if (dmy || mdy) return dmy && mdy ? null : dmy ? 'dmy' : 'mdy';
    if (!open) return null;
    const [a, b] = open.numbers;
    const doubt = `${open.where} could be ${a} ${MONTH_NAMES[b - 1]} or ${b} ${MONTH_NAMES[a - 1]}`;
    if (usual === null || usual === 'ymd') throw refuse(`${doubt}, and no other date settles it`);
    notify(`${doubt}: the dates were read as ${usual}, as your option date-order says.`);
    return usual;
  }
}
