import { meetingsText, planDeleteCalendarAndBookings } from '../../model/edit/withdraw-meetings.ts';
import { counted, quoted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import { confirm } from '../prompt/ask.ts';
import { applyToCalendar, pickedCalendar } from './calendars/calendar-form.ts';

export const command = defineCommand({
  description:
    'Its items go with it, and "caltool undo" brings them back. A folder that is used in place is only let go of, and a server keeps its copy. ' +
    'Coming meetings that you organise in a room are cancelled.',
  operands: [{ syntax: '[calendar]', help: 'the calendar', complete: 'calendar' }],
  flags: {},
  examples: ['caltool file delete plan-b'],
  async run(context, [given]) {
    const name = (await pickedCalendar(context, given)) ?? '';
    if (context.interactive) {
      const { result, cancelled } = await planDeleteCalendarAndBookings(await context.workspace(), name);
      const { calendar } = result;
      if (cancelled.length > 0) context.notice(`That cancels ${meetingsText(cancelled)}.`);
      if (calendar.folder === null && calendar.items > 0) {
        await confirm(
          context,
          `Delete the calendar ${quoted(calendar.name)} with its ${counted(calendar.items, 'item')}?`,
        );
      }
    }
    await applyToCalendar(context, 'Deleted', (workspace) => planDeleteCalendarAndBookings(workspace, name));
  },
});
