import { expect, test } from 'vitest';
import { component, vcalendar } from '../support/ics.ts';
import { eventIcs, inviting, personal, served } from '../support/server.ts';
import { smtpServer } from '../support/smtp.ts';

const M = personal('ann', 'm.ics');
const copyOf = async (one, user: string) => (await one.items(personal(user)))[0];
const lineOf = (text: string, user: string) => text.match(new RegExp(`^ATTENDEE.*:${user}@.*`, 'm'))[0];
const answered = (text: string, user: string, answer: string) =>
  text.replace(lineOf(text, user), (line) => line.replace(/(?<=PARTSTAT=)[\w-]+/, answer));
const methods = async (one, user: string) =>
  (await one.items(`/dav/inbox/${user}/`)).map(({ text }) => /METHOD:(\w+)/.exec(text)[1]);

async function invited(...more: string[]) {
  const world = await served();
  const put = await world.ann.put(M, eventIcs('m', ...inviting('ann', 'bob', 'cy'), ...more));
  const answer = async (user: string, word: string) => {
    const { href, text, etag } = await copyOf(world[user], user);
    return world[user].put(href, answered(text, user, word), { 'if-match': etag });
  };
  return { ...world, put, answer };
}

test('a meeting reaches its attendees, and its organiser is told who has it', async () => {
  const { ann, bob, put } = await invited(
    'ATTENDEE:mailto:out@example.com',
    'ATTENDEE;SCHEDULE-AGENT=CLIENT:mailto:own@example.com',
  );
  expect([put.status, put.headers.etag]).toEqual([201, undefined]);
  const { text } = await copyOf(ann, 'ann');
  expect(['bob', 'out', 'own'].map((user) => /SCHEDULE-STATUS=([\d.]+)/.exec(lineOf(text, user))?.[1])).toEqual([
    '1.2',
    '5.2',
    undefined,
  ]);
  expect((await ann.put(M, text.replace('SUMMARY:m', 'SUMMARY:Plans'))).headers.etag).toBeDefined();
  const copy = (await copyOf(bob, 'bob')).text;
  expect(copy).toContain('SUMMARY:Plans');
  expect(copy).not.toContain('SCHEDULE-STATUS');
});

test('answers flow back, and a save under the old schedule tag keeps them', async () => {
  const { ann, cy, put, answer } = await invited();
  const stale = (await copyOf(ann, 'ann')).text;
  expect((await answer('bob', 'ACCEPTED')).status).toBe(204);
  expect(lineOf((await copyOf(cy, 'cy')).text, 'bob')).toContain('ACCEPTED');
  const tag = { 'if-schedule-tag-match': put.headers['schedule-tag'] };
  expect((await ann.put(M, stale.replace('SUMMARY:m', 'SUMMARY:Plans'), tag)).status).toBe(204);
  expect(lineOf((await copyOf(ann, 'ann')).text, 'bob')).toContain('ACCEPTED');
  expect((await ann.put(M, stale, tag)).status).toBe(412);
});

test('a new time asks everyone again, and a deletion cancels', async () => {
  const { ann, bob, answer } = await invited();
  await answer('bob', 'ACCEPTED');
  await ann.put(M, (await copyOf(ann, 'ann')).text.replace('T090000Z', 'T140000Z'));
  const moved = (await copyOf(bob, 'bob')).text;
  expect([moved.includes('T140000Z'), lineOf(moved, 'bob').includes('NEEDS-ACTION')]).toEqual([true, true]);
  await ann.send('DELETE', M);
  expect((await copyOf(bob, 'bob')).text).toContain('STATUS:CANCELLED');
  expect(await methods(bob, 'bob')).toEqual(['CANCEL']);
});

test('an attendee’s deletion declines, unless they ask for no reply', async () => {
  const { ann, bob, cy } = await invited();
  await bob.send('DELETE', (await copyOf(bob, 'bob')).href);
  await cy.send('DELETE', (await copyOf(cy, 'cy')).href, undefined, { 'schedule-reply': 'F' });
  const { text } = await copyOf(ann, 'ann');
  expect([lineOf(text, 'bob'), lineOf(text, 'cy')]).toEqual([
    expect.stringContaining('DECLINED'),
    expect.stringContaining('NEEDS-ACTION'),
  ]);
});

test('an attendee changes neither the meeting nor another’s answer', async () => {
  const { ann, bob } = await invited();
  const before = await copyOf(ann, 'ann');
  const { href, text } = await copyOf(bob, 'bob');
  expect(await bob.put(href, text.replace('T090000Z', 'T140000Z'))).toMatchObject({
    status: 403,
    text: expect.stringContaining('allowed-attendee-scheduling-object-change'),
  });
  await bob.put(href, answered(text, 'cy', 'DECLINED'));
  expect(await copyOf(ann, 'ann')).toEqual(before);
});

