import { messageName } from '../../format/meeting/letter.ts';
import { owedMessages } from '../../model/invitations/outgoing/messages.ts';
import { owesMail } from '../../model/invitations/owed.ts';
import type { ChangeSet } from '../../model/storage/change-set.ts';
import type { Workspace } from '../../model/workspace.ts';
import { recipientsText } from '../../sync/invitations/courier.ts';
import type { Mailer } from '../mailer.ts';

/** What the caller is told of the mail that its change owes to people outside. The reason for a failure is in the log. */
export async function mailNotices(
  { directory, store }: Workspace,
  changeSet: ChangeSet,
  { mailer, dryRun }: { readonly mailer: Mailer; readonly dryRun: boolean },
): Promise<string[]> {
  if (!owesMail(changeSet)) return [];
  const unreached = mailer.canSend && !dryRun ? await mailer.unreached(changeSet) : null;
  return owedMessages(directory, await store.codec(), changeSet).flatMap((message) => {
    const mail = (to = message.to): string => `${messageName(message)} to ${recipientsText(to)}`;
    if (dryRun) return `Would send ${mail()}.`;
    if (!mailer.canSend)
      return `The host has no way to send mail, so ${mail()} waits in its outbox. Tell its administrator.`;
    if (!unreached) return `The host has not yet sent ${mail()}. If it cannot, only its log will say so.`;
    const missed = message.to.filter(({ email }) => unreached.has(email));
    const reached = message.to.filter((one) => !missed.includes(one));
    return [
      ...(reached.length > 0 ? [`The host sent ${mail(reached)}.`] : []),
      ...(missed.length > 0
        ? [`The host could not send ${mail(missed)}. Check the address, or ask its administrator.`]
        : []),
    ];
  });
}
