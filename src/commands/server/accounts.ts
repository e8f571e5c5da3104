import { formatOutbox, formatResent, outboxJson } from '../../format/meeting/outbox.ts';
import { formatConnection, formatStatus, statusJson } from '../../format/reports/sync.ts';
import { printable } from '../../format/text/printable.ts';
import { Failure } from '../../model/failure.ts';
import { listed } from '../../model/wording.ts';
import { defineCommand, switchFlag, UsageError, valueFlag } from '../command.ts';
import { askText, lineFromStdin } from '../prompt/ask.ts';
import { accountFrom, conclude, printOutcome, TIMEOUT_FLAG, TRUST_FLAGS } from './sync.ts';

export const connectCommand = defineCommand({
  description:
    'Finds the account’s calendars and opens those that you choose: with -c by name, or with --yes all. "caltool sync" then ' +
    'fetches their items. Connect again, by the account’s name, to add a calendar or to give a new password.\n\n' +
    'A password is kept in a file of its own that only you can read, and goes into no backup.',
  operands: [{ syntax: '[url]', help: 'the address of the server, of your account there, or of one calendar' }],
  flags: {
    username: valueFlag('NAME', 'your user name on the server'),
    passwordStdin: switchFlag('read the password from standard input'),
    passwordCommand: valueFlag('COMMAND', 'run this shell command for the password each time, and store none'),
    name: valueFlag('NAME', 'what to call the account (default: its host)'),
    ...TRUST_FLAGS,
    ...TIMEOUT_FLAG,
  },
  examples: [
    'caltool server connect https://cloud.example.org --username ann',
    'caltool server connect dav.example.org --username ann --password-command "pass show dav" --yes',
  ],
  async run(context, [given], { passwordStdin, ...flags }) {
    if (passwordStdin && flags.passwordCommand !== undefined)
      throw new UsageError('Give --password-stdin or --password-command, not both.');
    const url = given ?? (context.interactive ? await askText(context, 'Server address') : '');
    // On a terminal, reading stdin would show the password as it is typed. The operation asks for it there.
    const password = passwordStdin && !context.interactive ? await lineFromStdin(context) : undefined;
    const { calendar: calendars, yes } = context.flags;
    const connection = await context.app.call('accounts/connect', { ...flags, url, password, calendars, yes });
    await context.printResult(connection, formatConnection);
  },
});

export const statusCommand = defineCommand({
  description: 'It uses no network. "caltool sync --dry-run" also tells what the servers have for you.',
  flags: {},
  examples: [
    'caltool server status',
    'caltool server status --json | jq "[.accounts[].calendars[].waiting[]] | length"',
  ],
  async run(context) {
    const status = await context.app.call('accounts/status', {});
    const { zone } = await context.app.lastWorkspace();
    await context.print(
      () => statusJson(status, zone),
      (display) => formatStatus(status, display),
    );
  },
});

export const publishCommand = defineCommand({
  description:
    'Makes a calendar of the same name and colour on the server, sends the items, and syncs the two from then on.',
  operands: [{ syntax: '[calendar]', help: 'the calendar (default: the current one)', complete: 'calendar' }],
  flags: {
    account: valueFlag('NAME', 'the account (default: the only one)'),
    into: valueFlag('NAME', 'merge with this calendar of the account, instead of making one'),
    ...TIMEOUT_FLAG,
  },
  examples: ['caltool server publish personal', 'caltool server publish choir --account dav.example.org --into Music'],
  async run(context, [name], flags) {
    const { dryRun, yes } = context.flags;
    const input = { ...flags, calendar: name ?? context.targetCalendar(), yes };
    const { calendar, account, reports } = await context.app.call('accounts/publish', input);
    await conclude(context, reports, dryRun ? '' : `${printable(`Published ${calendar} to ${account}.`)}\n`);
  },
});

export const disconnectCommand = defineCommand({
  description:
    'Forgets the account and its password. Its calendars stay here as ordinary ones, and nothing changes on the server. ' +
    'With -c, only the named calendars stop being synced. Connecting again takes up where it left off.',
  operands: [{ syntax: '[account]', help: 'its name or address (default: the only one)' }],
  flags: {},
  examples: ['caltool server disconnect dav.example.org', 'caltool server disconnect -c work'],
  async run(context, [operand]) {
    const input = { account: accountFrom(context, operand), calendars: context.flags.calendar, yes: context.flags.yes };
    const result = await context.app.call('accounts/disconnect', input);
    const { account, calendars } = result;
    const done = account ? `Forgot the account ${account} and its password.` : '';
    const kept =
      calendars.length > 0
        ? `${listed(calendars)} ${calendars.length === 1 ? 'stays' : 'stay'} here, no longer synced.`
        : '';
    await context.printResult(result, () => [done, kept].filter(Boolean).map(printable).join('\n'));
  },
});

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
