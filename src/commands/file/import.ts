import { DATE_ORDERS } from '../../app/disk/input-files.ts';
import { formatImport } from '../../format/reports/transfer.ts';
import { IMPORT_FORMATS } from '../../interchange/files/source-file.ts';
import type { Skip } from '../../model/transfer/reading.ts';
import { defineCommand, listFlag, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askText } from '../prompt/ask.ts';

export const IMPORT_FLAGS = {
  strict: switchFlag('import nothing if anything would be skipped'),
  map: listFlag('FIELD=COLUMN', 'which column of a CSV file, by header or number, holds a field'),
  encoding: valueFlag('NAME', 'the code page of text that is neither Unicode nor Windows-1252'),
};

/** The paths that were given, or else one that is asked for. */
export async function pathsOf(context: Context, given: readonly string[]): Promise<readonly string[]> {
  return given.length === 0 && context.interactive ? [await askText(context, 'File to import')] : given;
}

export function skipsJson(skipped: readonly Skip[]): unknown[] {
  return skipped.map(({ line, reason, title, file = null }) => ({ line, reason, title: title || null, file }));
}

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
    const [calendar, { dryRun, json }] = [context.targetCalendar(), context.flags];
    const input = { ...flags, paths: await pathsOf(context, given), calendar, preview: dryRun && !json };
    const result = await context.app.call('transfer/import', input);
    const { added, updated, unchanged, skipped, name } = result;
    const summary = { added, updated, unchanged, skipped: skipsJson(skipped) };
    await context.printResult(summary, (_, display) => formatImport(result, name, dryRun, display));
  },
});
