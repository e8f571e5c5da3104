import { changeQuestions, inputOf } from '../../format/form/questions.ts';
import { scopedVerb } from '../../format/reports/edit-report.ts';
import { planChange } from '../../model/edit/change-item.ts';
import { currentInput } from '../../model/edit/current-input.ts';
import { describeTarget } from '../../model/edit/delete-items.ts';
import { findTarget, type TargetInput } from '../../model/edit/target.ts';
import { Violations } from '../../model/violation.ts';
import { type Field, Form, type Values } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';
import { asMeant, calendarField, fieldsOf } from './fields.ts';
import { report } from './scope.ts';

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
      const { scope, detail } = await session.apply(
        asMeant(
          answers,
          values.title ?? before.title,
          (meant) => (ws) => planChange(ws, { ...input, fields: inputOf(meant, null), moveTo }),
        ),
      );
      report(session, scopedVerb(`${verb}d`, scope), detail.occurrence);
      // A whole series is reported by its first occurrence, which may be years from where the user is.
      if (scope !== 'series') await session.reveal(detail.occurrence);
    },
  });
}
