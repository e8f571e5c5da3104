import { readFileSync } from 'node:fs';
import { formatPage, GENERATOR } from '../../format/page/page.ts';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { printable } from '../../format/text/printable.ts';
import { captionOf } from '../../format/view/heading.ts';
import { readAgenda } from '../../model/agenda/agenda.ts';
import { openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { PERIODS, periodRange } from '../../model/agenda/period.ts';
import { dateIn, readLayout } from '../../model/agenda/views.ts';
import { readChoice } from '../../model/input/choices.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, noEffect, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice, askText, confirm } from '../prompt/ask.ts';
import { FILTER_FLAGS, LAYOUT_FLAG, viewInput } from '../view/show.ts';
import { outputFile } from './output-file.ts';

/** Gives the page's path, or null for stdout. An earlier page is replaced without a question. */
async function writePage(
  context: Context,
  given: string | undefined,
  usual: string,
  page: string,
): Promise<string | null> {
  const asks = given === undefined && context.interactive && context.runtime.isTerminal(1);
  const typed = asks ? await askText(context, 'File to write', { default: usual }) : (given ?? '-');
  const violations = new Violations();
  const file = typed === '-' ? null : await outputFile(context, typed, violations.at('output'), usual);
  violations.check('write the page');
  if (!file) return null;
  const old = file.exists ? readFileSync(file.path) : '';
  if (old.length > 0 && !old.includes(GENERATOR.markup))
    await confirm(context, `Replace ${file.path}?`, { required: true });
  if (!context.flags.dryRun) file.write([page]);
  return file.path;
}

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
    const periods = PERIODS.map((value) => ({ name: value, value }));
    const named = given ?? (context.interactive ? await askChoice(context, 'Period', periods, 'month') : '');
    const workspace = await context.workspace();
    const violations = new Violations();
    const report = violations.at('period');
    const period =
      named === ''
        ? report('period-invalid', 'Name the period to print: day, week, month or year.')
        : readChoice(named, PERIODS, ['period-invalid', 'a period'], report);
    const date = await dateIn(period ?? 'month', words.join(' '), workspace, violations.at('date'));
    const source = await openFilteredSource(workspace, viewInput(context, flags), violations);
    const layout = readLayout(flags.layout, violations);
    const { output = '-' } = flags;
    if (output !== '-') await outputFile(context, output, violations.at('output'), 'page.html');
    const view = violations.require(period, 'write the page');
    if (flags.layout !== undefined && view !== 'week') context.notice(noEffect('layout', `on a ${view}`));
    const agenda = await readAgenda(
      workspace,
      source,
      periodRange(view, violations.require(date), workspace.conventions),
    );

    const choices = { period: view, lists: layout === 'lists', caption: captionOf(source) };
    const page = formatPage(agenda, choices, await context.display(workspace));
    const [from, to, items] = [isoDate(agenda.from), isoDate(agenda.to), agenda.occurrences.length];
    const name = `caltool-${view}-${from.slice(0, view === 'year' ? 4 : view === 'month' ? 7 : undefined)}.html`;
    const path = await writePage(context, flags.output, name, page);
    if (context.flags.dryRun && path !== null) context.notice(DRY_RUN_NOTICE);
    const did = context.flags.dryRun ? 'Would write' : 'Wrote';
    await context.print(
      () => ({ view, from, to, items, path, html: path === null ? page : null }),
      () =>
        path === null
          ? page.trimEnd()
          : `${did} a ${view} with ${counted(items, 'item')} to ${printable(path)}. Open it in a browser to print it.`,
    );
  },
});
