import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { printable } from '../../format/text/printable.ts';
import type { Store } from '../../model/storage/store.ts';
import { UTC } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import { openFileStore } from '../../store/files/file-store.ts';
import { type Direction, noteMove } from '../../store/moved-data.ts';
import { placeOf } from '../../store/postgres/client-settings.ts';
import { openPostgresStore } from '../../store/postgres/postgres-store.ts';
import { copyStore } from '../../store/upkeep/mirror.ts';
import { defineCommand, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { confirm } from '../prompt/ask.ts';

/** Copies between the config dir and the database, in one direction or the other. */
async function copyBetween(context: Context, direction: Direction): Promise<void> {
  if (!context.database) throw new UsageError('Name the database with --database or CALTOOL_DATABASE_URL.');
  const { dryRun } = context.flags;
  // Both are opened as they are, without a word of any earlier move.
  const database = await openPostgresStore(context.database, context.notice, context.runtime.env);
  let files: Store | undefined;
  try {
    files = await openFileStore(context.home, { notify: context.notice });
    const [source, target, place] =
      direction === 'to-database' ? [files, database, 'the database'] : [database, files, context.home];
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
    else {
      noteMove(context.home, direction, placeOf(context.database));
      context.notice(
        direction === 'to-database'
          ? 'From here on, give --database or set CALTOOL_DATABASE_URL. The files stay as an old copy.'
          : 'From here on, leave out --database and CALTOOL_DATABASE_URL. The database stays as it is.',
      );
    }
    await context.printPlain(
      () => result,
      () =>
        `${dryRun ? 'Would copy' : 'Copied'} ${counted(result.items, 'item')} in ${counted(result.calendars, 'calendar')} to ${printable(place)}.`,
    );
  } finally {
    await files?.close();
    await database.close();
  }
}

export const toDatabaseCommand = defineCommand({
  description:
    'Copies the users, calendars and passwords of the config dir into the database, in one step. ' +
    'It asks first if the database holds anything else, since that is replaced. The history and config.json are not copied. ' +
    'Afterwards a command without --database says where the data went, and changes nothing.',
  flags: {},
  examples: ['caltool server to-database --database postgres://caltool@localhost/caltool'],
  run: (context) => copyBetween(context, 'to-database'),
});

export const fromDatabaseCommand = defineCommand({
  description:
    'Copies the users, calendars and passwords of the database into the config dir, in one step. ' +
    'It asks first if the config dir holds anything else, since that is replaced. The history and config.json are not copied.',
  flags: {},
  examples: ['caltool server from-database --database postgres://caltool@localhost/caltool'],
  run: (context) => copyBetween(context, 'from-database'),
});
