import { expect, it } from 'vitest';
import { mailChanges } from '../../src/mail/courier.ts';
import { vcalendar } from '../support/ics.ts';
import { budget, post } from '../support/post.ts';
import { smtpServer } from '../support/smtp.ts';

/** What is mailed when a client uploads ann's meeting with these attendees. */
async function uploaded(...lines: string[]) {
  const [cal, smtp] = [await post(), await smtpServer()];
  await cal.ann.upload(vcalendar(budget('ORGANIZER:mailto:ann@example.org', ...lines)));
  const changeSet = await cal.store.changeSet((await cal.store.history()).at(-1).number);
  const workspace = await cal.workspace({ ownOptions: () => ({ 'smtp-url': smtp.url }) });
  await mailChanges({ home: cal.home, runtime: { env: {} } }, workspace, changeSet, { asServer: true });
  return { received: smtp.received, notices: cal.notices };
}

it('a server mails nobody whom the client has kept for itself, and passes on none of its state', async () => {
  const { received } = await uploaded(
    'ATTENDEE;SCHEDULE-AGENT=CLIENT:mailto:olga@example.org',
    'ATTENDEE;SCHEDULE-STATUS=1.1:mailto:pat@example.org',
    'X-MOZ-LASTACK:20270220T100000Z',
  );
  expect(received.map(({ to }) => to)).toEqual([['pat@example.org']]);
  expect(received[0].raw).not.toMatch(/SCHEDULE-|X-MOZ/);
});

it('an attendee without a mail address is named, and the others are mailed', async () => {
  const { received, notices } = await uploaded('ATTENDEE:urn:uuid:1', 'ATTENDEE:mailto:pat@example.org');
  expect(received.map(({ to }) => to)).toEqual([['pat@example.org']]);
  expect(notices).toContain('Did not send "urn:uuid:1" the invitation to "Budget": that is not a mail address.');
});

it('a title stays out of the other headers', async () => {
  const { received } = await uploaded('ATTENDEE:mailto:pat@example.org', 'SUMMARY:Hi\\nBcc: eve@example.org');
  expect(received).toMatchObject([{ to: ['pat@example.org'], mail: { subject: expect.stringContaining('Hi Bcc:') } }]);
});

it('a client that uploads a meeting that is over invites nobody', async () => {
  const { received } = await uploaded('ATTENDEE:mailto:pat@example.org', 'DTSTART:20200304T090000Z');
  expect(received).toEqual([]);
});
