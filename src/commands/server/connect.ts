import { joinHost } from '../../app/hosts/refresh.ts';
import { formatConnection } from '../../format/reports/sync.ts';
import { type Account, readAccounts } from '../../model/calendar/account.ts';
import type { RemoteCalendar } from '../../model/calendar/link.ts';
import { Violations, violation } from '../../model/violation.ts';
import { listed, quoted } from '../../model/wording.ts';
import {
  accountNamed,
  calendarsOnOffer,
  discover,
  pickCalendars,
  planConnect,
  readAccount,
  remoteName,
} from '../../sync/accounts/connect.ts';
import {
  keepPasswordSource,
  type PasswordSource,
  passwordFrom,
  readPasswordSource,
} from '../../sync/accounts/password.ts';
import type { Discovery } from '../../sync/remote.ts';
import { defineCommand, type FlagValues, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askPassword, askSeveral, askText, lineFromStdin } from '../prompt/ask.ts';
import { networkOf, sessionOf, TIMEOUT_FLAG, TRUST_FLAGS, trustOf } from './network.ts';

const FLAGS = {
  username: valueFlag('NAME', 'your user name on the server'),
  passwordStdin: switchFlag('read the password from standard input'),
  passwordCommand: valueFlag('COMMAND', 'run this shell command for the password each time, and store none'),
  name: valueFlag('NAME', 'what to call the account (default: its host)'),
  ...TRUST_FLAGS,
  ...TIMEOUT_FLAG,
};

async function gatherPassword(
  context: Context,
  flags: FlagValues<typeof FLAGS>,
  stored: PasswordSource | null,
): Promise<PasswordSource | null> {
  if (flags.passwordCommand !== undefined) return { command: flags.passwordCommand };
  // On a terminal, reading stdin would show the password as it is typed.
  if (flags.passwordStdin && !context.interactive) return { password: await lineFromStdin(context) };
  if (!context.interactive) return stored;
  const password = await askPassword(context, stored ? 'Password (Enter keeps it)' : 'Password');
  return password === '' && stored ? stored : { password };
}

async function gatherCalendars(
  context: Context,
  account: Account,
  found: Discovery,
): Promise<readonly RemoteCalendar[]> {
  if (context.flags.calendar.length > 0) return pickCalendars(found, context.flags.calendar);
  const offer = await calendarsOnOffer(await context.workspace(), account, found);
  if (offer.length === 0 || context.flags.yes || context.flags.dryRun) return offer;
  if (context.interactive) {
    const choices = offer.map((value) => ({ name: remoteName(value) + (value.readOnly ? ' (read-only)' : ''), value }));
    return askSeveral(context, 'Calendars to sync', choices);
  }
  // A new password for a known account needs no choice.
  if (account.offered.length > 0) return [];
  const names = listed(offer.map((remote) => quoted(remoteName(remote))));
  throw violation(
    'calendar-missing',
    'calendar',
    `The account has ${names}. Choose with -c NAME, or take all with --yes.`,
  );
}

export const connectCommand = defineCommand({
  description:
    'Finds the account’s calendars and opens those that you choose: with -c by name, or with --yes all. "caltool sync" then ' +
    'fetches their items. Connect again, by the account’s name, to add a calendar or to give a new password.\n\n' +
    'A password is kept in a file of its own that only you can read, and goes into no backup.',
  operands: [{ syntax: '[url]', help: 'the address of the server, of your account there, or of one calendar' }],
  flags: FLAGS,
  examples: [
    'caltool server connect https://cloud.example.org --username ann',
    'caltool server connect dav.example.org --username ann --password-command "pass show dav" --yes',
  ],
  async run(context, [given], flags) {
    if (flags.passwordStdin && flags.passwordCommand !== undefined)
      throw new UsageError('Give --password-stdin or --password-command, not both.');
    const { store, user } = await context.workspace();
    const [network, trust] = [networkOf(context, flags), trustOf(context, flags)];
    const accounts = await readAccounts(store, user.id);
    const address = given ?? (context.interactive ? await askText(context, 'Server address') : '');
    const asksName = flags.username === undefined && context.interactive && !accountNamed(accounts, address);
    const username = asksName ? await askText(context, 'User name') : flags.username;

    const violations = new Violations();
    const read = readAccount(accounts, { address, username, name: flags.name, ...trust }, violations);
    if (context.interactive) violations.check('connect');
    const gathered = await gatherPassword(context, flags, read && (await readPasswordSource(store, read)));
    if (!gathered)
      violations.at('password')('password-missing', 'Give the password with --password-stdin or --password-command.');
    const [account, source] = [violations.require(read, 'connect'), violations.require(gathered)];

    const password = await passwordFrom(source, context.runtime);
    const found = await discover(account, password, network);
    const chosen = await gatherCalendars(context, account, found);
    const connection = await context.apply((workspace) => planConnect(workspace, account, found, chosen));
    if (!context.flags.dryRun) {
      await keepPasswordSource(store, account, source);
      await joinHost({ ...(await sessionOf(context, network)), password: async () => password }, account.id);
    }
    await context.print(
      () => connection,
      (display) => formatConnection(connection, display),
    );
  },
});
