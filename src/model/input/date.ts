import { type DateRange, dateParts, isoDate, type PlainDate, plainDate } from '../time/plain-date.ts';
import { quoted } from '../wording.ts';
import { day, period } from './grammar/days.ts';
import { after, either, type Parser, plainWords, whole } from './grammar/parser.ts';
import { type Days, dayOf, presentPeriod, type When, wholeYear } from './grammar/periods.ts';
import { range } from './grammar/ranges.ts';
import { mended } from './grammar/slips.ts';
import {
  type DateReader,
  dateReader,
  inRange,
  NoDate,
  plainlySpelled,
  type Search,
  type Today,
} from './plain-spelling.ts';

export type { Today };

const oneDay = after('on|in|by|at|', either(day, period));
const severalDays = after('in|during|from|', either(period, range, wholeYear, after('(?=the )', presentPeriod)));

/** What the grammar makes of all of a text, if need be with its slips mended. Each guess is added to `notices`. */
function spoken(parser: Parser<When>, text: string, workspace: Today, search: Search, notices: string[]): Days | null {
  const words = plainWords(text).replace(/(?<=[a-z])\.(?= |$)/g, '');
  const note = (guess: string): void => void notices.push(guess);
  const when = whole(parser, words) ?? whole(parser, mended(words, note));
  const { today, conventions, isHoliday } = workspace;
  const days = when?.({ today, conventions, isHoliday, ...search, note });
  return days ? { ...days, from: inRange(days.from), to: inRange(days.to) } : null;
}

function anyhowSpelled(text: string, workspace: Today, search: Search): PlainDate | null {
  const plain = plainlySpelled(text, workspace, search);
  if (plain !== null) return plain;
  const notices: string[] = [];
  const days = spoken(oneDay, text, workspace, search, notices);
  if (!days) return null;
  // A search backwards is only ever made to compare, and its guesses are not the ones that count.
  if (search.direction > 0) {
    if (days.unit) notices.push(`Took ${quoted(text)} to mean ${isoDate(dayOf(days))}.`);
    for (const notice of notices) workspace.notify?.(notice);
  }
  return dayOf(days);
}

const WITH_TIME = /^(.{1,40}?)(?:T| at | )\d\d?(?::\d\d\S*| ?[ap]m)$/i;

function advice(text: string, { today, conventions }: Today): string | null {
  const [, date] = WITH_TIME.exec(text.trim()) ?? [];
  const isDate = date !== undefined && readDate(date, { today, conventions }, () => null) !== null;
  return isDate ? `leave out the time, as ${quoted(date)}` : null;
}

/**
 * A date in any words. One that names no year or week is the next such date, today included, unless `search` looks
 * elsewhere. The workspace is notified of a guess, such as a mended slip. Reports `code` or `date-ambiguous`.
 */
export const readDate: DateReader = dateReader(anyhowSpelled, advice);

/**
 * The days of a period or a range: "last week", "this month", "q2", "2028", "the last 30 days", "1-15 march".
 * Null for any other text, such as a single day. Without a year, a quarter is this year's, and a month the nearest,
 * unless `search` looks elsewhere.
 */
export function readPeriod(text: string, workspace: Today, search?: Search): DateRange | null {
  const { today } = workspace;
  const notices: string[] = [];
  const look = (from: PlainDate, direction: 1 | -1) =>
    spoken(severalDays, text, workspace, { from, direction }, notices);
  try {
    const coming = look(search?.from ?? today, search?.direction ?? 1);
    if (!coming) return null;
    const other = search
      ? coming
      : coming.unit === 'quarter'
        ? look(plainDate(dateParts(today).year, 1, 1), 1)
        : look(today, -1);
    const isNearer = other && (coming.unit === 'quarter' || today - other.to < coming.from - today);
    const { from, to } = isNearer ? other : coming;
    for (const notice of notices) workspace.notify?.(notice);
    return { from, to };
  } catch (error) {
    if (error instanceof NoDate) return null;
    throw error;
  }
}
