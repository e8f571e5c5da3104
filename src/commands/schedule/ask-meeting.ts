import { currentDirectory } from '../../app/hosts/at-once.ts';
import { timeWords } from '../../format/meeting/found-times.ts';
import { type Answers, givenAnswers, inputOf, questionsFor, REPEAT_QUESTIONS } from '../../format/questions.ts';
import { readOwnEmail } from '../../model/directory/look-up.ts';
import type { FoundTimes } from '../../model/scheduling/finder/find-times.ts';
import { asksToFind, type MeetingInput } from '../../model/scheduling/finder/request.ts';
import { isoInstant } from '../../model/time/zone.ts';
import { type Report, violationsOf } from '../../model/violation.ts';
import type { Context } from '../context.ts';
import { askChoice, askText } from '../prompt/ask.ts';
import { askFields, fillIn } from '../prompt/forms.ts';

const WHO = { title: 'Title', attendees: 'Attendees (users, groups, addresses)' };
const RANGE = { from: 'First day', to: 'Last day', earliest: 'Earliest start', latest: 'Latest start' };
const FIXED = { date: 'Date', time: 'Time' };

/** An empty answer says nothing. */
function given(input: MeetingInput): MeetingInput {
  return Object.fromEntries(Object.entries(input).map(([field, value]) => [field, value === '' ? undefined : value]));
}

const checking = (context: Context) => (input: MeetingInput) =>
  context.app.call('meetings/check', given(input), { rehearsal: true });

async function askTheRest(context: Context, input: MeetingInput): Promise<MeetingInput> {
  const workspace = await context.workspace();
  // A time that is still to be found ends in no other zone.
  const asked = new Set(['title', 'date', 'time', ...(asksToFind(input) ? ['endZone'] : [])]);
  const questions = questionsFor('meeting', workspace, input.dates ? [] : REPEAT_QUESTIONS).filter(
    ({ field }) => !asked.has(field) && !(field === 'room' && input.anyRoom),
  );
  const usual = {
    date: 'today',
    time: 'noon',
    security: workspace.options['default-security'],
    ...givenAnswers(input),
  };
  const answered = (answers: Answers): MeetingInput => ({ ...input, ...inputOf(answers, undefined, input) });
  const check = (answers: Answers) => violationsOf(checking(context)(answered(answers)));
  return answered(await fillIn(context, { questions, usual, editable: false, check }));
}

/** The input with answers for what is missing, or with `everything` for every field. */
export async function askMeeting(context: Context, typed: MeetingInput, everything: boolean): Promise<MeetingInput> {
  const isFixed = (typed.date ?? typed.dates ?? typed.time) !== undefined;
  const finds =
    asksToFind(typed) ||
    (!isFixed &&
      (await askChoice(context, 'When?', [
        { name: 'Find a time that suits everyone', value: true },
        { name: 'At a time that I name', value: false },
      ])));
  const form = { everything, attempt: checking(context) };
  let input: MeetingInput;
  if (finds) {
    const asksRange = everything || !asksToFind(typed);
    const required = ['title', 'attendees', ...(asksRange ? (['from', 'to'] as const) : [])] as const;
    const own = { from: 'today', to: '+13d' };
    // The limit marks it as a search, even while the days are still to be asked for.
    const search: MeetingInput = {
      ...typed,
      limit: typed.limit ?? String((await context.workspace()).options['meeting-limit']),
    };
    input = await askFields(context, search, { ...form, labels: { ...WHO, ...RANGE }, required, own });
  } else {
    const required = ['title', 'attendees', 'time'] as const;
    input = await (typed.dates
      ? askFields(context, typed, { ...form, labels: { ...WHO, time: FIXED.time }, required })
      : askFields(context, typed, { ...form, labels: { ...WHO, ...FIXED }, required: [...required, 'date'] }));
  }
  return given(everything ? await askTheRest(context, given(input)) : input);
}

/** The start of the time that the user picks; null if they pick none. */
export async function askTime(context: Context, { times }: FoundTimes): Promise<string | null> {
  const display = await context.display(await context.workspace());
  const choices = times.map((time) => ({
    name: `${String(time.number).padStart(String(times.length).length)}  ${timeWords(time, display)}`,
    value: isoInstant(time.start, display.zone),
  }));
  return askChoice<string | null>(context, 'Book which time?', [...choices, { name: 'None of these', value: null }]);
}

/** The first user has no address until a meeting needs one. It is asked for, and never guessed. */
export async function askAddress(context: Context, input: MeetingInput): Promise<MeetingInput> {
  if ((await context.workspace()).user.email !== null || input.email !== undefined) return input;
  const { directory, user } = await currentDirectory(context.app);
  const faults = await violationsOf(context.app.call('meetings/schedule', input, { rehearsal: true }));
  if (faults.length === 0 || faults.some(({ field }) => field !== 'email')) return input;
  const check = (answer: string, report: Report) => readOwnEmail(directory, answer, user, report);
  return { ...input, email: await askText(context, 'Your email address', { check }) };
}
