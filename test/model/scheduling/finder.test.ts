import { describe, expect, test } from 'vitest';
import { planChangeUser } from '../../../src/model/admin/change-user.ts';
import { createCalendar } from '../../../src/model/calendar/calendar-changes.ts';
import { Draft } from '../../../src/model/storage/draft.ts';
import { codesOf } from '../../support/diary.ts';
import { vcalendar } from '../../support/ics.ts';
import { office } from '../../support/office.ts';
import { happening } from '../../support/views.ts';

const MONDAY = { attendees: 'bob', from: '2027-03-01', to: '2027-03-01', step: '1h' };
const MORNING = { ...MONDAY, latest: '11:00' };
const at = (...times: string[]) => times.map((time) => `03-01 ${time}`);

test('everyone is at work in their own zone, and the past is left out', async () => {
  const { ann, bob } = await office({ now: '2027-03-01T14:10:00Z' });
  await bob.plan(planChangeUser, 'bob', { zone: 'America/New_York' });
  expect(await ann.starts(MONDAY)).toEqual(at('16:00'));
  // New York has moved its clocks by then, and Berlin has not.
  expect(await ann.starts({ ...MONDAY, from: '2027-03-15', to: '2027-03-15', limit: '1' })).toEqual(['03-15 14:00']);
});

test('tasks, events, free, cancelled, declined and others’ private items block nothing; one’s own private ones do', async () => {
  const { ann, bob, mei } = await office();
  await bob.book({}, 'task');
  await bob.book({}, 'event');
  for (const input of [{ showAs: 'free' }, { status: 'cancelled' }, { security: 'private' }])
    await bob.book({ title: JSON.stringify(input), ...input });
  await bob.answer(await mei.meet({ attendees: 'bob', security: 'confidential' }), 'declined');
  await ann.book({ time: '11:00', security: 'private' });
  expect(await ann.starts(MORNING)).toEqual(at('09:00', '10:00'));
});

test('closed calendars count, and subscriptions do not', async () => {
  const { ann, bob } = await office();
  await bob.plan(async (now) => {
    const draft = await Draft.begin(now);
    for (const [name, hour, subscription] of [
      ['old', '09', false],
      ['feed', '10', true],
    ]) {
      const calendar = await createCalendar(
        draft,
        { owner: 'bob', name },
        { subscription },
        subscription ? 'open' : 'closed',
      );
      draft.add(
        calendar,
        draft.codec.read(Buffer.from(vcalendar(happening(name, `20270301T${hour}00`, `20270301T${hour}30`)))),
      );
    }
    return draft.plan('Set up', null);
  });
  expect(await ann.starts(MORNING)).toEqual(at('10:00', '11:00'));
});

test('times over optional items rank last, and name whom they displace, with no hidden id', async () => {
  const { ann, bob, mei } = await office();
  const id = await bob.book({ time: '9:00', priority: 'optional' });
  await mei.book({ time: '9:30', priority: 'optional', security: 'confidential' });
  const input = { ...MORNING, attendees: 'bob,mei' };
  expect(await ann.starts(input)).toEqual(at('11:00'));
  expect(await ann.starts({ ...input, overOptional: true })).toEqual(at('11:00', '09:00', '10:00'));
  const { times } = await ann.find({ ...input, overOptional: true });
  expect(times[1].displaces).toEqual([
    { user: 'bob', id },
    { user: 'mei', id: null },
  ]);
});

test('a series fits on every occurrence, and an endless one for a year', async () => {
  const { ann, bob } = await office();
  await bob.book({ date: '2028-02-28', time: '9:00' });
  await bob.book({ date: '2028-03-06', time: '10:00' });
  expect(await ann.starts({ ...MORNING, repeat: 'weekly' })).toEqual(at('10:00', '11:00'));
  expect(await ann.starts({ ...MORNING, repeat: 'weekly', count: '60' })).toEqual(at('11:00'));
  const wednesdays = { ...MORNING, to: '2027-03-05', repeat: 'weekly', on: 'wed', limit: '1' };
  expect(await ann.starts(wednesdays)).toEqual(['03-03 09:00']);
});

