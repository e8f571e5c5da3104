import type { AgendaDay } from '../../model/agenda/agenda.ts';
import type { Filter } from '../../model/agenda/filtered-source.ts';
import { CRITERIA, givenOf } from '../../model/agenda/filters.ts';
import type { Conventions } from '../../model/time/conventions.ts';
import { addDays, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import { fieldName } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { fitted, truncate, width, wrap } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { foreignLocale, formatDate, localDate, weekdayName } from '../words/time-words.ts';

/** Values as the flags that would give them: `--kind task --match "tax return"`. */
export function flagWords(values: object): string {
  const words = Object.entries(values).flatMap(([key, value]: [string, unknown]) => {
    const flag = `--${key === 'calendars' ? 'calendar' : fieldName(key)}`;
    if (value === true) return flag;
    return [value].flat().map((one) => `${flag} ${/^[^\s"'{}\\]+$/.test(String(one)) ? one : `"${one}"`}`);
  });
  return words.join(' ');
}

/** Whose calendar a view shows and what narrows it, so that nobody takes a filtered view for the whole. */
export function captionOf(
  { label, filter }: { readonly label: string | null; readonly filter: Filter },
  title = '',
): string {
  const typed = flagWords(givenOf(filter.layers[0] ?? {}, CRITERIA));
  const names = filter.saved.map(({ name }) => name).filter((name) => name !== 'all' && name !== title.toLowerCase());
  return [label, ...names, typed].filter(Boolean).join(' · ');
}

/** A faint remark, on as many lines as it needs. */
export function aside(text: string, display: Display): string[] {
  return wrap(printable(text), display.width).map((line) => display.paint.dim(line));
}

/** A bold title, with faint remarks after it or, where they do not fit, below. */
export function heading(title: string, remarks: readonly (string | false | null)[], display: Display): string[] {
  const rest = printable(remarks.filter(Boolean).join(' · '));
  const bold = display.paint.bold(truncate(title, display.width));
  if (rest === '') return [bold];
  return width(title) + 2 + width(rest) <= display.width
    ? [`${bold}  ${display.paint.dim(rest)}`]
    : [bold, ...aside(rest, display)];
}

/** Stands out with colour or without. It is two cells wider than the text. */
export function todayMark(text: string, { paint }: Display): string {
  return paint.level === 0 ? `[${text}]` : paint.inverse.bold(` ${text} `);
}

/** The parts that have lines, with an empty line between them. */
export function paragraphs(parts: readonly (readonly string[])[]): string {
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => line.trimEnd()).join('\n'))
    .join('\n\n');
}

const twoCells = (name: string): string => wrap(name, 2)[0] ?? '';

/** The date's weekday in two cells at most. Where names begin alike, as in Arabic or Chinese, the language's own sign. */
export function weekdayInitials(date: PlainDate, conventions: Conventions): string {
  const cut = (days: number): string => twoCells(weekdayName(weekdayOf(addDays(date, days)), conventions, 'short'));
  const locale = foreignLocale(conventions);
  if (locale === null || new Set([0, 1, 2, 3, 4, 5, 6].map(cut)).size === 7) return cut(0);
  return twoCells(localDate(date, locale, { weekday: 'narrow' }));
}

/** The names of the day's public holidays; empty if it has none. */
export function holidayText(day: Pick<AgendaDay, 'holidays'> | undefined): string {
  return day?.holidays ? printable(day.holidays.join(', ')) : '';
}

export function holidayPaint(text: string, { paint }: Display): string {
  return text && paint.magenta(text);
}

/** The holidays in full, to go below a grid, unless each fits the `room` that it has there. */
export function holidaysBelow(
  days: readonly AgendaDay[],
  room: (day: AgendaDay, index: number) => number,
  display: Display,
): string[] {
  if (days.every((day, index) => !day.holidays || width(holidayText(day)) <= room(day, index))) return [];
  const lines: string[] = [];
  for (const day of days.filter(({ holidays }) => holidays)) {
    const date = formatDate(day.date, display, { weekday: false, year: false });
    const entry = `${display.paint.dim(date)} ${holidayPaint(holidayText(day), display)}`;
    const joined = `${lines.at(-1)} ${display.paint.dim('·')} ${entry}`;
    if (lines.length > 0 && width(joined) <= display.width) lines[lines.length - 1] = joined;
    else lines.push(fitted(entry, display));
  }
  return lines;
}
