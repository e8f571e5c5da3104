import { readChoice, readCount } from '../input/choices.ts';
import type { PlainDate } from '../time/plain-date.ts';
import { type Report, Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { type Agenda, readAgenda, readPresent } from './agenda.ts';
import { type Filter, openFilteredSource, type ViewInput } from './filtered-source.ts';
import { CRITERIA, givenOf } from './filters.ts';
import { readTemplate, type Template } from './list-shape.ts';
import { daysFrom, type LastView, type Period, partOfWeek, periodRange, stepPeriod, weeksAround } from './period.ts';

export interface TemplateInput {
  readonly template?: string | undefined;
}

export function templateOf({ template }: TemplateInput, violations: Violations): Template | null {
  return template === undefined ? null : readTemplate(template, violations.at('template'));
}

export const WEEK_LAYOUTS = ['timetable', 'lists'] as const;
type Layout = (typeof WEEK_LAYOUTS)[number];

/** Reports `layout-invalid`. */
export function readLayout(text: string | undefined, violations: Violations): Layout | null {
  return readChoice(text ?? 'timetable', WEEK_LAYOUTS, ['layout-invalid', 'a layout'], violations.at('layout'));
}

/** Today, unless a text names another date. */
export async function dateIn(
  period: Period,
  text: string,
  workspace: Workspace,
  report: Report,
): Promise<PlainDate | null> {
  if (text === '') return workspace.today;
  return (await import('./read-range.ts')).readShownDate(period, text, workspace, report);
}

export interface DatedInput extends ViewInput, TemplateInput {
  /** By default, today. */
  readonly date?: string | undefined;
}

/** Some days, and all that is needed to draw them. */
export interface AgendaView extends Agenda {
  readonly filter: Filter;
  readonly template: Template | null;
}

export interface PeriodInput extends DatedInput {
  readonly layout?: string | undefined;
  /** How many days of a week to show; by default, all. */
  readonly days?: string | undefined;
  /** Whether to read the days that fill a month's first and last week as well. */
  readonly wholeWeeks?: boolean;
  /** How many periods to step; by default, one. */
  readonly count?: string | undefined;
}

interface PeriodView extends AgendaView {
  /** What is shown, in the form in which it is remembered. */
  readonly shown: LastView;
  readonly layout: Layout | null;
}

const REMEMBERED = [...CRITERIA, 'filter', 'calendars', 'of', 'layout', 'days'] as const;
const MOST_STEPS = 100_000;

function stepFrom(workspace: Workspace, { period, date }: LastView, sign: number, count: string, faults: Violations) {
  const steps = readCount(count, MOST_STEPS, ['count-invalid', 'a number of steps'], faults.at('count'));
  if (steps === null) return null;
  return (
    stepPeriod(period, date, sign * steps, workspace.conventions) ??
    faults.at('date')('date-invalid', `There is no such ${period}: years run from 1 to 9999.`)
  );
}

/**
 * A day, week, month or year like `origin`, with its filter unless another is typed. It lies `count` steps after or
 * before that one, or with the direction 0, at `date`.
 * Precondition: the date or the count, the filter, the layout and the template are valid. Effect: none.
 */
export async function readPeriodView(
  workspace: Workspace,
  origin: LastView,
  direction: -1 | 0 | 1,
  typed: PeriodInput,
): Promise<PeriodView> {
  const { period } = origin;
  const violations = new Violations();
  const asked =
    direction === 0
      ? await dateIn(period, typed.date ?? '', workspace, violations.at('date'))
      : stepFrom(workspace, origin, direction, typed.count ?? '1', violations);
  const input = { ...origin.input, ...givenOf(typed, REMEMBERED) };
  const source = await openFilteredSource(workspace, input, violations);
  const layout = readLayout(input.layout, violations);
  const days = readCount(input.days ?? '7', 7, ['days-invalid', 'a number of days'], violations.at('days'));
  const template = templateOf(typed, violations);
  const date = violations.require(asked, `show the ${period}`);
  const whole = periodRange(period, date, workspace.conventions);
  const range = period === 'week' ? partOfWeek(whole, days ?? 7, workspace.user.days) : whole;
  const wider = period === 'month' && typed.wholeWeeks ? weeksAround(whole, workspace.conventions) : whole;
  const agenda = await readAgenda(workspace, source, range, wider);
  return { ...agenda, filter: source.filter, template, layout, shown: { period, date, input } };
}

const MOST_DAYS = 3660;

/** Precondition: the date, the number of days (`days-invalid`), the filter and the template are valid. Effect: none. */
export async function readAgendaView(
  workspace: Workspace,
  input: DatedInput & { readonly days?: string | undefined },
): Promise<AgendaView> {
  const violations = new Violations();
  const from = await dateIn('day', input.date ?? '', workspace, violations.at('date'));
  const days = readCount(input.days ?? '7', MOST_DAYS, ['days-invalid', 'a number of days'], violations.at('days'));
  const source = await openFilteredSource(workspace, input, violations);
  const template = templateOf(input, violations);
  const range = violations.require(from === null || days === null ? null : daysFrom(from, days), 'show the agenda');
  return { ...(await readAgenda(workspace, source, range)), filter: source.filter, template };
}

/** Precondition: the filter and the template are valid. Effect: none. */
export async function readPresentView(workspace: Workspace, input: ViewInput & TemplateInput) {
  const violations = new Violations();
  const source = await openFilteredSource(workspace, input, violations);
  const template = templateOf(input, violations);
  violations.check('show what is on');
  return { ...(await readPresent(workspace, source)), template };
}
