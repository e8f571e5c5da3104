import fc from 'fast-check';
import { expect, test } from 'vitest';
import { periodRange, stepPeriod, weekNumber } from '../../../src/model/agenda/period.ts';
import { readPeriodDate } from '../../../src/model/agenda/read-range.ts';
import {
  dateParts,
  FIRST_DATE,
  isoDate,
  LAST_DATE,
  plainDate,
  startOfWeek,
} from '../../../src/model/time/plain-date.ts';
import { date } from '../../support/model.ts';

const conventions = { locale: null, firstDay: 0, dateOrder: null };

function read(period, text) {
  const codes = [];
  const found = readPeriodDate(
    period,
    text,
    { today: date('2027-03-15'), conventions },
    (code) => codes.push(code) && null,
  );
  return found === null ? codes.join() : isoDate(periodRange(period, found, conventions).from);
}

test.each([
  ['month', '2027-05', '2027-05-01'],
  ['month', 'march', '2027-03-01'],
  ['month', '4', '2027-04-01'],
  ['month', '13', 'date-invalid'],
  ['month', 'feb', '2028-02-01'],
  ['month', 'May 2020', '2020-05-01'],
  ['month', '5/2020', '2020-05-01'],
  ['month', 'next month', '2027-04-01'],
  ['month', '2027-13', 'date-invalid'],
  ['year', '1', '0001-01-01'],
  ['year', '10000', 'date-invalid'],
  ['week', '2027-W09', '2027-02-28'],
  ['week', '2027-W53', 'date-invalid'],
  ['day', '2027-02-30', 'date-invalid'],
  ['day', 'fri', '2027-03-19'],
])('view %s %s begins on %s', (period, text, from) => {
  expect(read(period, text)).toBe(from);
});

test('week numbers are ISO’s, whether weeks begin on Monday or on Sunday', () => {
  fc.assert(
    fc.property(fc.integer({ min: FIRST_DATE + 7, max: LAST_DATE - 7 }), (day) => {
      const monday = startOfWeek(day, 1);
      const thursday = monday + 3;
      const iso = Math.floor((thursday - plainDate(dateParts(thursday).year, 1, 1)) / 7) + 1;
      expect([weekNumber(monday), weekNumber(monday - 1)]).toEqual([iso, iso]);
    }),
  );
});

test('periods end where the years do', () => {
  expect(periodRange('week', FIRST_DATE, conventions)).toEqual({ from: FIRST_DATE, to: FIRST_DATE + 5 });
  expect(stepPeriod('week', LAST_DATE - 6, 1, conventions)).toBe(LAST_DATE);
  expect(stepPeriod('week', LAST_DATE, 1, conventions)).toBeNull();
  expect(stepPeriod('month', FIRST_DATE, -1, conventions)).toBeNull();
});
