import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planSnooze } from '../../../src/model/reminders/deliveries.ts';
import { ianaZone } from '../../../src/model/time/zone.ts';
import { codesOf } from '../../support/diary.ts';
import { reminding } from '../../support/reminders.ts';

async function withDentist(more = {}) {
  const cal = await reminding();
  const id = await cal.schedule('appointment', {
    title: 'Dentist',
    date: '2027-03-01',
    time: '9:30',
    remind: ['15m'],
    ...more,
  });
  const snooze = (time, input = {}) => cal.apply((now) => planSnooze(now, input), cal.at(time));
  return { ...cal, id, snooze };
}

test('a first run delivers for what is to come or under way, and replays nothing else', async () => {
  const { schedule, run } = await withDentist();
  await schedule('appointment', { title: 'Over', date: '2027-03-01', time: '8:10', remind: ['5m'] });
  await schedule('event', { title: 'Trip', date: '2027-03-05', remind: ['30d'] });
  expect(await run('03-01T10:00')).toEqual(['Trip', 'Dentist']);
  expect(await run('03-01T10:01')).toEqual([]);
});

test('what came due since the last run is delivered though it is over, and marked missed once it is stale', async () => {
  const { run } = await withDentist({ repeat: 'daily' });
  expect(await run('03-01T08:00')).toEqual([]);
  expect(await run('03-01T11:00')).toEqual(['Dentist']);
  expect(await run('03-04T09:20')).toEqual(['Dentist (missed)', 'Dentist (missed)', 'Dentist']);
});

test('an old item that arrives between two runs is history', async () => {
  const { run, schedule } = await reminding();
  await run('03-01T12:00');
  await schedule('appointment', { title: 'Over', date: '2027-03-01', time: '9:00', remind: ['5m'] });
  expect(await run('03-01T12:01')).toEqual([]);
});

test('a new title or another zone repeats nothing, and a new time reminds again', async () => {
  const { run, change, id, schedule } = await withDentist();
  await schedule('event', { title: 'Trip', date: '2027-03-02', remind: ['1d'] });
  expect(await run('03-01T09:15')).toEqual(['Trip', 'Dentist']);
  await change(id, { title: 'Teeth' });
  expect(await run('03-01T09:16', { zone: () => ianaZone('America/New_York') })).toEqual([]);
  await change(id, { time: '11:00' });
  expect([await run('03-01T10:44'), await run('03-01T10:45')]).toEqual([[], ['Teeth']]);
});

test('a claim keeps others off, until its holder must have been killed', async () => {
  const { claim, run } = await withDentist({ duration: '1m', remind: ['0m'] });
  expect(await claim('03-01T09:30')).toHaveLength(1);
  expect([await run('03-01T09:34'), await run('03-01T09:35')]).toEqual([[], ['Dentist']]);
});

test('delivering and snoozing are no part of the history', async () => {
  const { run, snooze, store } = await withDentist();
  const before = await store.history();
  await run('03-01T09:15');
  await snooze('03-01T09:16');
  expect(await store.history()).toEqual(before);
});

test('whatever the runs, in any order of the clock, each reminder comes exactly once', async () => {
  const time = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom('09:00', '09:15', '09:45', '23:00'));
  await fc.assert(
    fc.asyncProperty(fc.array(time, { maxLength: 6 }), async (times) => {
      const { run } = await withDentist({ repeat: 'daily', count: '3' });
      const all = await run('03-01T08:00');
      for (const [day, clock] of [...times, [9, '08:00']]) all.push(...(await run(`03-0${day}T${clock}`)));
      expect(all).toHaveLength(3);
    }),
    { numRuns: 12 },
  );
});

test('a snoozed reminder comes once more, at the time asked for last', async () => {
  const { run, snooze, id } = await withDentist();
  await run('03-01T09:15');
  await snooze('03-01T09:16');
  await snooze('03-01T09:17', { id, for: '2h' });
  expect([await run('03-01T11:16'), await run('03-01T11:17'), await run('03-01T11:18')]).toEqual([[], ['Dentist'], []]);
});

test('snoozing what is due puts it off, and deleting its item drops it', async () => {
  const { run, snooze, remove, id } = await withDentist();
  await snooze('03-01T09:16');
  expect(await run('03-01T09:17')).toEqual([]);
  await remove(id);
  expect(await run('03-01T09:30')).toEqual([]);
  expect(await codesOf(snooze('03-01T09:31'))).toEqual(['reminder-unknown']);
});

test.each([
  ['14:30', '03-01T14:30'],
  ['9am', '03-02T09:00'],
  ['fri 9am', '03-05T09:00'],
  ['tomorrow at noon', '03-02T12:00'],
  ['4 mar 8:05', '03-04T08:05'],
  ['2027-03-04T09:00', '03-04T09:00'],
])('--until %s is %s', async (until, expected) => {
  const { snooze, times } = await withDentist();
  await snooze('03-01T09:16', { until });
  expect(await times()).toEqual([expected]);
});

test('a snooze reports every fault', async () => {
  const { snooze } = await withDentist();
  expect(await codesOf(snooze('03-01T08:00', { for: 'ages' }))).toEqual(['duration-invalid', 'reminder-unknown']);
  expect(await codesOf(snooze('03-01T09:16', { until: 'today 8am', id: 'zzz' }))).toEqual([
    'snooze-invalid',
    'item-unknown',
  ]);
  expect(await codesOf(snooze('03-01T09:16', { until: '10:00', for: '5m' }))).toEqual(['snooze-invalid']);
});
