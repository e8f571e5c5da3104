import { formatBookedRooms } from '../../../format/directory/rooms.ts';
import { occurrenceJson } from '../../../format/occurrence/occurrence-json.ts';
import { defineCommand } from '../../command.ts';
import { perform } from '../../host/perform.ts';
import { RANGE_FLAGS } from '../../view/showing/flags.ts';
import { soughtText } from '../form/record-form.ts';

export const command = defineCommand({
  description: 'Each room comes with its bookings, by default for six weeks. "view week --of ROOM" draws them.',
  operands: [{ syntax: '[text...]', help: 'a part of its name or number', complete: 'room' }],
  flags: RANGE_FLAGS,
  examples: ['caltool admin room find atrium', 'caltool admin room find 101 --from mon --to fri'],
  async run(context, words, { from, to }) {
    const workspace = await context.workspace();
    const found = await perform(context, 'rooms/find', { text: await soughtText(context, words), from, to });
    await context.print(
      () =>
        found.rooms.map((room) => ({
          ...room,
          bookings: room.bookings.map((booking) => occurrenceJson(booking, workspace.zone)),
        })),
      (look) => formatBookedRooms(found, look) || (look.isTerminal ? 'No room matches.' : ''),
    );
  },
});
