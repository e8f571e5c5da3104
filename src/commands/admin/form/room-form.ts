import { listRooms } from '../../../model/admin/rooms/list-rooms.ts';
import { roomLabel } from '../../../model/directory/directory.ts';
import { type Operand, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';
import { INTERACTIVE_FLAG } from '../../prompt/interactive.ts';
import { chosenRecord } from './record-form.ts';

export const ROOM_OPERAND: Operand = { syntax: '[room]', help: 'the room, as NAME or NAME/NUMBER', complete: 'room' };

export const ROOM_FLAGS = {
  number: valueFlag('TEXT', 'its number, which tells apart rooms of one name'),
  capacity: valueFlag('N', 'how many people it holds'),
  remarks: valueFlag('TEXT', 'anything else: its equipment, the way there'),
  email: valueFlag('ADDRESS', 'an address by which other calendar programs can invite it'),
  ...INTERACTIVE_FLAG,
};

export const ROOM_LABELS = { name: 'Name', number: 'Number', capacity: 'Capacity', remarks: 'Remarks', email: 'Email' };

export function chosenRoom(context: Context, name: string | undefined): Promise<string> {
  return chosenRecord(context, name, 'Room', (workspace) =>
    listRooms(workspace).map((room) => ({ name: roomLabel(room), value: roomLabel(room) })),
  );
}