test('the time after the last occurrence that a dense series gives does not pass for free', async () => {
  const { ann, bob, zoe } = await office();
  const dense = { time: '0:00', duration: '1m', rrule: 'FREQ=MINUTELY;INTERVAL=2' };
  await bob.book(dense);
  await zoe.book({ ...dense, room: 'Nook' });
  const weeks = { from: '2027-03-01', to: '2027-03-28', duration: '5m' };
  expect(await codesOf(ann.find({ ...weeks, attendees: 'bob' }))).toEqual(['no-possible-time']);
  expect(await codesOf(ann.find({ ...weeks, attendees: 'mei', room: 'Nook' }))).toEqual(['no-possible-time']);
  expect(await codesOf(ann.book({ room: 'Nook', date: '2027-06-01', repeat: 'weekly' }))).toEqual(['room-busy']);
});

test('each time has the smallest free room that fits, and outside addresses are flagged', async () => {
  const { ann, zoe } = await office();
  await zoe.book({ room: 'Nook', security: 'private' });
  const found = await ann.find({ ...MORNING, anyRoom: true });
  expect(found.times.map(({ room }) => room)).toEqual(['Nook/2', 'Atrium/101', 'Nook/2']);
  expect(await ann.starts({ ...MORNING, room: 'Nook' })).toEqual(at('09:00', '11:00'));
  const more = await ann.find({ ...MORNING, attendees: 'bob,kim@example.com', anyRoom: true });
  expect([more.unknownAvailability, more.times[0].room]).toEqual([['kim@example.com'], 'Atrium/101']);
});

test('with no possible time, the nearest misses say who blocks each', async () => {
  const { ann, bob, mei } = await office();
  await bob.book({ time: '9:00', duration: '2h' });
  await mei.book({ time: '10:00', duration: '2h' });
  const failure = await ann.find({ ...MORNING, attendees: 'bob,mei' }).catch((error) => error);
  expect(failure.violations).toMatchObject([{ code: 'no-possible-time' }]);
  expect(failure.message.split('\n').slice(1, 4)).toEqual([
    '  Mon 2027-03-01, 09:00–10:00: bob is busy',
    '  Mon 2027-03-01, 11:00–12:00: mei is busy',
    '  Mon 2027-03-01, 10:00–11:00: bob and mei are busy',
  ]);
});

test('the nearest misses run least far out of working hours', async () => {
  const { ann } = await office();
  const request = { attendees: 'bob', from: '2027-03-02', to: '2027-03-02', duration: '9h' };
  const failure = await ann.find(request).catch((error) => error);
  expect(failure.message.match(/\d\d:\d\d–\d\d:\d\d/g)).toEqual(['08:00–17:00', '08:30–17:30', '09:00–18:00']);
});

test('a request reports every faulty field', async () => {
  const { ann } = await office();
  const input = {
    title: ' ',
    attendees: 'rob,x@',
    from: '2027-03-02',
    to: '2027-03-01',
    earliest: '25:00',
    room: 'Cellar',
    security: 'private',
    step: '0',
  };
  expect((await codesOf(ann.find(input))).sort()).toEqual([
    'duration-invalid',
    'email-invalid',
    'end-before-start',
    'room-unknown',
    'security-invalid',
    'time-invalid',
    'title-empty',
    'user-unknown',
  ]);
  expect(await codesOf(ann.find({ ...MONDAY, attendees: 'ann' }))).toEqual(['attendees-missing']);
  expect(await codesOf(ann.find({ ...MONDAY, time: '9:00' }))).toEqual(['range-invalid']);
});

describe('picking', () => {
  test('books the time with that number or start', async () => {
    const { ann, bob } = await office();
    for (const pick of ['2', '2027-03-01T11:00:00+00:00', 'mon 3pm']) await ann.meet({ ...MONDAY, pick });
    expect(await bob.lines()).toEqual(at('10:00', '12:00', '15:00').map((time) => `${time} Sync bob:?`));
  });

  test('checks the time again', async () => {
    const { ann, bob } = await office();
    await bob.book({});
    await expect(ann.meet({ ...MONDAY, pick: '2027-03-01T10:00' })).rejects.toThrow('is not possible: bob is busy');
    for (const pick of ['0', '8', 'soon', '2027-03-01T11:10', '2027-03-02T11:00']) {
      expect(await codesOf(ann.meet({ ...MONDAY, pick }))).toEqual(['pick-invalid']);
    }
    expect(await ann.lines()).toEqual([]);
  });
});
