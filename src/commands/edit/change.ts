import { changedJson, changeVerb, formatItemReport } from '../../format/reports/edit-report.ts';
import { asksForChange, type Changed, type ChangeInput, CLEARABLE } from '../../model/scheduling/edit/change-item.ts';
import { defineCommand, listFlag, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { checkInteractive } from '../prompt/ask.ts';
import { itemFlags, TIMED_FLAGS } from '../schedule/item-flags.ts';
import { ID_OPERAND, SCOPE_FLAGS, targetFrom } from './scope-flags.ts';

async function changeByFields(context: Context, given: ChangeInput, asksAll: boolean): Promise<Changed> {
  const asks = context.interactive && (asksAll || !asksForChange(given));
  const change = asks ? await (await import('./ask-changes.ts')).askChanges(context, given) : given;
  return context.app.call('items/change', change);
}

export const changeCommand = defineCommand({
  description:
    'Only what you name changes. A series changes as a whole unless you name an --occurrence; with --following, the ' +
    'series is split there, and the second half gets a new id.\n\n' +
    'On a terminal, leave out the id to pick from a list, and the flags to be asked for each field.',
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
    'caltool edit change k3f9 --move-to work',
  ],
  async run(context, [id], { occurrence, following, clear, moveTo, editor, interactive, ...fields }) {
    const wanted = { fields, clear, moveTo };
    if (editor && (interactive || asksForChange(wanted))) throw new UsageError('--editor takes no other changes.');
    checkInteractive(context, interactive);
    const target = await targetFrom(context, id, { occurrence, following });
    const changed = editor
      ? await (await import('./editor.ts')).changeInEditor(context, target)
      : await changeByFields(context, { ...target, ...wanted }, interactive);
    const { zone } = await context.workspace();
    await context.print(
      () => changedJson(changed, zone),
      (display) => formatItemReport(changeVerb('Changed', changed), changed.detail, display),
    );
  },
});
