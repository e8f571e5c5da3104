import { formatConflicts, formatFreeTime, spanJson } from '../../format/view/free.ts';
import { occurrencesJson } from '../../format/view/json.ts';
import { placeSlot } from '../../model/agenda/occurrence.ts';
import { USUAL_SUMMARY } from '../../model/storage/slot.ts';
import { defineCommand, switchFlag, valueFlag } from '../command.ts';
import { RANGE_FLAGS, show, VIEW_FLAGS, viewInput } from './show.ts';

export const freeCommand = defineCommand({
  description:
    'Lists the gaps in your working hours from now on, by default for seven days. Tasks, events, declined meetings, ' +
    'subscriptions and items marked as free take up no time, and neither does what a filter leaves out.\n\n' +
    'With --of, it lists the time that all those named have free, in the working hours that they share.',
  flags: {
    ...RANGE_FLAGS,
    duration: valueFlag('LENGTH', 'only gaps at least this long'),
    earliest: valueFlag('TIME', 'look from this time of day (default: when your working hours begin)'),
    latest: valueFlag('TIME', 'look until this time of day (default: when they end)'),
    everyDay: switchFlag('look at days off as well'),
    ...VIEW_FLAGS,
  },
  examples: [
    'caltool view free',
    'caltool view free --from mon --to fri --duration 2h',
    'caltool view free --of ann --of bob',
    'caltool view free --earliest 18:00 --latest 22:00 --every-day',
  ],
  run: (context, _operands, flags) =>
    show(context, flags, async (app) => {
      const free = await app.call('views/free', viewInput(context, flags));
      const workspace = await app.lastWorkspace();
      // A template takes each gap for an appointment called "Free".
      const gaps = free.spans.map(({ start, end }) => {
        const calendar = { owner: workspace.user.id, name: '' };
        const summary = { ...USUAL_SUMMARY, title: 'Free' };
        const times = { start: { type: 'instant', seconds: start }, end: { type: 'instant', seconds: end } } as const;
        return placeSlot({ ...times, original: null, truncated: false, calendar, summary }, workspace);
      });
      return {
        json: (zone) => free.spans.map((span) => spanJson(span, zone)),
        text: (display) => formatFreeTime(free, display),
        template: free.template,
        rows: gaps,
      };
    }),
});

export const conflictsCommand = defineCommand({
  description: 'Lists each stretch of time for which two or more things are booked, by default in the next six weeks.',
  flags: { ...RANGE_FLAGS, ...VIEW_FLAGS },
  examples: ['caltool view conflicts', 'caltool view conflicts --to +1w --priority must'],
  run: (context, _operands, flags) =>
    show(context, flags, async (app) => {
      const found = await app.call('views/conflicts', viewInput(context, flags));
      return {
        json: (zone) =>
          found.conflicts.map((one) => ({ ...spanJson(one, zone), items: occurrencesJson(one.items, zone) })),
        text: (display) => formatConflicts(found, display),
        template: found.template,
        rows: [...new Set(found.conflicts.flatMap(({ items }) => items))],
      };
    }),
});
