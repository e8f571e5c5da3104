import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { program } from '../../support/program.ts';
import { smtpServer } from '../../support/smtp.ts';

const MEETING = [
  'schedule',
  'meeting',
  'Büro, 会議',
  '--date',
  '2027-03-04',
  '--time',
  '10:00',
  '--email',
  'ann@example.org',
];
const meeting = (attendees = 'olga@example.org') => [...MEETING, '--attendees', attendees];
const saved = ({ home }) => (existsSync(join(home, 'outbox')) ? readdirSync(join(home, 'outbox')) : []);

const methodsFor = ({ received }, address) =>
  received.filter(({ to }) => to.includes(address)).map(({ mail }) => mail.attachments[0].method);

async function mailing(options = {}) {
  const [smtp, ann] = [await smtpServer(options), program()];
  await ann.text('options', 'set', 'smtp-url', smtp.url);
  return { smtp, ann };
}

describe('invitations through a mail server', () => {
  it('go out, are answered from another config dir, and are called off', async () => {
    const { smtp, ann } = await mailing();
    const olga = program({ LOGNAME: 'olga', TZ: 'America/New_York' });
    await olga.text('admin', 'user', 'change', 'olga', '--email', 'olga@example.org');
    await olga.text('options', 'set', 'smtp-url', smtp.url);
    const pipeLast = (to, ...words) => to.run(['file', 'import', '-', ...words], { input: smtp.received.at(-1).raw });

    const { id } = await ann.json(...meeting());
    expect(smtp.received).toMatchObject([
      {
        from: 'ann@example.org',
        to: ['olga@example.org'],
        mail: { subject: expect.stringContaining('Invitation: Büro, 会議 (Thu') },
      },
    ]);
    expect(smtp.received[0].raw).toContain('Content-Type: text/calendar; charset=utf-8; method=REQUEST');
    expect((await pipeLast(olga)).stderr).toContain('invites you to "Büro, 会議" on Thu 2027-03-04, 04:00–05:00');

    expect((await olga.run(['edit', 'accept', id])).stderr).toContain(
      'Sent ann@example.org your acceptance of "Büro, 会議".',
    );
    expect(JSON.parse((await pipeLast(ann, '--format', 'eml', '--json')).stdout)).toEqual({
      added: 0,
      updated: 1,
      unchanged: 0,
      skipped: [],
    });
    expect((await ann.json('view', 'item', id)).attendees).toEqual([
      { user: null, email: 'olga@example.org', answer: 'accepted' },
    ]);

    await ann.text('edit', 'delete', id, '--yes');
    await pipeLast(olga);
    expect(await olga.json('view', 'list', '--cancelled')).toMatchObject([{ id, status: 'cancelled' }]);
    expect(smtp.received.map(({ mail }) => mail.attachments[0].method)).toEqual(['REQUEST', 'REPLY', 'CANCEL']);
  }, 90_000);

  it('are only announced by a dry run', async () => {
    const { smtp, ann } = await mailing();
    const { stderr } = await ann.run([...meeting(), '--dry-run']);
    expect(stderr).toContain('Would send olga@example.org the invitation to "Büro, 会議".');
    expect([smtp.received, saved(ann)]).toEqual([[], []]);
  });

  it('are cancelled by an undo, even one that takes back the organiser’s own address', async () => {
    const { smtp, ann } = await mailing();
    await ann.text(...meeting());
    await ann.text('undo');
    expect(smtp.received.map(({ from, mail }) => `${from} ${mail.attachments[0].method}`)).toEqual([
      'ann@example.org REQUEST',
      'ann@example.org CANCEL',
    ]);
  });

  it('wait in the outbox for just those whom the server refuses', async () => {
    const { smtp, ann } = await mailing({ refused: ['pat@example.org'] });
    const { stderr } = await ann.run(meeting('olga@example.org,pat@example.org'));
    expect(stderr).toMatch(/Sent olga@example.org the .*\nDid not send pat@example.org the/);
    expect(stderr).toMatch(/The mail server 127\.0\.0\.1:\d+ refused pat@example.org: 550/);
    const again = await ann.run(['server', 'outbox', '--send', '--json']);
    expect([again.exitCode, JSON.parse(again.stdout), JSON.parse(again.stderr)]).toMatchObject([
      3,
      [{ to: ['pat@example.org'], sent: false, problem: expect.stringContaining('550') }],
      { errors: [{ code: 'mail-refused' }] },
    ]);
    smtp.refused.length = 0;
    expect(await ann.text('server', 'outbox', '--send')).toMatch(/^Sent "Invitation: Büro.* to pat@example.org\.$/);
    expect([smtp.received.map(({ to }) => to), saved(ann)]).toEqual([[['olga@example.org'], ['pat@example.org']], []]);
  }, 60_000);

  it('go out of the outbox before a later message about the same meeting, and only then', async () => {
    const { smtp, ann } = await mailing({ refused: ['olga@example.org'] });
    const { id } = await ann.json(...meeting());
    await ann.text(
      'schedule',
      'meeting',
      'Other',
      '--date',
      '2027-03-05',
      '--time',
      '9:00',
      '--attendees',
      'olga@example.org',
    );
    smtp.refused.length = 0;
    expect((await ann.run(['edit', 'delete', id, '--yes'])).stderr).toContain('which was waiting in the outbox');
    expect(methodsFor(smtp, 'olga@example.org')).toEqual(['REQUEST', 'CANCEL']);
    expect(await ann.json('server', 'outbox')).toMatchObject([{ subject: expect.stringContaining('Other') }]);
  }, 60_000);

  it('keep their order for someone who is refused for a while, and hold up nobody else', async () => {
    const { smtp, ann } = await mailing({ refused: ['olga@example.org', 'pat@example.org'] });
    const { id } = await ann.json(...meeting('olga@example.org,pat@example.org'));
    await ann.text('edit', 'change', id, '--time', '11:00');
    smtp.refused.shift();
    await ann.text('edit', 'delete', id, '--yes');
    expect(methodsFor(smtp, 'olga@example.org')).toEqual(['REQUEST', 'REQUEST', 'CANCEL']);
    smtp.refused.shift();
    await ann.text('server', 'outbox', '--send');
    const subjects = smtp.received.filter(({ to }) => to.includes('pat@example.org')).map(({ mail }) => mail.subject);
    expect(subjects).toEqual([/^Invitation/, /^Update/, /^Cancel/].map((start) => expect.stringMatching(start)));
    expect([smtp.received.length, saved(ann)]).toEqual([6, []]);
  }, 60_000);

  it('are saved if it is down, and the meeting stands', async () => {
    const { smtp, ann } = await mailing();
    await smtp.stop();
    const { exitCode, stderr } = await ann.run(meeting());
    expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/cannot be reached.* It is saved as .*\.eml/)]);
    expect((await ann.run(['server', 'outbox', '--send'])).exitCode).toBe(3);
    expect([(await ann.json('view', 'list')).length, saved(ann).length]).toEqual([1, 1]);
  });
});

it('without a way to send, an invitation is saved as a message that can be imported', async () => {
  const ann = program();
  expect((await ann.run(meeting())).stderr).toContain('Neither of the options smtp-url and sendmail-path is set.');
  expect(await ann.codes('server', 'outbox', '--send')).toEqual(['mail-not-set-up']);
  const [{ path }] = await ann.json('server', 'outbox');
  expect(await program().json('file', 'import', path)).toMatchObject({ added: 1 });
});
