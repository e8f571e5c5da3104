import { nextDay } from 'date-fns/nextDay';
import { previousDay } from 'date-fns/previousDay';
import {
  addDays,
  addMonths,
  addUnits,
  type CalendarUnit,
  dateParts,
  daysInMonth,
  FIRST_DATE,
  fromUtcDate,
  isoDate,
  isRealDate,
  LAST_DATE,
  MONTH_NAMES,
  type PlainDate,
  plainDate,
  startOfWeek,
  toUtcDate,
  WEEKDAY_NAMES,
  type Weekday,
  weekdayOf,
} from '../time/plain-date.ts';
import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { type WrittenDate, weekdayNamed, writtenDates } from './date-spelling.ts';
import { numberNamed } from './duration.ts';

export interface Today extends Pick<Workspace, 'today' | 'conventions'>, Partial<Pick<Workspace, 'notify'>> {
  /** Whether a day from Monday to Friday is still no business day. */
  readonly isHoliday?: ((date: PlainDate) => boolean) | undefined;
}

/** Words have the form of a date, but name none. The message says why, as a clause. */
export class NoDate extends Error {
  /** The code of the violation. */
  readonly code: string;
  /** The words, once they are known. */
  readonly text: string | null;

  constructor(why: string, code = 'date-invalid', text: string | null = null) {
    super(why);
    this.code = code;
    this.text = text;
  }

  about(text: string): NoDate {
    return new NoDate(this.message, this.code, text);
  }

  get sentence(): string {
    const words = quoted(this.text ?? '');
    return this.code === 'date-ambiguous' ? `${words} ${this.message}.` : `${words} is not a date: ${this.message}.`;
  }
}

/** Where to look for a date that names no year or no week: on from a date, or back from it. */
export interface Search {
  readonly from: PlainDate;
  readonly direction: 1 | -1;
}

const NAMED_DAYS = new Map([
  ...['today', 'now', 'tonight', 'tod'].map((word) => [word, 0] as const),
  ...['tomorrow', 'tom', 'tmr', 'tmrw'].map((word) => [word, 1] as const),
  ['yesterday', -1],
  ['day after tomorrow', 2],
  ['day before yesterday', -2],
]);
const UNIT = 'd|days?|w|wks?|weeks?|fortnights?|m|mos?|months?|y|yrs?|years?';
const OFFSET = new RegExp(`^(in |\\+ ?|- ?)?(\\d{1,7} ?|[a-z]+ )(${UNIT})( ago)?$`);
const STEP: Readonly<Record<string, number>> = { next: 1, this: 0, last: -1, previous: -1 };

const UNITS: Readonly<Record<string, CalendarUnit>> = { w: 'week', f: 'week', m: 'month', y: 'year' };

/** `word` is any spelling of a unit. Its first letter tells which. */
function shifted(date: PlainDate, count: number, word: string): PlainDate {
  return addUnits(date, word.startsWith('f') ? 2 * count : count, UNITS[word.charAt(0)] ?? 'day');
}

/** The nearest such weekday in that direction, counting the date itself. */
export function nearestWeekday(weekday: Weekday, { from, direction }: Search): PlainDate {
  return fromUtcDate((direction > 0 ? nextDay : previousDay)(toUtcDate(addDays(from, -direction)), weekday));
}

/** "Next Friday" is the first after today. Early in the week many mean the one after that, so it is said. */
export function nextWeekdayGuesses(date: PlainDate, today: PlainDate): string[] {
  if (startOfWeek(date, 1) !== startOfWeek(today, 1)) return [];
  const name = WEEKDAY_NAMES[weekdayOf(date)];
  return [`Took "next ${name}" to mean ${isoDate(date)}. The one after is "${name} next week".`];
}

function byOffset(words: string, today: PlainDate): PlainDate | null {
  const [, before = '', amount = '', unit = '', after = ''] = OFFSET.exec(words) ?? [];
  const count = numberNamed(amount.trim());
  if (count === null || (before === '') === (after === '')) return null;
  return shifted(today, before.startsWith('-') || after === ' ago' ? -count : count, unit);
}

function byWeekday(words: string, { today, conventions }: Today, search: Search): PlainDate | null {
  const [, before, name = '', week] =
    /^(?:(next|this|last|previous|coming) )?(\S+)(?: (next|this|last) week)?$/.exec(words) ?? [];
  const step = STEP[before ?? ''] ?? 0;
  if (before && !week && /^(day|week|fortnight|month|year)$/.test(name)) return shifted(today, step, name);
  const weekday = name === 'weekend' ? 6 : weekdayNamed(name, conventions.locale);
  if (weekday === null || (before && week)) return null;
  if (week) {
    const from = startOfWeek(shifted(today, STEP[week] ?? 0, 'week'), conventions.firstDay);
    return nearestWeekday(weekday, { from, direction: 1 });
  }
  return nearestWeekday(weekday, before ? { from: addDays(today, step), direction: step < 0 ? -1 : 1 } : search);
}

/** "tomorrow", "+3d", "2 weeks ago", "last fri". The words are in lower case, one space apart. */
function relativeDate(words: string, workspace: Today, search: Search): PlainDate | null {
  const days = NAMED_DAYS.get(words) ?? (/^[+-]\d{1,7}$/.test(words) ? Number(words) : undefined);
  if (days !== undefined) return addDays(workspace.today, days);
  const [, amount, way, base = ''] = /^(\w+ ?[a-z]+) (from|after|before) (\S+(?: \S+){0,3})$/.exec(words) ?? [];
  const from = way ? relativeDate(base, workspace, search) : null;
  if (from !== null) return byOffset(`${way === 'before' ? '-' : '+'}${amount}`, from);
  return byOffset(words, workspace.today) ?? byWeekday(words, workspace, search);
}

