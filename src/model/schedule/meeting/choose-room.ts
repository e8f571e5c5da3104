import { roomLabel } from '../../directory/directory.ts';
import { findRoom } from '../../directory/look-up.ts';
import { type Item, leadEntry, mapEntries } from '../../item/item.ts';
import { headcount } from '../../meeting/invitees.ts';
import { firstClash } from '../../meeting/room-bookings.ts';
import { roomsFor } from '../../meeting/rooms-by-size.ts';
import { Violations } from '../../violation.ts';
import { counted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import type { ItemInput } from '../item-input.ts';
import { readAttendees } from './read-attendees.ts';

/**
 * The room that `--room` names, or for `--any-room` the smallest that is free and holds everyone, as NAME/NUMBER.
 * `item` has the occurrences that need it, and is null if their times could not be read.
 * Precondition: there is such a room (`room-unknown`, `room-busy`). Whether a named one is free is for `saveItem`.
 */
export async function chooseRoom(
  workspace: Workspace,
  { room: name, attendees: text }: Pick<ItemInput, 'room' | 'anyRoom' | 'attendees'>,
  item: Item | null,
  violations: Violations,
): Promise<string | null> {
  const report = violations.at('room');
  if (name) {
    const room = findRoom(workspace.directory, name, report);
    return room && roomLabel(room);
  }
  if (!item) return null;
  const entry = leadEntry(item);
  const { attendees = [] } = text === undefined ? entry : readAttendees(workspace, text, entry, new Violations());
  const people = headcount(workspace, [workspace.user.email ?? '', ...attendees.map(({ email }) => email)]);
  const rooms = roomsFor(workspace.directory, people, report).map(roomLabel);
  for (const room of rooms) {
    const there = mapEntries(item, (one) => ({ ...one, room }));
    if (!(await firstClash(workspace, there, room))) return room;
  }
  const size = people > 1 ? ` for ${counted(people, 'person', 'people')}` : '';
  return rooms.length === 0 ? null : report('room-busy', `No room${size} is free then. Choose another time.`);
}
