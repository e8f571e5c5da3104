import { readInterval } from '../../sync/run/keep-syncing.ts';
import { sync } from '../../sync/run/sync.ts';
import { defineCommand, noEffect, switchFlag, UsageError, valueFlag } from '../command.ts';
import { accountFrom, networkOf, sessionOf, TIMEOUT_FLAG } from './network.ts';
import { conclude } from './sync-outcome.ts';

export const syncCommand = defineCommand({
  description:
    'Edits to different fields of an item merge. Where both sides changed the same field, the server’s version stays and ' +
    'yours is kept beside it as a marked copy. An edit beats a deletion. "caltool undo" takes back what a sync changed here.\n\n' +
    'A sync that would delete over half of a calendar, and at least ten items, stops and asks: --yes deletes them, and ' +
    '--keep keeps them. With -c, only the named calendars are synced.',
  operands: [{ syntax: '[account]', help: 'sync only this account' }],
  flags: {
    watch: switchFlag('keep going: sync after each change here, and at intervals'),
    interval: valueFlag('LENGTH', 'how often --watch asks the servers (option sync-interval)'),
    keep: switchFlag('instead of deleting most of a calendar, copy the items back to the side that lacks them'),
    ...TIMEOUT_FLAG,
  },
  examples: [
    'caltool sync',
    'caltool sync --dry-run  # list what would change',
    'caltool sync -c work',
    'caltool sync --watch --interval 2m',
  ],
  async run(context, [name], flags) {
    if (flags.watch && context.flags.dryRun) throw new UsageError('--watch and --dry-run do not go together.');
    if (flags.interval !== undefined && !flags.watch) throw new UsageError('--interval goes with --watch.');
    if (flags.keep && context.flags.yes) context.notice(noEffect('yes', 'with --keep'));
    const session = await sessionOf(context, networkOf(context, flags), flags);
    const input = { account: accountFrom(context, name), calendars: context.flags.calendar };
    if (!flags.watch) return conclude(context, await sync(session, input));
    const { watchSync } = await import('./watch-sync.ts');
    await watchSync(context, session, input, readInterval(await context.workspace(), flags.interval));
  },
});
