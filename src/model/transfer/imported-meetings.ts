import { isHeldIn, roomLabel } from '../directory/directory.ts';
import { entriesOf, type Item, leadEntry, roomsOf } from '../item/item.ts';
import { withRoomsAnswers } from '../meetings/organizers-version.ts';
import { organizingUser, spanWords } from '../meetings/people.ts';
import { firstClash } from '../meetings/room-bookings.ts';
import { comingOf } from '../meetings/versions.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/**
 * Books the rooms of the items of one import. The store does not know of those items yet, but they hold rooms too.
 * The function gives each item as it is stored. The user's own meeting holds the free rooms that it invites, unless they
 * had declined, and a room that is taken declines. Every clash gets a notice. What is over is left as it is, and nobody is told.
 */
export function roomBooker(workspace: Workspace, notices: Set<string>) {
  const { directory, user, now } = workspace;
  const holding = new Map<string, Item>();
  const replaced = new Set<string>();
  return async (given: Item, before: Item | null): Promise<Item> => {
    if (before) replaced.add(given.uid);
    holding.delete(given.uid);
    const mayHold = entriesOf(given).some(({ room, attendees }) => room !== null || attendees.length > 0);
    if (!mayHold || comingOf(given, now, 1).length === 0) return given;
    const bookings = { before, ignored: replaced, pending: [...holding.values()] };
    const title = quoted(leadEntry(given).title);
    let item = given;
    if (organizingUser(directory, given)?.id === user.id) {
      const answered = await withRoomsAnswers(workspace, given, bookings, { asksAgain: false });
      item = answered.item;
      for (const { room, when } of answered.refusals)
        notices.add(`${title} does not have the room ${quoted(room)}, which is not free on ${when}.`);
    }
    for (const room of directory.rooms.map(roomLabel)) {
      const clash =
        entriesOf(item).some((one) => isHeldIn(one, room)) && (await firstClash(workspace, item, room, bookings));
      if (clash)
        notices.add(`With ${title}, the room ${quoted(room)} is booked twice on ${spanWords(clash, workspace)}.`);
    }
    if (roomsOf(item).length > 0) holding.set(item.uid, item);
    return item;
  };
}
