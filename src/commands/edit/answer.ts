import { changedJson, formatChanges } from '../../format/reports/edit-report.ts';
import type { Reply } from '../../model/scheduling/edit/answer-meeting.ts';
import { defineCommand, type FlagValues } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice } from '../prompt/ask.ts';
import { choiceLine } from '../prompt/pick-item.ts';
import { ID_OPERAND, printChanges, SCOPE_FLAGS, targetFrom, targetsFrom } from './scope-flags.ts';

const VERBS: Readonly<Record<Reply, string>> = {
  accepted: 'Accepted',
  declined: 'Declined',
  tentative: 'Tentatively accepted',
};

/** The id of one of the invitations that wait; undefined if none does. */
async function pickInvitation(context: Context): Promise<string | undefined> {
  const { rows } = await context.app.call('views/list', { name: 'invitations' });
  const display = await context.display(await context.workspace());
  const choices = rows.map((one) => ({
    name: choiceLine(context, one, display),
    value: one.id ?? '',
  }));
  return choices.length > 0 ? askChoice(context, 'Which invitation?', choices) : undefined;
}

async function runAnswer(
  context: Context,
  reply: Reply,
  id: string | undefined,
  flags: FlagValues<typeof SCOPE_FLAGS>,
): Promise<void> {
  if (id === '-') {
    const piped = { ...(await targetsFrom(context, [id], flags)), answer: reply };
    return printChanges(context, VERBS[reply], await context.app.call('meetings/answer-several', piped));
  }
  const named = id ?? (context.interactive ? await pickInvitation(context) : id);
  const input = await targetFrom(context, named, flags, 'invitation');
  const changed = await context.app.call('meetings/answer', { ...input, answer: reply });
  const { zone } = await context.workspace();
  await context.print(
    () => changedJson(changed, zone),
    (display) => formatChanges(VERBS[reply], [changed], display),
  );
}

export const acceptCommand = defineCommand({
  description: 'The organiser sees your answer, which you may change later. "view list invitations" shows what waits.',
  operands: [ID_OPERAND],
  flags: SCOPE_FLAGS,
  examples: ['caltool edit accept k3f9', 'caltool edit accept k3f9 --occurrence 2027-03-08'],
  run: (context, [id], flags) => runAnswer(context, 'accepted', id, flags),
});

export const declineCommand = defineCommand({
  description: 'A declined meeting stays on your calendar, crossed out, and takes up none of your time.',
  operands: [ID_OPERAND],
  flags: SCOPE_FLAGS,
  examples: ['caltool edit decline k3f9', 'caltool edit decline k3f9 --occurrence "1 jun" --following'],
  run: (context, [id], flags) => runAnswer(context, 'declined', id, flags),
});

export const tentativeCommand = defineCommand({
  description: 'The meeting takes up your time, and the organiser sees that you are not sure.',
  operands: [ID_OPERAND],
  flags: SCOPE_FLAGS,
  examples: ['caltool edit tentative k3f9', 'caltool edit tentative k3f9 --occurrence 2027-03-08'],
  run: (context, [id], flags) => runAnswer(context, 'tentative', id, flags),
});
