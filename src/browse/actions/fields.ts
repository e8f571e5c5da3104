import { meantBy, type Question } from '../../format/form/questions.ts';
import type { Kind } from '../../model/item/item.ts';
import type { Planner } from '../../model/storage/plan.ts';
import type { Field, Values } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';

const ATTENDEES: Question = { field: 'attendees', label: 'Attendees (users, groups or addresses)' };

/** The questions that the commands would ask after these answers, and for a meeting, whom to invite. */
export function fieldsOf(kind: Kind, questions: readonly Question[], values: Values): Field[] {
  const asked = questions.filter(({ when }) => when?.(values) ?? true);
  return kind === 'meeting' ? asked.toSpliced(1, 0, ATTENDEES) : asked;
}

/** The plan for a form's values as they are meant. `title` is the item's. A guess is among the plan's notices. */
export function asMeant<T>(
  values: Values,
  title: string | undefined,
  plan: (values: Values) => Planner<T>,
): Planner<T> {
  const guesses: string[] = [];
  const meant = Object.entries(values).map(([field, value]) => [
    field,
    meantBy(field, value, { title }, (guess) => guesses.push(guess)),
  ]);
  return async (workspace) => {
    const planned = await plan(Object.fromEntries(meant))(workspace);
    return { ...planned, notices: [...guesses, ...planned.notices] };
  };
}

/** A choice among the calendars that can be written to, where there are several. */
export function calendarField(field: string, { look }: Session): Field[] {
  const choices = look.calendars.filter(({ settings }) => !settings.readOnly).map(({ name }) => name);
  return choices.length > 1 ? [{ field, label: 'Calendar', choices }] : [];
}
