import { occurrencesJson } from '../../format/view/json.ts';
import { formatList } from '../../format/view/list.ts';
import { INVITATIONS, type List, STANDARD_LISTS } from '../../model/agenda/list.ts';
import { quoted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import { RANGE_FLAGS, type Rendering, SHAPE_FLAGS, show, VIEW_FLAGS, viewInput } from './show.ts';

async function withReadableDetails(list: List): Promise<List> {
  if (!list.shape.columns?.includes('details')) return list;
  const { readable } = await import('../../format/text/readable-details.ts');
  return { ...list, rows: await Promise.all(list.rows.map(readable)) };
}

/** `title` heads a list that has no range of days. */
function listRendering(list: List, title: string): Rendering {
  const { template, rows } = list;
  return {
    json: (zone) => occurrencesJson(rows, zone),
    text: async (display) => formatList(await withReadableDetails(list), title, display),
    template,
    rows,
  };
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
  run(context, [name], flags) {
    let again = false;
    return show(context, flags, async (app) => {
      const list = await app.call('views/list', { ...viewInput(context, flags), name, again });
      again = true;
      return listRendering(list, list.filter.saved.includes(INVITATIONS) ? 'Invitations' : 'Tasks');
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
    const input = { ...viewInput(context, flags), text };
    await show(context, flags, async (app) => listRendering(await app.call('views/find', input), quoted(text)));
  },
});
