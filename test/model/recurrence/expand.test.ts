import fc from 'fast-check';
import { expect, it } from 'vitest';
import { icalCodec } from '../../../src/interchange/ical/codec.ts';
import { appearanceAt, appearances, lastAppearance } from '../../../src/model/recurrence/expand.ts';
import { extentOf } from '../../../src/model/recurrence/item-slots.ts';
import { overlaps } from '../../../src/model/storage/slot.ts';
import { isoWallTime } from '../../../src/model/time/wall-time.ts';
import { windowOfDays } from '../../support/changes.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { randomItem, randomWindow } from '../../support/random-items.ts';

const read = (text: string) => icalCodec.read(Buffer.from(text));
const series = (...entries: string[][]) => read(vcalendar(...entries.map((lines) => vevent('UID:s', ...lines))));
const YEARS = windowOfDays('2024-01-01', '2033-01-01');
const starts = (item, limit = 10) =>
  appearances(item, YEARS, limit).list.map(({ start }) => isoWallTime(start.seconds).slice(0, 16));

it.each([
  [
    'keeps the wall clock across a clock change',
    ['DTSTART;TZID=America/Denver:20261031T060000', 'RRULE:FREQ=DAILY;COUNT=3'],
    ['2026-10-31T12:00', '2026-11-01T13:00', '2026-11-02T13:00'],
  ],
  [
    'includes an UNTIL in UTC',
    ['DTSTART;TZID=Europe/Berlin:20260105T100000', 'RRULE:FREQ=DAILY;UNTIL=20260107T090000Z'],
    ['2026-01-05T09:00', '2026-01-06T09:00', '2026-01-07T09:00'],
  ],
  [
    'includes the whole local day of an UNTIL that is a date',
    ['DTSTART;TZID=Europe/Berlin:20260105T100000', 'RRULE:FREQ=DAILY;UNTIL=20260106'],
    ['2026-01-05T09:00', '2026-01-06T09:00'],
  ],
  [
    'shows only the start of a rule that never matches',
    ['DTSTART:20260105T100000Z', 'RRULE:FREQ=MONTHLY;BYDAY=1MO;BYSETPOS=2'],
    ['2026-01-05T10:00'],
  ],
  [
    'shows a start that is off its rule on top of COUNT',
    ['DTSTART:20260105T100000Z', 'RRULE:FREQ=WEEKLY;BYDAY=TU;COUNT=2'],
    ['2026-01-05T10:00', '2026-01-06T10:00', '2026-01-13T10:00'],
  ],
  [
    'shows nothing if UNTIL precedes the start',
    ['DTSTART:20260105T100000Z', 'RRULE:FREQ=DAILY;UNTIL=20260101T000000Z'],
    [],
  ],
  [
    'moves a skipped time forward by the gap',
    ['DTSTART;TZID=Europe/Berlin:20260328T023000', 'RRULE:FREQ=DAILY;COUNT=3'],
    ['2026-03-28T01:30', '2026-03-29T01:30', '2026-03-30T00:30'],
  ],
  [
    'takes the first of a time that happens twice',
    ['DTSTART;TZID=Europe/Berlin:20261025T023000'],
    ['2026-10-25T00:30'],
  ],
  [
    'gives an hourly series no instant twice',
    ['DTSTART;TZID=Europe/Berlin:20260329T010000', 'RRULE:FREQ=HOURLY;COUNT=4'],
    ['2026-03-29T00:00', '2026-03-29T01:00', '2026-03-29T02:00'],
  ],
  [
    'leaves out what EXRULE names',
    ['DTSTART:20260105T100000Z', 'RRULE:FREQ=DAILY;COUNT=3', 'EXRULE:FREQ=WEEKLY;BYDAY=TU'],
    ['2026-01-05T10:00', '2026-01-07T10:00'],
  ],
  ['ends when EXRULE leaves nothing', ['DTSTART:20260105T100000Z', 'RRULE:FREQ=SECONDLY', 'EXRULE:FREQ=SECONDLY'], []],
])('%s', (_, lines, expected) => {
  expect(starts(series(lines))).toEqual(expected);
});

it('hides an override that a later version of the series ends before, but shows one without a series', () => {
  const override = ['RECURRENCE-ID:20260107T100000Z', 'DTSTART:20260201T100000Z'];
  expect(starts(series(['DTSTART:20260105T100000Z', 'RRULE:FREQ=DAILY;COUNT=2', 'SEQUENCE:1'], override))).toEqual([
    '2026-01-05T10:00',
    '2026-01-06T10:00',
  ]);
  expect(starts(series(override))).toEqual(['2026-02-01T10:00']);
});

it('keeps the wall clock after an override of this and all that follow, even one stated in UTC', () => {
  const item = series(
    ['DTSTART;TZID=Europe/Berlin:20260315T100000', 'RRULE:FREQ=WEEKLY;COUNT=3'],
    ['RECURRENCE-ID;RANGE=THISANDFUTURE:20260322T090000Z', 'DTSTART:20260322T110000Z'],
  );
  expect(starts(item)).toEqual(['2026-03-15T09:00', '2026-03-22T11:00', '2026-03-29T10:00']);
});

it('gives of any window just what a wide one holds there, within the extent, and finds each again', () => {
  const wide = windowOfDays('2026-01-01', '2029-06-01');
  fc.assert(
    fc.property(randomItem, randomWindow, (make, window) => {
      const item = read(make('uid'));
      const { list } = appearances(item, window);
      expect(list).toEqual(appearances(item, wide).list.filter((one) => overlaps(one, window)));
      expect(lastAppearance(item, window)).toEqual(list.at(-1) ?? null);
      const { from, to } = extentOf(item);
      expect(list.filter(({ start, end }) => start.seconds < from || end.seconds > to)).toEqual([]);
      for (const one of list.slice(0, 5)) if (one.original) expect(appearanceAt(item, one.original)).toEqual(one);
    }),
    { numRuns: 200 },
  );
});
