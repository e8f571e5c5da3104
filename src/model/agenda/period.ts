import { getISOWeek } from 'date-fns/getISOWeek';
import type { Options } from '../options/table.ts';
import { readMemo } from '../storage/records.ts';
import {
  addDays,
  addUnits,
  type DateRange,
  datesOf,
  FIRST_DATE,
  LAST_DATE,
  type PlainDate,
  startOfWeek,
  toUtcDate,
  unitAround,
  type Weekday,
  weekdayOf,
} from '../time/plain-date.ts';
import type { Workspace } from '../workspace.ts';
import type { ViewInput } from './filtered-source.ts';

export const PERIODS = ['day', 'week', 'month', 'year'] as const;
export type Period = (typeof PERIODS)[number];

/** The user's default view if that is a period, or else the month. */
export function usualPeriod(options: Pick<Options, 'default-view'>): Period {
  return PERIODS.find((known) => known === options['default-view']) ?? 'month';
}

/** So many days from a date on, as far as the years 1 to 9999 reach. */
export function daysFrom(from: PlainDate, count: number): DateRange {
  return { from: Math.max(from, FIRST_DATE) as PlainDate, to: Math.min(from + count - 1, LAST_DATE) as PlainDate };
}

/** The day, week, month or year that holds the date, as far as the years 1 to 9999 reach. */
export function periodRange(period: Period, date: PlainDate, conventions: { readonly firstDay: Weekday }): DateRange {
  const { from, to } = unitAround(date, period, conventions);
  return daysFrom(from, to - from + 1);
}

/** The whole weeks that the range touches. */
export function weeksAround({ from, to }: DateRange, conventions: { readonly firstDay: Weekday }): DateRange {
  return { from: periodRange('week', from, conventions).from, to: periodRange('week', to, conventions).to };
}

/** So many days of a week, from its first working day on: five are Monday to Friday, even where a week begins on Sunday. */
export function partOfWeek(week: DateRange, count: number, workingDays: readonly Weekday[]): DateRange {
  const dates = datesOf(week);
  const first = dates.findIndex((date) => workingDays.includes(weekdayOf(date)));
  const skipped = Math.max(0, Math.min(first, dates.length - count));
  return daysFrom(addDays(week.from, skipped), Math.min(count, dates.length));
}

/** The same place in the period so many steps on; null if that period is outside the years 1 to 9999. */
export function stepPeriod(
  period: Period,
  date: PlainDate,
  steps: number,
  conventions: { readonly firstDay: Weekday },
): PlainDate | null {
  const moved = addUnits(date, steps, period);
  if (moved >= FIRST_DATE && moved <= LAST_DATE) return moved;
  // The first and the last week are there in part.
  const { from, to } = periodRange('week', moved, conventions);
  if (period === 'week' && from <= to) return moved < FIRST_DATE ? from : to;
  return null;
}

/** The ISO 8601 number of the week that shares most days with the seven from this date. */
export function weekNumber(weekStart: PlainDate): number {
  return getISOWeek(toUtcDate(addDays(weekStart, 3)));
}

/** The first day of each week that the range touches. It may lie before the range. */
export function weekStarts({ from, to }: DateRange, firstDay: Weekday): PlainDate[] {
  const first = startOfWeek(from, firstDay);
  return Array.from({ length: Math.floor((to - first) / 7) + 1 }, (_, index) => addDays(first, 7 * index));
}

/** The day, week, month or year that the user looked at last, and how. */
export interface LastView {
  readonly period: Period;
  readonly date: PlainDate;
  readonly input: ViewInput & { readonly layout?: string | undefined; readonly days?: string | undefined };
}

const MEMO = 'last-view';

/** Where none is remembered: the usual period, at today. */
export async function readLastView(workspace: Workspace): Promise<LastView> {
  const { period, date, input } = (await readMemo<Partial<LastView>>(workspace.store, workspace.user.id, MEMO)) ?? {};
  const isSound = typeof date === 'number' && date >= FIRST_DATE && date <= LAST_DATE;
  if (period && PERIODS.includes(period) && isSound && input) return { period, date, input };
  return { period: usualPeriod(workspace.options), date: workspace.today, input: {} };
}

/** Effect: `readLastView` gives this view. It is a memo, so no history lists it. */
export async function rememberView({ store, user }: Workspace, view: LastView): Promise<void> {
  const text = JSON.stringify(view);
  if ((await store.memo(user.id, MEMO)) !== text) await store.setMemo(user.id, MEMO, text);
}
