import { type Entry, entriesOf, type Item, mapEntries } from '../../item/item.ts';
import type { Workspace } from '../../workspace.ts';
import { attendeeFor, isOutside, organizerOf } from '../people.ts';

type Member = Pick<Workspace, 'directory' | 'user'>;

/**
 * An invitation to a mailing list names the list, and none of its members. One who answers it adds themselves to their
 * own copy, with this mark, since the organiser's later versions may still not name them.
 */
const JOINED_MARK = 'joined';

export function hasJoined({ marks }: Entry): boolean {
  return JOINED_MARK in marks;
}

/** Whether someone outside organises the meeting, and it names none of the user's addresses. */
export function isInvitedUnnamed({ directory, user }: Member, item: Item): boolean {
  const organizer = organizerOf(item);
  if (!organizer || !isOutside(directory, organizer.email)) return false;
  return !entriesOf(item).some((entry) => attendeeFor(directory, entry, user));
}

/** The entry with the user among its attendees, not yet having answered. A user without an address cannot join. */
export function joined({ directory, user }: Member, entry: Entry): Entry {
  if (user.email === null) return entry;
  const own = { email: user.email, name: user.name, answer: 'needs-action' } as const;
  const attendees = attendeeFor(directory, entry, user) ? entry.attendees : [...entry.attendees, own];
  return { ...entry, attendees, marks: { ...entry.marks, [JOINED_MARK]: 'true' } };
}

/** The meeting as the user can answer it. */
export function answerable(member: Member, item: Item): Item {
  return isInvitedUnnamed(member, item) ? mapEntries(item, (entry) => joined(member, entry)) : item;
}
