import type { Question } from '../../format/form/questions.ts';
import type { Kind } from '../../model/item/item.ts';
import type { Field, Values } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';

const ATTENDEES: Question = { field: 'attendees', label: 'Attendees (users, groups or addresses)' };

/** The questions that the commands would ask after these answers, and for a meeting, whom to invite. */
export function fieldsOf(kind: Kind, questions: readonly Question[], values: Values): Field[] {
  const asked = questions.filter(({ when }) => when?.(values) ?? true);
  return kind === 'meeting' ? asked.toSpliced(1, 0, ATTENDEES) : asked;
}

/** A choice among the calendars that can be written to, where there are several. */
export function calendarField(field: string, { look }: Session): Field[] {
  const choices = look.calendars.filter(({ settings }) => !settings.readOnly).map(({ name }) => name);
  return choices.length > 1 ? [{ field, label: 'Calendar', choices }] : [];
}
