import { describe, expect, it } from 'vitest';
import { codesOf } from '../../../support/diary.ts';
import { budget, email, ID, itip, post } from '../../../support/post.ts';

const GROUP = 'ORGANIZER:mailto:c_1a2b@group.calendar.example.com';
const sentBy = (address: string) => `ORGANIZER;SENT-BY="mailto:${address}":mailto:boss@example.com`;
const MOVED = ['SEQUENCE:1', 'DTSTART:20270305T090000Z'];
const CANCELLED = ['SEQUENCE:2', 'STATUS:CANCELLED'];
const mail = (from: string, method: string, ...lines: string[]) => email(from, itip(method, budget(...lines)));

describe('whoever sent the invitation', () => {
  it.each([GROUP, sentBy('olga@example.com')])('may update and cancel it: %s', async (organizer) => {
    const { ann, receive } = await post();
    await receive(mail('olga@example.com', 'REQUEST', organizer));
    expect(await receive(mail('Olga <OLGA@example.com>', 'REQUEST', organizer, ...MOVED))).toBe('updated');
    expect(await ann.lines()).toEqual(['03-05 10:00 Budget ann:?']);
    expect(await receive(mail('olga@example.com', 'CANCEL', organizer, ...CANCELLED))).toBe('updated');
    expect(await ann.lines()).toEqual(['03-05 10:00 Budget cancelled']);
  });

  it('keeps that right after the organiser has written', async () => {
    const { receive } = await post();
    const boss = 'ORGANIZER:mailto:boss@example.com';
    await receive(mail('olga@example.com', 'REQUEST', sentBy('olga@example.com')));
    expect(await receive(mail('boss@example.com', 'REQUEST', boss, ...MOVED))).toBe('updated');
    expect(await receive(mail('olga@example.com', 'CANCEL', boss, ...CANCELLED))).toBe('updated');
  });

  it('shares it with the assistant whom the stored meeting names', async () => {
    const { receive } = await post();
    await receive(itip('REQUEST', budget(sentBy('olga@example.com'))));
    expect(await receive(mail('olga@example.com', 'REQUEST', sentBy('olga@example.com'), ...MOVED))).toBe('updated');
  });

  it('shares it with no stranger, who gains nothing by sending the invitation again', async () => {
    const { ann, receive } = await post();
    await receive(mail('olga@example.com', 'REQUEST', sentBy('olga@example.com')));
    const before = await ann.text(ID);
    for (const message of [
      mail('eve@example.com', 'REQUEST', sentBy('eve@example.com')),
      mail('eve@example.com', 'REQUEST', sentBy('eve@example.com'), ...MOVED),
      mail('eve@example.com\r\nSender: olga@example.com', 'REQUEST', sentBy('olga@example.com'), ...MOVED),
      mail('eve@example.com', 'CANCEL', sentBy('eve@example.com'), ...CANCELLED),
    ])
      expect(await receive(message)).toContain('is from eve@example.com');
    expect(await receive(mail('olga@example.com', 'REQUEST', GROUP, ...MOVED))).toContain('as organiser');
    expect(await ann.text(ID)).toBe(before);
  });
});

describe('an invitation to a mailing list', () => {
  const LIST = ['ATTENDEE;CUTYPE=GROUP:mailto:all@example.com', 'RRULE:FREQ=WEEKLY;COUNT=2'];
  const fromOlga = (method: string, ...lines: string[]) => mail('olga@example.org', method, ...LIST, ...lines);
  async function invited() {
    const cal = await post();
    await cal.receive(fromOlga('REQUEST'));
    const answers = async () => (await cal.ann.lines()).map((line) => /ann:(\S+)/.exec(line)?.[1] ?? 'none');
    const replies = async () =>
      (await cal.mailed()).map(({ head, from, lines }) => [
        `${head} from ${from}`,
        ...lines
          .filter((line) => /^(ATTENDEE|RECURRENCE-ID|X-)/.test(line))
          .map((line) => /PARTSTAT=([\w-]+)/.exec(line)?.[1] ?? line),
      ]);
    return { ...cal, answers, replies };
  }

  it('is answered from the user’s own address, and an undo withdraws the answer', async () => {
    const { ann, notices, answers, replies, step } = await invited();
    expect(notices.at(-1)).toContain('To answer: caltool edit accept');
    await ann.answer(ID, 'accepted');
    expect(notices.at(-1)).toContain('you answer as ann@example.org');
    expect(await answers()).toEqual(['accepted', 'accepted']);
    expect(await replies()).toEqual([['REPLY 0 olga from ann@example.org', 'ACCEPTED']]);
    await step('undo');
    expect(await replies()).toEqual([['REPLY 0 olga from ann@example.org', 'NEEDS-ACTION']]);
  });

  it('is answered for one occurrence without a word about the others', async () => {
    const { ann, answers, replies, receive } = await invited();
    await ann.answer(ID, 'declined', { occurrence: '2027-03-11' });
    const [reply, ...more] = await replies();
    expect([reply.slice(1).sort(), more]).toEqual([['DECLINED', 'RECURRENCE-ID:20270311T090000Z'], []]);
    await receive(fromOlga('REQUEST', 'SEQUENCE:1', 'SUMMARY:Costs'));
    expect(await answers()).toEqual(['?', 'declined']);
  });

  it('keeps its answer through updates, asks again at a new time, and can be withdrawn from the list', async () => {
    const { ann, answers, receive } = await invited();
    await ann.answer(ID, 'accepted');
    for (const sequence of [1, 2])
      await receive(fromOlga('REQUEST', `SEQUENCE:${sequence}`, `SUMMARY:Take ${sequence}`));
    expect(await answers()).toEqual(['accepted', 'accepted']);
    await receive(fromOlga('REQUEST', 'SEQUENCE:3', 'DTSTART:20270305T090000Z'));
    expect([await answers(), (await ann.alerts()).invitations]).toEqual([['?', '?'], 1]);
    expect(await receive(fromOlga('CANCEL', 'SEQUENCE:4'))).toBe('updated');
  });

  it('is no way into a meeting that a registered user organises', async () => {
    const { ann, receive } = await post();
    await receive(itip('REQUEST', budget(...LIST, 'ORGANIZER:mailto:bob@example.org')));
    expect(await codesOf(ann.answer(ID, 'accepted'))).toEqual(['not-invited']);
  });
});
