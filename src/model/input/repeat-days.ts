import type { Rule, RuleDay } from '../item/rule.ts';
import type { Weekday } from '../time/plain-date.ts';
import type { Report } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import { weekdayNamed } from './date-spelling.ts';

export type Days = Pick<Rule, 'byDay' | 'byMonthDay'>;

const each = (weekdays: readonly number[]): RuleDay[] =>
  weekdays.map((weekday) => ({ weekday: weekday as Weekday, ordinal: 0 }));

export const WORKING_DAYS: readonly RuleDay[] = each([1, 2, 3, 4, 5]);
const ORDINAL_WORDS = ['first', 'second', 'third', 'fourth', 'fifth'];

/** 2, 2nd or second; last is -1, and 2nd-last is -2. */
function ordinalOf(words: string): number | null {
  if (words === 'last') return -1;
  const [, word = '', fromEnd] = /^(\w+)((?:-to)?-last)?$/.exec(words) ?? [];
  const number = ORDINAL_WORDS.indexOf(word) + 1 || Number(/^(\d\d?)(?:st|nd|rd|th)?$/.exec(word)?.[1] ?? 0);
  return number === 0 ? null : fromEnd ? -number : number;
}

function readPart(part: string, locale: string | null): RuleDay[] | number | null {
  if (/^weekdays?$/.test(part)) return [...WORKING_DAYS];
  if (/^weekends?$/.test(part)) return each([6, 0]);
  const monthDay = ordinalOf(part.replace(/-day$/, ''));
  if (monthDay !== null) return Math.abs(monthDay) <= 31 ? monthDay : null;
  const [, before, name = ''] = /^(?:(.+)-)?([^-]+)$/.exec(part) ?? [];
  const weekday = weekdayNamed(name, locale);
  if (weekday === null) return null;
  if (before === undefined) return each([weekday]);
  const ordinal = ordinalOf(before);
  if (ordinal !== null) return Math.abs(ordinal) <= 5 ? [{ weekday, ordinal }] : null;
  const from = weekdayNamed(before, locale);
  if (from === null) return null;
  return each(Array.from({ length: ((weekday - from + 7) % 7) + 1 }, (_, step) => (from + step) % 7));
}

/** The days of `on`: mon,wed or mon-fri, 2nd-tue or last-fri, 1,15 or last. Reports `recurrence-invalid`. */
export function readOn(text: string, locale: string | null, report: Report): Days | null {
  const invalid = (message: string): null => report('recurrence-invalid', message);
  const byDay = new Map<string, RuleDay>();
  const byMonthDay = new Set<number>();
  const parts = text.toLowerCase().split(',');
  for (const part of parts.map((word) => word.trim()).filter(Boolean)) {
    const read = readPart(part.replace(/\s+/g, '-'), locale);
    if (read === null)
      return invalid(`${quoted(part)} is no day to repeat on: write mon,wed or 2nd-tue or 1,15 or last.`);
    if (typeof read === 'number') byMonthDay.add(read);
    else for (const day of read) byDay.set(`${day.ordinal} ${day.weekday}`, day);
  }
  if (byDay.size + byMonthDay.size === 0)
    return invalid(`No day is left to repeat on: name one with ${fieldRef('on')}.`);
  if (byDay.size > 0 && byMonthDay.size > 0) return invalid(`${quoted(text)} mixes weekdays with days of the month.`);
  return { byDay: [...byDay.values()], byMonthDay: [...byMonthDay] };
}