test('an invitation that is answered under another name replaces the delivered copy', async () => {
  const { ann, bob } = await invited();
  await bob.send('MKCALENDAR', '/dav/calendars/bob/work/');
  const [path, reply] = [
    '/dav/calendars/bob/work/m.ics',
    answered((await copyOf(bob, 'bob')).text, 'bob', 'TENTATIVE'),
  ];
  expect((await bob.put(path, reply, { 'if-none-match': '*' })).text).toContain('unique-scheduling-object-resource');
  expect((await bob.put(path, reply)).status).toBe(201);
  expect(await bob.items(personal('bob'))).toEqual([]);
  expect(lineOf((await copyOf(ann, 'ann')).text, 'bob')).toContain('TENTATIVE');
});

test('an inbox holds what is new until it is deleted, which leaves the meeting alone', async () => {
  const { ann, bob, cy, answer } = await invited();
  expect([await methods(ann, 'ann'), await methods(bob, 'bob')]).toEqual([[], ['REQUEST']]);
  await cy.send('DELETE', (await cy.items('/dav/inbox/cy/'))[0].href);
  await answer('bob', 'ACCEPTED');
  expect([await methods(ann, 'ann'), await methods(bob, 'bob'), await methods(cy, 'cy')]).toEqual([['REPLY'], [], []]);
  expect(await cy.items(personal('cy'))).toHaveLength(1);
  await ann.put(M, (await copyOf(ann, 'ann')).text.replace('T090000Z', 'T140000Z'));
  expect(await methods(cy, 'cy')).toEqual(['REQUEST']);
});

test('a room accepts only when it is free', async () => {
  const { ann, bob, cy } = await served();
  const ask = async (one, user: string) => {
    await one.put(personal(user, 'm.ics'), eventIcs(user, ...inviting(user, 'oak')));
    return /PARTSTAT=([\w-]+)/.exec(lineOf((await copyOf(one, user)).text, 'oak'))[1];
  };
  expect([await ask(ann, 'ann'), await ask(bob, 'bob')]).toEqual(['ACCEPTED', 'DECLINED']);
  await ann.send('DELETE', M);
  expect(await ask(cy, 'cy')).toBe('ACCEPTED');
});

test('the outbox tells when people and rooms are busy', async () => {
  const { ann, bob } = await served();
  await bob.put(personal('bob', 'a.ics'), eventIcs('a', 'CLASS:CONFIDENTIAL', ...inviting('bob', 'oak')));
  await bob.put(
    personal('bob', 'b.ics'),
    eventIcs('b', 'CLASS:PRIVATE', 'X-CALTOOL-SECURITY:private', 'DTSTART:20270304T150000Z', 'DURATION:PT1H'),
  );
  const ask = (organizer: string) =>
    ann.send(
      'POST',
      '/dav/outbox/ann/',
      vcalendar(
        'METHOD:REQUEST',
        component(
          'VFREEBUSY',
          'UID:q',
          'DTSTART:20270304T000000Z',
          'DTEND:20270305T000000Z',
          ...inviting(organizer, 'bob', 'cy', 'oak', 'zed'),
        ),
      ),
    );
  const busy = 'BUSY:20270304T090000Z/20270304T100000Z';
  expect((await ask('ann')).text.match(/(?<=request-status>)\d\.\d|(?<=FBTYPE=)[^&]+/g)).toEqual([
    '2.0',
    busy,
    '2.0',
    '2.0',
    busy,
    '3.7',
  ]);
  expect(await ask('bob')).toMatchObject({ status: 403, text: expect.stringContaining('valid-organizer') });
  expect((await ann.send('POST', '/dav/outbox/ann/', eventIcs('x'))).status).toBe(400);
});

test('those outside are mailed, unless the client keeps that for itself', async () => {
  const smtp = await smtpServer();
  const { ann, stop } = await served({}, { 'smtp-url': smtp.url });
  const outside = ['ATTENDEE:mailto:out@example.com', 'ATTENDEE;SCHEDULE-AGENT=CLIENT:mailto:own@example.com'];
  await ann.put(M, eventIcs('m', ...inviting('ann', 'bob'), ...outside));
  const { text } = await copyOf(ann, 'ann');
  expect(lineOf(text, 'out')).toContain('SCHEDULE-STATUS=1.0');
  await ann.put(M, text);
  await ann.send('DELETE', M);
  await stop();
  expect(smtp.received.map(({ to, mail }) => [...to, mail.attachments[0].method])).toEqual([
    ['out@example.com', 'REQUEST'],
    ['out@example.com', 'CANCEL'],
  ]);
  expect(smtp.received.map(({ mail }) => Buffer.from(mail.attachments[0].content).toString()).join()).not.toContain(
    'SCHEDULE-STATUS',
  );
});

test('a meeting that someone outside organises is stored as it is, and only an answer is mailed', async () => {
  const smtp = await smtpServer();
  const { bob, cy, stop } = await served({}, { 'smtp-url': smtp.url });
  const text = eventIcs('m', ...inviting('stranger', 'bob', 'cy'));
  expect((await bob.put(personal('bob', 'm.ics'), text)).headers.etag).toBeDefined();
  await bob.put(personal('bob', 'm.ics'), answered(text, 'bob', 'ACCEPTED'));
  expect(await cy.items(personal('cy'))).toEqual([]);
  await stop();
  expect(smtp.received.map(({ to, mail }) => [...to, mail.attachments[0].method])).toEqual([
    ['stranger@example.org', 'REPLY'],
  ]);
});
