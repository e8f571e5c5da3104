import { formatLetter, messageName } from '../../format/meeting/letter.ts';
import { isLeftToClient } from '../../interchange/mail/schedule-agent.ts';
import { messageText } from '../../interchange/mail/write-message.ts';
import { owedMessages } from '../../model/invitations/outgoing/messages.ts';
import { isRecurring } from '../../model/item/item.ts';
import type { ChangeSet } from '../../model/storage/change-set.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { isMailable } from '../mail/compose.ts';
import type { MailPlace } from '../mail/send.ts';
import { Courier, recipientsText } from './courier.ts';

export interface MailOptions {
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
  const courier = new Courier(place, workspace, asServer);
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
      const letter = formatLetter(message, workspace, meetings.some(isRecurring));
      await courier.send({ from, to, ...letter, calendar: { method, content: messageText(message) } }, name);
    }
  }
  return courier.unreached;
}
