import { inputOf, questionsFor, REPEAT_QUESTIONS } from '../../format/form/questions.ts';
import { openCalendars } from '../../model/calendar/open-calendars.ts';
import { durationText } from '../../model/input/duration.ts';
import { KINDS, type Kind } from '../../model/item/item.ts';
import type { ItemDetail } from '../../model/occurrence/item-detail.ts';
import { planAdd } from '../../model/phrase/add-phrase.ts';
import { planScheduleMeeting } from '../../model/schedule/meeting/schedule-meeting.ts';
import { planSchedule } from '../../model/schedule/schedule-item.ts';
import type { Planner } from '../../model/storage/plan.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { askLine, type Field, Form, type Values } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';
import { asMeant, calendarField, fieldsOf } from './fields.ts';
import { report } from './scope.ts';

const OWN_EMAIL: Field = { field: 'email', label: 'Your address (the invitations come from it)' };

/** The current calendar; or if that is not in sight, one that is. */
async function usualCalendar({ snapshot, look }: Session): Promise<string | undefined> {
  const open = await openCalendars(snapshot.workspace);
  const writable = [...open, ...look.calendars].filter(({ settings }) => !settings.readOnly).map(({ name }) => name);
  return writable.find((name) => snapshot.choice.calendars?.includes(name) ?? true) ?? writable[0];
}

async function schedule(session: Session, planner: Planner<ItemDetail>): Promise<void> {
  const { occurrence } = await session.apply(planner);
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
    submit(values) {
      const { kind: _, calendar: chosen = calendar, taskPriority, ...answers } = values;
      // What is left as usual is the model's to settle, which knows what each kind allows.
      const said = Object.entries(answers).filter(([field, value]) => value !== (usual as Values)[field]);
      const kind = kindOf(values);
      const planner = asMeant(Object.fromEntries(said), values.title, (meant) => (ws) => {
        const input = { ...inputOf({ priority: taskPriority ?? '', ...meant }, undefined), calendar: chosen };
        return kind === 'meeting' ? planScheduleMeeting(ws, input) : planSchedule(ws, kind, input);
      });
      return schedule(session, planner);
    },
  });
}

export async function addInWords(session: Session): Promise<void> {
  const calendar = await usualCalendar(session);
  const field = { field: 'text', label: 'What and when (Lunch with Sam fri 12:30 for 45m)' };
  session.dialog = askLine('New item', field, 'save', (text) =>
    schedule(session, (ws) => planAdd(ws, { text, calendar })),
  );
}
