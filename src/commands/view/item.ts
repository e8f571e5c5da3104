import { itemJson } from '../../format/occurrence/occurrence-json.ts';
import { formatItem } from '../../format/view/item.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { FILTER_FLAGS, OUTPUT_FLAGS, show, viewInput } from './show.ts';

export const itemCommand = defineCommand({
  operands: [{ syntax: '[id]', help: 'the item’s id, or the beginning of it', complete: 'id' }],
  flags: {
    occurrence: valueFlag('WHEN', 'the occurrence on this date, instead of the first', { twice: 'refused' }),
    of: FILTER_FLAGS.of,
    ...OUTPUT_FLAGS,
  },
  examples: ['caltool view item k3f9', 'caltool view item k3f9 --occurrence fri --template "{location}"'],
  async run(context, [id], flags) {
    const input = { ...viewInput(context, flags), id: id ?? '' };
    const asks = id === undefined && flags.of.length === 0 && context.interactive;
    // An occurrence that is named, if only by an empty text, spares the question how much of a series is meant.
    const scope = { calendars: input.calendars, occurrence: '' };
    const picked = asks ? await (await import('../prompt/pick-item.ts')).pickItem(context, scope, 'any') : input;
    const named = { ...input, id: picked.id ?? '', calendars: picked.calendars ?? [] };
    await show(context, flags, async (app) => {
      const { detail, template, ...relations } = await app.call('views/item', named);
      return {
        json: (zone) => itemJson(detail, zone),
        text: (display) => formatItem(detail, display, relations),
        template,
        rows: [detail.occurrence],
      };
    });
  },
});
