import { homedir } from 'node:os';
import { resolve, sep } from 'node:path';
import { formatOpenedFolders } from '../../format/reports/calendars.ts';
import { planShowCalendar } from '../../model/calendar/keep-calendars.ts';
import { namedCalendar } from '../../model/calendar/open-calendars.ts';
import { type FolderInput, planOpenFolders } from '../../model/calendar/open-folders.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import { isFolder } from '../../store/files/disk.ts';
import { defineCommand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { applyToCalendar, pickedCalendar, SETTINGS_FLAGS } from './calendars/calendar-form.ts';
import { findVdirs } from './calendars/find-vdirs.ts';

const isPath = (text: string): boolean => text.includes('/') || text.includes(sep) || text === '.' || text === '..';

async function openFolders(context: Context, path: string, input: FolderInput): Promise<void> {
  const { cwd } = context.host;
  if (context.database) {
    throw violation(
      'folder-invalid',
      'path',
      'A database cannot use a folder in place. "caltool file import" copies it in.',
    );
  }
  const vdirs = findVdirs(resolve(cwd, path.replace(/^~(?=\/)/, homedir)), context.home);
  const calendars = await context.apply((workspace) => planOpenFolders(workspace, vdirs, input));
  await context.print(
    () => calendars,
    (look) => formatOpenedFolders(calendars, look),
  );
}

/** A folder's name without a slash is taken for a calendar's, so say how to open the folder. */
async function refuseBareFolder(context: Context, name: string): Promise<void> {
  if (name === '' || !isFolder(resolve(context.host.cwd, name))) return;
  if (await namedCalendar(await context.workspace(), name, () => null)) return;
  const message = `There is no calendar ${quoted(name)}. For the folder of that name, write ${quoted(`./${name}`)}.`;
  throw violation('calendar-unknown', 'calendar', message);
}

export const command = defineCommand({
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
    if (given !== undefined && isPath(given)) return openFolders(context, given, input);
    if (Object.values(input).some((value) => value !== undefined)) {
      throw new UsageError(
        'These flags are for a folder, whose path has a slash in it. "file change" changes a calendar.',
      );
    }
    const calendar = await pickedCalendar(context, given);
    if (calendar === undefined)
      throw violation('name-empty', 'name', 'Name the calendar to open, or the path of a folder.');
    await refuseBareFolder(context, calendar);
    await applyToCalendar(context, 'Opened', (workspace) => planShowCalendar(workspace, calendar, 'current'));
  },
});
