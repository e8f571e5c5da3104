import type { Conventions } from '../../model/options/conventions.ts';
import { MONTH_NAMES, type PlainDate, plainDate, WEEKDAY_NAMES, type Weekday } from '../../model/time/plain-date.ts';
import { DAY } from '../../model/time/wall-time.ts';

export type NameLength = 'long' | 'short';

/** The locale to ask `Intl` about; null for English, whose names are known without the time that it takes to start. */
export function foreignLocale({ locale }: Conventions): string | null {
  return locale === null || /^en\b/.test(locale) ? null : locale;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** Always Gregorian and in Western digits, to agree with the grids and with what can be typed. */
export function localDate(date: PlainDate, locale: string, parts: Intl.DateTimeFormatOptions): string {
  const key = locale + JSON.stringify(parts);
  let format = formats.get(key);
  if (!format) {
    format = new Intl.DateTimeFormat([locale, 'en'], {
      ...parts,
      calendar: 'gregory',
      numberingSystem: 'latn',
      timeZone: 'UTC',
    });
    formats.set(key, format);
  }
  return format.format(date * DAY * 1000).replace(/\p{Bidi_Control}/gu, '');
}

function english(name: string | undefined, length: NameLength): string {
  return (name ?? '').slice(0, length === 'short' ? 3 : undefined);
}

export function weekdayName(weekday: Weekday, conventions: Conventions, length: NameLength = 'long'): string {
  const locale = foreignLocale(conventions);
  if (locale === null) return english(WEEKDAY_NAMES[weekday], length);
  // 2023 began on a Sunday.
  return localDate(plainDate(2023, 1, 1 + weekday), locale, { weekday: length });
}

/** `month` is 1 to 12. */
export function monthName(month: number, conventions: Conventions, length: NameLength = 'long'): string {
  const locale = foreignLocale(conventions);
  if (locale === null) return english(MONTH_NAMES[month - 1], length);
  return localDate(plainDate(2023, month, 1), locale, { month: length });
}
