import { isHeldIn, type Room, roomByEmail, roomLabel, sameName } from '../../directory/directory.ts';
import { type Entry, entriesOf, type Item, mapEntries, type Person } from '../../item/item.ts';
import type { Draft } from '../../storage/draft.ts';
import { quoted } from '../../wording.ts';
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

/**
 * The item with the answers of the rooms that it invites by address. A room accepts, and is booked, only if it is free
 * on every occurrence and no other room is booked. One that is no longer invited is let go.
 */
export async function withRoomsAnswers(
  workspace: Workspace,
  draft: Draft,
  item: Item,
  bookings: Bookings,
): Promise<Item> {
  const { before = null } = bookings;
  const isMeeting = organizerOf(item) !== null;
  let answered = item;
  for (const room of new Set([...roomsInvitedTo(workspace, before), ...roomsInvitedTo(workspace, item)])) {
    const label = roomLabel(room);
    const isRoom = ({ email }: Person): boolean => sameName(email, room.email ?? '');
    const invites = (entry: Entry | undefined): boolean => entry?.attendees.some(isRoom) ?? false;
    const released = (entry: Entry): Entry => (isHeldIn(entry, label) ? { ...entry, room: null } : entry);
    const declined = (entry: Entry): Entry => (invites(entry) ? answering(isRoom, 'declined')(released(entry)) : entry);
    const accepted = mapEntries(answered, (entry) => {
      if (!isMeeting || !invites(entry)) return invites(counterpart(before, entry)?.entry) ? released(entry) : entry;
      return released(entry).room === null ? answering(isRoom, 'accepted')({ ...entry, room: label }) : declined(entry);
    });
    const clash = await firstClash(workspace, accepted, label, bookings);
    if (clash)
      draft.notice(`The room ${quoted(label)} declines: it is not free on ${spanWords(clash, workspace.zone)}.`);
    answered = clash ? mapEntries(accepted, declined) : accepted;
  }
  return answered;
}
