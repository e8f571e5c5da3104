import { changedJson, changeVerb, formatItemReport } from '../../format/reports/edit-report.ts';
import { standingFor } from '../../model/agenda/find-by-title.ts';
import { mentions, REPEAT_FIELDS } from '../../model/item/item-input.ts';
import { asksForChange, type Changed, type ChangeInput, CLEARABLE } from '../../model/scheduling/edit/change-item.ts';
import { findTarget, inputFor } from '../../model/scheduling/edit/target.ts';
import { Violations } from '../../model/violation.ts';
import { defineCommand, listFlag, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { checkInteractive } from '../prompt/ask.ts';
import { itemFlags, TIMED_FLAGS } from '../schedule/item-flags.ts';
import { ID_OPERAND, printChanges, SCOPE_FLAGS, settledRef, targetFrom, targetsFrom } from './scope-flags.ts';

async function changeByFields(context: Context, given: ChangeInput, asksAll: boolean): Promise<Changed> {
  const asks = context.interactive && (asksAll || !asksForChange(given));
  const change = asks ? await (await import('./ask-changes.ts')).askChanges(context, given) : given;
  return context.app.call('items/change', change);
}

/** Asks how much of a series is meant, if the command line leaves that open. */
async function scoped(context: Context, change: ChangeInput): Promise<ChangeInput> {
  if (!context.interactive || context.flags.yes || change.following) return change;
  const workspace = await context.workspace();
  const target = await findTarget(workspace, change, new Violations());
  const next = target && !target.occurrence ? standingFor(workspace, target.stored) : null;
  if (!target || !next?.recurring) return change;
  const { askScope } = await import('../prompt/pick-item.ts');
  const offersOne = !mentions(change.fields ?? {}, REPEAT_FIELDS);
  return { ...change, ...(await askScope(context, inputFor(workspace, target), next, offersOne)) };
}

export const changeCommand = defineCommand({
  description:
    'Only what you name changes. A series changes as a whole unless you name an occurrence; with --following, the ' +
    'series is split there, and the second half gets a new id. A --duration with + or - lengthens or shortens.\n\n' +
    'A terminal asks how much of a series you mean, unless you give --yes. There, leave out the id to pick from a list, and the flags to be asked for each field.',
  operands: [ID_OPERAND],
  flags: {
    ...SCOPE_FLAGS,
    ...TIMED_FLAGS,
    ...itemFlags(null),
    clear: listFlag('FIELD', 'empty a field, by the name of its flag', { complete: CLEARABLE }),
    moveTo: valueFlag('CALENDAR', 'move it to this calendar', { complete: 'calendar' }),
    editor: switchFlag('edit it as iCalendar, in VISUAL or EDITOR'),
  },
  examples: [
    'caltool edit change k3f9 --time 10:00 --clear location',
    'caltool edit change k3f9 --occurrence fri --title "Stand-up, with guests"',
    'caltool edit change k3f9 --occurrence "1 jun" --following --on tue,thu',
    'caltool edit change dentist --duration +15m',
    'caltool edit change k3f9 --move-to work',
  ],
  async run(context, [id], { occurrence, following, clear, moveTo, editor, interactive, ...fields }) {
    const parent = fields.parent && (await settledRef(context, fields.parent, 'task'));
    const wanted = { fields: { ...fields, parent }, clear, moveTo };
    if (editor && (interactive || asksForChange(wanted))) throw new UsageError('--editor takes no other changes.');
    checkInteractive(context, interactive);
    if (id === '-' && !editor) {
      const piped = { ...(await targetsFrom(context, [id], { occurrence, following })), ...wanted };
      return printChanges(context, 'Changed', await context.app.call('items/change-several', piped));
    }
    const named = { ...(await targetFrom(context, id, { occurrence, following })), ...wanted };
    const target = id === undefined ? named : await scoped(context, named);
    const changed = editor
      ? await (await import('./editor.ts')).changeInEditor(context, target)
      : await changeByFields(context, target, interactive);
    const { zone } = await context.workspace();
    await context.print(
      () => changedJson(changed, zone),
      (display) => formatItemReport(changeVerb('Changed', changed), changed.detail, display),
    );
  },
});
