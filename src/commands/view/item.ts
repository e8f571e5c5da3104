import type { ResultOf } from '../../app/table.ts';
import { itemJson } from '../../format/occurrence/occurrence-json.ts';
import { readableDetail } from '../../format/text/readable-details.ts';
import { formatItem } from '../../format/view/item.ts';
import { joinedWords } from '../../model/agenda/find-ref.ts';
import { defineCommand, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { FILTER_FLAGS, OUTPUT_FLAGS, show, viewInput } from './show.ts';

/** Several words name one item by its title. Throws `UsageError` if no title has them all. */
async function titleIn(context: Context, words: readonly string[]): Promise<string> {
  const [title = '', another] = await joinedWords(await context.workspace(), words, {
    calendars: context.flags.calendar,
  });
  if (another !== undefined)
    throw new UsageError(
      'This shows one item, and no title has all of these words. Put quotes around text that has spaces.',
    );
  return title;
}

export const itemCommand = defineCommand({
  operands: [
    { syntax: '[id...]', help: 'the item: its id, words of its title, ID@DATE, or - for stdin', complete: 'id' },
  ],
  flags: {
    occurrence: valueFlag('WHEN', 'the occurrence on this date, instead of the first', { twice: 'refused' }),
    of: FILTER_FLAGS.of,
    ...OUTPUT_FLAGS,
  },
  examples: [
    'caltool show dentist',
    'caltool view item k3f9',
    'caltool view item k3f9 --occurrence fri --template "{location}"',
  ],
  async run(context, words, flags) {
    const id = words.length > 1 ? await titleIn(context, words) : words[0];
    const input = { ...viewInput(context, flags), id: id ?? '' };
    const asks = id === '-' || (flags.of.length === 0 && context.interactive);
    // An occurrence that is named, if only by an empty text, spares the question how much of a series is meant.
    const { ids, calendars } = asks
      ? await (await import('../edit/scope-flags.ts')).targetsFrom(context, id === undefined ? [] : [id], {
          occurrence: '',
          following: false,
        })
      : { ...input, ids: [input.id] };
    await show(context, flags, async (app) => {
      const views: ResultOf<'views/item'>[] = [];
      for (const one of ids) views.push(await app.call('views/item', { ...input, id: one, calendars }));
      return {
        json(zone) {
          const rows = views.map(({ detail }) => itemJson(detail, zone));
          return id === '-' ? rows : rows[0];
        },
        async text(display) {
          const texts = views.map(async (view) => formatItem(await readableDetail(view.detail), display, view));
          return (await Promise.all(texts)).join('\n\n');
        },
        template: views[0]?.template ?? null,
        rows: views.map(({ detail }) => detail.occurrence),
      };
    });
  },
});
