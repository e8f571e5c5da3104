import { UTCDateMini } from '@date-fns/utc/date/mini';
import { addMonths as monthsLater } from 'date-fns/addMonths';
import { millisecondsInDay } from 'date-fns/constants';
import { lastDayOfMonth } from 'date-fns/lastDayOfMonth';
import { lastDayOfYear } from 'date-fns/lastDayOfYear';
import { startOfMonth } from 'date-fns/startOfMonth';
import { startOfWeek as firstOfWeek } from 'date-fns/startOfWeek';
import { startOfYear } from 'date-fns/startOfYear';
import { remembering } from '../remembering.ts';

/** A day of the proleptic Gregorian calendar, in no zone: days since 1970-01-01. */
export type PlainDate = number & { readonly unit: 'PlainDate' };

/** 0 is Sunday. */
export type Weekday = 0 | 1 | 2 | 3 | 4 | 5 | 6;

export interface DateParts {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

/** Both ends are included. */
export interface DateRange {
  readonly from: PlainDate;
  readonly to: PlainDate;
}

export type CalendarUnit = 'day' | 'week' | 'month' | 'year';

export const WEEKDAY_NAMES = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'] as const;
// biome-ignore format: a table
export const MONTH_NAMES = [
  'January', 'February', 'March', 'April', 'May', 'June',
  'July', 'August', 'September', 'October', 'November', 'December',
] as const;

/**
 * The date as date-fns takes it. An ordinary `Date` would bring in the machine's zone, and in Samoa's there is no
 * 30 December 2011. The package's full `UTCDate` would start `Intl`.
 */
export function toUtcDate(date: PlainDate): Date {
  return new UTCDateMini(date * millisecondsInDay);
}

/** The date that date-fns gave for a `toUtcDate`. Beyond the reach of `Date` it is NaN, which lies in no range. */
export function fromUtcDate(date: Date): PlainDate {
  return Math.floor(date.getTime() / millisecondsInDay) as PlainDate;
}

// Reading a file or expanding a series takes apart every date that it meets, and date-fns is too slow for that.
// So `plainDate`, `dateParts`, `daysInMonth` and `weekdayOf` count in whole numbers.

const DAYS_IN_400_YEARS = 146_097;
/** From 0000-03-01. Counting years from March puts the leap day last. */
const DAYS_TO_1970 = 719_468;

/** The month must be 1 to 12. A day past the month's end runs on into the next. */
export function plainDate(year: number, month: number, day: number): PlainDate {
  const y = month > 2 ? year : year - 1;
  const leapDays = Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return (365 * y + leapDays + dayOfYear - DAYS_TO_1970) as PlainDate;
}

export function dateParts(date: PlainDate): DateParts {
  let year = Math.floor(((date + DAYS_TO_1970) * 400) / DAYS_IN_400_YEARS) + 1;
  while (plainDate(year, 3, 1) > date) year--;
  const dayOfYear = date - plainDate(year, 3, 1);
  const fromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * fromMarch + 2) / 5) + 1;
  return fromMarch < 10 ? { year, month: fromMarch + 3, day } : { year: year + 1, month: fromMarch - 9, day };
}

export const FIRST_DATE: PlainDate = plainDate(1, 1, 1);
export const LAST_DATE: PlainDate = plainDate(9999, 12, 31);

export function daysInMonth(year: number, month: number): number {
  return month === 12 ? 31 : plainDate(year, month + 1, 1) - plainDate(year, month, 1);
}

/** Whether this is a date of the years 1 to 9999. */
export function isRealDate(year: number, month: number, day: number): boolean {
  return year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export function addDays(date: PlainDate, days: number): PlainDate {
  return (date + days) as PlainDate;
}

/** A day that the other month lacks becomes its last: 31 January and one month is 28 February. */
export function addMonths(date: PlainDate, months: number): PlainDate {
  return fromUtcDate(monthsLater(toUtcDate(date), months));
}

export function addUnits(date: PlainDate, count: number, unit: CalendarUnit): PlainDate {
  if (unit === 'day' || unit === 'week') return addDays(date, unit === 'week' ? 7 * count : count);
  return addMonths(date, unit === 'year' ? 12 * count : count);
}

export function weekdayOf(date: PlainDate): Weekday {
  return ((((date + 4) % 7) + 7) % 7) as Weekday;
}

export function startOfWeek(date: PlainDate, firstDay: Weekday): PlainDate {
  return fromUtcDate(firstOfWeek(toUtcDate(date), { weekStartsOn: firstDay }));
}

/** The whole day, week, month or year that holds the date. Only a week reads `firstDay`, which may start `Intl`. */
export function unitAround(date: PlainDate, unit: CalendarUnit, week: { readonly firstDay: Weekday }): DateRange {
  if (unit === 'day') return { from: date, to: date };
  if (unit === 'week') {
    const from = startOfWeek(date, week.firstDay);
    return { from, to: addDays(from, 6) };
  }
  const [first, last] = unit === 'month' ? [startOfMonth, lastDayOfMonth] : [startOfYear, lastDayOfYear];
  return { from: fromUtcDate(first(toUtcDate(date))), to: fromUtcDate(last(toUtcDate(date))) };
}

export function datesOf({ from, to }: DateRange): PlainDate[] {
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, index) => addDays(from, index));
}

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}

/** 2027-03-04 */
export const isoDate: (date: PlainDate) => string = remembering((date) => {
  const { year, month, day } = dateParts(date);
  return `${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
});
