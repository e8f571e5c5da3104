import type { Display } from '../../format/display.ts';
import { captionOf } from '../../format/view/heading.ts';
import { agendaJson } from '../../format/view/json.ts';
import { type Agenda, readAgenda } from '../../model/agenda/agenda.ts';
import { openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { CRITERIA, givenOf } from '../../model/agenda/filters.ts';
import {
  type LastView,
  type Period,
  periodRange,
  readLastView,
  rememberView,
  stepPeriod,
} from '../../model/agenda/period.ts';
import { readCount } from '../../model/input/choices.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import { type Report, Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import { defineCommand, noEffect } from '../command.ts';
import type { Context } from '../context.ts';
import { LAYOUT_FLAG, readLayout, show, templated, templateOf, VIEW_FLAGS, type ViewFlags, viewInput } from './show.ts';

type PeriodFlags = ViewFlags & { readonly layout?: string | undefined };

/** Which period to show, and how it was shown before. The date is null once a violation has been reported. */
type Locate = (
  workspace: Workspace,
  violations: Violations,
) => Promise<Omit<LastView, 'date'> & { date: PlainDate | null }>;

type Formatter = (agenda: Agenda, caption: string, display: Display, rows: number) => string;

const FORMATTERS: Readonly<Record<Period | 'lists', () => Promise<Formatter>>> = {
  day: async () => (await import('../../format/view/day.ts')).formatDay,
  week: async () => (await import('../../format/view/week.ts')).formatTimetable,
  lists: async () => (await import('../../format/view/agenda.ts')).formatWeekLists,
  month: async () => (await import('../../format/view/month.ts')).formatMonthGrid,
  year: async () => (await import('../../format/view/year.ts')).formatYear,
};

const REMEMBERED = [...CRITERIA, 'filter', 'calendars', 'of', 'layout'] as const;

/** Today, unless a text names another date. */
export async function dateIn(
  period: Period,
  text: string,
  workspace: Workspace,
  report: Report,
): Promise<PlainDate | null> {
  if (text === '') return workspace.today;
  return (await import('../../model/agenda/read-range.ts')).readPeriodDate(period, text, workspace, report);
}

/** Shows a day, week, month or year, and remembers it as the last view. */
function showLocated(context: Context, flags: PeriodFlags, locate: Locate): Promise<void> {
  let isRemembered = context.flags.dryRun;
  return show(context, flags, async (workspace) => {
    const violations = new Violations();
    const { period, date, input: earlier } = await locate(workspace, violations);
    const input = { ...earlier, ...givenOf(viewInput(context, flags), REMEMBERED) };
    const source = await openFilteredSource(workspace, input, violations);
    const layout = readLayout(input.layout, violations);
    const template = templateOf(flags, violations);
    const shown = violations.require(date, `show the ${period}`);
    if (flags.layout !== undefined && period !== 'week') context.notice(noEffect('layout', `on a ${period}`));

    const agenda = await readAgenda(workspace, source, periodRange(period, shown, workspace.conventions));
    if (!isRemembered) await rememberView(workspace, { period, date: shown, input });
    isRemembered = true;
    const text = async (display: Display): Promise<string> => {
      const format = await FORMATTERS[period === 'week' && layout === 'lists' ? layout : period]();
      return format(agenda, captionOf(source), display, display.isTerminal ? context.runtime.stdout.rows : 0);
    };
    return templated({ json: () => agendaJson(period, agenda, workspace.zone), text }, template, agenda.occurrences);
  });
}

/** The period that holds the date which the words name. */
function showPeriod(context: Context, period: Period, words: readonly string[], flags: PeriodFlags): Promise<void> {
  return showLocated(context, flags, async (workspace, violations) => ({
    period,
    date: await dateIn(period, words.join(' '), workspace, violations.at('date')),
    input: {},
  }));
}

const MOST_STEPS = 100_000;

/** Shows the period so many steps after or before the last view. */
function showStep(context: Context, direction: 1 | -1, count: string, flags: PeriodFlags): Promise<void> {
  // Read once, or a watched view would move on with every redraw.
  let last: LastView | undefined;
  return showLocated(context, flags, async (workspace, violations) => {
    last ??= await readLastView(workspace);
    const steps = readCount(count, MOST_STEPS, ['count-invalid', 'a number of steps'], violations.at('count'));
    if (steps === null) return { ...last, date: null };
    const date =
      stepPeriod(last.period, last.date, direction * steps, workspace.conventions) ??
      violations.at('date')('date-invalid', `There is no such ${last.period}: years run from 1 to 9999.`);
    return { ...last, date };
  });
}

export const dayCommand = defineCommand({
  description: 'Items that overlap stand side by side. The option day-hours sets the hours that are always shown.',
  operands: [{ syntax: '[date...]', help: 'the day (default: today)' }],
  flags: VIEW_FLAGS,
  examples: ['caltool view day', 'caltool view day tomorrow', 'caltool view day 2027-03-04 --category work'],
  run: (context, words, flags) => showPeriod(context, 'day', words, flags),
});

export const weekCommand = defineCommand({
  description: 'Items that overlap stand side by side, and any that find no room are listed below the timetable.',
  operands: [{ syntax: '[date...]', help: 'a day in the week, or a week such as 2027-W09 (default: today)' }],
  flags: { ...LAYOUT_FLAG, ...VIEW_FLAGS },
  examples: ['caltool view week', 'caltool view week +1w --layout lists', 'caltool view week --watch'],
  run: (context, words, flags) => showPeriod(context, 'week', words, flags),
});

export const monthCommand = defineCommand({
  description: 'A wider terminal shows times before the titles, and a taller one more items a day.',
  operands: [{ syntax: '[date...]', help: 'a month such as 2027-03 or march, or a day in it (default: today)' }],
  flags: VIEW_FLAGS,
  examples: [
    'caltool view month',
    'caltool view month 2027-03 --not-category work',
    'caltool view month --json | jq ".days[].items[].title"',
  ],
  run: (context, words, flags) => showPeriod(context, 'month', words, flags),
});

export const yearCommand = defineCommand({
  description: 'Each day is shaded by how many items it has, on a scale that suits the year.',
  operands: [{ syntax: '[date...]', help: 'a year such as 2027, or a day in it (default: today)' }],
  flags: VIEW_FLAGS,
  examples: ['caltool view year', 'caltool view year 2027 --category travel'],
  run: (context, words, flags) => showPeriod(context, 'year', words, flags),
});

export const nextCommand = defineCommand({
  description: 'Shows the day, week, month or year after the one that you saw last, with the same filter.',
  operands: [{ syntax: '[count]', help: 'how many steps (default: 1)' }],
  flags: { ...LAYOUT_FLAG, ...VIEW_FLAGS },
  examples: ['caltool view next', 'caltool view next 3'],
  run: (context, [count = '1'], flags) => showStep(context, 1, count, flags),
});

export const previousCommand = defineCommand({
  description: 'Shows the day, week, month or year before the one that you saw last, with the same filter.',
  operands: [{ syntax: '[count]', help: 'how many steps (default: 1)' }],
  flags: { ...LAYOUT_FLAG, ...VIEW_FLAGS },
  examples: ['caltool view previous', 'caltool view previous 3'],
  run: (context, [count = '1'], flags) => showStep(context, -1, count, flags),
});

export const gotoCommand = defineCommand({
  description: 'Shows the day, week, month or year view that you saw last at another date, with the same filter.',
  operands: [{ syntax: '[date...]', help: 'a date, a month or a year (default: today)' }],
  flags: { ...LAYOUT_FLAG, ...VIEW_FLAGS },
  examples: ['caltool view goto 2027-12-24', 'caltool view goto today'],
  run(context, words, flags) {
    let last: LastView | undefined;
    return showLocated(context, flags, async (workspace, violations) => {
      last ??= await readLastView(workspace);
      return { ...last, date: await dateIn(last.period, words.join(' '), workspace, violations.at('date')) };
    });
  },
});
