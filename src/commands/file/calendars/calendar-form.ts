import { type CalendarVerb, formatCalendarReport } from '../../../format/reports/calendars.ts';
import { COLORS } from '../../../model/calendar/calendar.ts';
import { readCalendarName } from '../../../model/calendar/calendar-name.ts';
import { type CalendarOutcome, calendarNames } from '../../../model/calendar/calendar-outcome.ts';
import type { Planner } from '../../../model/storage/plan.ts';
import { listed } from '../../../model/wording.ts';
import { type Operand, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';
import { askSearch, askText } from '../../prompt/ask.ts';

const COLOR_WORDS = [...COLORS, 'none'];

export const SETTINGS_FLAGS = {
  color: valueFlag('COLOR', listed([...COLORS, '#RRGGBB', 'none'], 'or'), { complete: COLOR_WORDS }),
  displayName: valueFlag('TEXT', 'what other calendar programs call it'),
};

export const SOURCE_AND_NAME: readonly Operand[] = [
  { syntax: '[calendar]', help: 'the calendar (default: the current one)', complete: 'calendar' },
  { syntax: '[name]', help: 'the new name' },
];

/** The calendar that was named, as an operand or with -c, or else one that the user picks. */
export async function pickedCalendar(context: Context, operand: string | undefined): Promise<string | undefined> {
  const named = operand ?? context.targetCalendar();
  if (named !== undefined || !context.interactive) return named;
  const choices = (await calendarNames(await context.workspace())).map((name) => ({ name, value: name }));
  return choices.length === 0 ? undefined : askSearch(context, 'Calendar', choices);
}

export async function newName(context: Context, given: string | undefined): Promise<string> {
  if (given !== undefined || !context.interactive) return given ?? '';
  const taken = await calendarNames(await context.workspace());
  return askText(context, 'Name', { check: (answer, report) => readCalendarName(answer, taken, report) });
}

/** One operand is the new name, unless it names a calendar and there is somebody to ask for the rest. */
export async function sourceAndName(
  context: Context,
  [first, second]: readonly string[],
): Promise<[string | undefined, string]> {
  if (second !== undefined) return [first, second];
  if (first === undefined) return [await pickedCalendar(context, first), await newName(context, second)];
  const isSource = context.interactive && (await calendarNames(await context.workspace())).includes(first);
  return isSource ? [first, await newName(context, second)] : [context.targetCalendar(), first];
}

export async function applyToCalendar(
  context: Context,
  verb: CalendarVerb,
  planner: Planner<CalendarOutcome>,
): Promise<void> {
  const outcome = await context.apply(planner, context.progress('Saving'));
  await context.print(
    () => outcome.calendar,
    (look) => formatCalendarReport(verb, outcome, look),
  );
}
