import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { occurrencesJson } from '../../format/view/json.ts';
import { formatNow } from '../../format/view/now.ts';
import { readPresent } from '../../model/agenda/agenda.ts';
import { openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { Violations } from '../../model/violation.ts';
import { defineCommand } from '../command.ts';
import { type Rendering, show, templated, templateOf, VIEW_FLAGS, viewInput } from './show.ts';

export const nowCommand = defineCommand({
  description: 'Prints one line. A template is filled in for each item that is on, and then for the next.',
  flags: VIEW_FLAGS,
  examples: [
    'caltool view now',
    'caltool view now --watch | cat  # a new line whenever it changes',
    'caltool view now --template "{startTime} {title:20}"',
  ],
  run: (context, _operands, flags) =>
    show(context, flags, async (workspace) => {
      const { zone } = workspace;
      const violations = new Violations();
      const source = await openFilteredSource(workspace, viewInput(context, flags), violations);
      const template = templateOf(flags, violations);
      violations.check('show what is on');
      const present = await readPresent(workspace, source);
      const { current, next, allDay } = present;
      const rendering: Rendering = {
        json: () => ({
          current: occurrencesJson(current, zone),
          next: next && occurrenceJson(next, zone),
          allDay: occurrencesJson(allDay, zone),
        }),
        text: (display) => formatNow(present, display),
      };
      return templated(rendering, template, next ? [...current, next] : current);
    }),
});
