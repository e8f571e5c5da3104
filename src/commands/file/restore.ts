import { resolve } from 'node:path';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { UTC } from '../../model/time/zone.ts';
import { counted, grouped, listedFew } from '../../model/wording.ts';
import { restore } from '../../store/upkeep/backup.ts';
import { staleRecords } from '../../sync/state/stale-records.ts';
import { defineCommand } from '../command.ts';
import { confirm } from '../prompt/ask.ts';
import { backupPath } from './upkeep/backup-path.ts';

export const command = defineCommand({
  description:
    'Makes the calendars, users and options what they were at the backup, in one change that "caltool undo" takes back. ' +
    'It asks first if that would replace or remove anything newer. Passwords stay as they are, and nobody is mailed.',
  operands: [{ syntax: '[path]', help: 'a file that "caltool file backup" wrote', complete: 'path' }],
  flags: {},
  examples: [
    'caltool file restore calendar.tar.gz',
    'caltool file restore calendar.tar.gz --home /tmp/look  # look into a backup',
  ],
  async run(context, [given]) {
    const path = resolve(context.host.cwd, await backupPath(context, given, 'restore'));
    const { home, database, settings, flags } = context;
    const { calendars, items, added, updated, deleted } = await restore(
      await context.store(),
      { home, usesFiles: !database, now: settings.clock(settings.zone?.(null) ?? UTC) },
      {
        path,
        dryRun: flags.dryRun,
        user: settings.user,
        progress: context.progress('Restoring'),
        notify: context.notice,
        staleRecords: (backup) => staleRecords(backup, context.notice),
        async agree({ items, others }) {
          const lost = [...(items > 0 ? [counted(items, 'item')] : []), ...others];
          if (lost.length > 0)
            await confirm(context, `Replace or remove what changed since the backup: ${listedFew(lost, 6)}?`, {
              required: true,
            });
          return flags.yes;
        },
      },
    );
    if (flags.dryRun) context.notice(DRY_RUN_NOTICE);
    await context.printPlain(
      () => ({ calendars, items, added, updated, deleted }),
      () =>
        `${flags.dryRun ? 'Would restore' : 'Restored'} ${counted(items, 'item')} in ${counted(calendars, 'calendar')}: ${grouped(added)} brought back, ${grouped(updated)} replaced, ${grouped(deleted)} removed.`,
    );
  },
});
