import { currentDirectory } from '../../app/hosts/at-once.ts';
import { formatBookedRooms, formatRoom, formatRooms } from '../../format/directory.ts';
import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import type { RoomInput } from '../../model/admin/rooms.ts';
import { findRoom } from '../../model/directory/look-up.ts';
import { defineCommand, type Operand, valueFlag } from '../command.ts';
import { INTERACTIVE_FLAG, isSilent } from '../prompt/ask.ts';
import { askFields } from '../prompt/forms.ts';
import { RANGE_FLAGS } from '../view/show.ts';
import { applyToRecord, chosenRecord, cleared, clearFlag, listOr, soughtText } from './record-form.ts';

const ROOM_OPERAND: Operand = { syntax: '[room]', help: 'the room, as NAME or NAME/NUMBER', complete: 'room' };

const ROOM_FLAGS = {
  number: valueFlag('TEXT', 'its number, which tells apart rooms of one name'),
  capacity: valueFlag('N', 'how many people it holds'),
  remarks: valueFlag('TEXT', 'anything else: its equipment, the way there'),
  email: valueFlag('ADDRESS', 'an address by which other calendar programs can invite it'),
  ...INTERACTIVE_FLAG,
};

const ROOM_LABELS = { name: 'Name', number: 'Number', capacity: 'Capacity', remarks: 'Remarks', email: 'Email' };

export const addCommand = defineCommand({
  description: 'For administrators. A room needs a name and a number. --room books it, and it is never booked twice.',
  operands: [{ syntax: '[name]', help: 'what it is called' }],
  flags: ROOM_FLAGS,
  examples: ['caltool admin room add Atrium --number 101 --capacity 8 --remarks "Has a projector"'],
  async run(context, [name], { interactive, ...flags }) {
    const attempt = (input: RoomInput) => context.app.call('rooms/add', input, { rehearsal: true });
    const form = { labels: ROOM_LABELS, required: ['name', 'number'] as const, everything: interactive, attempt };
    const input = await askFields(context, { ...flags, name }, form);
    await applyToRecord(context, 'rooms/add', input, 'Added the room', formatRoom);
  },
});

const CLEARABLE = ['capacity', 'remarks', 'email'] as const;

export const changeCommand = defineCommand({
  description: 'For administrators. A new name or number follows through to the room’s bookings.',
  operands: [ROOM_OPERAND],
  flags: { name: valueFlag('TEXT', 'its new name'), ...ROOM_FLAGS, clear: clearFlag(CLEARABLE) },
  examples: ['caltool admin room change Atrium --capacity 12', 'caltool admin room change Atrium/101 --number 201'],
  async run(context, [given], { interactive, clear, ...flags }) {
    const name = await chosenRecord(context, 'Room', given);
    const attempt = (fields: RoomInput) => context.app.call('rooms/change', { name, fields }, { rehearsal: true });
    const typed: RoomInput = { ...flags, ...cleared(clear, CLEARABLE, flags) };
    const room = findRoom((await currentDirectory(context.app)).directory, name, () => null);
    const own = room ? { ...room, capacity: room.capacity?.toString() } : undefined;
    const everything = room !== null && (interactive || (context.interactive && isSilent(typed)));
    const input = await askFields(context, typed, { labels: ROOM_LABELS, required: [], everything, own, attempt });
    await applyToRecord(context, 'rooms/change', { name, fields: input }, 'Changed the room', formatRoom);
  },
});

export const deleteCommand = defineCommand({
  description: 'For administrators. What was held there stays, with the room’s name as its location if it had none.',
  operands: [ROOM_OPERAND],
  flags: {},
  examples: ['caltool admin room delete Atrium/101'],
  async run(context, [given]) {
    const name = await chosenRecord(context, 'Room', given);
    await applyToRecord(context, 'rooms/delete', { name }, 'Deleted the room', formatRoom);
  },
});

export const findCommand = defineCommand({
  description: 'Each room comes with its bookings, by default for six weeks. "view week --of ROOM" draws them.',
  operands: [{ syntax: '[text...]', help: 'a part of its name or number', complete: 'room' }],
  flags: RANGE_FLAGS,
  examples: ['caltool admin room find atrium', 'caltool admin room find 101 --from mon --to fri'],
  async run(context, words, { from, to }) {
    const workspace = await context.workspace();
    const found = await context.app.call('rooms/find', { text: await soughtText(context, words), from, to });
    await context.print(
      () =>
        found.rooms.map((room) => ({
          ...room,
          bookings: room.bookings.map((booking) => occurrenceJson(booking, workspace.zone)),
        })),
      (display) => formatBookedRooms(found, display) || (display.isTerminal ? 'No room matches.' : ''),
    );
  },
});

const NONE = 'No rooms yet. "caltool admin room add" adds one.';

export const listCommand = defineCommand({
  flags: {},
  examples: ['caltool admin room list'],
  run: async (context) => context.printResult(await context.app.call('rooms/list', {}), listOr(NONE, formatRooms)),
});
