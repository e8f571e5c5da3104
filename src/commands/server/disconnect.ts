import { printable } from '../../format/text/printable.ts';
import { counted, listed } from '../../model/wording.ts';
import { planDisconnect } from '../../sync/accounts/disconnect.ts';
import { keepPasswordSource } from '../../sync/accounts/password.ts';
import { defineCommand } from '../command.ts';
import { accountFrom } from '../network/session.ts';
import { confirm } from '../prompt/ask.ts';

export const command = defineCommand({
  description:
    'Forgets the account and its password. Its calendars stay here as ordinary ones, and nothing changes on the server. ' +
    'With -c, only the named calendars stop being synced. Connecting again takes up where it left off.',
  operands: [{ syntax: '[account]', help: 'its name or address (default: the only one)' }],
  flags: {},
  examples: ['caltool server disconnect dav.example.org', 'caltool server disconnect -c work'],
  async run(context, [operand]) {
    const name = accountFrom(context, operand);
    const names = context.flags.calendar;
    const { waiting: unsent } = (await planDisconnect(await context.workspace(), name, names)).result;
    if (unsent > 0) await confirm(context, `Disconnect, with ${counted(unsent, 'change')} not sent yet?`);
    const { account, calendars, waiting } = await context.apply((workspace) => planDisconnect(workspace, name, names));
    if (account && !context.flags.dryRun) await keepPasswordSource(await context.store(), account, null);
    if (waiting > 0) context.notice(`The server does not have ${counted(waiting, 'change')} that you made here.`);
    const done = account ? `Forgot the account ${account.name} and its password.` : '';
    const kept =
      calendars.length > 0
        ? `${listed(calendars)} ${calendars.length === 1 ? 'stays' : 'stay'} here, no longer synced.`
        : '';
    await context.print(
      () => ({ account: account?.name ?? null, calendars, waiting }),
      () => [done, kept].filter(Boolean).map(printable).join('\n'),
    );
  },
});
