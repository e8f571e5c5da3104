import { formatStats, statsJson } from '../../format/view/stats.ts';
import { GROUPINGS } from '../../model/agenda/stats.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { FILTER_FLAGS, OUTPUT_FLAGS, show, viewInput } from './show.ts';

export const statsCommand = defineCommand({
  description:
    'Adds up the hours of your appointments and meetings, by default this week, and sets them against the period ' +
    'before. All-day items, declined meetings and what is marked as free take no hours.\n\n' +
    'A task counts as done on the day on which it was completed, whenever it was due.',
  flags: {
    from: valueFlag('DATE', 'the first day, or a period such as "last week" (default: this week)'),
    to: valueFlag('DATE', 'the last day (default: the end of that period, or today)'),
    by: valueFlag('WHAT', 'a row for each category (default), calendar, kind or week', { complete: GROUPINGS }),
    ...FILTER_FLAGS,
    watch: OUTPUT_FLAGS.watch,
  },
  examples: [
    'caltool view stats',
    'caltool view stats --from "last month" --by calendar',
    'caltool view stats --from "1 jan" --by week --kind meeting',
  ],
  run: (context, _operands, flags) =>
    show(context, flags, async (app) => {
      const stats = await app.call('views/stats', viewInput(context, flags));
      return { json: () => statsJson(stats), text: (display) => formatStats(stats, display), template: null, rows: [] };
    }),
});
