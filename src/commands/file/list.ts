import { formatCalendars } from '../../format/reports/calendars.ts';
import { listCalendars } from '../../model/calendar/list-calendars.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description: 'Views show the open calendars together. New items go to the current one, which is the one opened last.',
  flags: {},
  examples: ['caltool file list', 'caltool file list --json | jq -r ".[].name"'],
  async run(context) {
    const calendars = await listCalendars(await context.workspace());
    await context.print(
      () => calendars,
      (look) => formatCalendars(calendars, look),
    );
  },
});
