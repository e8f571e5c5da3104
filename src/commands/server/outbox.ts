import { formatOutbox, formatResent, outboxJson } from '../../format/meeting/outbox.ts';
import { Failure } from '../../model/failure.ts';
import { defineCommand, switchFlag } from '../command.ts';
import { printOutcome } from './sync.ts';

export const outboxCommand = defineCommand({
  description:
    'Invitations and answers that could not be sent, or had no way to be, are saved in the folder outbox of the ' +
    'config dir. To drop one, delete its file. A reminder that was saved there is neither listed nor sent.',
  flags: { send: switchFlag('send your messages, and remove each that went out') },
  examples: ['caltool server outbox', 'caltool server outbox --send'],
  async run(context, _, flags) {
    const { dryRun } = context.flags;
    const messages = await context.app.call(flags.send ? 'outbox/send' : 'outbox/list', {});
    const problems = messages.flatMap((message) => ('problem' in message && message.problem) || []);
    await printOutcome(
      context,
      problems.length > 0,
      () => outboxJson(messages),
      (display) => (flags.send ? formatResent(messages, dryRun, display) : formatOutbox(messages, display)),
    );
    if (problems.length > 0) throw new Failure('mail-refused', [...new Set(problems)].join('\n'));
  },
});
