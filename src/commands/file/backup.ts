import { resolve } from 'node:path';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { printable } from '../../format/text/printable.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { UTC } from '../../model/time/zone.ts';
import { Violations, violation } from '../../model/violation.ts';
import { counted, grouped, listedFew, quoted } from '../../model/wording.ts';
import { backUp, contentsOf, restore } from '../../store/upkeep/backup.ts';
import { staleRecords } from '../../sync/state/links.ts';
import { defineCommand, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { askText, confirm } from '../prompt/ask.ts';
import { outputFile } from './output-file.ts';

/** The path that was given, or else one that is asked for. Throws `path-missing`; -c, which would not narrow it, is wrong usage. */
async function backupPath(context: Context, given: string | undefined, purpose: 'write' | 'restore'): Promise<string> {
  if (context.flags.calendar.length > 0)
    throw new UsageError('A backup is of every calendar: leave out -c. "file export" and "file import" take one.');
  const typed = given ?? (context.interactive ? await askText(context, `Backup to ${purpose}`) : '');
  if (typed === '') throw violation('path-missing', 'path', `Name the backup to ${purpose}.`);
  return typed;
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
    const named = await backupPath(context, given, 'write');
    const { store, now, today } = await context.workspace();
    const violations = new Violations();
    const report = violations.at('path');
    const file = await outputFile(context, named, report, `caltool-${isoDate(today)}.tar.gz`);
    if (file?.isStream) report('path-invalid', `${quoted(named)} is a pipe or a device: name a file.`);
    const { path, exists } = violations.require(file, 'back up');
    if (exists) await confirm(context, `Replace ${path}?`, { required: true });
    const { calendars, items, inPlace } = await contentsOf(store);
    const { dryRun } = context.flags;
    const bytes = dryRun ? null : await backUp(store, { home: context.home, usesFiles: !context.database, now }, path);
    for (const { name, settings } of inPlace)
      context.notice(`The items of ${quoted(name)} stay in ${settings.folder}, and are not in the backup.`);
    if (dryRun) context.notice(DRY_RUN_NOTICE);
    await context.print(
      () => ({ path, calendars, items, bytes }),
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
    const path = resolve(context.runtime.cwd, await backupPath(context, given, 'restore'));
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
