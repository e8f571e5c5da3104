import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { createTransport } from 'nodemailer';
import { Failure } from '../model/failure.ts';
import type { Person } from '../model/item/item.ts';
import { isoWallTime } from '../model/time/wall-time.ts';
import { type Instant, UTC, wallTimeAt } from '../model/time/zone.ts';
import { listed, quoted } from '../model/wording.ts';
import type { Workspace } from '../model/workspace.ts';
import { passwordFromCommand, runProgram, type Surroundings } from '../net/run-program.ts';
import { replaceFile, storageFailure } from '../store/files/disk.ts';
import { type Envelope, NO_REFUSAL, type Refusal, smtpServer, submit } from './smtp.ts';

export const SET_UP_MAIL = 'To send mail, set the option smtp-url or sendmail-path.';

export function canSendMail({ options }: Pick<Workspace, 'options'>): boolean {
  return (options['smtp-url'] ?? options['sendmail-path']) !== null;
}

/** Where mail waits that could not be sent. */
export function outboxFolder(home: string): string {
  return join(home, 'outbox');
}

export interface Mail {
  readonly from: Person;
  readonly to: readonly Person[];
  readonly subject: string;
  readonly text: string;
  /** An iCalendar object that mail programs offer to act on (RFC 6047), with its METHOD. */
  readonly calendar?: { readonly method: string; readonly content: string };
  /** Sent with nobody at the keyboard, so that no out-of-office reply comes back (RFC 3834). */
  readonly automatic?: boolean;
}

/** One mailbox, and nothing that a header could take for a second one or sendmail for an option. */
const ADDRESS = /^(?![-|/])[^\s\p{C}@<>()[\],;:"\\]+@[^\s\p{C}@<>()[\],;:"\\]+$/u;

export function isMailable(address: string): boolean {
  return ADDRESS.test(address);
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();

function mailbox({ name, email }: Person): { name: string; address: string } {
  if (isMailable(email)) return { name: oneLine(name ?? ''), address: email };
  throw new Failure('mail-address-invalid', `${quoted(email)} is not an address that mail can be sent to or from.`);
}

/** The message as RFC 5322 text. SMTP wants `windows` line ends, and sendmail `unix` ones. */
async function compose(mail: Mail, now: Instant, newline: 'windows' | 'unix'): Promise<Buffer> {
  const { message } = await createTransport({ streamTransport: true, buffer: true, newline }).sendMail({
    from: mailbox(mail.from),
    to: mail.to.map(mailbox),
    subject: oneLine(mail.subject),
    text: mail.text,
    date: new Date(now * 1000),
    icalEvent: mail.calendar && { method: oneLine(mail.calendar.method), content: mail.calendar.content },
    headers: mail.automatic ? { 'Auto-Submitted': 'auto-generated' } : {},
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return message as Buffer;
}

const SENDMAIL_SECONDS = 60;

/** The config dir, and what programs inherit. A `Context` will do. */
export interface MailPlace {
  readonly home: string;
  readonly runtime: Surroundings;
}

export interface Sent extends Refusal {
  readonly via: 'smtp' | 'sendmail' | 'outbox';
  /** Of the file in the outbox. */
  readonly path: string | null;
}

function saveToOutbox(home: string, now: Instant, raw: Buffer): string {
  const stamp = isoWallTime(wallTimeAt(now, UTC)).replace(/[-:]/g, '');
  const path = join(outboxFolder(home), `${stamp}Z-${randomBytes(4).toString('hex')}.eml`);
  try {
    replaceFile(path, raw, true);
  } catch (error) {
    throw storageFailure(error, home, 'The message was not saved.');
  }
  return path;
}

/** Sends a finished message by the option `smtp-url`, or else `sendmail-path`; null with neither. Throws a `Failure`. */
export async function sendRaw(
  { runtime }: MailPlace,
  { options, notify }: Pick<Workspace, 'options' | 'notify'>,
  envelope: Envelope,
  raw: Buffer,
): Promise<Sent | null> {
  const { 'smtp-url': url, 'smtp-password-command': command, 'sendmail-path': sendmail } = options;
  if (url !== null) {
    const server = smtpServer(url);
    if ((server.user === null) !== (command === null)) {
      const fix = command === null ? 'set the option smtp-password-command' : 'put your user name in smtp-url';
      throw new Failure('mail-misconfigured', `To log in to the mail server ${server.host}, ${fix}.`);
    }
    const refusal = await submit(server, command && (await passwordFromCommand(command, runtime)), envelope, raw);
    if (refusal.refused.length > 0) notify(refusal.why);
    return { via: 'smtp', path: null, ...refusal };
  }

  if (sendmail !== null) {
    const program = [sendmail, '-i', '-f', envelope.from, '--', ...envelope.to] as const;
    const { problem } = await runProgram(program, runtime, { input: raw, seconds: SENDMAIL_SECONDS });
    if (problem !== null) throw new Failure('sendmail-failed', `${sendmail} ${problem}. Check sendmail-path.`);
    return { via: 'sendmail', path: null, ...NO_REFUSAL };
  }
  return null;
}

/**
 * Sends one message by the option `smtp-url`, or else `sendmail-path`. With neither, saves it in the config dir's
 * outbox and says so. Throws a `Failure` if it reached nobody. It knows nothing of `--dry-run`.
 */
export async function sendMail(
  { home, runtime }: MailPlace,
  { options, now, notify }: Pick<Workspace, 'options' | 'now' | 'notify'>,
  mail: Mail,
): Promise<Sent> {
  const { 'smtp-url': url, 'sendmail-path': sendmail } = options;
  const raw = await compose(mail, now, url === null && sendmail !== null ? 'unix' : 'windows');
  const envelope = { from: mail.from.email, to: mail.to.map(({ email }) => email) };

  const sent = await sendRaw({ home, runtime }, { options, notify }, envelope, raw);
  if (sent) return sent;

  const path = saveToOutbox(home, now, raw);
  notify(`The mail to ${listed(envelope.to)} was not sent, but saved as ${path}. ${SET_UP_MAIL}`);
  return { via: 'outbox', path, ...NO_REFUSAL };
}
