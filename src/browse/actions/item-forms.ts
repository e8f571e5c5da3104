import {
  changeQuestions,
  inputOf,
  meantBy,
  type Question,
  questionsFor,
  REPEAT_QUESTIONS,
} from '../../format/questions.ts';
import { scopedVerb } from '../../format/reports/edit-report.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import { openCalendars } from '../../model/calendar/open-calendars.ts';
import { durationText } from '../../model/input/duration.ts';
import { KINDS, type Kind } from '../../model/item/item.ts';
import { currentInput } from '../../model/scheduling/edit/current-input.ts';
import { describeTarget } from '../../model/scheduling/edit/delete-items.ts';
import { findTarget, type TargetInput } from '../../model/scheduling/edit/target.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import { type Field, Form, type Values } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';
import { report } from './scope.ts';

const ATTENDEES: Question = { field: 'attendees', label: 'Attendees (users, groups or addresses)' };

/** The questions that the commands would ask after these answers, and for a meeting, whom to invite. */
function fieldsOf(kind: Kind, questions: readonly Question[], values: Values): Field[] {
  const asked = questions.filter(({ when }) => when?.(values) ?? true);
  return kind === 'meeting' ? asked.toSpliced(1, 0, ATTENDEES) : asked;
}

/** A form's values as they are meant, and what was guessed in that. `title` is the item's. */
export function asMeant(
  { conventions }: Workspace,
  values: Values,
  title: string | undefined,
): { meant: Values; guesses: string[] } {
  const guesses: string[] = [];
  const meant = Object.entries(values).map(([field, value]) => [
    field,
    meantBy(field, value, { title }, { conventions, note: (guess) => guesses.push(guess) }),
  ]);
  return { meant: Object.fromEntries(meant), guesses };
}

/** A choice among the calendars that can be written to, where there are several. */
export function calendarField(field: string, { display }: Session): Field[] {
  const choices = display.calendars.filter(({ settings }) => !settings.readOnly).map(({ name }) => name);
  return choices.length > 1 ? [{ field, label: 'Calendar', choices }] : [];
}

const OWN_EMAIL: Field = { field: 'email', label: 'Your address (the invitations come from it)' };

/** The current calendar; or if that is not in sight, one that is. */
export async function usualCalendar({ snapshot, display }: Session): Promise<string | undefined> {
  const open = await openCalendars(snapshot.workspace);
  const writable = [...open, ...display.calendars].filter(({ settings }) => !settings.readOnly).map(({ name }) => name);
  return writable.find((name) => snapshot.choice.calendars?.includes(name) ?? true) ?? writable[0];
}

async function showScheduled(session: Session, { occurrence }: ItemDetail): Promise<void> {
  report(session, 'Scheduled', occurrence);
  await session.reveal(occurrence);
}

export async function addInForm(session: Session): Promise<void> {
  const { workspace } = session.snapshot;
  const { options } = workspace;
  const isTask = session.focus === 'tasks';
  const calendar = await usualCalendar(session);
  const kindOf = (values: Values): Kind => KINDS.find((kind) => kind === values.kind) ?? 'appointment';
  const fields = (values: Values): Field[] => {
    const kind = kindOf(values);
    // A task's priority is a number, so it must not inherit the choice made for another kind.
    const own = fieldsOf(kind, questionsFor(kind, workspace, REPEAT_QUESTIONS), values).map((one) =>
      kind === 'task' && one.field === 'priority' ? { ...one, field: 'taskPriority', standsFor: 'priority' } : one,
    );
    const email = kind === 'meeting' && workspace.user.email === null ? [OWN_EMAIL] : [];
    return [{ field: 'kind', label: 'Kind', choices: KINDS }, ...own, ...email, ...calendarField('calendar', session)];
  };
  const usual = { repeat: 'never', priority: 'must', security: options['default-security'] };
  session.dialog = new Form({
    title: 'New item',
    verb: 'save',
    start: 'title',
    values: {
      ...usual,
      kind: isTask ? 'task' : 'appointment',
      date: isTask ? '' : isoDate(session.date),
      duration: durationText(options['default-duration']),
      calendar: calendar ?? '',
    },
    fields,
    async submit(values) {
      const { kind: _, calendar: chosen = calendar, taskPriority, ...answers } = values;
      // What is left as usual is the model's to settle, which knows what each kind allows.
      const said = Object.entries(answers).filter(([field, value]) => value !== (usual as Values)[field]);
      const kind = kindOf(values);
      const { meant, guesses } = asMeant(workspace, Object.fromEntries(said), values.title);
      // The current calendar goes unnamed, as in a command, so that a host books the room even if it does not sync that one.
      const [current] = await openCalendars(await session.context.workspace());
      const named = chosen === current?.name ? undefined : chosen;
      const input = { ...inputOf({ priority: taskPriority ?? '', ...meant }, undefined), calendar: named };
      const scheduled =
        kind === 'meeting'
          ? session.change('meetings/schedule', input, guesses)
          : session.change('items/schedule', { ...input, kind }, guesses);
      await showScheduled(session, await scheduled);
    },
  });
}

export async function addInWords(session: Session): Promise<void> {
  const calendar = await usualCalendar(session);
  const { askForWords } = await import('./add-in-words.ts');
  askForWords(session, async (text) => showScheduled(session, await session.change('items/add', { text, calendar })));
}

const MOVING_FIELDS = ['date', 'time', 'moveTo'];
const SCOPE_TITLES = {
  item: '',
  series: ', all of the series',
  occurrence: ', this occurrence',
  following: ', this and the following',
};

/** Every field of the item, or to move it only its date, time and calendar. What is left alone is not sent. */
export async function changeInForm(session: Session, verb: 'Change' | 'Move', input: TargetInput): Promise<void> {
  const workspace = await session.context.workspace();
  const violations = new Violations();
  const target = violations.require(await findTarget(workspace, input, violations), `${verb.toLowerCase()} the item`);
  const current = currentInput(workspace, target);
  const { attendees } = describeTarget(workspace, target).detail.occurrence;
  const invited = (attendees ?? []).map(({ user, email }) => user ?? email).join(', ');
  const before: Values = { ...current.values, attendees: invited, repeat: 'never', moveTo: target.calendar.name };
  const questions = changeQuestions(current, workspace);
  const fields = (values: Values): Field[] =>
    [...fieldsOf(current.kind, questions, values), ...calendarField('moveTo', session)].filter(
      ({ field }) => verb === 'Change' || MOVING_FIELDS.includes(field),
    );
  session.dialog = new Form({
    title: `${verb} the ${current.kind}${SCOPE_TITLES[current.scope]}`,
    verb: 'save',
    values: before,
    fields,
    async submit(values) {
      const differing = Object.entries(values).filter(([field, value]) => value !== (before[field] ?? ''));
      if (differing.length === 0) return;
      const { moveTo, ...answers } = Object.fromEntries(differing);
      const { meant, guesses } = asMeant(workspace, answers, values.title ?? before.title);
      const change = { ...input, fields: inputOf(meant, null, before), moveTo };
      const { scope, detail } = await session.change('items/change', change, guesses);
      report(session, scopedVerb(`${verb}d`, scope), detail.occurrence);
      // A whole series is reported by its first occurrence, which may be years from where the user is.
      if (scope !== 'series') await session.reveal(detail.occurrence);
    },
  });
}
