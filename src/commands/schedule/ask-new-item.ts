import {
  type Answers,
  type AskedField,
  givenAnswers,
  inputOf,
  questionsFor,
  REPEAT_QUESTIONS,
} from '../../format/questions.ts';
import { openCalendars } from '../../model/calendar/open-calendars.ts';
import { durationText } from '../../model/input/duration.ts';
import { type Kind, securityOf } from '../../model/item/item.ts';
import type { ScheduleInput } from '../../model/scheduling/schedule-item.ts';
import { HOUR, isoTime, timeOf, timeOfDay } from '../../model/time/wall-time.ts';
import { wallTimeAt } from '../../model/time/zone.ts';
import { violationsOf } from '../../model/violation.ts';
import { fieldName } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Context } from '../context.ts';
import { askChoice } from '../prompt/ask.ts';
import { fillIn } from '../prompt/forms.ts';

const REQUIRED: Readonly<Record<Kind, readonly AskedField[]>> = {
  appointment: ['title', 'date', 'time'],
  meeting: ['title', 'date', 'time'],
  event: ['title', 'date'],
  task: ['title'],
};

function usualAnswers({ now, zone, options }: Workspace, kind: Kind, input: ScheduleInput): Answers {
  const nextHour = Math.min(23, Math.floor(timeOf(wallTimeAt(now, zone)) / HOUR) + 1);
  const timed = kind !== 'task' && kind !== 'event';
  return {
    security: securityOf(kind, options['default-security']),
    ...(kind !== 'task' && { date: 'today' }),
    ...(timed && { time: isoTime(timeOfDay(nextHour)).slice(0, 5), remind: options['default-reminder'] ?? '' }),
    ...(timed && { duration: durationText(options['default-duration']) }),
    ...givenAnswers(input),
  };
}

async function askCalendar(context: Context, workspace: Workspace): Promise<string | undefined> {
  const writable = (await openCalendars(workspace)).filter(({ settings }) => !settings.readOnly);
  if (writable.length < 2) return undefined;
  return askChoice(
    context,
    'Calendar',
    writable.map(({ name }) => ({ name, value: name })),
  );
}

/** The input with answers for what is missing, or with `everything` for every field. */
export async function askNewItem(
  context: Context,
  kind: Kind,
  input: ScheduleInput,
  everything: boolean,
): Promise<ScheduleInput> {
  const missing = REQUIRED[kind].filter((field) => input[field] === undefined && !(field === 'date' && input.dates));
  if (!everything && missing.length === 0) return input;
  const workspace = await context.workspace();
  const answered = (answers: Answers): ScheduleInput => ({ ...input, ...inputOf(answers, undefined) });
  const check = (answers: Answers) =>
    violationsOf(context.app.call('items/schedule', { ...answered(answers), kind }, { rehearsal: true }));
  // Nobody should answer questions only to hear that a flag was wrong all along.
  if (!everything && (await check({})).some(({ field }) => !missing.some((name) => fieldName(name) === field)))
    return input;

  const hasEnd = input.endTime !== undefined || input.endDate !== undefined;
  const isSettled = (field: AskedField): boolean =>
    field === 'duration' ? hasEnd : input.dates !== undefined && (field === 'date' || field === 'endDate');
  const questions = questionsFor(kind, workspace, input.dates ? [] : REPEAT_QUESTIONS).filter(({ field }) =>
    everything ? !isSettled(field) : missing.includes(field),
  );
  const usual = usualAnswers(workspace, kind, input);
  const result = answered(await fillIn(context, { questions, usual, editable: false, check }));
  return everything ? { ...result, calendar: input.calendar ?? (await askCalendar(context, workspace)) } : result;
}
