import { formatStatus, statusJson } from '../../format/reports/sync.ts';
import { printable } from '../../format/text/printable.ts';
import { listed } from '../../model/wording.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { accountFrom, conclude, TIMEOUT_FLAG } from './sync.ts';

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
    await context.print(
      () => result,
      () => [done, kept].filter(Boolean).map(printable).join('\n'),
    );
  },
});
