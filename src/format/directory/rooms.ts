import type { BookedRooms } from '../../model/admin/rooms/list-rooms.ts';
import { type Room, roomLabel } from '../../model/directory/directory.ts';
import type { Look } from '../look.ts';
import { occurrenceLine } from '../occurrence/occurrence-line.ts';
import { fitted } from '../text/surface-lines.ts';
import { recordTable } from '../text/table.ts';
import { formatDateRange } from '../words/time-words.ts';
import { formatRecord } from './record.ts';

export function formatRoom(heading: string, room: Room, look: Look): string {
  const fields = { Capacity: room.capacity?.toString() ?? null, Email: room.email, Remarks: room.remarks };
  return formatRecord(heading, roomLabel(room), fields, look);
}

export function formatRooms(rooms: readonly Room[], look: Look): string {
  const rows = rooms.map(({ name, number, capacity, remarks }) => [
    name,
    number,
    capacity?.toString() ?? null,
    remarks,
  ]);
  return recordTable(['Room', 'Number', { title: 'Capacity', align: 'right' }, 'Remarks'], rows, look);
}

export function formatBookedRooms({ rooms, ...range }: BookedRooms, look: Look): string {
  const days = formatDateRange(range, look);
  const blocks = rooms.map((room) => {
    const lines = room.bookings.map((booking) => `    ${occurrenceLine({ ...booking, room: null }, look)}`);
    return [
      formatRoom('', room, look),
      look.paint.dim(`  ${lines.length > 0 ? 'Bookings' : 'No bookings'}, ${days}`),
      ...lines.map((line) => fitted(line, look)),
    ].join('\n');
  });
  return blocks.join('\n\n');
}
