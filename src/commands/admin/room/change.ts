import { formatRoom } from '../../../format/directory/rooms.ts';
import type { RoomInput } from '../../../model/admin/rooms/keep-rooms.ts';
import { findRoom } from '../../../model/directory/look-up.ts';
import { defineCommand, valueFlag } from '../../command.ts';
import { currentDirectory, rehearse } from '../../host/perform.ts';
import { askFields } from '../../prompt/ask-fields.ts';
import { applyToRecord, cleared, clearFlag, isSilent } from '../form/record-form.ts';
import { chosenRoom, ROOM_FLAGS, ROOM_LABELS, ROOM_OPERAND } from '../form/room-form.ts';

const CLEARABLE = ['capacity', 'remarks', 'email'] as const;

export const command = defineCommand({
  description: 'For administrators. A new name or number follows through to the room’s bookings.',
  operands: [ROOM_OPERAND],
  flags: { name: valueFlag('TEXT', 'its new name'), ...ROOM_FLAGS, clear: clearFlag(CLEARABLE) },
  examples: ['caltool admin room change Atrium --capacity 12', 'caltool admin room change Atrium/101 --number 201'],
  async run(context, [given], { interactive, clear, ...flags }) {
    const name = await chosenRoom(context, given);
    const attempt = (fields: RoomInput) => rehearse(context, 'rooms/change', { name, fields });
    const typed: RoomInput = { ...flags, ...cleared(clear, CLEARABLE, flags) };
    const room = findRoom((await currentDirectory(context)).directory, name, () => null);
    const own = room ? { ...room, capacity: room.capacity?.toString() } : undefined;
    const everything = room !== null && (interactive || (context.interactive && isSilent(typed)));
    const input = await askFields(context, typed, { labels: ROOM_LABELS, required: [], everything, own, attempt });
    await applyToRecord(context, 'rooms/change', { name, fields: input }, 'Changed the room', formatRoom);
  },
});
