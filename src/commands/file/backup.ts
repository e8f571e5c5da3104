import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { printable } from '../../format/text/printable.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import { counted, quoted } from '../../model/wording.ts';
import { backUp, contentsOf } from '../../store/upkeep/backup.ts';
import { defineCommand } from '../command.ts';
import { confirm } from '../prompt/ask.ts';
import { outputFile } from './transfer/output-file.ts';
import { backupPath } from './upkeep/backup-path.ts';

export const command = defineCommand({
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
