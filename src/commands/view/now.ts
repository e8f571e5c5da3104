import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { occurrencesJson } from '../../format/view/json.ts';
import { formatNow } from '../../format/view/now.ts';
import { defineCommand } from '../command.ts';
import { show, VIEW_FLAGS, viewInput } from './show.ts';

export const nowCommand = defineCommand({
  description: 'Prints one line. A template is filled in for each item that is on, and then for the next.',
  flags: VIEW_FLAGS,
  examples: [
    'caltool view now',
    'caltool view now --watch | cat  # a new line whenever it changes',
    'caltool view now --template "{startTime} {title:20}"',
  ],
  run: (context, _operands, flags) =>
    show(context, flags, async (app) => {
      const present = await app.call('views/now', viewInput(context, flags));
      const { current, next, allDay, template } = present;
      return {
        json: (zone) => ({
          current: occurrencesJson(current, zone),
          next: next && occurrenceJson(next, zone),
          allDay: occurrencesJson(allDay, zone),
        }),
        text: (display) => formatNow(present, display),
        template,
        rows: next ? [...current, next] : current,
      };
    }),
});
