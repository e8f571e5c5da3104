import { printable } from '../../format/text/printable.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, UsageError } from '../command.ts';
import type { Context } from '../context.ts';

/** Copies between the config dir and the database, in one direction or the other. */
async function copyBetween(context: Context, direction: 'to-database' | 'from-database'): Promise<void> {
  if (!context.database) throw new UsageError('Name the database with --database or CALTOOL_DATABASE_URL.');
  const { dryRun, yes } = context.flags;
  const result = await context.app.call(`storage/${direction}`, { yes });
  const place = direction === 'to-database' ? 'the database' : context.home;
  await context.printPlain(
    () => result,
    () =>
      `${dryRun ? 'Would copy' : 'Copied'} ${counted(result.items, 'item')} in ${counted(result.calendars, 'calendar')} to ${printable(place)}.`,
  );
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
