import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { occurrencesJson } from '../../format/view/agenda-json.ts';
import { formatNow } from '../../format/view/now.ts';
import { openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { readPresent } from '../../model/agenda/present.ts';
import { Violations } from '../../model/violation.ts';
import { defineCommand } from '../command.ts';
import { VIEW_FLAGS, viewInput } from './showing/flags.ts';
import { type Picture, show, templated, templateOf } from './showing/show.ts';

export const command = defineCommand({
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
      const picture: Picture = {
        json: () => ({
          current: occurrencesJson(current, zone),
          next: next && occurrenceJson(next, zone),
          allDay: occurrencesJson(allDay, zone),
        }),
        text: (look) => formatNow(present, look),
      };
      return templated(picture, template, next ? [...current, next] : current);
    }),
});
