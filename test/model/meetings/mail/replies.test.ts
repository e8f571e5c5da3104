import { describe, expect, it } from 'vitest';
import { planChangeUser } from '../../../../src/model/admin/change-user.ts';
import { budget, email, ID, itip, post } from '../../../support/post.ts';

const WEEKLY = 'RRULE:FREQ=WEEKLY;COUNT=4';
/** What each message says: "RECURRENCE-ID…" and "ACCEPTED". */
const said = (messages) =>
  messages.map(({ lines }) =>
    lines.flatMap((line) => /^RECURRENCE-ID.*|(?<=PARTSTAT=)[\w-]+/.exec(line)?.[0] ?? []).join(' '),
  );

async function invited(...lines: string[]) {
  const cal = await post();
  await cal.receive(itip('REQUEST', budget(...lines)));
  return cal;
}

describe('an attendee', () => {
  it('answers under the invited address and SEQUENCE, with nothing of their own or of the others', async () => {
    const { ann, mailed } = await invited(
      'SEQUENCE:3',
      'ATTENDEE:mailto:a.n@example.org',
      'ATTENDEE:mailto:pat@example.org',
    );
    await ann.plan(planChangeUser, 'ann', { aliases: 'a.n@example.org' });
    await ann.change(ID, { category: 'secret', remind: ['15m'], details: 'secret' });
    await ann.answer(ID, 'tentative');
    const [reply, ...more] = await mailed();
    expect([reply.head, reply.from, more]).toEqual(['REPLY 3 olga', 'a.n@example.org', []]);
    expect(reply.lines).toContain('ATTENDEE;PARTSTAT=TENTATIVE:mailto:a.n@example.org');
    expect(reply.text).not.toMatch(/secret|VALARM|pat@/);
  });

  it('answers once, and withdraws the answer by an undo', async () => {
    const { ann, mailed, step } = await invited();
    await ann.answer(ID, 'accepted');
    await ann.answer(ID, 'accepted');
    await step('undo');
    await step('redo');
    expect(said(await mailed())).toEqual(['ACCEPTED', 'NEEDS-ACTION', 'ACCEPTED']);
  });

  it('answers one occurrence, or it and the later ones', async () => {
    const { ann, mailed } = await invited(WEEKLY);
    await ann.answer(ID, 'accepted', { occurrence: '2027-03-11' });
    await ann.answer(ID, 'declined', { occurrence: '2027-03-18', following: true });
    expect(said(await mailed())).toEqual([
      'RECURRENCE-ID:20270311T090000Z ACCEPTED',
      'RECURRENCE-ID;RANGE=THISANDFUTURE:20270318T090000Z DECLINED',
    ]);
  });

  it('declines by deleting, but not what is declined, cancelled or over', async () => {
    const { ann, mailed, receive } = await invited(WEEKLY);
    await ann.remove(ID, { occurrence: '2027-03-11' });
    await ann.remove(ID, { occurrence: '2027-03-18', following: true });
    await ann.remove(ID);
    expect(said(await mailed())).toEqual([
      'RECURRENCE-ID:20270311T090000Z DECLINED',
      'RECURRENCE-ID;RANGE=THISANDFUTURE:20270318T090000Z DECLINED',
      'DECLINED',
    ]);
    for (const line of [
      'ATTENDEE;PARTSTAT=DECLINED:mailto:ann@example.org',
      'STATUS:CANCELLED',
      'DTSTART:20270204T090000Z',
    ]) {
      await receive(itip('REQUEST', budget(line)));
      await ann.remove(ID);
    }
    expect(await mailed()).toEqual([]);
  });

  it('declines nothing by moving or splitting their own copy', async () => {
    const { ann, mailed } = await invited(WEEKLY);
    await ann.change(ID, { title: 'Mine' }, { occurrence: '2027-03-18', following: true });
    await ann.change(ID, { time: '12:00' });
    expect(await mailed()).toEqual([]);
  });

  it('mails a registered organiser only if the meeting is not kept here', async () => {
    const { ann, bob, heads } = await invited('ORGANIZER:mailto:bob@example.org');
    await ann.answer(await bob.meet({ attendees: 'ann' }), 'accepted');
    expect(await heads()).toEqual([]);
    await ann.answer(ID, 'accepted');
    expect(await heads()).toEqual(['REPLY 0 bob']);
  });
});

