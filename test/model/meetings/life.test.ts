import { describe, expect, test } from 'vitest';
import { readInvitations } from '../../../src/model/agenda/invitations.ts';
import { planChangeCalendar, planNewCalendar } from '../../../src/model/calendar/keep-calendars.ts';
import { planStep } from '../../../src/model/history/plan-step.ts';
import { codesOf } from '../../support/diary.ts';
import { instant } from '../../support/model.ts';
import { office } from '../../support/office.ts';

const DAILY = { attendees: 'bob,mei', repeat: 'daily', count: '4' };
const answersOf = async (user) => (await user.lines()).map((line) => line.replace(/ \S+ Sync/, ''));

describe('confirming', () => {
  test('reaches every attendee in standard properties, without the organiser’s category and reminders', async () => {
    const { ann, bob, mei } = await office();
    const id = await ann.meet({
      attendees: 'bob,MEI@example.org,kim@example.com,ann',
      category: 'work',
      remind: ['15m'],
    });
    for (const user of [ann, bob, mei])
      expect(await user.lines()).toEqual(['03-01 10:00 Sync bob:? mei:? kim@example.com:?']);
    const text = (await bob.text(id)).replace(/\r\n /g, '');
    expect(text).toMatch(/^ORGANIZER;CN=ann:mailto:ann@example.org/m);
    expect(text).toMatch(/^ATTENDEE;.*PARTSTAT=NEEDS-ACTION.*:mailto:bob@example.org/m);
    expect(text).not.toMatch(/CATEGORIES|VALARM/);
    await ann.plan(planStep, 'undo');
    expect([await bob.lines(), await mei.lines()]).toEqual([[], []]);
  });

  test('makes a calendar for an attendee who can write to none, under a name that is free in any letter case', async () => {
    const { ann, bob, store } = await office();
    await bob.plan(planNewCalendar, 'Personal-2', { readOnly: true });
    await bob.plan(planChangeCalendar, 'personal', { readOnly: true });
    await ann.meet({ attendees: 'bob' });
    expect((await bob.rows()).map(({ calendar }) => calendar)).toEqual(['personal-3']);
    expect(await store.calendars('bob')).toHaveLength(3);
  });

  test('at a fixed time books over whoever is busy, and names them unless the item is private', async () => {
    const { ann, bob, mei, notices } = await office();
    await bob.book({ security: 'confidential' });
    await mei.book({ security: 'private' });
    await ann.meet({ attendees: 'bob,mei' });
    expect(notices).toEqual(['It is booked although bob is busy then.']);
  });
});

describe('answering', () => {
  test('shows in every copy, for a series, one occurrence, or those that follow', async () => {
    const { ann, bob, mei } = await office();
    const id = await ann.meet(DAILY);
    await bob.answer(id, 'accepted');
    await mei.answer(id, 'tentative', { occurrence: '2027-03-03' });
    await bob.answer(id, 'declined', { occurrence: '2027-03-02', following: true });
    await bob.answer(id, 'accepted', { occurrence: '2027-03-02' });
    for (const user of [ann, bob, mei]) {
      expect(await answersOf(user)).toEqual([
        '03-01 bob:accepted mei:?',
        '03-02 bob:accepted mei:?',
        '03-03 bob:declined mei:tentative',
        '03-04 bob:declined mei:?',
      ]);
      expect(await user.text(id)).not.toMatch(/SEQUENCE:[1-9]/);
    }
  });

  test('is for those invited to something that stands', async () => {
    const { ann, bob } = await office();
    const id = await ann.meet({ attendees: 'bob' });
    expect(await codesOf(ann.answer(id, 'accepted'))).toEqual(['not-allowed']);
    expect(await codesOf(bob.answer(await bob.book({}), 'accepted'))).toEqual(['not-invited']);
    await ann.remove(id);
    expect(await codesOf(bob.answer(id, 'accepted'))).toEqual(['meeting-cancelled']);
  });

  test('by deleting is a decline, and only a new time brings the meeting back', async () => {
    const { ann, bob, mei } = await office();
    const id = await ann.meet({ ...DAILY, count: '2' });
    await bob.remove(id);
    await mei.remove(id, { occurrence: '2027-03-02' });
    await ann.change(id, { location: 'Roof' });
    expect(await answersOf(ann)).toEqual(['03-01 bob:declined mei:?', '03-02 bob:declined mei:declined']);
    expect([await bob.lines(), await answersOf(mei)]).toEqual([[], ['03-01 bob:declined mei:?']]);
    await ann.change(id, { time: '11:00' });
    for (const user of [bob, mei]) expect(await answersOf(user)).toEqual(['03-01 bob:? mei:?', '03-02 bob:? mei:?']);
  });
});

