import type { Context } from '../../commands/context.ts';
import type { FilterInput } from '../../model/agenda/filtered-source.ts';
import { PERIODS, usualPeriod } from '../../model/agenda/period.ts';
import { readPeriodDate } from '../../model/agenda/period-input.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import { Violations } from '../../model/violation.ts';
import { Session } from './session.ts';
import { takeSnapshot } from './snapshot.ts';

export interface Start {
  /** A period, a date, or both: "week 4 mar". */
  readonly words: readonly string[];
  readonly filter: FilterInput;
  readonly beside: string | undefined;
}

/** Precondition: the date, the calendars, the filter and whoever is shown beside them are valid. */
export async function openSession(context: Context, { words, filter, beside }: Start): Promise<Session> {
  const workspace = await context.workspace();
  const violations = new Violations();
  const named = PERIODS.find((period) => period === words[0]?.toLowerCase());
  const period = named ?? usualPeriod(workspace.options);
  const text = words.slice(named ? 1 : 0).join(' ');
  const date = text === '' ? workspace.today : readPeriodDate(period, text, workspace, violations.at('date'));
  const shown = await shownCalendars(workspace, context.flags.calendar, violations.at('calendar'));
  const start = violations.require(date, 'open the calendar');

  const calendars = context.flags.calendar.length > 0 ? shown.map(({ name }) => name) : null;
  const snapshot = await takeSnapshot(context, { filter, calendars, beside: beside ?? null });
  const session = new Session(context, snapshot, period, start);
  await session.settle();
  return session;
}
