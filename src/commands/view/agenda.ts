import { formatAgenda } from '../../format/view/agenda.ts';
import { captionOf } from '../../format/view/heading.ts';
import { agendaJson } from '../../format/view/json.ts';
import { readAgenda } from '../../model/agenda/agenda.ts';
import { openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { daysFrom } from '../../model/agenda/period.ts';
import { readCount } from '../../model/input/choices.ts';
import { Violations } from '../../model/violation.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { dateIn } from './periods.ts';
import { type Rendering, show, templated, templateOf, VIEW_FLAGS, viewInput } from './show.ts';

const MOST_DAYS = 3660;

export const agendaCommand = defineCommand({
  description: 'Lists each day that holds something, then the tasks that are overdue, due later, or have no date.',
  operands: [{ syntax: '[date...]', help: 'the first day (default: today)' }],
  flags: { days: valueFlag('N', 'how many days (default: 7)'), ...VIEW_FLAGS },
  examples: ['caltool view agenda', 'caltool view agenda monday --days 14'],
  run: (context, words, flags) =>
    show(context, flags, async (workspace) => {
      const violations = new Violations();
      const from = await dateIn('day', words.join(' '), workspace, violations.at('date'));
      const days = readCount(flags.days ?? '7', MOST_DAYS, ['days-invalid', 'a number of days'], violations.at('days'));
      const source = await openFilteredSource(workspace, viewInput(context, flags), violations);
      const template = templateOf(flags, violations);
      const range = violations.require(from === null || days === null ? null : daysFrom(from, days), 'show the agenda');
      const agenda = await readAgenda(workspace, source, range);
      const rendering: Rendering = {
        json: () => agendaJson('agenda', agenda, workspace.zone),
        text: (display) => formatAgenda(agenda, captionOf(source), display),
      };
      return templated(rendering, template, agenda.occurrences);
    }),
});
