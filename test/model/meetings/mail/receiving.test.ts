import { describe, expect, it } from 'vitest';
import { planNewCalendar } from '../../../../src/model/calendar/keep-calendars.ts';
import { component, vcalendar } from '../../../support/ics.ts';
import { budget, email, ID, itip, post } from '../../../support/post.ts';

const WEEKLY = 'RRULE:FREQ=WEEKLY;COUNT=3';
const LATER = 'DTSTAMP:20270221T100000Z';
const SECOND = 'RECURRENCE-ID:20270311T090000Z';
const request = (...lines: string[]) => itip('REQUEST', budget(...lines));
const cancel = (...lines: string[]) =>
  itip('CANCEL', budget('DTSTART', 'DURATION', 'SEQUENCE:1', 'STATUS:CANCELLED', ...lines));

async function accepted(...lines: string[]) {
  const cal = await post();
  await cal.receive(email('olga@example.org', request(...lines)));
  await cal.ann.answer(ID, 'accepted');
  return cal;
}

describe('a REQUEST', () => {
  it('for an unknown UID is added without its METHOD, and books no room', async () => {
    const { ann, receive, notices, heads } = await post();
    expect(await receive(request('X-CALTOOL-ROOM:Atrium/101', 'X-CALTOOL-GROUPS:x'))).toBe('added');
    expect(notices.at(-1)).toBe(
      `Olga <olga@example.org> invites you to "Budget" on Thu 2027-03-04, 10:00–11:00. To answer: caltool edit accept|decline|tentative ${ID}`,
    );
    expect(await ann.text(ID)).not.toMatch(/METHOD|X-CALTOOL/);
    expect(await heads()).toEqual([]);
  });

  it('finds the meeting in any calendar, and keeps what is the attendee’s own', async () => {
    const { ann, receive } = await accepted();
    await ann.change(ID, { category: 'money', remind: ['15m'] });
    await ann.plan(planNewCalendar, 'work');
    const alarm = component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT5M');
    // Older than the answer, and under the same SEQUENCE.
    expect(await receive(request(LATER, 'SUMMARY:Budget 2027', 'CATEGORIES:hers', alarm), { calendar: 'work' })).toBe(
      'updated',
    );
    expect(await ann.lines()).toEqual(['03-04 10:00 Budget 2027 ann:accepted']);
    expect((await ann.text(ID)).match(/^(CATEGORIES|TRIGGER).*/gm)).toEqual(['CATEGORIES:money', 'TRIGGER:-PT15M']);
  });

  it('asks again at a new time, and no earlier or repeated one undoes that', async () => {
    const { ann, receive, notices } = await accepted();
    const moved = request('SEQUENCE:1', 'DTSTART:20270305T090000Z');
    await receive(moved);
    expect(notices.at(-1)).toContain('moved "Budget" to Fri 2027-03-05, 10:00–11:00. To answer');
    expect(await ann.lines()).toEqual(['03-05 10:00 Budget ann:?']);
    await ann.answer(ID, 'declined');
    expect([await receive(moved), await receive(request(LATER))]).toEqual(['unchanged', 'unchanged']);
    expect(await ann.lines()).toEqual(['03-05 10:00 Budget ann:declined']);
  });

  it('for one occurrence leaves the others', async () => {
    const { ann, receive } = await accepted(WEEKLY);
    await receive(request('SEQUENCE:1', SECOND, 'DTSTART:20270311T130000Z'));
    expect(await ann.lines()).toEqual([
      '03-04 10:00 Budget ann:accepted',
      '03-11 14:00 Budget ann:?',
      '03-18 10:00 Budget ann:accepted',
    ]);
    expect(await receive(request('SEQUENCE:2', 'RECURRENCE-ID:20270312T090000Z'))).toContain('no such occurrence');
  });

  it('for the series keeps the answers to single occurrences, and those that were deleted stay away', async () => {
    const { ann, receive } = await accepted(WEEKLY);
    await ann.answer(ID, 'tentative', { occurrence: '2027-03-11' });
    await ann.remove(ID, { occurrence: '2027-03-18' });
    await receive(request('SEQUENCE:1', WEEKLY, 'SUMMARY:Costs'));
    expect(await ann.lines()).toEqual(['03-04 10:00 Costs ann:accepted', '03-11 10:00 Costs ann:tentative']);
    await receive(request('SEQUENCE:2', 'RRULE:FREQ=DAILY;COUNT=2'));
    expect(await ann.lines()).toEqual(['03-04 10:00 Budget ann:?', '03-05 10:00 Budget ann:?']);
  });
});

