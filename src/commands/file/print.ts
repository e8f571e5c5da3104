import { printable } from '../../format/text/printable.ts';
import { PERIODS } from '../../model/agenda/period.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { askChoice } from '../prompt/ask.ts';
import { FILTER_FLAGS, LAYOUT_FLAG, viewInput } from '../view/show.ts';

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
    await context.print(
      () => result,
      () =>
        html?.trimEnd() ??
        `${dryRun ? 'Would write' : 'Wrote'} a ${view} with ${counted(items, 'item')} to ${printable(path ?? '')}. Open it in a browser to print it.`,
    );
  },
});
