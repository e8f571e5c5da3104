import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { occurrenceLine } from '../../format/occurrence/occurrence-line.ts';
import { printable } from '../../format/text/printable.ts';
import { defineCommand, switchFlag, valueFlag } from '../command.ts';

export const joinCommand = defineCommand({
  description:
    'Opens the link of the meeting that is on, or begins within five minutes, or else of the next one that has a link. ' +
    'That is its Meet, Teams, Zoom, Webex or Jitsi link, wherever the invitation has it, or else its URL.',
  operands: [{ syntax: '[ref...]', help: 'the item’s id, or words of its title', complete: 'id' }],
  flags: {
    print: switchFlag('print the link instead of opening it'),
    occurrence: valueFlag('WHEN', 'the occurrence on this date, instead of the next', { twice: 'refused' }),
  },
  examples: ['caltool join', 'caltool join standup', 'caltool join --print | wl-copy'],
  async run(context, words, { print, occurrence: date }) {
    const { app, flags } = context;
    const id =
      words.length > 0
        ? await (await import('../edit/scope-flags.ts')).settledRef(context, words.join(' '), 'any')
        : undefined;
    const { occurrence, link } = await app.call('views/join', { id, occurrence: date, calendars: flags.calendar });
    const opened = !print && (await app.call('views/open', { link }));
    const { zone } = await app.lastWorkspace();
    await context.print(
      () => ({ ...occurrenceJson(occurrence, zone), link, opened }),
      (display) =>
        opened
          ? `${display.paint.green('Joining')} ${occurrenceLine(occurrence, display)}\n${printable(link)}`
          : printable(link),
    );
  },
});
