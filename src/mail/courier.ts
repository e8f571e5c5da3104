import { formatLetter, messageName } from '../format/meeting/letter.ts';
import { isLeftToClient, messageText } from '../interchange/mail/write-message.ts';
import { Failure } from '../model/failure.ts';
import { isRecurring, type Person } from '../model/item/item.ts';
import { owedMessages } from '../model/meetings/mail/outgoing.ts';
import type { ChangeSet } from '../model/storage/change-set.ts';
import { listedFew, quoted } from '../model/wording.ts';
import type { Workspace } from '../model/workspace.ts';
import { EARLIER_WAITS, isBehind, readOutbox, sendOutbox, uidIn } from './outbox.ts';
import { canSendMail, isMailable, type Mail, type MailPlace, type Sent, sendMail } from './send.ts';

const MOST_NAMED = 5;
const RESEND = 'run "caltool server outbox --send"';

export function recipientsText(people: readonly Pick<Person, 'email'>[]): string {
  const addresses = people.map(({ email }) => email);
  return listedFew(addresses, MOST_NAMED);
}

/**
 * Sends the mails of one change, saves each that does not go out, and says which was which. With `isLogged`, what it
 * says goes to a server's log, which must not hold what a mail server quotes from a message.
 */
function courierFor(place: MailPlace, workspace: Workspace, isLogged: boolean) {
  /** The addresses to which some mail did not go out. */
  const unreached = new Set<string>();
  /** Why nothing can be sent. After one failure of the way itself, the other mails do not wait for it again. */
  let obstacle = canSendMail(workspace) ? null : 'Neither of the options smtp-url and sendmail-path is set.';

  /** `name` says what the mail is: `the invitation to "Budget"`. */
  async function send(mail: Mail, name: string): Promise<void> {
    const behind = obstacle === null ? await sendEarlier(mail) : [];
    if (obstacle !== null) return save(mail, name, obstacle);
    const ready = mail.to.filter((one) => !behind.includes(one));
    if (ready.length > 0) await deliver({ ...mail, to: ready }, name);
    if (behind.length > 0) await save({ ...mail, to: behind }, name, EARLIER_WAITS);
  }

  /** A cancellation must not overtake its invitation. Gives the recipients for whom an earlier message still waits. */
  async function sendEarlier({ calendar, to }: Mail): Promise<Person[]> {
    const uid = uidIn(Buffer.from(calendar?.content ?? ''));
    try {
      const earlier = (await readOutbox(place, workspace)).waiting.filter((one) => one.uid === uid);
      const attempts = await sendOutbox(place, workspace, earlier);
      for (const { subject } of attempts.filter(({ problem }) => problem === null))
        workspace.notify(`Sent ${quoted(subject)}, which was waiting in the outbox.`);
      return to.filter(({ email }) => isBehind(attempts, uid, email));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      obstacle = error.message;
      return [];
    }
  }

  async function deliver(mail: Mail, name: string): Promise<void> {
    const sent = await attempt(mail, workspace.options);
    if (sent instanceof Failure) {
      const mayQuote = sent.code === 'mail-refused' || sent.code === 'sendmail-failed';
      const why = isLogged && mayQuote ? `The mail system did not take it (${sent.code}).` : sent.message;
      if (sent.code !== 'mail-refused') obstacle = why;
      return save(mail, name, why);
    }
    const refused = mail.to.filter(({ email }) => sent.refused.includes(email));
    workspace.notify(`Sent ${recipientsText(mail.to.filter((one) => !refused.includes(one)))} ${name}.`);
    if (refused.length > 0) await save({ ...mail, to: refused }, name, sent.why);
  }

  async function save(mail: Mail, name: string, why: string): Promise<void> {
    for (const { email } of mail.to) unreached.add(email);
    const saved = await attempt(mail, { ...workspace.options, 'smtp-url': null, 'sendmail-path': null });
    const fate =
      saved instanceof Failure
        ? `${saved.message} Tell them yourself.`
        : `It is saved as ${saved.path}. To send it later, ${RESEND}.`;
    workspace.notify(`Did not send ${recipientsText(mail.to)} ${name}. ${why} ${fate}`);
  }

  async function attempt(mail: Mail, options: Workspace['options']): Promise<Sent | Failure> {
    try {
      return await sendMail(place, { options, now: workspace.now, notify: () => {} }, mail);
    } catch (error) {
      if (error instanceof Failure) return error;
      throw error;
    }
  }

  return { send, unreached };
}

interface MailOptions {
  /** Only say what would be sent. */
  readonly dryRun?: boolean;
  /** The change came from a CalDAV client, which may have kept some of the mailing for itself. */
  readonly asServer?: boolean;
}

/**
 * Mails what a committed change set owes to people outside, and tells the user of each message. Call it outside the
 * store's lock. A message that cannot be sent is saved in the outbox: the change stands, so that is no failure.
 * Returns the addresses that were not reached.
 */
export async function mailChanges(
  place: MailPlace,
  workspace: Workspace,
  changeSet: ChangeSet,
  { dryRun = false, asServer = false }: MailOptions = {},
): Promise<ReadonlySet<string>> {
  const { store, directory, notify } = workspace;
  const courier = courierFor(place, workspace, asServer);
  for (const message of owedMessages(directory, await store.codec(), changeSet)) {
    const { from, method, before, after } = message;
    const name = messageName(message);
    const meetings = [before ?? [], after ?? []].flat();
    const wanted = message.to.filter(({ email }) => !asServer || !isLeftToClient(meetings, email));
    for (const { email } of wanted.filter((one) => !isMailable(one.email))) {
      courier.unreached.add(email);
      notify(`Did not send ${quoted(email)} ${name}: that is not a mail address.`);
    }
    const to = wanted.filter(({ email }) => isMailable(email));
    if (to.length === 0) continue;
    if (dryRun) notify(`Would send ${recipientsText(to)} ${name}.`);
    else {
      const letter = await formatLetter(message, workspace, meetings.some(isRecurring));
      await courier.send({ from, to, ...letter, calendar: { method, content: messageText(message) } }, name);
    }
  }
  return courier.unreached;
}
