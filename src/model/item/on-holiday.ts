import type { Entry } from './item.ts';

/** What a series does on a public holiday. `recount` is for "the third business day": it counts without holidays. */
export const ON_HOLIDAY = ['skip', 'before', 'after', 'recount'] as const;
export type OnHoliday = (typeof ON_HOLIDAY)[number];

/** Holds that and the region, as "after DE-BY". */
export const ON_HOLIDAY_MARK = 'on-holiday';
/** Holds the dates that were skipped or moved for it, as "20270101 20270506>20270507". */
export const HOLIDAY_DATES_MARK = 'holiday-dates';

/** Null for a series that pays holidays no heed. */
export function onHolidayOf({ marks }: Pick<Entry, 'marks'>): { how: OnHoliday; region: string } | null {
  const [, word, region] = /^(\w+) ([A-Z\d-]{2,44})$/.exec(marks[ON_HOLIDAY_MARK] ?? '') ?? [];
  const how = ON_HOLIDAY.find((one) => one === word);
  return how && region ? { how, region } : null;
}
