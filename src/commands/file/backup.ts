import { printable } from '../../format/text/printable.ts';
import { counted, grouped } from '../../model/wording.ts';
import { defineCommand, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { askText } from '../prompt/ask.ts';

/** The path that was given, or else one that is asked for. -c, which would not narrow it, is wrong usage. */
async function backupPath(context: Context, given: string | undefined, purpose: 'write' | 'restore'): Promise<string> {
  if (context.flags.calendar.length > 0)
    throw new UsageError('A backup is of every calendar: leave out -c. "file export" and "file import" take one.');
  return given ?? (context.interactive ? askText(context, `Backup to ${purpose}`) : '');
}

export const backupCommand = defineCommand({
  description:
    'Writes the whole config dir, with every user’s calendars, the options and the history, as one .tar.gz that only you can read. ' +
    'Passwords are left out, and so are the items of a folder that is used in place.',
  operands: [
    {
      syntax: '[path]',
      help: 'the file to write, or a folder in which to write one named for today',
      complete: 'path',
    },
  ],
  flags: {},
  examples: ['caltool file backup calendar.tar.gz', 'caltool file backup ~/backups/'],
  async run(context, [given]) {
    const { dryRun, yes } = context.flags;
    const result = await context.app.call('storage/backup', { path: await backupPath(context, given, 'write'), yes });
    const { path, calendars, items } = result;
    await context.print(
      () => result,
      () =>
        `${dryRun ? 'Would back' : 'Backed'} up ${counted(items, 'item')} in ${counted(calendars, 'calendar')} to ${printable(path)}`,
    );
  },
});

export const restoreCommand = defineCommand({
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
    const { dryRun, yes } = context.flags;
    const result = await context.app.call('storage/restore', {
      path: await backupPath(context, given, 'restore'),
      yes,
    });
    const { calendars, items, added, updated, deleted } = result;
    await context.printPlain(
      () => result,
      () =>
        `${dryRun ? 'Would restore' : 'Restored'} ${counted(items, 'item')} in ${counted(calendars, 'calendar')}: ${grouped(added)} brought back, ${grouped(updated)} replaced, ${grouped(deleted)} removed.`,
    );
  },
});
