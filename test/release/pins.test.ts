import { expect, test } from 'vitest';
import { broken, shapeOf } from './pins.ts';

const RELEASED = shapeOf({ days: [{ date: '2027-03-01', count: 2, note: null }] });

test('a key that is added, or a null that gains a value, breaks nothing', () => {
  const later = { days: [{ date: '2027-03-01', count: 2, note: 'x', week: 9 }], zone: 'UTC' };
  expect(broken(RELEASED, shapeOf(later))).toEqual([]);
});

test('a key that goes or changes its type is named', () => {
  expect(broken(RELEASED, shapeOf({ days: [{ date: '2027-03-01', count: '2' }] }))).toEqual([
    '.days[].count number',
    '.days[].note',
  ]);
});
