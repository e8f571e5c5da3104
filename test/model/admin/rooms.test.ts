import { expect, test } from 'vitest';
import { findRooms, planAddRoom, planChangeRoom, planDeleteRoom } from '../../../src/model/admin/rooms.ts';
import { codesOf } from '../../support/diary.ts';
import { office } from '../../support/office.ts';

const roomsOf = async (user) => (await user.rows()).map(({ room }) => room);

test('a room’s name and number are unique together', async () => {
  const { ann, bob } = await office();
  expect(await codesOf(ann.plan(planAddRoom, { name: 'atrium', number: '101' }))).toEqual(['name-taken']);
  expect(await codesOf(bob.plan(planAddRoom, { capacity: '0' }))).toEqual([
    'not-allowed',
    'name-empty',
    'number-empty',
    'capacity-invalid',
  ]);
  expect(await codesOf(ann.plan(planChangeRoom, 'Atrium', { capacity: '8' }))).toEqual(['nothing-changed']);
  await ann.plan(planAddRoom, { name: 'Atrium', number: '102' });
  expect(await codesOf(ann.book({ room: 'Atrium' }))).toEqual(['room-ambiguous']);
  expect(await codesOf(ann.book({ room: 'atrium/102' }))).toEqual([]);
});

test('a new name follows through to every copy of its bookings, and a delete leaves the place as text', async () => {
  const { ann, bob } = await office();
  await ann.meet({ attendees: 'bob', room: 'Atrium' });
  await ann.plan(planChangeRoom, 'Atrium', { name: 'Hall' });
  expect(await bob.rows()).toMatchObject([{ room: 'Hall/101', location: null }]);
  expect((await findRooms(await bob.workspace(), 'hall', {})).rooms[0].bookings).toHaveLength(1);
  await ann.plan(planDeleteRoom, 'Hall');
  expect(await bob.rows()).toMatchObject([{ room: null, location: 'Hall/101' }]);
});

test('whatever is held in a room takes it, and a refusal tells only the time', async () => {
  const { ann, bob } = await office();
  await bob.book({ title: 'Interview', room: 'Nook', security: 'private', showAs: 'free' });
  await bob.book({ date: '2027-03-02', room: 'Nook' }, 'event');
  await expect(ann.book({ room: 'Nook', time: '10:30' })).rejects.toThrow(
    'The room "Nook/2" is not free on Mon 2027-03-01, 10:30–11:30. Choose another time or room, or give --any-room.',
  );
  expect(await codesOf(ann.book({ room: 'Nook', date: '2027-03-02' }))).toEqual(['room-busy']);
  expect(await codesOf(ann.book({ room: 'Nook', time: '11:00' }))).toEqual([]);
});

test('a series is refused for one clash, in any year, with a one-off, a series or itself', async () => {
  const { ann, bob } = await office();
  await bob.book({ room: 'Nook', date: '2050-03-07' });
  await bob.book({ room: 'Atrium', date: '2027-06-01', repeat: 'monthly' });
  await expect(ann.book({ room: 'Nook', repeat: 'weekly' })).rejects.toThrow('2050-03-07');
  await expect(ann.book({ room: 'Atrium', repeat: 'weekly' })).rejects.toThrow('2027-11-01');
  expect(await codesOf(ann.book({ room: 'Atrium', date: '2061-08-01' }))).toEqual(['room-busy']);
  expect(await codesOf(ann.book({ room: 'Nook', repeat: 'daily', count: '2', duration: '30h' }))).toEqual([
    'room-busy',
  ]);
  expect(await codesOf(ann.book({ room: 'Atrium', repeat: 'weekly', count: '30' }))).toEqual([]);
});

test('a booking may move over its own time, be split, and frees the room when it goes', async () => {
  const { ann, mei } = await office();
  const id = await ann.meet({ attendees: 'bob', room: 'Nook', repeat: 'daily', count: '4' });
  await ann.change(id, { time: '10:30' });
  await ann.change(id, { time: '10:45' }, { occurrence: '2027-03-03', following: true });
  expect(await codesOf(mei.book({ room: 'Nook' }))).toEqual(['room-busy']);
  await ann.remove(id);
  const own = await mei.book({ room: 'Nook' });
  expect(await codesOf(mei.change(own, { date: '2027-03-04' }))).toEqual(['room-busy']);
});

test('any room is the smallest free one that holds everyone', async () => {
  const { ann, zoe, notices } = await office();
  await ann.meet({ attendees: 'bob', anyRoom: true });
  await ann.meet({ attendees: 'design', anyRoom: true, time: '12:00' });
  expect(await roomsOf(ann)).toEqual(['Nook/2', 'Atrium/101']);
  await zoe.book({ anyRoom: true });
  expect(await roomsOf(zoe)).toEqual(['Atrium/101']);
  expect(await codesOf(zoe.book({ title: 'More', anyRoom: true }))).toEqual(['room-busy']);
  await ann.meet({ attendees: 'design', room: 'Nook', time: '15:00' });
  expect(notices).toContain('The room "Nook/2" holds 2, and the meeting has 3 people.');
});
