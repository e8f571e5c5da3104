import { expect, test } from 'vitest';
import { readRange } from '../../../src/model/agenda/read-range.ts';
import { isoDate } from '../../../src/model/time/plain-date.ts';
import { Violations } from '../../../src/model/violation.ts';
import { date } from '../../support/model.ts';

const WEDNESDAY = { today: date('2027-03-03'), conventions: { locale: null, firstDay: 1, dateOrder: null } };

test.each([
  ['1 mar', '31 mar', '2027-03-01 2027-03-31'],
  ['1 jan', '31 dec', '2027-01-01 2027-12-31'],
  ['1 mar', undefined, '2027-03-01 2027-03-07'],
  ['mon', 'today', '2027-03-01 2027-03-03'],
  ['mon', 'fri', '2027-03-08 2027-03-12'],
  ['4 mar', '2027-12-31', '2027-03-04 2027-12-31'],
  ['1 feb', '14 feb', '2028-02-01 2028-02-14'],
  ['10 mar', '+3d', 'end-before-start'],
  ['next mon', 'today', 'end-before-start'],
])('on Wednesday 3 March, from %s to %s is %s', async (from, to, expected) => {
  const violations = new Violations();
  const range = await readRange(WEDNESDAY, { from, to }, 7, violations);
  expect(range ? `${isoDate(range.from)} ${isoDate(range.to)}` : violations.list[0].code).toBe(expected);
});
