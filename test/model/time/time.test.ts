import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  addMonths,
  dateParts,
  FIRST_DATE,
  isoDate,
  LAST_DATE,
  plainDate,
  weekdayOf,
} from '../../../src/model/time/plain-date.ts';
import { isoWallTime } from '../../../src/model/time/wall-time.ts';
import { ianaZone, instantOf, isoInstant, isSkipped, wallTimeAt } from '../../../src/model/time/zone.ts';
import { AWKWARD_ZONES } from '../../support/random-items.ts';

it('counts days as the runtime does, from year 1 to 9999', () => {
  fc.assert(
    fc.property(fc.integer({ min: FIRST_DATE, max: LAST_DATE }), (date) => {
      const theirs = new Date(date * 86_400_000);
      const { year, month, day } = dateParts(date);
      expect([isoDate(date), weekdayOf(date), plainDate(year, month, day)]).toEqual([
        theirs.toISOString().slice(0, 10),
        theirs.getUTCDay(),
        date,
      ]);
    }),
    { numRuns: 2000 },
  );
});

it('adds months up to the last day of a shorter one', () => {
  expect([1, 13, -2].map((months) => isoDate(addMonths(plainDate(2027, 1, 31), months)))).toEqual([
    '2027-02-28',
    '2028-02-29',
    '2026-11-30',
  ]);
});

it.each([...AWKWARD_ZONES, 'Africa/Monrovia'])(
  'tells the time in %s as Intl does, and finds the instant again',
  (name) => {
    const zone = ianaZone(name);
    const format = new Intl.DateTimeFormat('sv', { timeZone: name, dateStyle: 'short', timeStyle: 'medium' });
    fc.assert(
      fc.property(fc.integer({ min: -1e9, max: 2e9 }), (instant) => {
        const wall = wallTimeAt(instant, zone);
        expect(isoWallTime(wall)).toBe(format.format(instant * 1000).replace(' ', 'T'));
        expect(wallTimeAt(instantOf(wall, zone), zone)).toBe(wall);
        expect(Date.parse(isoInstant(instant, zone))).toBe(instant * 1000);
      }),
      { numRuns: 300 },
    );
  },
);

it('knows that Samoa skipped a whole day', () => {
  const noon = Date.parse('2011-12-30T12:00Z') / 1000;
  expect(isSkipped(noon, ianaZone('Pacific/Apia'))).toBe(true);
  expect(isoInstant(instantOf(noon, ianaZone('Pacific/Apia')), ianaZone('Pacific/Apia'))).toBe(
    '2011-12-31T12:00:00+14:00',
  );
});

it.each(['BST', 'IST', 'Europe/Atlantis', '+01:00', ''])('knows no zone "%s"', (name) => {
  expect(ianaZone(name)).toBeNull();
});
