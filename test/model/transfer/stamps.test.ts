import { expect, test } from 'vitest';
import { planChangeUser } from '../../../src/model/admin/change-user.ts';
import { planChangeRoom } from '../../../src/model/admin/rooms.ts';
import { planChangeCategory } from '../../../src/model/scheduling/keep-categories.ts';
import { imported } from '../../interchange/support/transfer.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { office } from '../../support/office.ts';

/** From a computer whose clock is ahead of ours. */
const AHEAD = vcalendar(
  vevent('UID:a', 'DTSTAMP:20270301T080000Z', 'DTSTART:20270304T090000Z', 'SUMMARY:Old', 'CATEGORIES:work'),
);

test('a renamed category outranks the version before it, whatever the clocks say', async () => {
  const cal = await imported(AHEAD);
  await cal.apply((workspace) => planChangeCategory(workspace, 'work', { name: 'job' }));
  await cal.load(AHEAD);
  expect(await cal.list()).toMatchObject([{ categories: ['job'] }]);
});

test('a change that comes in a table outranks the version before it, whatever the clocks say', async () => {
  const cal = await imported(AHEAD);
  await cal.load((await cal.exported('csv')).text.replace('Old', 'New'));
  await cal.load(AHEAD);
  expect(await cal.list()).toMatchObject([{ title: 'New' }]);
});

test('an answer, a renamed room and a renamed attendee each raise the stamp, within one second too', async () => {
  const { ann, bob } = await office();
  const id = await ann.meet({ attendees: 'bob', room: 'Atrium' });
  const stamp = async () => (await ann.stored(id)).item.main.stamp;
  const booked = await stamp();
  await bob.answer(id, 'accepted');
  const answered = await stamp();
  await ann.plan(planChangeRoom, 'Atrium', { name: 'Hall' });
  const moved = await stamp();
  await ann.plan(planChangeUser, 'bob', { name: 'Robert Ng' });
  expect([answered, moved, await stamp()]).toEqual([booked + 1, booked + 2, booked + 3]);
});
