import { type Answers, type AskedField, changeQuestions, givenAnswers, inputOf } from '../../format/questions.ts';
import type { ChangeInput } from '../../model/scheduling/edit/change-item.ts';
import { currentInput } from '../../model/scheduling/edit/current-input.ts';
import { findTarget } from '../../model/scheduling/edit/target.ts';
import { Violations, violationsOf } from '../../model/violation.ts';
import type { Context } from '../context.ts';
import { fillIn } from '../prompt/forms.ts';

/** Asks for every field, with its present value on the line. An erased line clears the field. */
export async function askChanges(context: Context, change: ChangeInput): Promise<ChangeInput> {
  const workspace = await context.workspace();
  const violations = new Violations();
  const target = violations.require(await findTarget(workspace, change, violations), 'change the item');
  const present = currentInput(workspace, target);
  const current: Answers = { ...present.values, repeat: 'never' };

  const answered = (answers: Answers): ChangeInput => {
    const entries = Object.entries(answers);
    const differing = entries.filter(([field, answer]) => answer !== (current[field as AskedField] ?? ''));
    const untouched = entries.map(([field]) => [field, undefined]);
    return {
      ...change,
      fields: {
        ...change.fields,
        ...Object.fromEntries(untouched),
        ...inputOf(Object.fromEntries(differing), null, current),
      },
    };
  };
  const questions = changeQuestions(present, workspace);
  const usual = { ...current, ...givenAnswers(change.fields ?? {}) };
  const check = (answers: Answers) =>
    violationsOf(context.app.call('items/change', answered(answers), { rehearsal: true }));
  return answered(await fillIn(context, { questions, usual, editable: true, check }));
}
