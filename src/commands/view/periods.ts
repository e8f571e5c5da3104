import type { Display } from '../../format/display.ts';
import { captionOf } from '../../format/view/heading.ts';
import { agendaJson } from '../../format/view/json.ts';
import type { Agenda } from '../../model/agenda/agenda.ts';
import type { LastView, Period } from '../../model/agenda/period.ts';
import type { PeriodInput } from '../../model/agenda/views.ts';
import { defineCommand, noEffect, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { LAYOUT_FLAG, show, VIEW_FLAGS, type ViewFlags, viewInput } from './show.ts';

type Formatter = (agenda: Agenda, caption: string, display: Display, rows: number) => string;

const FORMATTERS: Readonly<Record<Period | 'lists', () => Promise<Formatter>>> = {
  day: async () => (await import('../../format/view/day.ts')).formatDay,
  week: async () => (await import('../../format/view/week.ts')).formatTimetable,
  lists: async () => (await import('../../format/view/agenda.ts')).formatWeekLists,
  month: async () => (await import('../../format/view/month.ts')).formatMonthGrid,
  year: async () => (await import('../../format/view/year.ts')).formatYear,
};

const WEEK_FLAGS = {
  ...LAYOUT_FLAG,
  days: valueFlag('N', 'show so many days of a week, from your first working day on (default: 7)'),
  ...VIEW_FLAGS,
};

/** Shows a day, week, month or year. */
function showPeriod(
  context: Context,
  verb: Period | 'goto' | 'next' | 'previous',
  flags: ViewFlags & PeriodInput,
): Promise<void> {
  let again: LastView | undefined;
  const wholeWeeks = !context.flags.json && flags.template === undefined;
  return show(context, flags, async (app) => {
    const view = await app.call(`views/${verb}`, { ...viewInput(context, flags), again, wholeWeeks });
    const { period } = view.shown;
    again = view.origin;
    for (const key of ['layout', 'days'] as const) {
      if (flags[key] !== undefined && period !== 'week') context.notice(noEffect(key, `on a ${period}`));
    }
    return {
      json: (zone) => agendaJson(period, view, zone),
      async text(display) {
        const format = await FORMATTERS[period === 'week' && view.layout === 'lists' ? 'lists' : period]();
        return format(view, captionOf(view), display, display.isTerminal ? context.runtime.stdout.rows : 0);
      },
      template: view.template,
      rows: view.occurrences,
    };
  });
}

export const dayCommand = defineCommand({
  description: 'Items that overlap stand side by side. The option day-hours sets the hours that are always shown.',
  operands: [{ syntax: '[date...]', help: 'the day (default: today)' }],
  flags: VIEW_FLAGS,
  examples: ['caltool view day', 'caltool view day tomorrow', 'caltool view day 2027-03-04 --category work'],
  run: (context, words, flags) => showPeriod(context, 'day', { ...flags, date: words.join(' ') }),
});

export const weekCommand = defineCommand({
  description: 'Items that overlap stand side by side, and any that find no room are listed below the timetable.',
  operands: [{ syntax: '[date...]', help: 'a day in the week, or a week such as 2027-W09 (default: today)' }],
  flags: WEEK_FLAGS,
  examples: [
    'caltool view week',
    'caltool view week --days 5',
    'caltool view week +1w --layout lists',
    'caltool view week --watch',
  ],
  run: (context, words, flags) => showPeriod(context, 'week', { ...flags, date: words.join(' ') }),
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
  run: (context, words, flags) => showPeriod(context, 'month', { ...flags, date: words.join(' ') }),
});

export const yearCommand = defineCommand({
  description: 'Each day is shaded by how many items it has, on a scale that suits the year.',
  operands: [{ syntax: '[date...]', help: 'a year such as 2027, or a day in it (default: today)' }],
  flags: VIEW_FLAGS,
  examples: ['caltool view year', 'caltool view year 2027 --category travel'],
  run: (context, words, flags) => showPeriod(context, 'year', { ...flags, date: words.join(' ') }),
});

export const nextCommand = defineCommand({
  description: 'Shows the day, week, month or year after the one that you saw last, with the same filter.',
  operands: [{ syntax: '[count]', help: 'how many steps (default: 1)' }],
  flags: WEEK_FLAGS,
  examples: ['caltool view next', 'caltool view next 3'],
  run: (context, [count], flags) => showPeriod(context, 'next', { ...flags, count }),
});

export const previousCommand = defineCommand({
  description: 'Shows the day, week, month or year before the one that you saw last, with the same filter.',
  operands: [{ syntax: '[count]', help: 'how many steps (default: 1)' }],
  flags: WEEK_FLAGS,
  examples: ['caltool view previous', 'caltool view previous 3'],
  run: (context, [count], flags) => showPeriod(context, 'previous', { ...flags, count }),
});

export const gotoCommand = defineCommand({
  description: 'Shows the day, week, month or year view that you saw last at another date, with the same filter.',
  operands: [{ syntax: '[date...]', help: 'a date, a month or a year (default: today)' }],
  flags: WEEK_FLAGS,
  examples: ['caltool view goto 2027-12-24', 'caltool view goto today'],
  run: (context, words, flags) => showPeriod(context, 'goto', { ...flags, date: words.join(' ') }),
});
