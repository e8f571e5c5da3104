import { type Directory, roomByEmail, type User, userByEmail } from '../directory/directory.ts';
import { type Attendee, type Entry, entriesOf, type Item, mapEntries, type Person } from '../item/item.ts';
import { isoDate, WEEKDAY_NAMES, weekdayOf } from '../time/plain-date.ts';
import type { TimeSpan } from '../time/spans.ts';
import { clockWords, DAY, dateOf, timeOf } from '../time/wall-time.ts';
import { type Instant, wallTimeAt } from '../time/zone.ts';
import { listedFew } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

type People = Pick<Entry, 'organizer' | 'attendees'>;

export function isUser(directory: Directory, person: Person | null, user: User): boolean {
  return person !== null && userByEmail(directory, person.email)?.id === user.id;
}

export function attendeeFor(directory: Directory, { attendees }: People, user: User): Attendee | null {
  return attendees.find((attendee) => isUser(directory, attendee, user)) ?? null;
}

/** Who organises the item. Null for a task, and for whatever nobody is invited to. */
export function organizerOf(item: Item): Person | null {
  if (item.isTask) return null;
  return entriesOf(item).find(({ organizer, attendees }) => organizer && attendees.length > 0)?.organizer ?? null;
}

/** The item, without attendees if it is no meeting: those of an item that nobody organises are not invited. */
export function asScheduled(item: Item): Item {
  return organizerOf(item) ? item : mapEntries(item, (entry) => ({ ...entry, attendees: [] }));
}

/** Who organises the item, if that is a registered user. */
export function organizingUser(directory: Directory, item: Item): User | null {
  const organizer = organizerOf(item);
  return organizer && userByEmail(directory, organizer.email);
}

/** The registered users whom these entries invite, but for the organiser. */
export function invitedUsers(directory: Directory, entries: readonly People[]): User[] {
  const users = entries.flatMap(({ organizer, attendees }) =>
    attendees.flatMap(({ email }) => {
      const user = userByEmail(directory, email);
      return user && !isUser(directory, organizer, user) ? user : [];
    }),
  );
  return [...new Set(users)];
}

/** "Ann Lee <ann@example.org>". Always with the address, since a name is whatever a sender likes. */
export function personText({ name, email }: Person): string {
  return name && name !== email ? `${name} <${email}>` : email;
}

/** The addresses that the user invites by mail, if they organise the item. */
export function outsideGuests(directory: Directory, user: User, item: Item): string[] {
  if (!isUser(directory, organizerOf(item), user)) return [];
  const addresses = entriesOf(item).flatMap(({ attendees }) => attendees.map(({ email }) => email));
  return [...new Set(addresses)].filter((email) => isOutside(directory, email));
}

/** Whether the address is that of no registered user and no room. */
export function isOutside(directory: Directory, email: string): boolean {
  return !userByEmail(directory, email) && !roomByEmail(directory, email);
}

const MOST_NAMED = 8;

/** For a message: "Thu 2027-03-04, 09:30–10:15", or of whole days, the first. */
export function spanWords(
  { start, end }: TimeSpan,
  { zone, conventions }: Pick<Workspace, 'zone' | 'conventions'>,
): string {
  const date = dateOf(wallTimeAt(start, zone));
  const day = `${WEEKDAY_NAMES[weekdayOf(date)].slice(0, 3)} ${isoDate(date)}`;
  const clock = (at: Instant): string => clockWords(timeOf(wallTimeAt(at, zone)), conventions);
  const isWholeDays = [start, end].every((at) => wallTimeAt(at, zone) % DAY === 0);
  return isWholeDays ? day : `${day}, ${clock(start)}–${clock(end)}`;
}

/** "bob is busy", "bob and mei are busy"; of many, the first few. */
export function whoIs(names: readonly string[], state: string): string {
  return `${listedFew(names, MOST_NAMED)} ${names.length > 1 ? 'are' : 'is'} ${state}`;
}
