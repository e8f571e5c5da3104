import { regionOf } from '../model/calendar/holidays.ts';
import { type Listener, spokenTime } from '../model/input/settle-clock.ts';
import type { InputOf } from '../model/item/fields.ts';
import type { Kind } from '../model/item/item.ts';
import { type ItemInput, isRepeatable, kindsTaking } from '../model/item/item-input.ts';
import { ON_HOLIDAY } from '../model/item/on-holiday.ts';
import type { CurrentInput } from '../model/scheduling/edit/current-input.ts';
import { REPEATS } from '../model/scheduling/fields/read-pattern.ts';
import type { Workspace } from '../model/workspace.ts';
import { INPUT_WORDS } from './field-words.ts';

export type AskedField = Exclude<keyof ItemInput, 'anyRoom'>;
export type Answers = Partial<Record<AskedField, string>>;

export interface Question {
  readonly field: AskedField;
  readonly label: string;
  readonly choices?: readonly string[];
  /** Whether the answers so far call for it. */
  readonly when?: (answers: Answers) => boolean;
}

/** The way to repeat that makes a rota. */
const ON_DATES = 'on dates';

const repeats = ({ repeat = 'never' }: Answers): boolean => repeat !== 'never' && repeat !== ON_DATES;
const isDated = ({ date }: Answers): boolean => Boolean(date);
const isTimed = ({ time }: Answers): boolean => Boolean(time);
const isZoned = (said: Answers): boolean => isTimed(said) && Boolean(said.zone);
const endsElsewhere = (said: Answers): boolean => isZoned(said) && Boolean(said.endZone);

const END_ZONE: Question = { field: 'endZone', label: 'Zone it ends in' };

function whenQuestions(kind: Kind): Question[] {
  if (kind === 'event') {
    return [
      { field: 'date', label: 'First day' },
      { field: 'endDate', label: 'Last day' },
    ];
  }
  const zone: Question = { field: 'zone', label: 'Time zone', when: isTimed };
  if (kind === 'task')
    return [{ field: 'date', label: 'Due date' }, { field: 'time', label: 'Due time', when: isDated }, zone];
  return [
    { field: 'date', label: 'Date' },
    { field: 'time', label: 'Time' },
    { field: 'duration', label: 'Duration', when: (said) => !(endsElsewhere(said) && said.endTime) },
    zone,
    { ...END_ZONE, when: isZoned },
    { field: 'endTime', label: 'End time there (in place of the duration)', when: endsElsewhere },
  ];
}

function fieldQuestions(kind: Kind, workspace: Workspace): Question[] {
  return (Object.keys(INPUT_WORDS) as InputOf[]).flatMap((field) => {
    const { question } = INPUT_WORDS[field];
    return question && kindsTaking(field).includes(kind) ? { field, ...question(kind, workspace) } : [];
  });
}

const mayRepeat = (said: Answers): boolean => isDated(said) && !said.rrule;
/** A rota has no last day, and no search is made for one. */
const mayList = (said: Answers): boolean => !said.endDate && !('limit' in said);
const REPEAT = { field: 'repeat', label: 'Repeat', choices: ['never', ...REPEATS] } as const;

export const REPEAT_QUESTIONS: readonly Question[] = [
  { ...REPEAT, when: (said) => mayRepeat(said) && !mayList(said) },
  { ...REPEAT, choices: [...REPEAT.choices, ON_DATES], when: (said) => mayRepeat(said) && mayList(said) },
  { field: 'dates', label: 'Also on (9 mar,2 apr)', when: (said) => isDated(said) && said.repeat === ON_DATES },
  { field: 'every', label: 'Every how many', when: (said) => repeats(said) && said.repeat !== 'biweekly' },
  { field: 'on', label: 'On (mon,wed)', when: ({ repeat }) => repeat === 'weekly' || repeat === 'biweekly' },
  { field: 'on', label: 'On (1,15 or 2nd-tue or last)', when: ({ repeat }) => repeat === 'monthly' },
  { field: 'until', label: 'Until', when: repeats },
  { field: 'count', label: 'How many times', when: (said) => repeats(said) && !said.until },
];

/** It is put only to those who have holidays. */
const HOLIDAY_QUESTION: Question = {
  field: 'onHoliday',
  label: 'On a holiday',
  choices: ['keep', ...ON_HOLIDAY],
  when: (said) => repeats(said) || Boolean(said.rrule),
};

/** Every field of the kind, with these questions about its rule. */
export function questionsFor(kind: Kind, workspace: Workspace, aboutRule: readonly Question[]): Question[] {
  return [
    { field: 'title', label: 'Title' },
    ...whenQuestions(kind),
    ...aboutRule,
    ...(aboutRule.length > 0 && regionOf(workspace) !== null ? [HOLIDAY_QUESTION] : []),
    ...fieldQuestions(kind, workspace),
    { field: 'details', label: 'Details' },
  ];
}

const TIMES_OF_DAY = ['time', 'earliest', 'latest'];

/** What is known of the item when a question is answered. */
type Known = Pick<ItemInput, 'title' | 'endTime'>;

/** What a person means by an answer. A time of day is read as in a line of words, and `listener` hears of a guess. */
export function meantBy(field: string, answer: string, known: Known, listener?: Listener): string {
  return TIMES_OF_DAY.includes(field) ? spokenTime(answer, known.title, known.endTime, listener) : answer;
}

/** Answers as the model takes them. `blank` is what an empty one stands for, and `known` has what was not asked. */
export function inputOf(answers: Answers, blank: null | undefined, known: ItemInput | Answers = {}): ItemInput {
  const fields = Object.entries(answers).map(([field, answer]) => {
    if (answer.trim() === '') return [field, blank];
    return [field, isRepeatable(field) ? [answer] : answer];
  });
  const dates = [answers.date ?? known.date, answers.dates].join(';');
  return {
    ...Object.fromEntries(fields),
    ...(answers.repeat === ON_DATES && { date: undefined, repeat: undefined, dates }),
    ...(answers.endZone && answers.endTime && { duration: undefined }),
  };
}

/** What the flags have said already, as answers. */
export function givenAnswers(input: ItemInput): Answers {
  const given = Object.entries(input).map(([field, value]) => [
    field,
    Array.isArray(value) ? value.join(',') || undefined : value,
  ]);
  return Object.fromEntries(given.filter(([, value]) => typeof value === 'string'));
}

const RULE_QUESTION: Question = { field: 'rrule', label: 'Rule' };
const DATES_QUESTION: Question = { field: 'dates', label: 'Dates' };

export function changeQuestions({ kind, scope, values }: CurrentInput, workspace: Workspace): Question[] {
  const ofSeries = values.rrule ? [RULE_QUESTION] : values.dates ? [DATES_QUESTION] : REPEAT_QUESTIONS;
  // Times are shown in the viewer's zone, so asking for the item's own would change what they mean. An event that
  // moves keeps its length, so its last day is not known beforehand.
  const inPlaceOf: Partial<Record<AskedField, Question[]>> = {
    zone: [],
    endZone: values.endZone ? [END_ZONE] : [],
    endTime: [],
    endDate: [{ field: 'duration', label: 'Length (3d)' }],
  };
  return questionsFor(kind, workspace, scope === 'occurrence' ? [] : ofSeries).flatMap(
    (question) => inPlaceOf[question.field] ?? question,
  );
}
