import { DRY_RUN_NOTICE } from '../../../format/reports/dry-run.ts';
import { printable } from '../../../format/text/printable.ts';
import { UTC } from '../../../model/time/zone.ts';
import { counted } from '../../../model/wording.ts';
import { openFileStore } from '../../../store/files/file-store.ts';
import { copyStore } from '../../../store/upkeep/copy-store.ts';
import { UsageError } from '../../command.ts';
import type { Context } from '../../context.ts';
import { confirm } from '../../prompt/ask.ts';

/** Copies between the config dir and the database, in one direction or the other. */
export async function copyBetween(context: Context, direction: 'to-database' | 'from-database'): Promise<void> {
  if (!context.database) throw new UsageError('Name the database with --database or CALTOOL_DATABASE_URL.');
  const { dryRun } = context.flags;
  const database = await context.store();
  const files = await openFileStore(context.home, { notify: context.notice });
  const [source, target, place] =
    direction === 'to-database' ? [files, database, 'the database'] : [database, files, context.home];
  try {
    const result = await copyStore(source, target, {
      now: context.settings.clock(UTC),
      dryRun,
      progress: context.progress('Copying'),
      async agree(replaced) {
        if (replaced > 0)
          await confirm(
            context,
            `Replace or remove ${counted(replaced, 'item or record', 'items and records')} in ${place}?`,
            { required: true },
          );
      },
    });
    if (dryRun) context.notice(DRY_RUN_NOTICE);
    await context.printPlain(
      () => result,
      () =>
        `${dryRun ? 'Would copy' : 'Copied'} ${counted(result.items, 'item')} in ${counted(result.calendars, 'calendar')} to ${printable(place)}.`,
    );
  } finally {
    await files.close();
  }
}
