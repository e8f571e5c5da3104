import { type Answers, meantBy, type Question } from '../../format/form/questions.ts';
import type { Violation } from '../../model/violation.ts';
import { fieldName } from '../../model/wording.ts';
import type { Context } from '../context.ts';
import { askChoice, askText } from './ask.ts';

export interface Form {
  readonly questions: readonly Question[];
  /** What Enter alone answers. */
  readonly usual: Answers;
  /** Whether the usual answer is on the line, to be edited. */
  readonly editable: boolean;
  /** What the model has against these answers. */
  readonly check: (answers: Answers) => Promise<readonly Violation[]>;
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
    const meant = (answer: string, notify?: Context['notice']): string =>
      answer === usual[field] ? answer : meantBy(field, answer, { ...usual, ...answers }, notify);
    const typed = await askText(context, label, {
      default: usual[field] || undefined,
      editable,
      async check(answer, report) {
        for (const { code, message, field: at } of await check({ ...answers, [field]: meant(answer) })) {
          if (at === fieldName(field) && code !== 'already-scheduled') report(code, message);
        }
      },
    });
    answers[field] = meant(typed, context.notice);
  }
  return answers;
}
