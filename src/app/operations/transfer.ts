import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Chalk } from 'chalk';
import { displayOf } from '../../format/display.ts';
import { readable } from '../../format/text/readable-details.ts';
import { captionOf } from '../../format/view/heading.ts';
import { formatByName, IMPORT_FORMATS } from '../../interchange/files/source-file.ts';
import { readAgenda } from '../../model/agenda/agenda.ts';
import { openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { PERIODS, periodRange } from '../../model/agenda/period.ts';
import { dateIn, readLayout } from '../../model/agenda/views.ts';
import { readChoice } from '../../model/input/choices.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import { counted, fieldRef, quoted } from '../../model/wording.ts';
import type { Application } from '../application.ts';
import { EXPORT_FORMATS, type ExportFormat, exportWriter, Spool } from '../disk/export-writer.ts';
import { checkPaths, DATE_ORDERS, gatherFiles, STANDARD_INPUT, tellSkips } from '../disk/input-files.ts';
import { outputFile } from '../disk/output-file.ts';
import { changing, DRY_RUN_NOTICE, type Given } from '../operation.ts';

const PREVIEWED = 20;

async function importFiles(
  app: Application,
  { paths = [], content, calendar, preview, ...input }: Given<'fileImport'>,
) {
  const { needingAnItem, readFiles } = await import('../../interchange/files/read-files.ts');
  const { importItems } = await import('../../model/transfer/import-items.ts');
  const violations = new Violations();
  if (content === undefined) checkPaths(paths, violations);
  const choice = <T extends string>(text: string | undefined, field: string, choices: readonly T[]): T | undefined =>
    text === undefined
      ? undefined
      : (readChoice(text, choices, [`${field}-invalid`, `a ${field.replace('-', ' ')}`], violations.at(field)) ??
        undefined);
  const { zone, today, options, conventions } = await app.workspace();
  const format = choice(input.format, 'format', IMPORT_FORMATS);
  const dateOrder = choice(input.dateOrder, 'date-order', DATE_ORDERS);
  violations.check('import');
  const files =
    content === undefined
      ? await gatherFiles(app, paths)
      : [{ name: 'iCalendar', isFound: false, content: () => Buffer.from(content) }];
  const { twelveHours } = conventions;
  const reader = { ...input, zone, today, twelveHours, format, dateOrder, usualOrder: options['date-order'] };
  const read = await readFiles(files, reader, violations);
  // A program that hands over content is promised its skips as the result, even if nothing else could be read.
  const reading = content === undefined ? needingAnItem(read) : read;
  violations.check('import');

  const [first = 'iCalendar'] = paths;
  const name = paths.length > 1 ? counted(paths.length, 'file') : first === '-' ? STANDARD_INPUT : basename(first);
  const given = { reading, name, calendar, strict: input.strict, previewed: preview ? PREVIEWED : 0 };
  const result = await app.commit(
    (workspace) => importItems(workspace, { ...given, progress: app.progress('Reading') }),
    app.progress('Saving'),
  );
  const { added, updated, unchanged, skipped } = result;
  tellSkips(app, skipped);
  if (added + updated + unchanged + skipped.length === 0) app.notify(`There are no items in ${name}.`);
  return { ...result, name };
}

/** As the input says, or else the path's extension. */
function formatOf({ format: typed, path }: Given<'fileExport'>, violations: Violations): ExportFormat {
  const report = violations.at('format');
  if (typed !== undefined) return readChoice(typed, EXPORT_FORMATS, ['format-invalid', 'a format'], report) ?? 'ics';
  const named = formatByName(path ?? '') ?? 'ics';
  const format = EXPORT_FORMATS.find((one) => one === named);
  const fix = `Name the file .ics, .csv or .json, or give ${fieldRef('format')}.`;
  if (!format) report('format-invalid', `${quoted(path ?? '')} would be ${named}, which is only imported. ${fix}`);
  return format ?? 'ics';
}

async function exportFile(app: Application, input: Given<'fileExport'>) {
  const { exportItems, leftOutMessage } = await import('../../model/transfer/export-items.ts');
  const { path, yes } = input;
  const violations = new Violations();
  const workspace = await app.workspace();
  const format = formatOf(input, violations);
  const file = path === undefined ? null : await outputFile(app, path, violations.at('path'));
  violations.check('export');
  if (file?.exists) await app.confirm(`Replace ${quoted(path ?? '')}?`, { yes });

  // The items wait in a spool, since the zones that they use go before them, and a slow reader must not hold the lock.
  const [writer, spool] = [await exportWriter(format, workspace, file !== null), new Spool()];
  const expand = input.expand || (format === 'csv' && input.from !== undefined && input.to !== undefined);
  const result = await exportItems(
    workspace,
    { ...input, expand, progress: app.progress('Exporting') },
    (item, calendar) => {
      if (!app.dryRun) spool.add(writer.add(item, calendar));
    },
  );
  for (const left of result.skipped) app.notify(leftOutMessage(left));
  if (format === 'csv' && result.series > 0) {
    const series = counted(result.series, 'series', 'series');
    app.notify(
      `Other programs will see only the first date of ${series}. ${fieldRef('from')} with ${fieldRef('to')} lists each occurrence.`,
    );
  }
  function* pieces(): Generator<string> {
    yield writer.head();
    yield* spool.drain();
    yield writer.tail();
  }
  if (app.dryRun) app.notify(DRY_RUN_NOTICE);
  else file?.write(pieces());
  // The text comes in pieces, to be read once, since a whole calendar may be more than one string can hold.
  return { ...result, path: file?.path ?? null, format, pieces: file || app.dryRun ? null : pieces() };
}

/** Gives the page's path, or null if it went to no file. An earlier page is replaced without a question. */
async function writePage(app: Application, { output, yes }: Given<'page'>, usual: string, page: string, mark: string) {
  const typed = output ?? (await (await app.person())?.text('File to write', usual)) ?? '-';
  const violations = new Violations();
  const file = typed === '-' ? null : await outputFile(app, typed, violations.at('output'), usual);
  violations.check('write the page');
  if (!file) return null;
  const old = file.exists ? readFileSync(file.path) : '';
  if (old.length > 0 && !old.includes(mark)) await app.confirm(`Replace ${file.path}?`, { yes, required: true });
  if (app.dryRun) app.notify(DRY_RUN_NOTICE);
  else file.write([page]);
  return file.path;
}

async function printPage(app: Application, input: Given<'page'>) {
  const { formatPage, GENERATOR } = await import('../../format/page/page.ts');
  const workspace = await app.workspace();
  const violations = new Violations();
  const report = violations.at('period');
  const period =
    input.period === ''
      ? report('period-invalid', 'Name the period to print: day, week, month or year.')
      : readChoice(input.period, PERIODS, ['period-invalid', 'a period'], report);
  const date = await dateIn(period ?? 'month', input.date ?? '', workspace, violations.at('date'));
  const source = await openFilteredSource(workspace, input, violations);
  const layout = readLayout(input.layout, violations);
  const { output = '-' } = input;
  if (output !== '-') await outputFile(app, output, violations.at('output'), 'page.html');
  const view = violations.require(period, 'write the page');
  if (input.layout !== undefined && view !== 'week') app.notify(`${fieldRef('layout')} has no effect on a ${view}.`);
  const agenda = await readAgenda(
    workspace,
    { ...source, occurrences: async (range) => Promise.all((await source.occurrences(range)).map(readable)) },
    periodRange(view, violations.require(date), workspace.conventions),
  );

  // A page has its own widths and colours, and takes none from a terminal.
  const display = await displayOf(workspace, { width: 0, isTerminal: false, paint: new Chalk({ level: 0 }) });
  const page = formatPage(agenda, { period: view, lists: layout === 'lists', caption: captionOf(source) }, display);
  const [from, to, items] = [isoDate(agenda.from), isoDate(agenda.to), agenda.occurrences.length];
  const name = `caltool-${view}-${from.slice(0, view === 'year' ? 4 : view === 'month' ? 7 : undefined)}.html`;
  const path = await writePage(app, input, name, page, GENERATOR.markup);
  return { view, from, to, items, path, html: path === null ? page : null };
}

/** Items from and to files. */
export const TRANSFER = {
  import: changing((s) => s.fileImport, importFiles),
  export: changing((s) => s.fileExport, exportFile),
  print: changing((s) => s.page, printPage),
};