describe('an organiser’s change', () => {
  test('reaches someone who deleted the meeting, if it invites them to another occurrence', async () => {
    const { ann, bob } = await office();
    const id = await ann.meet({ ...DAILY, count: '2' });
    await bob.remove(id);
    await ann.change(id, { attendees: '-bob' }, { occurrence: '2027-03-01' });
    await ann.change(id, { attendees: '+bob' });
    expect(await answersOf(bob)).toEqual(['03-01 bob:? mei:?', '03-02 bob:declined mei:?']);
  });

  test('keeps the answers, unless it gives a new time', async () => {
    const { ann, bob } = await office();
    const id = await ann.meet({ ...DAILY, attendees: 'bob' });
    await bob.answer(id, 'accepted');
    await ann.change(id, { title: 'Plan', count: '3' });
    await ann.change(id, { time: '15:00' }, { occurrence: '2027-03-02' });
    expect(await bob.lines()).toEqual([
      '03-01 10:00 Plan bob:accepted',
      '03-02 15:00 Plan bob:?',
      '03-03 10:00 Plan bob:accepted',
    ]);
    await ann.change(id, { duration: '2h' });
    expect((await bob.lines())[0]).toBe('03-01 10:00 Plan bob:?');
  });

  test('leaves an attendee their category and reminders, on one occurrence and across a split too', async () => {
    const { ann, bob } = await office();
    const id = await ann.meet({ ...DAILY, category: 'boss' });
    await bob.change(id, { category: 'work', remind: ['5m'] });
    await bob.change(id, { category: 'urgent' }, { occurrence: '2027-03-02' });
    await ann.change(id, { title: 'Plan' });
    const second = await ann.change(id, { time: '12:00' }, { occurrence: '2027-03-03', following: true });
    expect((await bob.rows()).map(({ title, category }) => `${title} ${category}`)).toEqual([
      'Plan work',
      'Plan urgent',
      'Plan work',
      'Plan work',
    ]);
    expect(await bob.text(second)).toContain('TRIGGER:-PT5M');
    expect((await ann.rows()).map(({ category }) => category)).toEqual(Array(4).fill('boss'));
  });

  test('to their own category is no new version for anyone', async () => {
    const { ann, bob } = await office();
    const id = await ann.meet({ attendees: 'bob' });
    const before = await bob.text(id);
    await ann.change(id, { category: 'work', remind: ['1h'] });
    expect(await bob.text(id)).toBe(before);
  });

  test('of the attendees invites the new, and cancels for those dropped, on one occurrence too', async () => {
    const { ann, bob, mei, zoe } = await office();
    const id = await ann.meet({ ...DAILY, count: '2' });
    await bob.answer(id, 'accepted');
    await ann.change(id, { attendees: 'bob', title: 'Without Mei' });
    await ann.change(id, { attendees: '+zoe,-bob' }, { occurrence: '2027-03-02' });
    expect(await mei.lines()).toEqual(['03-01 10:00 Sync cancelled', '03-02 10:00 Sync cancelled']);
    expect(await bob.lines()).toEqual(['03-01 10:00 Without Mei bob:accepted']);
    await zoe.answer(id, 'accepted');
    expect(await zoe.lines()).toEqual(['03-02 10:00 Without Mei zoe:accepted']);
    expect(await ann.lines()).toEqual([...(await bob.lines()), ...(await zoe.lines())]);
  });

  test('is theirs alone to make', async () => {
    const { ann, bob } = await office();
    const id = await ann.meet(DAILY);
    for (const fields of [
      { title: 'Mine' },
      { time: '9:00' },
      { count: '9' },
      { attendees: '+zoe' },
      { room: 'Nook' },
      { security: 'confidential' },
    ]) {
      expect(await codesOf(bob.change(id, fields)), JSON.stringify(fields)).toEqual(['not-allowed']);
    }
    expect(await codesOf(bob.change(id, { time: '9:00' }, { occurrence: '2027-03-02' }))).toEqual(['not-allowed']);
    expect(await codesOf(bob.change(id, { time: '9:00' }, { occurrence: '2027-03-02', following: true }))).toEqual([
      'not-allowed',
    ]);
  });
});

describe('an attendee hears', () => {
  test('of each invitation that waits, however far off, until it is answered or past', async () => {
    const { ann, bob, workspace } = await office();
    const [near, far] = [await ann.meet(DAILY), await ann.meet({ attendees: 'bob', date: '2029-05-07' })];
    expect((await readInvitations(await bob.workspace())).map(({ id }) => id)).toEqual([near, far]);
    const counts = async () =>
      [await bob.alerts(), await bob.alerts(), await bob.alerts()].map((one) => one.invitations);
    expect(await counts()).toEqual([2, 2, 2]);
    await bob.answer(far, 'tentative');
    expect(await counts()).toEqual([1, 1, 1]);
    expect(
      await readInvitations(await workspace({ user: 'bob', clock: () => instant('2027-03-04T10:00:00Z') })),
    ).toEqual([]);
    expect((await ann.alerts()).invitations).toBe(0);
  });

  test('of a move until they answer, and of a cancellation', async () => {
    const { ann, bob } = await office();
    const news = async () => (await bob.alerts()).news.map(({ change, was, start }) => [change, was, start]);
    const id = await ann.meet(DAILY);
    const second = await ann.change(id, { title: 'Later' }, { occurrence: '2027-03-03', following: true });
    expect(await news()).toEqual([]);
    const third = await ann.change(second, { time: '12:00' }, { occurrence: '2027-03-04', following: true });
    expect(await news()).toEqual([['moved', instant('2027-03-04T09:00:00Z'), instant('2027-03-04T11:00:00Z')]]);
    await bob.answer(third, 'accepted');
    await ann.remove(id, { occurrence: '2027-03-02' });
    expect(await news()).toEqual([['cancelled', instant('2027-03-02T09:00:00Z'), null]]);
  });
});
