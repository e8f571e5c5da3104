import { describe, expect, test } from 'vitest';
import { planChangeRoom, planDeleteRoom } from '../../../src/model/admin/rooms.ts';
import { codesOf } from '../../support/diary.ts';
import { vcalendar } from '../../support/ics.ts';
import { post } from '../../support/post.ts';
import { happening } from '../../support/views.ts';

/** On Monday from 10:00 to 10:30. Attendees are "bob" or "bob;PARTSTAT=ACCEPTED". */
function meeting(title: string, organizer: string, attendees: string[], ...more: string[]) {
  const people = attendees.map((one) => one.replace(/^(\w+)(.*)/, 'ATTENDEE$2:mailto:$1@example.org'));
  const organizes = `ORGANIZER:mailto:${organizer}@example.org`;
  return happening(title, '20270301T1000', '20270301T1030', organizes, ...people, ...more);
}

async function rooms() {
  const cal = await post();
  await cal.ann.plan(planChangeRoom, 'Nook', { email: 'nook@example.org' });
  const held = (...names: string[]) =>
    Promise.all(names.map(async (name) => (await cal.ann.rows(name)).map(({ title }) => title).join()));
  return { ...cal, held };
}

describe('a client that invites two rooms', () => {
  const both = (...more: string[]) => vcalendar(meeting('Plan', 'ann', ['bob', 'atrium', 'nook'], ...more));

  test('has both, and nobody else can have either', async () => {
    const { ann, bob, mei, held } = await rooms();
    await ann.upload(both());
    expect(await bob.lines()).toEqual(['03-01 10:00 Plan bob:? atrium@example.org:accepted nook@example.org:accepted']);
    expect(await bob.rows()).toMatchObject([{ room: 'Atrium/101', moreRooms: ['Nook/2'] }]);
    expect(await held('Atrium', 'Nook')).toEqual(['Plan', 'Plan']);
    for (const repeat of [undefined, 'weekly'])
      expect(await codesOf(mei.book({ room: 'Nook', repeat }))).toEqual(['room-busy']);
  });

  test('has the one that is free', async () => {
    const { ann, mei } = await rooms();
    await mei.book({ room: 'Atrium' });
    await ann.upload(both());
    expect(await ann.lines()).toEqual(['03-01 10:00 Plan bob:? atrium@example.org:declined nook@example.org:accepted']);
  });

  test('lets go of the one that it drops, and of all by deleting', async () => {
    const { ann, held } = await rooms();
    const id = await ann.upload(both());
    await ann.upload((await ann.text(id)).replace(/ATTENDEE.*atrium.*\r\n/, ''));
    expect(await held('Atrium', 'Nook')).toEqual(['', 'Plan']);
    await ann.upload(both());
    await ann.remove(id);
    expect((await ann.rows('Nook')).filter(({ status }) => status !== 'cancelled')).toEqual([]);
  });

  test('keeps both through a command’s edit, unless that names a room', async () => {
    const { ann, held } = await rooms();
    const id = await ann.upload(both());
    await ann.change(id, { time: '14:00' });
    expect(await held('Atrium', 'Nook')).toEqual(['Plan', 'Plan']);
    await ann.change(id, { room: 'Nook' });
    expect(await held('Atrium', 'Nook')).toEqual(['', 'Plan']);
    await ann.change(id, { room: null });
    expect(await held('Atrium', 'Nook')).toEqual(['', '']);
  });

  test('keeps one when the other is renamed or deleted', async () => {
    const { ann, held } = await rooms();
    await ann.upload(both());
    await ann.plan(planChangeRoom, 'Nook', { name: 'Den' });
    expect(await held('Atrium', 'Den')).toEqual(['Plan', 'Plan']);
    await ann.plan(planDeleteRoom, 'Atrium');
    expect(await ann.rows()).toMatchObject([{ room: 'Den/2', location: null }]);
  });
});

describe('an imported export', () => {
  const PLAN = meeting('Plan', 'ann', [
    'bob;PARTSTAT=ACCEPTED',
    'kim;PARTSTAT=DECLINED',
    'atrium',
    'nook;PARTSTAT=DECLINED',
  ]);

  test('holds the rooms that had not declined, tells nobody, and is the same a second time', async () => {
    const { ann, bob, receive, heads, held } = await rooms();
    expect(await receive(vcalendar(PLAN))).toBe('added');
    expect(await ann.lines()).toEqual([
      '03-01 10:00 Plan bob:accepted kim@example.org:declined atrium@example.org:accepted nook@example.org:declined',
    ]);
    expect([await held('Atrium', 'Nook'), await bob.lines(), await heads()]).toEqual([['Plan', ''], [], []]);
    expect(await receive(vcalendar(PLAN))).toBe('unchanged');
  });

  test('names a clash with a booking, and with another of its meetings', async () => {
    const { mei, receive, notices, held } = await rooms();
    await mei.book({ room: 'Nook' });
    await receive(vcalendar(PLAN, meeting('Rival', 'ann', ['atrium;PARTSTAT=ACCEPTED', 'nook'])));
    expect(notices.slice(-2)).toEqual(
      ['Atrium/101', 'Nook/2'].map(
        (room) => `"Rival" does not have the room "${room}", which is not free on Mon 2027-03-01, 10:00–10:30.`,
      ),
    );
    expect(await held('Atrium', 'Nook')).toEqual(['Plan', 'Own']);
  });

  test('names a room that one of our own exports books a second time', async () => {
    const { mei, receive, notices } = await rooms();
    await mei.book({ room: 'Nook' });
    await receive(vcalendar(happening('Call', '20270301T1000', '20270301T1030', 'X-CALTOOL-ROOM:Nook/2')));
    expect(notices.at(-1)).toBe('With "Call", the room "Nook/2" is booked twice on Mon 2027-03-01, 10:00–10:30.');
  });

  test('books nothing for a meeting that someone else organises', async () => {
    const { receive, held } = await rooms();
    await receive(vcalendar(meeting('Plan', 'kim', ['ann', 'atrium'])));
    expect(await held('Atrium')).toEqual(['']);
  });
});
