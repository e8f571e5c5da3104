import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import PostalMime from 'postal-mime';
import { expect, test } from 'vitest';
import { sendMail } from '../../src/mail/send.ts';
import { smtpServer as serverOf, submit } from '../../src/mail/smtp.ts';
import { resolveOptions } from '../../src/model/options/values.ts';
import { runProgram } from '../../src/net/run-program.ts';
import { instant } from '../support/model.ts';
import { scratchDir } from '../support/scratch.ts';
import { smtpServer } from '../support/smtp.ts';
import { standIn } from '../support/stand-in.ts';

const ANN = { email: 'ann@example.org', name: 'Ann Lee' };
const BOB = { email: 'bob@example.org', name: null };
const MAIL = { from: ANN, to: [BOB], subject: 'Café at 10', text: 'One\n.\nTwo' };

function sender(own) {
  const home = scratchDir();
  const notices = [];
  const runtime = { env: { PATH: process.env.PATH }, cwd: home };
  const options = { ...resolveOptions({}, {}), ...own };
  const workspace = { options, now: instant('2027-03-01T07:00:00Z'), notify: (text) => notices.push(text) };
  return { home, runtime, notices, send: (more = {}) => sendMail({ home, runtime }, workspace, { ...MAIL, ...more }) };
}

test('a message goes by SMTP, logged in with the first line of the password command', async () => {
  const server = await smtpServer({ password: 'open sesame' });
  const { send } = sender({ 'smtp-url': server.url, 'smtp-password-command': 'echo open sesame; echo more' });
  const calendar = { method: 'REQUEST', content: 'BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n' };
  expect(await send({ calendar })).toEqual({ via: 'smtp', path: null, refused: [], why: '' });
  expect(server.received).toMatchObject([{ from: ANN.email, to: [BOB.email], user: 'ann' }]);
  const [{ mail, raw }] = server.received;
  expect([mail.subject, mail.text.trim(), mail.date]).toEqual([MAIL.subject, MAIL.text, '2027-03-01T07:00:00.000Z']);
  expect(raw).toMatch(/text\/calendar;.*method=REQUEST/);
});

test('line breaks in a subject or a name make no header', async () => {
  const server = await smtpServer();
  const text = 'Hi\r\nBcc: eve@example.org\r\n\r\nBody';
  await sender({ 'smtp-url': server.url }).send({ subject: text, to: [{ ...BOB, name: text }] });
  const [{ to, mail }] = server.received;
  expect([to, mail.bcc, mail.subject]).toEqual([[BOB.email], undefined, 'Hi Bcc: eve@example.org Body']);
  expect(mail.to.map(({ address }) => address)).toEqual([BOB.email]);
});

test.each(['a@example.org, b@example.org', 'a@example.org\nBcc: x', '-v@example.org', 'nobody'])(
  '%j is not taken for an address',
  (email) => expect(sender({}).send({ to: [{ email, name: null }] })).rejects.toThrow(/is not an address/),
);

test('a password needs TLS anywhere but on loopback', () => {
  const urls = ['smtp://ann@mail.example', 'smtps://ann@mail.example', 'smtp://mail.example', 'smtp://ann@[::1]:25'];
  expect(urls.map((url) => `${serverOf(url).tls} ${serverOf(url).port}`)).toEqual([
    'required 587',
    'implicit 465',
    'offered 25',
    'unused 25',
  ]);
  expect(serverOf('smtp://ann%40example.org@127.0.0.1.example')).toMatchObject({
    user: 'ann@example.org',
    tls: 'required',
  });
});

test('a percent sign in the user name that escapes nothing readable is no crash', () => {
  expect(serverOf('smtp://50%off@mail.example').user).toBe('50%off');
  expect(serverOf('smtp://a%ffb@mail.example').user).toBe('a\ufffdb');
});

test.each(['required', 'implicit'])('with TLS %s, an untrusted certificate gets no password', async (tls) => {
  const server = await smtpServer({ password: 'secret', secure: tls === 'implicit' });
  const envelope = { from: ANN.email, to: [BOB.email] };
  const attempt = submit({ ...serverOf(server.url), tls }, 'secret', envelope, Buffer.from('x'));
  await expect(attempt).rejects.toMatchObject({ code: 'mail-insecure' });
  expect(server.logins).toEqual([]);
});

test('each way to fail names its cause', async () => {
  const server = await smtpServer({ password: 'secret', refused: [BOB.email] });
  const failure = (command) =>
    sender({ 'smtp-url': server.url, 'smtp-password-command': command })
      .send()
      .catch(({ code, message }) => `${code}: ${message}`);
  expect(await failure('echo wrong')).toMatch(/^mail-login-failed: .*Wrong password/);
  expect(await failure(null)).toMatch(/^mail-misconfigured: .*smtp-password-command/);
  expect(await failure('echo secret; echo locked >&2; exit 2')).toBe(
    'password-command-failed: The password command ended with status 2: locked.',
  );
  expect(await failure('echo secret')).toMatch(/^mail-refused: .*No such mailbox/);
  await server.stop();
  expect(await failure('echo secret')).toMatch(/^mail-unreachable: .*ECONNREFUSED/);
});

test('one refused recipient is named, and the others get the message', async () => {
  const server = await smtpServer({ refused: [BOB.email] });
  const { send, notices } = sender({ 'smtp-url': server.url });
  expect((await send({ to: [ANN, BOB] })).refused).toEqual([BOB.email]);
  expect([server.received[0].to, notices.length]).toEqual([[ANN.email], 1]);
});

test('sendmail gets the envelope as arguments and the message on stdin', async () => {
  const sendmail = standIn('sendmail');
  const { send } = sender({ 'sendmail-path': sendmail.path });
  await send();
  const [{ words, input }] = sendmail.calls();
  expect(words).toEqual(['-i', '-f', ANN.email, '--', BOB.email]);
  expect((await PostalMime.parse(input)).subject).toBe(MAIL.subject);
  sendmail.failWith('queue is full');
  await expect(send()).rejects.toThrow(/ended with status 1: queue is full/);
  await expect(sender({ 'sendmail-path': `${sendmail.path}-gone` }).send()).rejects.toThrow(/was not found/);
});

test('with no way to send, the message is saved privately, and the user is told', async () => {
  const { send, notices } = sender({});
  const { via, path } = await send();
  expect([via, statSync(path).mode & 0o777, statSync(dirname(path)).mode & 0o777]).toEqual(['outbox', 0o600, 0o700]);
  expect((await PostalMime.parse(readFileSync(path))).subject).toBe(MAIL.subject);
  expect(notices).toEqual([expect.stringContaining(path)]);
});

test('a program that hangs is ended', async () => {
  const { problem } = await runProgram(['sleep', '60'], sender({}).runtime, { seconds: 0.05 });
  expect(problem).toBe('did not finish within 0.05 seconds');
});
