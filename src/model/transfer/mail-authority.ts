import { sameName, userByEmail } from '../directory/directory.ts';
import { entriesOf, type Item, type Person } from '../item/item.ts';
import { hostOf } from '../meetings/mail/note-mail.ts';
import type { Received } from '../meetings/mail/received.ts';
import { isUser, organizingUser } from '../meetings/people.ts';
import { isOn } from '../meetings/versions.ts';
import type { Workspace } from '../workspace.ts';
import type { FoundItem } from './reading.ts';

/** Also of an item that lists no attendees, such as a booking. */
export function statedOrganizer(item: Item): Person | null {
  return entriesOf(item).find(({ organizer }) => organizer)?.organizer ?? null;
}

/** Why a mail from this sender does not speak for that person, as a clause. A bare file has no sender to go by. */
export function senderFault(
  { directory }: Workspace,
  sender: string | undefined,
  person: Person,
  role: string,
): string | null {
  if (sender === undefined || sameName(sender, person.email)) return null;
  const known = userByEmail(directory, sender);
  if (known && isUser(directory, person, known)) return null;
  const source = sender === '' ? 'names no sender' : `is from ${sender}`;
  return `the mail ${source}, but ${role} is ${person.email}. If you trust it, save its attachment and import that`;
}

/** Why nothing imported may change this meeting: it is kept here, by its organiser. A clause. */
export async function hostFault(workspace: Workspace, meeting: Item): Promise<string | null> {
  const { directory, user } = workspace;
  const isCalledOff = !entriesOf(meeting).some(isOn);
  // One who deletes their meeting keeps no copy of it, and it stays cancelled for the others.
  const host = (await hostOf(workspace, meeting)) ?? (isCalledOff ? organizingUser(directory, meeting) : null);
  if (!host) return null;
  return host.id === user.id
    ? 'you organise it, so no message changes it: "caltool edit change" does'
    : `it is organised by ${host.id}, who alone may change it, and whose changes reach you without mail`;
}

/**
 * Why this is not from the stored meeting's own organiser, nor from whoever sent the invitation or is named in the
 * stored meeting as acting for them. A clause. What the message itself says of its sender counts for nothing.
 */
export function organizerFault(
  workspace: Workspace,
  stored: Item,
  found: FoundItem,
  { inviter }: Received,
): string | null {
  const { item, sender, senderActsFor } = found;
  const own = statedOrganizer(stored);
  const [other] = entriesOf(item).flatMap(({ organizer }) =>
    organizer && !(own && sameName(own.email, organizer.email)) ? organizer : [],
  );
  if (!own) return other ? `it names ${other.email} as organiser, but your item with this UID has none` : null;
  if (other || !statedOrganizer(item))
    return `it names ${other?.email ?? 'nobody'} as organiser, but the stored meeting's is ${own.email}`;
  if (senderActsFor?.(stored) || (sender && inviter && sameName(sender, inviter))) return null;
  return senderFault(workspace, sender, own, 'the organiser');
}