async function organised(input = {}) {
  const cal = await post();
  const id = await cal.ann.meet({ attendees: 'bob,olga@example.org', ...input });
  const { uid } = (await cal.ann.stored(id)).item;
  await cal.mailed();
  const reply = (who: string, answer: string, ...lines: string[]) =>
    itip(
      'REPLY',
      budget(
        `UID:${uid}`,
        'DTSTART',
        'DURATION',
        'ORGANIZER:mailto:ann@example.org',
        `ATTENDEE;PARTSTAT=${answer}:mailto:${who}@example.org`,
        ...lines,
      ),
    );
  const answers = async () => (await cal.ann.lines()).map((line) => line.split('olga@example.org:')[1]);
  return { ...cal, id, reply, answers };
}

describe('a REPLY', () => {
  it('changes the answer and nothing else, in every copy, and sends nothing', async () => {
    const { ann, bob, receive, reply, notices, heads } = await organised();
    expect(await receive(email('Olga <OLGA@example.org>', reply('olga', 'ACCEPTED', 'SUMMARY:Party')))).toBe('updated');
    expect(notices.at(-1)).toBe('olga@example.org accepted "Sync".');
    for (const user of [ann, bob])
      expect(await user.lines()).toEqual(['03-01 10:00 Sync bob:? olga@example.org:accepted']);
    expect(await heads()).toEqual([]);
  });

  it('is taken only from the invited outsider whom it is about, and only by the organiser', async () => {
    const { ann, receive, reply } = await organised();
    expect(await receive(email('pat@example.org', reply('olga', 'DECLINED')))).toContain(
      'the mail is from pat@example.org',
    );
    expect(await receive(reply('pat', 'ACCEPTED'))).toBe('pat@example.org is not invited');
    expect(await receive(reply('bob', 'DECLINED'))).toContain('is registered here');
    expect(await receive(reply('olga', 'DECLINED', 'ATTENDEE;PARTSTAT=ACCEPTED:mailto:pat@example.org'))).toContain(
      'several',
    );
    expect(await receive(reply('olga', 'DECLINED'), { user: 'bob' })).toContain('not by you');
    expect(await receive(reply('olga', 'DECLINED'), { user: 'mei' })).toContain('none of your calendars');
    expect(await ann.lines()).toEqual(['03-01 10:00 Sync bob:? olga@example.org:?']);
  });

  it('loses to a later one, whichever comes first', async () => {
    const { receive, reply, answers } = await organised();
    await receive(reply('olga', 'DECLINED', 'DTSTAMP:20270228T100000Z'));
    expect(await receive(reply('olga', 'ACCEPTED'))).toBe('unchanged');
    expect(await answers()).toEqual(['declined']);
  });

  it('does not count for a time that has been changed, or undone', async () => {
    const { ann, id, receive, reply, step, notices } = await organised();
    await ann.change(id, { time: '11:00' });
    expect(await receive(reply('olga', 'ACCEPTED'))).toBe('unchanged');
    expect(notices.at(-1)).toContain('out of date');
    await step('undo');
    expect(await receive(reply('olga', 'ACCEPTED', 'SEQUENCE:1'))).toBe('unchanged');
    expect(await receive(reply('olga', 'ACCEPTED', 'SEQUENCE:2'))).toBe('updated');
  });

  it('to a series still counts after an occurrence was cancelled, and leaves single answers alone', async () => {
    const { ann, id, receive, reply, answers } = await organised({ repeat: 'weekly', count: '4' });
    await ann.remove(id, { occurrence: '2027-03-22' });
    await receive(reply('olga', 'DECLINED', 'RECURRENCE-ID:20270308T090000Z'));
    await receive(reply('olga', 'ACCEPTED'));
    expect(await answers()).toEqual(['accepted', 'declined', 'accepted']);
    expect(await receive(reply('olga', 'DECLINED', 'RECURRENCE-ID:20270309T090000Z'))).toContain('does not have');
  });
});
