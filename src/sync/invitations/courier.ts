import { Failure } from '../../model/failure.ts';
import type { Person } from '../../model/item/item.ts';
import { listedFew, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Mail } from '../mail/compose.ts';
import { type MailPlace, type Sent, sendMail } from '../mail/send.ts';
import { canSendMail } from '../mail/ways.ts';
import { EARLIER_WAITS, isBehind, readOutbox, sendOutbox, uidIn } from './outbox.ts';

const MOST_NAMED = 5;
const RESEND = 'run "caltool server outbox --send"';

export function recipientsText(people: readonly Pick<Person, 'email'>[]): string {
  const addresses = people.map(({ email }) => email);
  return listedFew(addresses, MOST_NAMED);
}

/** Sends the mails of one change, saves each that does not go out, and says which was which. */
export class Courier {
  /** The addresses to which some mail did not go out. */
  readonly unreached = new Set<string>();
  private readonly place: MailPlace;
  private readonly workspace: Workspace;
  /** What it says goes to a server's log, which must not hold what a mail server quotes from a message. */
  private readonly isLogged: boolean;
  /** Why nothing can be sent. After one failure of the way itself, the other mails do not wait for it again. */
  private obstacle: string | null;

  constructor(place: MailPlace, workspace: Workspace, isLogged: boolean) {
    this.isLogged = isLogged;
    this.place = place;
    this.workspace = workspace;
    this.obstacle = canSendMail(workspace) ? null : 'Neither of the options smtp-url and sendmail-path is set.';
  }

  /** `name` says what the mail is: `the invitation to "Budget"`. */
  async send(mail: Mail, name: string): Promise<void> {
    const behind = this.obstacle === null ? await this.sendEarlier(mail) : [];
    if (this.obstacle !== null) return this.save(mail, name, this.obstacle);
    const ready = mail.to.filter((one) => !behind.includes(one));
    if (ready.length > 0) await this.deliver({ ...mail, to: ready }, name);
    if (behind.length > 0) await this.save({ ...mail, to: behind }, name, EARLIER_WAITS);
  }

  /** A cancellation must not overtake its invitation. Gives the recipients for whom an earlier message still waits. */
  private async sendEarlier({ calendar, to }: Mail): Promise<Person[]> {
    const { place, workspace } = this;
    const uid = uidIn(Buffer.from(calendar?.content ?? ''));
    try {
      const earlier = (await readOutbox(place, workspace)).filter((one) => one.uid === uid);
      const attempts = await sendOutbox(place, workspace, earlier);
      for (const { subject } of attempts.filter(({ problem }) => problem === null))
        workspace.notify(`Sent ${quoted(subject)}, which was waiting in the outbox.`);
      return to.filter(({ email }) => isBehind(attempts, uid, email));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.obstacle = error.message;
      return [];
    }
  }

  private async deliver(mail: Mail, name: string): Promise<void> {
    const sent = await this.attempt(mail, this.workspace.options);
    if (sent instanceof Failure) {
      const mayQuote = sent.code === 'mail-refused' || sent.code === 'sendmail-failed';
      const why = this.isLogged && mayQuote ? `The mail system did not take it (${sent.code}).` : sent.message;
      if (sent.code !== 'mail-refused') this.obstacle = why;
      return this.save(mail, name, why);
    }
    const refused = mail.to.filter(({ email }) => sent.refused.includes(email));
    this.workspace.notify(`Sent ${recipientsText(mail.to.filter((one) => !refused.includes(one)))} ${name}.`);
    if (refused.length > 0) await this.save({ ...mail, to: refused }, name, sent.why);
  }

  private async save(mail: Mail, name: string, why: string): Promise<void> {
    for (const { email } of mail.to) this.unreached.add(email);
    const saved = await this.attempt(mail, { ...this.workspace.options, 'smtp-url': null, 'sendmail-path': null });
    const fate =
      saved instanceof Failure
        ? `${saved.message} Tell them yourself.`
        : `It is saved as ${saved.path}. To send it later, ${RESEND}.`;
    this.workspace.notify(`Did not send ${recipientsText(mail.to)} ${name}. ${why} ${fate}`);
  }

  private async attempt(mail: Mail, options: Workspace['options']): Promise<Sent | Failure> {
    try {
      return await sendMail(this.place, { options, now: this.workspace.now, notify: () => {} }, mail);
    } catch (error) {
      if (error instanceof Failure) return error;
      throw error;
    }
  }
}
