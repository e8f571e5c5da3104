import { foldText } from '../item/search-text.ts';
import type { Conventions } from '../time/conventions.ts';
import { MONTH_NAMES, WEEKDAY_NAMES, type Weekday } from '../time/plain-date.ts';

const SHORTEST_NAME = 3;
/** 3 January 2021 was a Sunday. */
const SUNDAY = 3;

/** Each name's spellings in a language: in full and short, alone and as a date inflects them. */
function localNames(locale: string, part: 'month' | 'weekday'): string[][] {
  const formats = (['long', 'short'] as const).flatMap((style) =>
    [{}, { day: 'numeric' } as const].map(
      (more) => new Intl.DateTimeFormat(locale, { [part]: style, ...more, timeZone: 'UTC', calendar: 'gregory' }),
    ),
  );
  return Array.from({ length: part === 'month' ? 12 : 7 }, (_, index) => {
    const sample = part === 'month' ? Date.UTC(2021, index, 15) : Date.UTC(2021, 0, SUNDAY + index);
    const parts = formats.flatMap((format) => format.formatToParts(sample).filter(({ type }) => type === part));
    return parts.map(({ value }) => foldText(value).replace(/\.$/, ''));
  });
}

function indexIn(names: readonly (readonly string[])[], word: string): number | null {
  const exact = names.findIndex((spellings) => spellings.includes(word));
  if (exact >= 0) return exact;
  const begun = names.flatMap((spellings, index) => (spellings.some((name) => name.startsWith(word)) ? [index] : []));
  return word.length >= SHORTEST_NAME && begun.length === 1 ? (begun[0] ?? null) : null;
}

const ENGLISH = {
  month: MONTH_NAMES.map((name) => [name.toLowerCase()]),
  weekday: WEEKDAY_NAMES.map((name) => name.toLowerCase()).map((name) => [name, name.slice(0, 2), `${name}s`]),
};

function indexOfName(text: string, part: 'month' | 'weekday', locale: string | null): number | null {
  const word = foldText(text).replace(/\.$/, '');
  const english = indexIn(ENGLISH[part], word);
  if (english !== null || locale === null || /^en\b/.test(locale) || !/^\p{L}/u.test(word)) return english;
  return indexIn(localNames(locale, part), word);
}

/** 1 to 12, for a month's name or its beginning, in English or the locale's language. */
export function monthNamed(text: string, locale: string | null = null): number | null {
  const index = indexOfName(text, 'month', locale);
  return index === null ? null : index + 1;
}

export function weekdayNamed(text: string, locale: string | null = null): Weekday | null {
  return indexOfName(text, 'weekday', locale) as Weekday | null;
}

/** A date as it is written, which need not exist. Null where it is left out. */
export interface WrittenDate {
  readonly year: number | null;
  readonly month: number | null;
  readonly day: number;
}

/** As POSIX reads two digits: 69 is 1969, and 68 is 2068. */
function yearOf(digits: string | undefined): number | null {
  if (digits === undefined) return null;
  const year = Number(digits);
  return digits.length === 2 ? year + (year < 69 ? 2000 : 1900) : year;
}

const written = (year: string | undefined, month: string | number | undefined, day = ''): WrittenDate => ({
  year: yearOf(year),
  month: Number(month),
  day: Number(day),
});

function inDigits(words: string, conventions: Conventions): WrittenDate[] {
  const yearFirst = /^(\d{4,6})[-/. ](\d\d?)[-/. ](\d\d?)$/.exec(words) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(words);
  if (yearFirst) return [written(yearFirst[1], yearFirst[2], yearFirst[3])];
  // Wherever dots are written, the day comes first.
  const dotted = /^(\d\d?)\. ?(\d\d?)(?:\. ?(\d{4,6}|\d\d)?)?$/.exec(words);
  if (dotted) return [written(dotted[3], dotted[2], dotted[1])];

  const [, a, , b, c] = /^(\d\d?)([-/])(\d\d?)(?:\2(\d{4,6}|\d\d))?$/.exec(words) ?? [];
  if (a === undefined) return [];
  const [dayFirst, monthFirst] = [written(c, b, a), written(c, a, b)];
  const order = conventions.dateOrder;
  if (order === 'dmy') return [dayFirst];
  if (order === 'mdy' || (order === 'ymd' && c === undefined)) return [monthFirst];
  if (order === 'ymd' && c?.length === 2) return [written(a.padStart(2, '0'), b, c)];
  if (Number(a) > 12 || dayFirst.day === monthFirst.day) return [dayFirst];
  return Number(b) > 12 ? [monthFirst] : [dayFirst, monthFirst];
}

const DAY = '(?<day>\\d\\d?)(?:st|nd|rd|th|er|\\.)?';
const MONTH = '(?<month>\\p{L}[\\p{L}\\p{M}]*)\\.?';
const YEAR = "(?:(?: de |[-/ ])'?(?<year>\\d{4,6}|\\d\\d))?";
const WITH_NAME = [
  `${DAY}(?: of | de |[-/ ])?${MONTH}${YEAR}`,
  `${MONTH}(?: the |[-/ ])?${DAY}${YEAR}`,
  `(?<year>\\d{4})[-/ ]${MONTH}[-/ ]${DAY}`,
];

function withName(words: string, locale: string | null): WrittenDate[] {
  for (const pattern of WITH_NAME) {
    const parts = new RegExp(`^${pattern}$`, 'u').exec(words)?.groups;
    const month = parts?.month === undefined ? null : monthNamed(parts.month, locale);
    if (month !== null) return [written(parts?.year, month, parts?.day)];
  }
  return [];
}

/** The ways to read a date that is spelled out: none, one, or two where the order of day and month is unsettled. */
export function writtenDates(words: string, conventions: Conventions): WrittenDate[] {
  if (/^[-\d/. ]+$/.test(words)) return inDigits(words, conventions);
  const [, day] = /^(\d\d?)(?:st|nd|rd|th)$/.exec(words) ?? [];
  return day ? [{ year: null, month: null, day: Number(day) }] : withName(words, conventions.locale);
}
