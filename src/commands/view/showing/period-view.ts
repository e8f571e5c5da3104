import type { Look } from '../../../format/look.ts';
import { agendaJson } from '../../../format/view/agenda-json.ts';
import { captionOf } from '../../../format/view/heading.ts';
import { type Agenda, readAgenda } from '../../../model/agenda/agenda.ts';
import { openFilteredSource } from '../../../model/agenda/filtered-source.ts';
import { type LastView, rememberView } from '../../../model/agenda/last-view.ts';
import { type Period, periodRange } from '../../../model/agenda/period.ts';
import { CRITERIA, givenOf } from '../../../model/filter/criteria.ts';
import type { PlainDate } from '../../../model/time/plain-date.ts';
import { type Report, Violations } from '../../../model/violation.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { noEffect } from '../../command.ts';
import type { Context } from '../../context.ts';
import { readLayout, type ViewFlags, viewInput } from './flags.ts';
import { show, templated, templateOf } from './show.ts';

export type PeriodFlags = ViewFlags & { readonly layout?: string | undefined };

/** Which period to show, and how it was shown before. The date is null once a violation has been reported. */
export type Locate = (
  workspace: Workspace,
  violations: Violations,
) => Promise<Omit<LastView, 'date'> & { date: PlainDate | null }>;

type Formatter = (agenda: Agenda, caption: string, look: Look, rows: number) => string;

const FORMATTERS: Readonly<Record<Period | 'lists', () => Promise<Formatter>>> = {
  day: async () => (await import('../../../format/view/day.ts')).formatDay,
  week: async () => (await import('../../../format/view/week.ts')).formatTimetable,
  lists: async () => (await import('../../../format/view/agenda.ts')).formatWeekLists,
  month: async () => (await import('../../../format/view/month.ts')).formatMonthGrid,
  year: async () => (await import('../../../format/view/year.ts')).formatYear,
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
  return (await import('../../../model/agenda/period-input.ts')).readPeriodDate(period, text, workspace, report);
}

/** Shows a day, week, month or year, and remembers it as the last view. */
export function showLocated(context: Context, flags: PeriodFlags, locate: Locate): Promise<void> {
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
    const text = async (look: Look): Promise<string> => {
      const format = await FORMATTERS[period === 'week' && layout === 'lists' ? layout : period]();
      return format(agenda, captionOf(source), look, look.isTerminal ? context.host.stdout.rows : 0);
    };
    return templated({ json: () => agendaJson(period, agenda, workspace.zone), text }, template, agenda.occurrences);
  });
}

/** The period that holds the date which the words name. */
export function showPeriod(
  context: Context,
  period: Period,
  words: readonly string[],
  flags: PeriodFlags,
): Promise<void> {
  return showLocated(context, flags, async (workspace, violations) => ({
    period,
    date: await dateIn(period, words.join(' '), workspace, violations.at('date')),
    input: {},
  }));
}
