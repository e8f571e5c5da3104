import { expect, test } from 'vitest';
import { readFreeTime } from '../../../src/model/agenda/free-time.ts';
import { codesOf } from '../../support/diary.ts';
import { office } from '../../support/office.ts';

test('the time past the last occurrence that a series gives is free for no search, room or view', async () => {
  const { ann, bob, mei } = await office();
  // 10,000 of these end within the first week.
  await bob.book({ time: '00:00', duration: '1m', rrule: 'FREQ=MINUTELY', room: 'Nook' });
  const range = { from: '2027-03-01', to: '2027-03-12' };
  expect(await codesOf(ann.find({ ...range, attendees: 'bob' }))).toEqual(['no-possible-time']);
  expect(await codesOf(ann.find({ ...range, attendees: 'mei', room: 'Nook' }))).toEqual(['no-possible-time']);
  expect((await readFreeTime(await mei.workspace(), { ...range, of: ['bob'] })).spans).toEqual([]);
}, 60_000);
