import { describe, expect, it } from 'vitest';
import { program } from '../../support/program.ts';
import { smtpServer } from '../../support/smtp.ts';

/** Ann is the administrator. Bob has no mail options, so his invitation waits. */
async function bobHasInvited() {
  const cal = program();
  for (const id of ['bob', 'mei'])
    await cal.text('admin', 'user', 'add', id, '--name', id, '--email', `${id}@example.org`);
  const when = ['--date', '2027-03-04', '--time', '10:00'];
  await cal.text('--user', 'bob', 'schedule', 'meeting', 'Budget', ...when, '--attendees', 'olga@example.com');
  return cal;
}

describe('mail that waits', () => {
  it('is its sender’s, and an administrator learns only whose it is', async () => {
    const cal = await bobHasInvited();
    expect(await cal.json('--user', 'bob', 'server', 'outbox')).toHaveLength(1);
    expect(await cal.run(['server', 'outbox'])).toMatchObject({
      stdout: '',
      stderr: 'Mail from bob waits: "caltool --user bob server outbox" lists it.',
    });
    expect(await cal.run(['--user', 'mei', 'server', 'outbox'])).toMatchObject({ stdout: '', stderr: '' });
  }, 60_000);

  it('from a deleted user is sent by an administrator, in its order', async () => {
    const [cal, smtp] = [await bobHasInvited(), await smtpServer()];
    await cal.text('admin', 'user', 'delete', 'bob');
    expect(await cal.json('--user', 'mei', 'server', 'outbox')).toEqual([]);
    await cal.text('options', 'set', 'smtp-url', smtp.url);
    await cal.text('server', 'outbox', '--send');
    expect(smtp.received.map(({ mail }) => mail.attachments[0].method)).toEqual(['REQUEST', 'CANCEL']);
    expect(await cal.json('server', 'outbox')).toEqual([]);
  }, 60_000);
});
