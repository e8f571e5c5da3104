import { describe, expect, test } from 'vitest';
import { planChangeUser, planDeleteUser } from '../../../src/model/admin/change-user.ts';
import { planChangeGroup } from '../../../src/model/admin/groups.ts';
import { planChangeRoom, planDeleteRoom } from '../../../src/model/admin/rooms.ts';
import { readFilters } from '../../../src/model/agenda/filters.ts';
import {
  planDeleteCalendar,
  planRenameCalendar,
  planSaveCalendarAs,
} from '../../../src/model/calendar/keep-calendars.ts';
import { filtersRecord } from '../../../src/model/directory/follow-in-filters.ts';
import { planStep } from '../../../src/model/history/plan-step.ts';
import { planDeleteCalendarAndBookings } from '../../../src/model/scheduling/edit/withdraw-meetings.ts';
import { changeSet, recordChange } from '../../support/changes.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { office } from '../../support/office.ts';
import { post } from '../../support/post.ts';

const WEEKLY = { repeat: 'weekly', count: '3', attendees: 'mei', room: 'Atrium' };
const BEGUN = { ...WEEKLY, date: '2027-02-22' };

describe('deleting a user', () => {
  test('cancels the meetings that they organise and frees the room, and an undo brings both back', async () => {
    const { ann, bob, mei, notices } = await office();
    await bob.meet(WEEKLY);
    const before = [await mei.lines(), await ann.lines('Atrium')];
    expect((await ann.plan(planDeleteUser, 'bob')).cancelledMeetings).toEqual([
      { title: 'Sync', rooms: ['Atrium/101'] },
    ]);
    expect(notices).toContain('Deleting bob cancels 1 meeting ("Sync"), which frees Atrium/101.');
    expect(await mei.lines()).toEqual(['01', '08', '15'].map((day) => `03-${day} 10:00 Sync cancelled`));
    await ann.book({ room: 'Atrium', date: '2027-03-08' });
    await ann.plan(planStep, 'undo');
    await ann.plan(planStep, 'undo');
    expect([await mei.lines(), await ann.lines('Atrium')]).toEqual(before);
  });

  test('leaves what has taken place, and does not tell the title of a confidential meeting', async () => {
    const { ann, bob, mei, notices } = await office();
    await bob.meet({ ...BEGUN, security: 'confidential' });
    await bob.meet({ title: 'Over', attendees: 'mei', date: '2027-02-23' });
    expect((await ann.plan(planDeleteUser, 'bob')).cancelledMeetings).toEqual([{ title: null, rooms: ['Atrium/101'] }]);
    expect(notices.find((notice) => notice.startsWith('Deleting'))).not.toContain('Sync');
    expect(await mei.lines()).toEqual(['02-22 10:00 Sync mei:?', '02-23 10:00 Over mei:?']);
  });

  test('cancels a meeting of which only the attendees have a copy', async () => {
    const { ann, bob, mei } = await office();
    await bob.meet({ attendees: 'mei', room: 'Atrium' });
    await bob.plan(planDeleteCalendar, 'personal');
    await ann.plan(planDeleteUser, 'bob');
    expect(await mei.lines()).toEqual(['03-01 10:00 Sync cancelled']);
  });

  test('declines what is to come of the meetings that they attend', async () => {
    const { ann, bob, mei, zoe } = await office();
    await bob.answer(await zoe.meet({ ...BEGUN, attendees: 'bob,mei' }), 'accepted');
    expect((await ann.plan(planDeleteUser, 'bob')).declinedMeetings).toBe(1);
    for (const one of [zoe, mei])
      expect((await one.lines()).map((line) => /bob\S*:(\w+)/.exec(line)[1])).toEqual([
        'accepted',
        'declined',
        'declined',
      ]);
  });

  test('mails the cancellation to those outside, and an undo invites them again with a higher number', async () => {
    const { ann, bob, mailed } = await post();
    await bob.meet({ ...WEEKLY, attendees: 'mei,olga@example.org' });
    const heads = async () => (await mailed()).map(({ from, head }) => `${from} ${head}`);
    expect(await heads()).toEqual(['bob@example.org REQUEST 0 olga']);
    await ann.plan(planDeleteUser, 'bob');
    expect(await heads()).toEqual(['bob@example.org CANCEL 1 olga']);
    await ann.plan(planStep, 'undo');
    expect(await heads()).toEqual(['bob@example.org REQUEST 2 olga']);
  });
});

describe('deleting a calendar', () => {
  test('cancels its meetings that hold a room, and no others', async () => {
    const { bob, mei } = await office();
    await bob.meet({ attendees: 'mei', room: 'Atrium' });
    await bob.meet({ title: 'Walk', attendees: 'mei', time: '14:00' });
    await bob.plan(planDeleteCalendarAndBookings, 'personal');
    expect(await mei.lines()).toEqual(['03-01 10:00 Sync cancelled', '03-01 14:00 Walk mei:?']);
  });

  test('that was only a copy cancels nothing', async () => {
    const { bob, mei } = await office();
    await bob.meet({ attendees: 'mei', room: 'Atrium' });
    await bob.plan(planSaveCalendarAs, 'personal', 'copy');
    await bob.plan(planDeleteCalendarAndBookings, 'copy');
    expect(await mei.lines()).toEqual(['03-01 10:00 Sync mei:?']);
  });
});

test('a deleted room is no longer an attendee, so a later change mails nobody', async () => {
  const { ann, mailed } = await post();
  const people = [
    'ORGANIZER:mailto:ann@example.org',
    'ATTENDEE:mailto:mei@example.org',
    'ATTENDEE;CUTYPE=ROOM:mailto:atrium@example.org',
  ];
  const id = await ann.upload(
    vcalendar(vevent('UID:m', 'SUMMARY:Sync', 'DTSTART:20270304T090000Z', 'DURATION:PT1H', ...people)),
  );
  await ann.plan(planDeleteRoom, 'Atrium');
  await ann.change(id, { time: '15:00' });
  expect([await mailed(), await ann.lines()]).toEqual([[], ['03-04 15:00 Sync mei:?']]);
});

test('saved filters follow a renamed calendar, user, group and room', async () => {
  const { ann, bob, store, as } = await office();
  const filters = [
    { name: 'own', calendars: ['personal'] },
    { name: 'others', of: ['bob,zoe', 'design', 'Nook'] },
  ];
  await store.commit(changeSet([recordChange(filtersRecord('bob').key, null, JSON.stringify(filters))]));
  await bob.plan(planRenameCalendar, 'personal', 'home');
  await ann.plan(planChangeUser, 'bob', { id: 'rob' });
  await ann.plan(planChangeGroup, 'design', { name: 'art' });
  await ann.plan(planChangeRoom, 'Nook', { name: 'Den' });
  expect(await readFilters(await as('rob').workspace())).toEqual([
    { name: 'own', calendars: ['home'] },
    { name: 'others', of: ['user:rob,zoe', 'group:art', 'room:Den/2'] },
  ]);
});