const YEARS = 'years run from 1 to 9999';
/** The longest wait for a 29 February. */
const MONTHS_SEARCHED = 8 * 12;

/** The date, or as a clause why there is none. */
function settle({ year, month, day }: WrittenDate, { from, direction }: Search): PlainDate | string {
  if (year !== null && (year < 1 || year > 9999)) return YEARS;
  if (month !== null && (month < 1 || month > 12)) return `there is no month ${month}`;
  if (day < 1 || (month === null && day > 31)) return `there is no day ${day}`;
  const name = MONTH_NAMES[(month ?? 1) - 1];
  if (year !== null && month !== null) {
    const days = daysInMonth(year, month);
    return day <= days ? plainDate(year, month, day) : `${name} ${year} has ${days} days`;
  }
  if (month !== null && day > daysInMonth(2000, month)) {
    return `${name} has ${month === 2 ? 'at most ' : ''}${daysInMonth(2000, month)} days`;
  }
  for (let step = 0; step <= MONTHS_SEARCHED; step++) {
    const near = dateParts(addMonths(from, step * direction));
    if ((month ?? near.month) !== near.month || !isRealDate(near.year, near.month, day)) continue;
    const date = plainDate(near.year, near.month, day);
    if ((date - from) * direction >= 0) return date;
  }
  return YEARS;
}

const dayAndMonth = ({ day, month }: WrittenDate): string => `${day} ${MONTH_NAMES[(month ?? 1) - 1]}`;

/** What a text spells: a date that is counted from today, or readings of a written one, perhaps after its weekday. */
function spelled(
  text: string,
  workspace: Today,
  search: Search,
): PlainDate | { readings: WrittenDate[]; weekday: Weekday | null } {
  const { conventions } = workspace;
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s,]+/g, ' ');
  const words = plain.trim().replace(/^(on )?(the )?/, '');
  const readings = writtenDates(words, conventions);
  if (readings.length > 0) return { readings, weekday: null };
  const date = relativeDate(words, workspace, search);
  if (date !== null) return date;
  const [, first = '', rest = ''] = /^(\S+) (?:the )?(.+)$/.exec(words) ?? [];
  const weekday = weekdayNamed(first, conventions.locale);
  return { readings: weekday === null ? [] : writtenDates(rest, conventions), weekday };
}

/** The date, if it is one of the years 1 to 9999. Throws `NoDate`. */
export function inRange(date: PlainDate): PlainDate {
  if (date >= FIRST_DATE && date <= LAST_DATE) return date;
  throw new NoDate(YEARS);
}

/** The date of a written one's readings, which must be on `weekday` if that is named. Throws `NoDate`. */
export function dateWritten(
  [reading, other]: readonly WrittenDate[],
  weekday: Weekday | null,
  search: Search,
): PlainDate {
  if (!reading) throw new NoDate('write one as 2027-03-04 or "4 mar"');
  if (other && reading.day > 0 && other.day > 0) {
    const fix = 'Write the month’s name, or set the option date-order';
    throw new NoDate(`could be ${dayAndMonth(reading)} or ${dayAndMonth(other)}. ${fix}`, 'date-ambiguous');
  }
  const date = settle(reading, search);
  if (typeof date === 'string') throw new NoDate(date);
  if (weekday === null || weekday === weekdayOf(date)) return date;
  const parts = dateParts(date);
  throw new NoDate(`${dayAndMonth(parts)} ${parts.year} is a ${WEEKDAY_NAMES[weekdayOf(date)]}`);
}

/**
 * A date in one of the plain spellings, such as 2027-03-04, "4 mar", "next fri" or "+3d"; null for any other words.
 * A view tries these first, since the grammar that reads the rest takes time to load. Throws `NoDate`.
 */
export function plainlySpelled(text: string, workspace: Today, search: Search): PlainDate | null {
  const found = spelled(text, workspace, search);
  if (typeof found === 'number') return inRange(found);
  return found.readings.length === 0 ? null : dateWritten(found.readings, found.weekday, search);
}

/** Reads a date as `readDate` does. */
export type DateReader = (
  text: string,
  workspace: Today,
  report: Report,
  code?: string,
  search?: Search,
) => PlainDate | null;

/** The reader that reports what `find` throws. `advice` says what to write instead of words that it does not know. */
export function dateReader(
  find: typeof plainlySpelled,
  advice: (text: string, workspace: Today) => string | null,
): DateReader {
  return (text, workspace, report, code = 'date-invalid', search = { from: workspace.today, direction: 1 }) => {
    try {
      const date = find(text, workspace, search);
      if (date !== null) return date;
      throw new NoDate(advice(text, workspace) ?? 'write one as 2027-03-04, "4 mar", "fri" or "+3d"');
    } catch (error) {
      if (error instanceof NoDate)
        return report(error.code === 'date-ambiguous' ? error.code : code, error.about(text).sentence);
      throw error;
    }
  };
}

export const readPlainDate: DateReader = dateReader(plainlySpelled, () => null);
