import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { weekNumber } from '../../../src/model/agenda/period.ts';
import {
  addUnits,
  dateParts,
  daysInMonth,
  FIRST_DATE,
  LAST_DATE,
  plainDate,
  unitAround,
  weekdayOf,
} from '../../../src/model/time/plain-date.ts';

afterEach(() => vi.unstubAllEnvs());

const between = (min: number, max: number) => fc.integer({ min, max });
/** Any date, one of the years that `Date` takes for 1900 and on, or one near a day that Samoa or Kiribati skipped. */
const dates = fc.oneof(
  between(FIRST_DATE, LAST_DATE),
  between(FIRST_DATE, plainDate(100, 12, 31)),
  between(plainDate(2011, 12, 24), plainDate(2012, 1, 2)),
  between(plainDate(1994, 12, 24), plainDate(1995, 1, 2)),
);

it.each(['UTC', 'Pacific/Apia', 'Pacific/Kiritimati', 'America/Sao_Paulo'])(
  'counts weeks, months and years alike on a machine in %s',
  (zone) => {
    vi.stubEnv('TZ', zone);
    fc.assert(
      fc.property(dates, between(0, 6), between(0, 30), (date, firstDay, months) => {
        const { year, month, day } = dateParts(date);
        expect([unitAround(date, 'month', { firstDay }), unitAround(date, 'year', { firstDay })]).toEqual([
          { from: plainDate(year, month, 1), to: plainDate(year, month, daysInMonth(year, month)) },
          { from: plainDate(year, 1, 1), to: plainDate(year, 12, 31) },
        ]);

        const { from, to } = unitAround(date, 'week', { firstDay });
        expect([weekdayOf(from), to - from, from <= date && date <= to]).toEqual([firstDay, 6, true]);
        const monday = unitAround(date, 'week', { firstDay: 1 }).from;
        const newYear = plainDate(dateParts(monday + 3).year, 1, 1);
        expect(weekNumber(monday)).toBe(Math.floor((monday + 3 - newYear) / 7) + 1);

        const later = dateParts(addUnits(date, months, 'month'));
        expect((later.year - year) * 12 + later.month - month).toBe(months);
        expect(later.day).toBe(Math.min(day, daysInMonth(later.year, later.month)));
      }),
      { numRuns: 300 },
    );
  },
);
