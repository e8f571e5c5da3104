import { formatStatus, statusJson } from '../../format/reports/sync.ts';
import { printable } from '../../format/text/printable.ts';
import { counted, listed } from '../../model/wording.ts';
import { keepPasswordSource } from '../../sync/accounts/password.ts';
import { meetingsIn, previewPublication, publish, readPublication } from '../../sync/accounts/publish.ts';
import { planDisconnect, readStatus } from '../../sync/accounts/status.ts';
import { sync } from '../../sync/run/sync.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { confirm } from '../prompt/ask.ts';
import { accountFrom, networkOf, sessionOf, TIMEOUT_FLAG } from './network.ts';
import { conclude } from './sync-outcome.ts';

export const statusCommand = defineCommand({
  description: 'It uses no network. "caltool sync --dry-run" also tells what the servers have for you.',
  flags: {},
  examples: [
    'caltool server status',
    'caltool server status --json | jq "[.accounts[].calendars[].waiting[]] | length"',
  ],
  async run(context) {
    const workspace = await context.workspace();
    const status = await readStatus(workspace);
    await context.print(
      () => statusJson(status, workspace.zone),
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
    const input = { calendar: name ?? context.targetCalendar(), account: flags.account, into: flags.into };
    const session = await sessionOf(context, networkOf(context, flags));
    const workspace = await context.workspace();
    const publication = await readPublication(workspace, input);
    const { calendar, account } = publication;
    const meetings = account.schedules ? await meetingsIn(workspace, calendar) : 0;
    if (meetings > 0) {
      const question = `${account.name} mails invitations itself, and may invite people to ${counted(meetings, 'meeting')} again. Publish?`;
      await confirm(context, question, { required: true });
    }
    await publish(session, input);
    if (session.dryRun) return conclude(context, [await previewPublication(workspace, publication)]);
    const heading = printable(`Published ${calendar.name} to ${account.name}.`);
    await conclude(context, await sync(session, { calendars: [calendar.name] }), `${heading}\n`);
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
