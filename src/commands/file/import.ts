import { basename } from 'node:path';
import { formatImport } from '../../format/reports/transfer.ts';
import { needingAnItem, readFiles } from '../../interchange/files/read-files.ts';
import { IMPORT_FORMATS } from '../../interchange/files/source-file.ts';
import { readChoice } from '../../model/input/choices.ts';
import { importItems } from '../../model/transfer/import-items.ts';
import { Violations } from '../../model/violation.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { gatherFiles, IMPORT_FLAGS, pathsOf, STANDARD_INPUT, tellSkips } from './input-files.ts';

const PREVIEWED = 20;
const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export const importCommand = defineCommand({
  description:
    'Takes iCalendar, vCalendar 1.0, CSV, the birthdays of vCards, our own JSON, and zip archives of these, each ' +
    'told by its content. Importing again updates items by their UID, and adds nothing twice. What cannot be read ' +
    'is skipped and listed with its line, and the rest is imported, as one change that "caltool undo" takes back.\n\n' +
    'An invitation, an answer or a cancellation, as a file or a whole mail message, goes to the meeting that it is ' +
    'about, in whichever of your calendars that is. An import sends no mail.',
  operands: [{ syntax: '[path...]', help: 'files or folders, or - for standard input', complete: 'path' }],
  flags: {
    format: valueFlag('FORMAT', `${IMPORT_FORMATS.join(', ')} (default: by the content)`, { complete: IMPORT_FORMATS }),
    dateOrder: valueFlag('ORDER', 'dmy, mdy or ymd: how a CSV file means 03/04/2027', { complete: DATE_ORDERS }),
    ...IMPORT_FLAGS,
  },
  examples: [
    'caltool file import calendar.ics',
    'caltool file import ~/.calendars/work -c work --dry-run  # a folder, previewed',
    'caltool file import shifts.csv --map title=Shift,date=Worked --date-order dmy',
    'caltool file import invitation.eml',
    'curl -s https://example.org/holidays.ics | caltool file import -',
  ],
  async run(context, given, flags) {
    const violations = new Violations();
    const [calendar, { dryRun, json }] = [context.targetCalendar(), context.flags];
    const paths = await pathsOf(context, given, violations);
    const choice = <T extends string>(text: string | undefined, field: string, choices: readonly T[]): T | undefined =>
      text === undefined
        ? undefined
        : (readChoice(text, choices, [`${field}-invalid`, `a ${field.replace('-', ' ')}`], violations.at(field)) ??
          undefined);
    const { zone, today, options } = await context.workspace();
    const reader = {
      ...flags,
      zone,
      today,
      format: choice(flags.format, 'format', IMPORT_FORMATS),
      dateOrder: choice(flags.dateOrder, 'date-order', DATE_ORDERS),
      usualOrder: options['date-order'],
    };
    violations.check('import');
    const reading = needingAnItem(await readFiles(await gatherFiles(context.runtime, paths), reader, violations));
    violations.check('import');

    const [first = ''] = paths;
    const name = paths.length > 1 ? counted(paths.length, 'file') : first === '-' ? STANDARD_INPUT : basename(first);
    const input = { reading, name, calendar, strict: flags.strict, previewed: dryRun && !json ? PREVIEWED : 0 };
    const result = await context.apply(
      (workspace) => importItems(workspace, { ...input, progress: context.progress('Reading') }),
      context.progress('Saving'),
    );
    const { added, updated, unchanged, skipped } = result;
    const skips = tellSkips(context, skipped);
    if (added + updated + unchanged + skipped.length === 0) context.notice(`There are no items in ${name}.`);
    await context.print(
      () => ({ added, updated, unchanged, skipped: skips() }),
      (display) => formatImport(result, name, dryRun, display),
    );
  },
});
