import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Failure } from '../../model/failure.ts';
import { isoWallTime } from '../../model/time/wall-time.ts';
import { type Instant, UTC, wallTimeAt } from '../../model/time/zone.ts';
import { listed } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { replaceFile, storageFailure } from '../../store/files/disk.ts';
import { passwordFromCommand } from '../programs/password-command.ts';
import { runProgram, type Surroundings } from '../programs/run-program.ts';
import { compose, type Mail } from './compose.ts';
import { type Envelope, NO_REFUSAL, type Refusal, smtpServer, submit } from './smtp.ts';
import { outboxFolder, SET_UP_MAIL } from './ways.ts';

const SENDMAIL_SECONDS = 60;

/** The config dir, and what programs inherit. A `Context` will do. */
export interface MailPlace {
  readonly home: string;
  readonly host: Surroundings;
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
  { host }: MailPlace,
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
    const refusal = await submit(server, command && (await passwordFromCommand(command, host)), envelope, raw);
    if (refusal.refused.length > 0) notify(refusal.why);
    return { via: 'smtp', path: null, ...refusal };
  }

  if (sendmail !== null) {
    const program = [sendmail, '-i', '-f', envelope.from, '--', ...envelope.to] as const;
    const { problem } = await runProgram(program, host, { input: raw, seconds: SENDMAIL_SECONDS });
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
  { home, host }: MailPlace,
  { options, now, notify }: Pick<Workspace, 'options' | 'now' | 'notify'>,
  mail: Mail,
): Promise<Sent> {
  const { 'smtp-url': url, 'sendmail-path': sendmail } = options;
  const raw = await compose(mail, now, url === null && sendmail !== null ? 'unix' : 'windows');
  const envelope = { from: mail.from.email, to: mail.to.map(({ email }) => email) };

  const sent = await sendRaw({ home, host }, { options, notify }, envelope, raw);
  if (sent) return sent;

  const path = saveToOutbox(home, now, raw);
  notify(`The mail to ${listed(envelope.to)} was not sent, but saved as ${path}. ${SET_UP_MAIL}`);
  return { via: 'outbox', path, ...NO_REFUSAL };
}
