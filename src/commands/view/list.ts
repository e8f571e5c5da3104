import { occurrencesJson } from '../../format/view/json.ts';
import { formatList } from '../../format/view/list.ts';
import { findList, INVITATIONS, type List, readList, STANDARD_LISTS } from '../../model/agenda/list.ts';
import type { Zone } from '../../model/time/zone.ts';
import { quoted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import { RANGE_FLAGS, type Rendering, SHAPE_FLAGS, show, templated, VIEW_FLAGS, viewInput } from './show.ts';

/** `title` heads a list that has no range of days. */
function listRendering(list: List, title: string, zone: Zone): Rendering {
  const rendering: Rendering = {
    json: () => occurrencesJson(list.rows, zone),
    text: (display) => formatList(list, title, display),
  };
  return templated(rendering, list.template, list.rows);
}

const STANDARD_NAMES = STANDARD_LISTS.map(({ name }) => name).join(', ');

export const listCommand = defineCommand({
  description:
    'A list covers six weeks from today. Given no range, a list of tasks holds every open task, with subtasks under their parents.\n\n' +
    'In a pipe each occurrence is one whole line, with tabs between the columns.',
  operands: [{ syntax: '[name]', help: `${STANDARD_NAMES}, or a saved filter (default: all)`, complete: 'filter' }],
  flags: { ...RANGE_FLAGS, ...SHAPE_FLAGS, ...VIEW_FLAGS },
  examples: [
    'caltool view list',
    'caltool view list tasks --sort priority,due',
    'caltool view list --from 2027-01-01 --to 2027-12-31 --category travel',
    'caltool view list --template "{start}\\t{durationMinutes}\\t{title}"',
  ],
  async run(context, [name = 'all'], flags) {
    if (name.toLowerCase() === INVITATIONS.name && flags.of.length === 0)
      await (await import('../../app/hosts/at-once.ts')).fetchInvitations(context.app);
    await show(context, flags, async (workspace) => {
      const list = await readList(workspace, name, viewInput(context, flags));
      return listRendering(list, list.filter.saved.includes(INVITATIONS) ? 'Invitations' : 'Tasks', workspace.zone);
    });
  },
});

export const findCommand = defineCommand({
  description:
    'Lists each item that has all the words, whatever their case and accents, at its next occurrence or else its last. ' +
    'Part of a word will do. Double quotes inside the text keep a phrase together.',
  operands: [{ syntax: '[text...]', help: 'the words to look for' }],
  flags: { ...SHAPE_FLAGS, ...VIEW_FLAGS },
  examples: [
    'caltool find dentist',
    'caltool find cafe zurich --kind appointment',
    'caltool find tax --sort -start --limit 5',
  ],
  async run(context, words, flags) {
    const asks = words.length === 0 && context.interactive;
    const text = asks ? await (await import('../prompt/ask.ts')).askText(context, 'Find') : words.join(' ');
    await show(context, flags, async (workspace) => {
      const list = await findList(workspace, text, viewInput(context, flags));
      return listRendering(list, quoted(text), workspace.zone);
    });
  },
});
