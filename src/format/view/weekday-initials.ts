import type { Conventions } from '../../model/options/conventions.ts';
import { addDays, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import { wrap } from '../text/cells.ts';
import { foreignLocale, localDate, weekdayName } from '../words/calendar-names.ts';

const twoCells = (name: string): string => wrap(name, 2)[0] ?? '';

/** The date's weekday in two cells at most. Where names begin alike, as in Arabic or Chinese, the language's own sign. */
export function weekdayInitials(date: PlainDate, conventions: Conventions): string {
  const cut = (days: number): string => twoCells(weekdayName(weekdayOf(addDays(date, days)), conventions, 'short'));
  const locale = foreignLocale(conventions);
  if (locale === null || new Set([0, 1, 2, 3, 4, 5, 6].map(cut)).size === 7) return cut(0);
  return twoCells(localDate(date, locale, { weekday: 'narrow' }));
}
