import { resolve } from 'node:path';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { UTC } from '../../model/time/zone.ts';
import { counted, grouped } from '../../model/wording.ts';
import { restore } from '../../store/upkeep/backup.ts';
import { defineCommand } from '../command.ts';
import { confirm } from '../prompt/ask.ts';
import { backupPath } from './upkeep/backup-path.ts';

export const command = defineCommand({
  description:
    'Makes the calendars, users and options what they were at the backup, in one change that "caltool undo" takes back. ' +
    'It asks first if that would replace or remove items. Passwords stay as they are.',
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
      { home, usesFiles: !database, now: settings.clock(UTC) },
      {
        path,
        dryRun: flags.dryRun,
        user: settings.user,
        progress: context.progress('Restoring'),
        async agree(replaced) {
          if (replaced > 0)
            await confirm(context, `Replace or remove ${counted(replaced, 'item')} that changed since the backup?`, {
              required: true,
            });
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