describe('a CANCEL', () => {
  it('marks the meeting, which only a later REQUEST brings back', async () => {
    const { ann, receive, notices } = await accepted();
    expect(await receive(cancel())).toBe('updated');
    expect(notices.at(-1)).toBe('Olga <olga@example.org> cancelled "Budget".');
    expect([await receive(cancel()), await receive(request(LATER))]).toEqual(['unchanged', 'unchanged']);
    expect(await ann.lines()).toEqual(['03-04 10:00 Budget cancelled']);
    await receive(request('SEQUENCE:2'));
    expect(await receive(cancel())).toBe('unchanged');
    expect(await ann.lines()).toEqual(['03-04 10:00 Budget ann:?']);
  });

  it.each([
    [SECOND, ['ann:accepted', 'cancelled', 'ann:accepted']],
    [SECOND.replace(':', ';RANGE=THISANDFUTURE:'), ['ann:accepted', 'cancelled', 'cancelled']],
  ])('with %s takes only that part', async (line, states) => {
    const { ann, receive } = await accepted(WEEKLY);
    await receive(cancel(line));
    expect((await ann.lines()).map((row) => row.split(' ')[3])).toEqual(states);
  });

  it('counts even if it comes before its invitation in one import', async () => {
    const { ann, receive } = await post();
    const mbox = [cancel(), request()].map(
      (text) => `From - Sat Feb 20 10:00:00 2027\r\n${email('olga@example.org', text)}\r\n`,
    );
    expect(await receive(mbox.join(''))).toBe('added,updated');
    expect(await ann.lines()).toEqual(['03-04 10:00 Budget cancelled']);
  });

  it('is skipped if it is about another attendee or an unknown meeting', async () => {
    const { receive } = await accepted();
    expect(await receive(itip('CANCEL', budget('SEQUENCE:1', 'ATTENDEE:mailto:pat@example.org')))).toContain(
      'someone else',
    );
    expect(await receive(cancel('UID:other'))).toContain('none of your calendars');
  });
});

describe('only its own organiser changes a stored meeting', () => {
  const forged = ['SEQUENCE:9', 'SUMMARY:Forged'];

  it.each([
    ['another organiser', request(...forged, 'ORGANIZER:mailto:eve@example.org'), 'names eve@example.org as organiser'],
    ['no organiser', cancel('ORGANIZER'), 'names nobody'],
    [
      'a second organiser',
      itip('REQUEST', budget(), budget(...forged, SECOND, 'ORGANIZER:mailto:eve@example.org')),
      'eve@',
    ],
    ['another sender', email('"olga@example.org" <eve@example.org>', request(...forged)), 'is from eve@example.org'],
    [
      'a sender who claims to act for her',
      email('eve@example.org', cancel('ORGANIZER;SENT-BY="mailto:eve@example.org":mailto:olga@example.org')),
      'is from eve',
    ],
    ['two senders', email('olga@example.org\r\nFrom: eve@example.org', cancel()), 'names no sender'],
    ['a mail without METHOD', email('eve@example.org', vcalendar(budget(...forged))), 'is from eve@example.org'],
    ['a proposal', itip('COUNTER', budget(...forged)), 'proposes a change'],
  ])('and not %s', async (_, message, reason) => {
    const { ann, receive } = await accepted(WEEKLY);
    const before = await ann.text(ID);
    expect(await receive(message)).toContain(reason);
    expect(await ann.text(ID)).toBe(before);
  });

  it.each(['REQUEST', 'CANCEL', 'PUBLISH', 'X-OTHER', null])(
    'and no %s changes one that is kept here',
    async (method) => {
      const { ann, bob, receive } = await post();
      const id = await bob.meet({ attendees: 'ann' });
      const entry = budget(...forged, `UID:${(await ann.stored(id)).item.uid}`, 'ORGANIZER:mailto:bob@example.org');
      const text = method ? itip(method, entry) : vcalendar(entry);
      for (const message of [text, email('bob@example.org', text)])
        expect(await receive(message)).toContain('organised by bob, who alone');
      expect(await receive(email('bob@example.org', text), { user: 'bob' })).toContain('you organise it');
      for (const user of [ann, bob]) expect(await user.lines()).toEqual(['03-01 10:00 Sync ann:?']);
    },
  );

  it('and no other message in the same file passes for her version', async () => {
    const { ann, receive } = await post();
    const outcome = await receive(itip('COUNTER', budget(...forged)) + request() + itip('REPLY', budget(...forged)));
    expect(outcome).toMatch(/^added,it proposes a change.*,it is an answer/);
    expect(await ann.lines()).toEqual(['03-04 10:00 Budget ann:?']);
  });

  it('and nobody makes a meeting of an appointment', async () => {
    const { ann, receive } = await post();
    const { uid } = (await ann.stored(await ann.book({}))).item;
    expect(await receive(request(...forged, `UID:${uid}`))).toContain('has none');
  });

  it('but a file with an unknown METHOD imports plainly', async () => {
    const { receive } = await accepted();
    expect(await receive(itip('X-OTHER', budget('SEQUENCE:1'), budget('UID:other')))).toBe('added,updated');
  });
});
