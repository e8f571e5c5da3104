import { printable } from '../../format/text/printable.ts';
import { counted } from '../../model/wording.ts';
import { meetingsIn, previewPublication, publish, readPublication } from '../../sync/accounts/publish.ts';
import { sync } from '../../sync/run/sync.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { networkOf, TIMEOUT_FLAG } from '../network/connection-flags.ts';
import { sessionOf } from '../network/session.ts';
import { confirm } from '../prompt/ask.ts';
import { conclude } from './syncing/conclude.ts';

export const command = defineCommand({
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
