import { formatRoom } from '../../../format/directory/rooms.ts';
import type { RoomInput } from '../../../model/admin/rooms/keep-rooms.ts';
import { defineCommand } from '../../command.ts';
import { rehearse } from '../../host/perform.ts';
import { askFields } from '../../prompt/ask-fields.ts';
import { applyToRecord } from '../form/record-form.ts';
import { ROOM_FLAGS, ROOM_LABELS } from '../form/room-form.ts';

export const command = defineCommand({
  description: 'For administrators. A room needs a name and a number. --room books it, and it is never booked twice.',
  operands: [{ syntax: '[name]', help: 'what it is called' }],
  flags: ROOM_FLAGS,
  examples: ['caltool admin room add Atrium --number 101 --capacity 8 --remarks "Has a projector"'],
  async run(context, [name], { interactive, ...flags }) {
    const attempt = (input: RoomInput) => rehearse(context, 'rooms/add', input);
    const form = { labels: ROOM_LABELS, required: ['name', 'number'] as const, everything: interactive, attempt };
    await applyToRecord(
      context,
      'rooms/add',
      await askFields(context, { ...flags, name }, form),
      'Added the room',
      formatRoom,
    );
  },
});
