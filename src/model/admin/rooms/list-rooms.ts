import { partySource } from '../../agenda/party-source.ts';
import { type RangeInput, readRange } from '../../agenda/range-input.ts';
import { type Room, roomLabel } from '../../directory/directory.ts';
import { holdsWords, sortedBy } from '../../directory/look-up.ts';
import type { Occurrence } from '../../occurrence/occurrence.ts';
import type { DateRange } from '../../time/plain-date.ts';
import { Violations } from '../../violation.ts';
import type { Workspace } from '../../workspace.ts';

export interface BookedRoom extends Room {
  /** As the viewer may see them. */
  readonly bookings: readonly Occurrence[];
}

export interface BookedRooms extends DateRange {
  readonly rooms: readonly BookedRoom[];
}

const USUAL_DAYS = 42;

/** The rooms by name and number: all, or those in which these words are. Effect: none. */
export function listRooms({ directory }: Workspace, text = ''): Room[] {
  return sortedBy(
    directory.rooms.filter((room) => holdsWords([roomLabel(room)], text)),
    roomLabel,
  );
}

/** Likewise, with their bookings: by default for six weeks. Precondition: the range is valid. Effect: none. */
export async function findRooms(workspace: Workspace, text: string, input: RangeInput): Promise<BookedRooms> {
  const violations = new Violations();
  const range = violations.require(await readRange(workspace, input, USUAL_DAYS, violations), 'find the rooms');
  const rooms: BookedRoom[] = [];
  for (const room of listRooms(workspace, text)) {
    const held = await (await partySource(workspace, [{ type: 'room', room }])).occurrences(range);
    rooms.push({ ...room, bookings: held.filter(({ status }) => status !== 'cancelled') });
  }
  return { ...range, rooms };
}
