import { type Answers, meantBy, type Question } from '../../format/questions.ts';
import type { Listener } from '../../model/input/settle-clock.ts';
import { type Violation, violationsOf } from '../../model/violation.ts';
import { fieldName } from '../../model/wording.ts';
import type { Context } from '../context.ts';
import { askChoice, askText, checkInteractive } from './ask.ts';

export interface Form {
  readonly questions: readonly Question[];
  /** What Enter alone answers. */
  readonly usual: Answers;
  /** Whether the usual answer is on the line, to be edited. */
  readonly editable: boolean;
  /** What the model has against these answers. */
  readonly check: (answers: Answers) => Promise<readonly Violation[]>;
}

async function listenerAt(context: Context): Promise<Listener> {
  return { conventions: (await context.workspace()).conventions, note: context.notice };
}

/** Asks each question until the model has nothing against that field. A duplicate is left for the end. */
export async function fillIn(context: Context, { questions, usual, editable, check }: Form): Promise<Answers> {
  const answers: Answers = {};
  for (const { field, label, choices, when } of questions) {
    if (when && !when({ ...usual, ...answers })) continue;
    if (choices) {
      const listed = choices.map((value) => ({ name: value, value }));
      answers[field] = await askChoice(context, label, listed, usual[field]);
      continue;
    }
    // The usual answer may come from a flag, and then keeps the flag's meaning.
    const meant = (answer: string, listener?: Listener): string =>
      answer === usual[field] ? answer : meantBy(field, answer, { ...usual, ...answers }, listener);
    const typed = await askText(context, label, {
      default: usual[field] || undefined,
      editable,
      async check(answer, report) {
        for (const { code, message, field: at } of await check({ ...answers, [field]: meant(answer) })) {
          if (at === fieldName(field) && code !== 'already-scheduled') report(code, message);
        }
      },
    });
    answers[field] = meant(typed, await listenerAt(context));
  }
  return answers;
}

type Texts<K extends string> = { readonly [field in K]?: string | null | undefined };

interface RecordForm<K extends string, T> {
  /** By field, in the order in which to ask. */
  readonly labels: Readonly<Record<K, string>>;
  /** The fields to ask for if they are missing, unless `everything` is. */
  readonly required: readonly NoInfer<K>[];
  readonly everything: boolean;
  /** What the record has now. */
  readonly own?: Texts<NoInfer<K>> | undefined;
  /** Throws what the model has against the input, and changes nothing. */
  readonly attempt: (input: T) => Promise<unknown>;
}

/** The input with the user's answers, each asked for until the model has nothing against that field. */
export async function askFields<K extends string, T extends Texts<K>>(
  context: Context,
  input: T,
  { labels, required, everything, own, attempt }: RecordForm<K, T>,
): Promise<T> {
  checkInteractive(context, everything);
  const missing = required.filter((field) => input[field] === undefined);
  const asked: readonly string[] = everything ? Object.keys(labels) : missing;
  if (!context.interactive || asked.length === 0) return input;
  const check = (answers: T) => violationsOf(attempt(answers));
  // Nobody should answer questions only to hear that it could not be done anyway.
  const faults = (await check(input)).filter(({ code }) => code !== 'nothing-changed');
  if (faults.some(({ field }) => !asked.includes(field ?? ''))) return input;

  let answers = input;
  for (const field of asked as K[]) {
    const meant = (text: string, listener?: Listener): string =>
      text === input[field] ? text : meantBy(field, text, answers, listener);
    const answer = await askText(context, labels[field], {
      default: (input[field] === undefined ? own?.[field] : input[field]) || undefined,
      editable: true,
      async check(text, report) {
        for (const fault of await check({ ...answers, [field]: meant(text) })) {
          if (fault.field === field) report(fault.code, fault.message);
        }
      },
    });
    answers = { ...answers, [field]: meant(answer, await listenerAt(context)) };
  }
  return answers;
}
