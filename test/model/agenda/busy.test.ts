import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conflictsAmong, readConflicts } from '../../../src/model/agenda/conflicts.ts';
import { readFreeTime } from '../../../src/model/agenda/free-time.ts';
import { intersectSpans, subtractSpans } from '../../../src/model/time/spans.ts';
import { isoInstant } from '../../../src/model/time/zone.ts';
import { calendarOf, FULL_WEEK, happening, titles } from '../../support/views.ts';

const spans = fc.array(fc.tuple(fc.nat(40), fc.nat(10)).map(([start, more]) => ({ start, end: start + more + 1 })));
const MOMENTS = [...Array(52).keys()];
const at = (list, moment) => list.filter(({ start, end }) => start <= moment && moment < end);

test('subtracting and intersecting spans agree with looking at each moment', () => {
  fc.assert(
    fc.property(spans, spans, (a, b) => {
      const [left, both] = [subtractSpans(a, b), intersectSpans(a, b)];
      for (const moment of MOMENTS) {
        const [inA, inB] = [at(a, moment).length > 0, at(b, moment).length > 0];
        expect([at(left, moment).length, at(both, moment).length]).toEqual([Number(inA && !inB), Number(inA && inB)]);
      }
    }),
  );
});

test('conflicts cover exactly the moments with two things on, and name all that is on', () => {
  fc.assert(
    fc.property(spans, (list) => {
      const bookings = list.toSorted((a, b) => a.start - b.start).map((span, id) => ({ ...span, occurrence: { id } }));
      const conflicts = conflictsAmong(bookings);
      for (const moment of MOMENTS) {
        const on = at(bookings, moment).map(({ occurrence }) => occurrence);
        const covering = at(conflicts, moment);
        expect(covering).toHaveLength(Number(on.length > 1));
        for (const { items } of covering) expect(items).toEqual(expect.arrayContaining(on));
      }
    }),
  );
});

test('tasks, events and what is cancelled or transparent conflict with nothing', async () => {
  const cal = await calendarOf([
    ...FULL_WEEK,
    happening('Maybe', '20270303T0900', '20270303T1700', 'TRANSP:TRANSPARENT'),
  ]);
  const { conflicts } = await readConflicts(await cal.workspace(), { cancelled: true });
  expect(conflicts.map(({ items }) => titles(items))).toEqual([['Dentist', 'Review', 'Call']]);
});

async function freeTime(input, settings = {}) {
  const workspace = await (await calendarOf(FULL_WEEK, settings)).workspace();
  const clock = (instant) => isoInstant(instant, workspace.zone).slice(11, 16);
  return (await readFreeTime(workspace, input)).spans.map(({ start, end }) => `${clock(start)}-${clock(end)}`);
}

test.each([
  [{ from: 'thu', to: 'thu' }, ['09:00-09:30', '09:45-14:00', '16:00-17:00']],
  [{ from: 'thu', to: 'thu', duration: '1h' }, ['09:45-14:00', '16:00-17:00']],
  [{ from: 'thu', to: 'thu', notCategory: ['work'] }, ['09:00-14:00', '15:30-17:00']],
  [{ from: 'fri', to: 'sun', duration: '1h' }, ['09:45-17:00']],
  [{ from: 'fri', to: 'sat', duration: '1h', everyDay: true }, ['09:45-17:00', '09:00-17:00']],
  [{ from: 'sat', to: 'sat', earliest: '0:00', latest: '8:00' }, ['01:30-08:00']],
  [{ from: 'fri', to: 'fri', earliest: '18:00' }, ['18:00-22:00']],
])('free time for %o', async (input, gaps) => {
  expect(await freeTime(input)).toEqual(gaps);
});

test('time that has passed is not free', async () => {
  expect(await freeTime({ to: 'today' }, { now: '2027-03-01T14:20:00Z' })).toEqual(['15:20-17:00']);
});

test('the time after the last given occurrence of a truncated series is not free', async () => {
  const often = happening('Check', '20270304T0000', '20270304T0001', 'RRULE:FREQ=MINUTELY;INTERVAL=2');
  const workspace = await (await calendarOf([often])).workspace();
  const range = { from: '2027-03-04', to: '2027-03-31' };
  expect((await readFreeTime(workspace, { ...range, duration: '5m' })).spans).toEqual([]);
  expect((await readFreeTime(workspace, range)).spans.length).toBeGreaterThan(0);
});
