import { EXPORT_FORMATS } from '../../app/disk/export-writer.ts';
import { formatExport } from '../../format/reports/transfer.ts';
import { printable, printableJson, printablePiece } from '../../format/text/printable.ts';
import { PERIODS } from '../../model/agenda/period.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice } from '../prompt/ask.ts';
import { FILTER_FLAGS, LAYOUT_FLAG, viewInput } from '../view/show.ts';

/** With a `summary`, the text is its field `content`. */
function toStdout({ runtime }: Context, pieces: Iterable<string>, summary: object | null): void {
  if (summary) runtime.write(1, `${printableJson(summary, false).slice(0, -1)},"content":"`);
  for (const piece of pieces) {
    if (summary) runtime.write(1, printableJson(piece, false).slice(1, -1));
    else runtime.write(1, runtime.isTerminal(1) ? printablePiece(piece) : piece);
  }
  if (summary) runtime.write(1, '"}\n');
}

export const exportCommand = defineCommand({
  description:
    'Writes the items of the open calendars, or of those named with -c. A filter or a range picks whole items: a ' +
    'series goes in with all its occurrences if one of them fits. With --expand or --of, each occurrence in the ' +
    'range (by default the coming year) is an item of its own; so it is in CSV that has both --from and --to.',
  operands: [{ syntax: '[path]', help: 'the file to write (default: standard output)', complete: 'path' }],
  flags: {
    format: valueFlag('FORMAT', `${EXPORT_FORMATS.join(', ')} (default: by the path, else ics)`, {
      complete: EXPORT_FORMATS,
    }),
    from: valueFlag('DATE', 'only items that take place on this day or later'),
    to: valueFlag('DATE', 'only items that take place on this day or earlier'),
    expand: switchFlag('write each occurrence as an item of its own'),
    strict: switchFlag('export nothing if a stored file would be left out'),
    ...FILTER_FLAGS,
    cancelled: switchFlag('with --expand or --of: cancelled occurrences as well'),
  },
  examples: [
    'caltool file export calendar.ics',
    'caltool file export -c work --category travel --from 2027-01-01 > travel.ics',
    'caltool file export march.csv --from 2027-03-01 --to 2027-03-31  # a row for each occurrence',
    'caltool file export bob.ics --of bob --to +4w  # as much as you may see',
  ],
  async run(context, [typed = '-'], flags) {
    const { dryRun, json, yes } = context.flags;
    const path = typed === '-' ? undefined : typed;
    const wanted = flags.format ?? (json && path === undefined ? 'json' : undefined);
    const input = { ...viewInput(context, flags), path, format: wanted, yes };
    const result = await context.app.call('transfer/export', input);
    const { format, items, skipped, pieces } = result;
    const summary = { path: result.path, format, items, skipped };
    if (pieces) return toStdout(context, pieces, json && format !== 'json' ? summary : null);
    await context.printResult(summary, (_, display) =>
      formatExport(result, path ?? 'standard output', dryRun, display),
    );
  },
});

export const printCommand = defineCommand({
  description:
    'Writes one HTML file to open in a browser and print. It fits one A4 or Letter sheet where it can, and otherwise runs on to further sheets.',
  operands: [
    { syntax: '[period]', help: 'day, week, month or year', complete: PERIODS },
    { syntax: '[date...]', help: 'a date in it, or a month as 2027-03, or a year (default: today)' },
  ],
  flags: {
    output: valueFlag('PATH', 'the file to write, or a folder for it; - for stdout', { short: 'o', complete: 'path' }),
    layout: { ...LAYOUT_FLAG.layout, help: 'draw a day or a week as a timetable (the default) or as lists' },
    ...FILTER_FLAGS,
  },
  examples: [
    'caltool file print month --output month.html',
    'caltool file print week next monday --category work --output week.html',
    'caltool file print year 2027 --kind event --output 2027.html',
  ],
  async run(context, [given, ...words], flags) {
    const { dryRun, yes } = context.flags;
    const periods = PERIODS.map((value) => ({ name: value, value }));
    const period = given ?? (context.interactive ? await askChoice(context, 'Period', periods, 'month') : '');
    const output = flags.output ?? (context.runtime.isTerminal(1) ? undefined : '-');
    const input = { ...viewInput(context, flags), period, date: words.join(' '), output, yes };
    const result = await context.app.call('transfer/print', input);
    const { view, items, path, html } = result;
    await context.printResult(
      result,
      () =>
        html?.trimEnd() ??
        `${dryRun ? 'Would write' : 'Wrote'} a ${view} with ${counted(items, 'item')} to ${printable(path ?? '')}. Open it in a browser to print it.`,
    );
  },
});
