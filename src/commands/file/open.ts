import { sep } from 'node:path';
import { formatOpenedFolders } from '../../format/reports/calendars.ts';
import { defineCommand, switchFlag, UsageError, valueFlag } from '../command.ts';
import { pickedCalendar, printCalendar, SETTINGS_FLAGS } from './calendars.ts';

const isPath = (text: string): boolean => text.includes('/') || text.includes(sep) || text === '.' || text === '..';

export const openCommand = defineCommand({
  description:
    'With a slash in it, the argument is a folder of .ics files as khal, todoman and vdirsyncer keep them, or a folder of such folders. Nothing is copied: each program sees the others’ changes at once. caltool writes nothing there but items, and never deletes the folder.',
  operands: [{ syntax: '[calendar]', help: 'one of your calendars, or the path of a folder', complete: 'calendar' }],
  flags: {
    name: valueFlag('NAME', 'what to call a folder’s calendar (default: as the folder)'),
    ...SETTINGS_FLAGS,
    readOnly: switchFlag('never write to the folder'),
  },
  examples: [
    'caltool file open work',
    'caltool file open ~/.calendars/  # every calendar that vdirsyncer keeps there',
    'caltool file open ./holidays --name holidays --read-only',
  ],
  async run(context, [given], { name, color, displayName, readOnly }) {
    const input = { name, color, displayName, readOnly: readOnly || undefined };
    if (given !== undefined && isPath(given)) {
      const calendars = await context.app.call('calendars/open-folders', { ...input, path: given });
      return context.print(
        () => calendars,
        (display) => formatOpenedFolders(calendars, display),
      );
    }
    if (Object.values(input).some((value) => value !== undefined)) {
      throw new UsageError(
        'These flags are for a folder, whose path has a slash in it. "file change" changes a calendar.',
      );
    }
    const calendar = await pickedCalendar(context, given);
    await printCalendar(context, 'Opened', await context.app.call('calendars/show', { calendar }));
  },
});
