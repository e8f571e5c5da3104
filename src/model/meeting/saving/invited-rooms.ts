import { isHeldIn, type Room, roomByEmail, roomLabel, sameName } from '../../directory/directory.ts';
import { type Attendee, type Entry, entriesOf, type Item, mapEntries, type Person } from '../../item/item.ts';
import { roomsIn, withRooms } from '../../item/rooms.ts';
import type { Workspace } from '../../workspace.ts';
import { answering } from '../answers.ts';
import { organizerOf } from '../people.ts';
import { type Bookings, firstClash } from '../room-bookings.ts';
import { spanWords } from '../span-words.ts';
import { counterpart } from '../versions.ts';

function roomsInvitedTo({ directory }: Workspace, item: Item | null | undefined): Room[] {
  const attendees = item ? entriesOf(item).flatMap((entry) => entry.attendees) : [];
  return attendees.flatMap(({ email }) => roomByEmail(directory, email) ?? []);
}

/** Where a command gives an entry another room, or none, that takes the place of all the rooms that were invited. */
export function withoutReplacedRooms({ directory }: Workspace, before: Item | null, item: Item): Item {
  return mapEntries(item, (entry) => {
    const was = counterpart(before, entry)?.entry;
    if (!was || was.room === entry.room) return entry;
    const placed = withRooms(entry, entry.room === null ? [] : [entry.room]);
    const isReplaced = ({ email }: Person): boolean => {
      const room = roomByEmail(directory, email);
      return room !== null && !isHeldIn(placed, roomLabel(room)) && was.attendees.some((one) => one.email === email);
    };
    return { ...placed, attendees: entry.attendees.filter((one) => !isReplaced(one)) };
  });
}

export interface RoomsAnswers {
  readonly item: Item;
  /** The rooms that decline, each with the first time at which it is taken, in words. */
  readonly refusals: readonly { readonly room: string; readonly when: string }[];
}

/**
 * The item with the answers of the rooms that it invites by address. A room accepts, and is booked, only if it is free
 * on every occurrence. One that is no longer invited is let go. Without `asksAgain`, one that has declined is not asked.
 */
export async function withRoomsAnswers(
  workspace: Workspace,
  item: Item,
  bookings: Bookings,
  { asksAgain = true } = {},
): Promise<RoomsAnswers> {
  const { before = null } = bookings;
  const isMeeting = organizerOf(item) !== null;
  const refusals = [];
  let answered = item;
  for (const room of new Set([...roomsInvitedTo(workspace, before), ...roomsInvitedTo(workspace, item)])) {
    const label = roomLabel(room);
    const isRoom = ({ email }: Person): boolean => sameName(email, room.email ?? '');
    const isAsked = (one: Attendee): boolean => isRoom(one) && (asksAgain || one.answer !== 'declined');
    const invites = (entry: Entry | undefined): boolean => entry?.attendees.some(isAsked) ?? false;
    const released = (entry: Entry): Entry =>
      isHeldIn(entry, label)
        ? withRooms(
            entry,
            roomsIn(entry).filter((other) => !sameName(other, label)),
          )
        : entry;
    const declined = (entry: Entry): Entry => (invites(entry) ? answering(isRoom, 'declined')(released(entry)) : entry);
    const accepted = mapEntries(answered, (entry) => {
      if (!isMeeting || !invites(entry)) return invites(counterpart(before, entry)?.entry) ? released(entry) : entry;
      return answering(
        isRoom,
        'accepted',
      )(isHeldIn(entry, label) ? entry : withRooms(entry, [...roomsIn(entry), label]));
    });
    const clash = entriesOf(accepted).some(invites) && (await firstClash(workspace, accepted, label, bookings));
    if (clash) refusals.push({ room: label, when: spanWords(clash, workspace.zone) });
    answered = clash ? mapEntries(accepted, declined) : accepted;
  }
  return { item: answered, refusals };
}
