import type { Rule } from '../item/rule.ts';
import {
  addDays,
  dateParts,
  daysInMonth,
  type PlainDate,
  plainDate,
  startOfWeek,
  type Weekday,
  weekdayOf,
} from '../time/plain-date.ts';

/** What a rule leaves open about the day comes from its start (RFC 5545, 3.3.10). */
export function withImpliedDays(rule: Rule, start: PlainDate): Rule {
  if (rule.byDay.length > 0 || rule.byMonthDay.length > 0 || rule.byYearDay.length > 0) return rule;
  const { month, day } = dateParts(start);
  if (rule.frequency === 'WEEKLY' || rule.byWeekNo.length > 0) {
    return { ...rule, byDay: [{ weekday: weekdayOf(start), ordinal: 0 }] };
  }
  if (rule.frequency === 'MONTHLY') return { ...rule, byMonthDay: [day] };
  if (rule.frequency !== 'YEARLY') return rule;
  return { ...rule, byMonthDay: [day], byMonth: rule.byMonth.length > 0 ? rule.byMonth : [month] };
}

/** Whether the list names this position of so many, counted from either end. An empty list names all. */
function names(list: readonly number[], position: number, size: number): boolean {
  return list.length === 0 || list.includes(position) || list.includes(position - size - 1);
}

/** A week belongs to the year that holds its fourth day. */
function isInWeeks(weeks: readonly number[], date: PlainDate, weekStart: Weekday): boolean {
  const week = startOfWeek(date, weekStart);
  const { year } = dateParts(addDays(week, 3));
  const first = startOfWeek(plainDate(year, 1, 4), weekStart);
  return names(weeks, (week - first) / 7 + 1, (startOfWeek(plainDate(year + 1, 1, 4), weekStart) - first) / 7);
}

function matchesDay(rule: Rule, date: PlainDate): boolean {
  const weekday = weekdayOf(date);
  if (rule.byDay.length > 0 && !rule.byDay.some((wanted) => wanted.weekday === weekday)) return false;
  const { year, month, day } = dateParts(date);
  if (!names(rule.byMonth, month, 12)) return false;
  const monthLength = daysInMonth(year, month);
  if (!names(rule.byMonthDay, day, monthLength)) return false;
  const yearDay = date - plainDate(year, 1, 0);
  const yearLength = 337 + daysInMonth(year, 2);
  if (!names(rule.byYearDay, yearDay, yearLength)) return false;
  if (rule.byWeekNo.length > 0 && !isInWeeks(rule.byWeekNo, date, rule.weekStart)) return false;
  if (rule.byDay.length === 0 || (rule.frequency !== 'MONTHLY' && rule.frequency !== 'YEARLY')) return true;

  const inMonth = rule.frequency === 'MONTHLY' || rule.byMonth.length > 0;
  const [position, length] = inMonth ? [day, monthLength] : [yearDay, yearLength];
  const ordinals = [0, Math.ceil(position / 7), -Math.ceil((length - position + 1) / 7)];
  return rule.byDay.some((wanted) => wanted.weekday === weekday && ordinals.includes(wanted.ordinal));
}

function matchingDays(rule: Rule, first: PlainDate, length: number): PlainDate[] {
  const days: PlainDate[] = [];
  for (let date = first; date < first + length; date++) if (matchesDay(rule, date)) days.push(date);
  return days;
}

function monthDays(rule: Rule, year: number, month: number): PlainDate[] {
  if (!names(rule.byMonth, month, 12)) return [];
  const length = daysInMonth(year, month);
  const days = matchingDays(rule, plainDate(year, month, 1), length);
  // A day that the month lacks is left out, unless SKIP says to take the one before or after.
  const skip = ['SKIP=BACKWARD', 'SKIP=FORWARD'].findIndex((part) => rule.otherParts.includes(part));
  const standIn = plainDate(year, month, length + skip);
  return skip >= 0 && rule.byMonthDay.some((day) => day > length) && !days.includes(standIn)
    ? [...days, standIn]
    : days;
}

/** The days, weeks, months or years through which a rule steps, numbered without gaps. Shorter steps go by days. */
export interface Periods {
  indexOf(date: PlainDate): number;
  /** Those of the period's days that the rule's day parts allow, in order. */
  days(index: number): PlainDate[];
  /** After so many, 400 years, the calendar repeats itself. */
  readonly cycle: number;
}

export function periodsOf(rule: Rule): Periods {
  switch (rule.frequency) {
    case 'YEARLY':
      return {
        cycle: 400,
        indexOf: (date) => dateParts(date).year,
        days: (year) => Array.from({ length: 12 }, (_, month) => monthDays(rule, year, month + 1)).flat(),
      };
    case 'MONTHLY':
      return {
        cycle: 4800,
        indexOf: (date) => dateParts(date).year * 12 + dateParts(date).month - 1,
        days: (index) => monthDays(rule, Math.floor(index / 12), (index % 12) + 1),
      };
    case 'WEEKLY': {
      const origin = startOfWeek(0 as PlainDate, rule.weekStart);
      return {
        cycle: 20_871,
        indexOf: (date) => Math.floor((date - origin) / 7),
        days: (index) => matchingDays(rule, addDays(origin, index * 7), 7),
      };
    }
    default:
      return { cycle: 146_097, indexOf: (date) => date, days: (index) => matchingDays(rule, index as PlainDate, 1) };
  }
}
