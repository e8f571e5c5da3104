import { changedJson, formatChanges } from '../../../format/reports/edit-report.ts';
import type { Reply } from '../../../model/edit/answer-meeting.ts';
import { readInvitations } from '../../../model/meeting/invitations.ts';
import type { FlagValues } from '../../command.ts';
import type { Context } from '../../context.ts';
import { fetchInvitations } from '../../host/at-once.ts';
import { perform } from '../../host/perform.ts';
import { askChoice } from '../../prompt/ask.ts';
import { choiceLine } from '../../prompt/occurrence-choice.ts';
import { type SCOPE_FLAGS, targetFrom } from './scope-flags.ts';

const VERBS: Readonly<Record<Reply, string>> = {
  accepted: 'Accepted',
  declined: 'Declined',
  tentative: 'Tentatively accepted',
};

/** The id of one of the invitations that wait; undefined if none does. */
async function pickInvitation(context: Context): Promise<string | undefined> {
  const workspace = await context.workspace();
  const look = await context.look(workspace);
  const choices = (await readInvitations(workspace)).map((one) => ({
    name: choiceLine(context, one, look),
    value: one.id ?? '',
  }));
  return choices.length > 0 ? askChoice(context, 'Which invitation?', choices) : undefined;
}

export async function runAnswer(
  context: Context,
  reply: Reply,
  id: string | undefined,
  flags: FlagValues<typeof SCOPE_FLAGS>,
): Promise<void> {
  await fetchInvitations(context, id);
  const input = await targetFrom(context, id ?? (context.interactive ? await pickInvitation(context) : id), flags);
  const changed = await perform(context, 'meetings/answer', { ...input, answer: reply });
  const { zone } = await context.workspace();
  await context.print(
    () => changedJson(changed, zone),
    (look) => formatChanges(VERBS[reply], [changed], look),
  );
}
