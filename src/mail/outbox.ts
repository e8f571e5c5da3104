import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import PostalMime, { type Email } from 'postal-mime';
import { unfoldBytes } from '../interchange/ical/syntax/component.ts';
import { sameName, userByEmail } from '../model/directory/directory.ts';
import { Failure } from '../model/failure.ts';
import { violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { fileStats, namesIn, readIfThere, remove, replaceFile, storageFailure } from '../store/files/disk.ts';
import { canSendMail, isMailable, type MailPlace, outboxFolder, SET_UP_MAIL, sendRaw } from './send.ts';
import { NO_REFUSAL } from './smtp.ts';

/** A message that was saved because it could not be sent. */
export interface Waiting {
  readonly path: string;
  readonly from: string;
  readonly to: readonly string[];
  readonly subject: string;
  /** Of the meeting, as the message spells it. */
  readonly uid: string | null;
}

export interface Attempt extends Waiting {
  /** Those for whom it still waits. */
  readonly left: readonly string[];
  /** Null if it went out to everyone. */
  readonly problem: string | null;
}

export const EARLIER_WAITS = 'An earlier message about that meeting has to go first.';

const TO_HEADER = /^To:.*(\r?\n[ \t].*)*/im;

/** The UID in the iCalendar object of a message that caltool wrote. */
export function uidIn(calendar: Buffer): string | null {
  return /^UID[;:].*$/m.exec(unfoldBytes(calendar))?.[0] ?? null;
}

function calendarIn({ attachments }: Email): Buffer {
  const part = attachments.find(({ mimeType }) => mimeType === 'text/calendar');
  return part ? Buffer.from(part.content as ArrayBuffer) : Buffer.alloc(0);
}

/** The outbox is in the order of its files' dates. */
function rewriteKeepingPlace(path: string, content: Buffer): void {
  const before = fileStats(path);
  replaceFile(path, content, true);
  if (before) utimesSync(path, before.atimeMs / 1000, before.mtimeMs / 1000);
}

/** Everyone's invitations and answers in the outbox, oldest first. */
async function readMessages({ home }: MailPlace): Promise<Waiting[]> {
  const folder = outboxFolder(home);
  const waiting: Waiting[] = [];
  // A name tells only the second, and a cancellation must not overtake its invitation.
  const files = namesIn(folder)
    .filter((name) => name.endsWith('.eml'))
    .map((name) => ({ path: join(folder, name), savedAt: fileStats(join(folder, name))?.mtimeMs ?? 0 }))
    .sort((a, b) => a.savedAt - b.savedAt);
  for (const { path } of files) {
    const mail = await PostalMime.parse(readIfThere(path) ?? '');
    // A reminder is of no use once its time has passed.
    if (mail.headers.some(({ key }) => key === 'auto-submitted')) continue;
    const from = mail.from?.address ?? '';
    const to = (mail.to ?? []).flatMap(({ address }) => (address && isMailable(address) ? address : []));
    if (to.length === 0) continue;
    waiting.push({ path, from, to, subject: mail.subject ?? '', uid: uidIn(calendarIn(mail)) });
  }
  return waiting;
}

export interface Outbox {
  /** What the user may send, oldest first. */
  readonly waiting: readonly Waiting[];
  /** The ids of the other users whose mail waits. Only an administrator learns of them. */
  readonly others: readonly string[];
}

/**
 * A user sends their own invitations and answers. An administrator also sends those from an address that nobody has any
 * more, such as the cancellations of a deleted user, which would otherwise wait for ever. Effect: none.
 */
export async function readOutbox(place: MailPlace, { user, directory }: Workspace): Promise<Outbox> {
  const waiting: Waiting[] = [];
  const others = new Set<string>();
  for (const message of await readMessages(place)) {
    const sender = userByEmail(directory, message.from);
    if (sender ? sender.id === user.id : user.admin) waiting.push(message);
    else if (sender && user.admin) others.add(sender.id);
  }
  return { waiting, others: [...others] };
}

/** Sends it to all but those who are `behind`. */
async function resend(
  place: MailPlace,
  workspace: Workspace,
  message: Waiting,
  behind: readonly string[],
): Promise<Attempt> {
  const { path, from, to } = message;
  const text = readIfThere(path)?.toString('latin1');
  // Another process has sent it meanwhile.
  if (text === undefined) return { ...message, left: [], problem: null };
  const ready = to.filter((address) => !behind.includes(address));
  const { options } = workspace;
  const raw = Buffer.from(options['smtp-url'] === null ? text.replaceAll('\r\n', '\n') : text, 'latin1');
  let refusal = NO_REFUSAL;
  try {
    if (ready.length > 0)
      refusal = (await sendRaw(place, { options, notify() {} }, { from, to: ready }, raw)) ?? refusal;
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== 'mail-refused') throw error;
    refusal = { refused: ready, why: error.message };
  }
  const left = [...refusal.refused, ...behind];
  try {
    const readdressed = text.replace(TO_HEADER, () => `To: ${left.join(',\r\n ')}`);
    if (left.length === 0) remove(path);
    else if (left.length < to.length) rewriteKeepingPlace(path, Buffer.from(readdressed, 'latin1'));
  } catch (error) {
    throw storageFailure(error, place.home, `The message was sent, but ${path} is still there.`);
  }
  return { ...message, left, problem: left.length === 0 ? null : refusal.why || EARLIER_WAITS };
}

/** Whether one of these attempts has left a message about this meeting waiting for this address. */
export function isBehind(attempts: readonly Attempt[], uid: string | null, address: string): boolean {
  return attempts.some((one) => one.uid === uid && one.left.some((other) => sameName(other, address)));
}

/**
 * Precondition: the options name a way to send (`mail-not-set-up`).
 * Effect: each message that went out is gone from the outbox. One that some were refused waits for just those,
 * and so does each later one to them about the same meeting.
 * Throws a `Failure` if the way itself fails, with the rest still there.
 */
export async function sendOutbox(
  place: MailPlace,
  workspace: Workspace,
  waiting: readonly Waiting[],
): Promise<Attempt[]> {
  if (waiting.length > 0 && !canSendMail(workspace)) {
    throw violation('mail-not-set-up', null, SET_UP_MAIL);
  }
  const attempts: Attempt[] = [];
  for (const message of waiting) {
    const behind = message.to.filter((address) => isBehind(attempts, message.uid, address));
    attempts.push(await resend(place, workspace, message, behind));
  }
  return attempts;
}
