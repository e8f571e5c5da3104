import { formatConnection } from '../../format/reports/sync.ts';
import { defineCommand, switchFlag, UsageError, valueFlag } from '../command.ts';
import { askText, lineFromStdin } from '../prompt/ask.ts';
import { TIMEOUT_FLAG, TRUST_FLAGS } from './sync.ts';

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
    await context.print(
      () => connection,
      (display) => formatConnection(connection, display),
    );
  },
});
