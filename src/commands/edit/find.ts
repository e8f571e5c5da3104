import { findList } from '../../model/list/list.ts';
import { quoted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import { SHAPE_FLAGS, VIEW_FLAGS, viewInput } from '../view/showing/flags.ts';
import { listPicture } from '../view/showing/list-view.ts';
import { show } from '../view/showing/show.ts';

export const command = defineCommand({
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
      return listPicture(list, quoted(text), workspace.zone);
    });
  },
});
