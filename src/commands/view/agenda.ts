import { formatAgenda } from '../../format/view/agenda.ts';
import { captionOf } from '../../format/view/heading.ts';
import { agendaJson } from '../../format/view/json.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { show, VIEW_FLAGS, viewInput } from './show.ts';

export const agendaCommand = defineCommand({
  description: 'Lists each day that holds something, then the tasks that are overdue, due later, or have no date.',
  operands: [{ syntax: '[date...]', help: 'the first day (default: today)' }],
  flags: { days: valueFlag('N', 'how many days (default: 7)'), ...VIEW_FLAGS },
  examples: ['caltool view agenda', 'caltool view agenda monday --days 14'],
  run: (context, words, flags) =>
    show(context, flags, async (app) => {
      const agenda = await app.call('views/agenda', { ...viewInput(context, flags), date: words.join(' ') });
      return {
        json: (zone) => agendaJson('agenda', agenda, zone),
        text: (display) => formatAgenda(agenda, captionOf(agenda), display),
        template: agenda.template,
        rows: agenda.occurrences,
      };
    }),
});
