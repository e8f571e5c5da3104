import { defineCommand } from '../command.ts';
import { copyBetween } from './database/copy.ts';

export const command = defineCommand({
  description:
    'Copies the users, calendars and passwords of the config dir into the database, in one step. ' +
    'It asks first if the database holds anything else, since that is replaced. The history and config.json are not copied. ' +
    'Afterwards a command without --database says where the data went, and changes nothing.',
  flags: {},
  examples: ['caltool server to-database --database postgres://caltool@localhost/caltool'],
  run: (context) => copyBetween(context, 'to-database'),
});
