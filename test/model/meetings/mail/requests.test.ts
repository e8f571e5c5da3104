import { describe, expect, it } from 'vitest';
import { accountRecord } from '../../../../src/model/calendar/account.ts';
import { planNewCalendar } from '../../../../src/model/calendar/keep-calendars.ts';
import { linkRecord } from '../../../../src/model/calendar/link.ts';
import { Draft } from '../../../../src/model/storage/draft.ts';
import { vcalendar } from '../../../support/ics.ts';
import { budget, ID, itip, post } from '../../../support/post.ts';

const GUESTS = 'bob,olga@example.org,pat@example.org';
const WEEKLY = { attendees: GUESTS, repeat: 'weekly', count: '4' };

async function booked(input = {}) {
  const cal = await post();
  const id = await cal.ann.meet({ attendees: GUESTS, ...input });
  const [invitation] = await cal.mailed();
  return { ...cal, id, invitation };
}

describe('an organiser', () => {
  it('invites only those outside, and keeps private matters out of it', async () => {
    const { invitation, ann, id } = await booked({
      category: 'secret',
      remind: ['15m'],
      security: 'title-only',
      room: 'Atrium',
    });
    expect(invitation).toMatchObject({ head: 'REQUEST 0 olga,pat', from: 'ann@example.org' });
    expect(invitation.lines).toEqual(expect.arrayContaining(['METHOD:REQUEST', 'SUMMARY:Sync', 'LOCATION:Atrium/101']));
    expect(invitation.text).toContain('BEGIN:VTIMEZONE');
    expect(await ann.text(id)).toMatch(/(?=.*VALARM)(?=.*secret)(?=.*X-CALTOOL-SECURITY)/s);
    expect(invitation.text).not.toMatch(/VALARM|secret|X-CALTOOL/);
  });

  it('mails nothing when all are registered', async () => {
    expect((await booked({ attendees: 'bob,mei' })).invitation).toBeUndefined();
  });

  it('mails a change, but not a category, a reminder, another calendar or an answer', async () => {
    const { ann, bob, id, heads } = await booked();
    await ann.change(id, { category: 'work', remind: ['5m'] });
    await ann.plan(planNewCalendar, 'work');
    await ann.change(id, {}, { moveTo: 'work' });
    await bob.answer(id, 'accepted');
    expect((await ann.stored(id)).calendar.name).toBe('work');
    expect(await heads()).toEqual([]);
    await ann.change(id, { time: '11:00' });
    expect(await heads()).toEqual(['REQUEST 1 olga,pat']);
  });

  it('invites who is added, and withdraws the invitation of who is removed without cancelling the meeting', async () => {
    const { ann, id, mailed } = await booked();
    await ann.change(id, { attendees: '+quinn@example.org,-pat@example.org' });
    const messages = await mailed();
    expect(messages.map(({ head }) => head)).toEqual(['REQUEST 1 olga', 'REQUEST 1 quinn', 'CANCEL 1 pat']);
    expect(messages[2].lines.filter((line) => /^(ATTENDEE|STATUS)/.test(line))).toEqual([
      expect.stringContaining('pat@'),
    ]);
  });

  it('cancels under a higher SEQUENCE by deleting, and by clearing the attendees', async () => {
    const { ann, id, mailed, heads } = await booked();
    await ann.remove(id);
    expect(await mailed()).toMatchObject([
      { head: 'CANCEL 1 olga,pat', lines: expect.arrayContaining(['STATUS:CANCELLED']) },
    ]);
    const other = await ann.meet({ attendees: GUESTS });
    await ann.change(other, {}, { clear: ['attendees'] });
    expect(await heads()).toEqual(['REQUEST 0 olga,pat', 'CANCEL 1 olga,pat']);
  });

  it('sends a changed or deleted occurrence alone', async () => {
    const { ann, id, mailed } = await booked(WEEKLY);
    await ann.change(id, { time: '15:00' }, { occurrence: '2027-03-08' });
    await ann.remove(id, { occurrence: '2027-03-15' });
    const messages = await mailed();
    expect(messages.map(({ head }) => head)).toEqual(['REQUEST 1 olga,pat', 'CANCEL 2 olga,pat']);
    expect(messages.map(({ lines }) => lines.filter((line) => /^(RECURRENCE-ID|RRULE)/.test(line)))).toEqual([
      ['RECURRENCE-ID;TZID=Europe/Berlin:20270308T100000'],
      ['RECURRENCE-ID;TZID=Europe/Berlin:20270315T100000'],
    ]);
  });

  it('shows someone who is invited to one occurrence no other', async () => {
    const { ann, id, mailed } = await booked(WEEKLY);
    await ann.change(id, { attendees: '+quinn@example.org' }, { occurrence: '2027-03-08' });
    expect((await mailed()).find(({ to }) => to === 'quinn').lines.join()).not.toContain('RRULE');
    await ann.change(id, { time: '15:00' }, { occurrence: '2027-03-15' });
    expect((await mailed()).map(({ to }) => to)).toEqual(['olga,pat']);
  });

  it('tidies up a meeting that is over in silence', async () => {
    const { ann, id, heads } = await booked({ date: '2027-02-01' });
    await ann.change(id, { details: 'my notes' });
    await ann.remove(id);
    expect(await heads()).toEqual([]);
  });

  it('leaves the mail to a server that sends its own', async () => {
    const { ann, heads, receive } = await post();
    await ann.plan(async (workspace) => {
      const draft = await Draft.begin(workspace);
      await draft.setRecord(linkRecord({ owner: 'ann', name: 'personal' }), { account: 'office' });
      await draft.setRecord(accountRecord('ann', 'office'), { schedules: true });
      return draft.plan('Connect', null);
    });
    await ann.remove(await ann.meet({ attendees: GUESTS }));
    await receive(itip('REQUEST', budget()));
    await ann.answer(ID, 'accepted');
    expect(await heads()).toEqual([]);
  });
});

describe('undo and redo', () => {
  it('correct what was mailed, each under a higher SEQUENCE and a later DTSTAMP', async () => {
    const { ann, id, step, mailed, invitation } = await booked();
    await ann.change(id, { time: '11:00' });
    for (const direction of ['undo', 'undo', 'redo']) await step(direction);
    await ann.change(id, { time: '12:00' });
    const messages = [invitation, ...(await mailed())];
    expect(
      messages.map(
        ({ head, lines }) => `${head} ${/T(\d\d)/.exec(lines.find((line) => /^DTSTART/.test(line)).split(':')[1])[1]}`,
      ),
    ).toEqual([
      'REQUEST 0 olga,pat 10',
      'REQUEST 1 olga,pat 11',
      'REQUEST 2 olga,pat 10',
      'CANCEL 3 olga,pat 10',
      'REQUEST 4 olga,pat 10',
      'REQUEST 5 olga,pat 12',
    ]);
    const stamps = messages.map(({ lines }) => lines.find((line) => line.startsWith('DTSTAMP')));
    expect([...new Set(stamps)].sort()).toEqual(stamps);
  });

  it('of an import send nothing, as the import did not', async () => {
    const { receive, step, heads } = await post();
    await receive(vcalendar(budget('ORGANIZER:mailto:ann@example.org', 'ATTENDEE:mailto:olga@example.org')));
    await step('undo');
    await step('redo');
    expect(await heads()).toEqual([]);
  });
});
