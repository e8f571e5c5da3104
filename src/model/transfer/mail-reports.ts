import { sameName, userByEmail } from '../directory/directory.ts';
import { type Answer, type Attendee, type Entry, entriesOf, type Item, leadEntry, type Person } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { attendeeAt } from '../meetings/mail/message.ts';
import { hostOf } from '../meetings/mail/note-mail.ts';
import { answerable, type Received } from '../meetings/mail/received.ts';
import { attendeeFor, isUser, organizerOf, organizingUser, personText, spanWords } from '../meetings/people.ts';
import { comingOf, counterpart, isOn, sameTimes } from '../meetings/versions.ts';
import type { Appearance } from '../recurrence/expand.ts';
import { instantFor } from '../time/moment.ts';
import { quoted } from '../wording.ts';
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

const DEEDS: Readonly<Record<Answer, string>> = {
  accepted: 'accepted',
  declined: 'declined',
  tentative: 'tentatively accepted',
  'needs-action': 'withdrew their answer to',
};
const NOUNS: Readonly<Record<string, string>> = { REPLY: 'answer to', CANCEL: 'cancellation of' };

const nameOf = (person: Person | null): string => (person ? personText(person) : 'The sender');

function whenOf({ zone, conventions }: Workspace, at: Appearance | null | undefined): string {
  if (!at?.start || !at.end) return '';
  return spanWords({ start: instantFor(at.start, zone), end: instantFor(at.end, zone) }, { zone, conventions });
}

/** `"Budget"`, or `"Budget" on Thu 2027-03-04, 09:30–10:15` if the entry is about less than the whole. */
function subjectOf(workspace: Workspace, stored: Item, entry: Entry): string {
  const title = quoted(leadEntry(stored).title);
  const when = entry.recurrenceId ? whenOf(workspace, counterpart(stored, entry)) : '';
  return when === '' ? title : entry.thisAndFuture ? `${title} from ${when} on` : `${title} on ${when}`;
}

function howToAnswer({ directory, user, now }: Workspace, item: Item): string {
  const coming = comingOf(answerable({ directory, user }, item), now);
  const waits = coming.some(({ entry }) => attendeeFor(directory, entry, user)?.answer === 'needs-action');
  return waits ? ` To answer: caltool edit accept|decline|tentative ${itemId(item.uid)}` : '';
}

/** Null unless someone else invites to something that is still to come. */
export function invitationReport(workspace: Workspace, item: Item): string | null {
  const { directory, user, now } = workspace;
  const [organizer, [next]] = [organizerOf(item), comingOf(item, now, 1)];
  if (!organizer || !next || isUser(directory, organizer, user)) return null;
  const isSeries = (item.main?.rules.length ?? 0) > 0;
  const what = `${quoted(next.entry.title)}${isSeries ? ', a series from' : ' on'} ${whenOf(workspace, next)}`;
  const isListed = entriesOf(item).some((entry) => attendeeFor(directory, entry, user));
  const unlisted = isListed ? '' : ' None of your addresses is among its attendees.';
  return `${nameOf(organizer)} invites you to ${what}.${unlisted}${howToAnswer(workspace, item)}`;
}

export function requestReport(workspace: Workspace, stored: Item, item: Item, message: Item): string {
  const entry = leadEntry(message);
  const [was, now] = [counterpart(stored, entry), counterpart(item, entry)];
  const isMoved = was && now && !sameTimes(was, now);
  const deed = !isOn(entry) ? 'cancelled' : isMoved ? 'moved' : 'updated';
  const where = deed === 'moved' ? ` to ${whenOf(workspace, now)}` : '';
  return `${nameOf(statedOrganizer(stored))} ${deed} ${subjectOf(workspace, stored, entry)}${where}.${howToAnswer(workspace, item)}`;
}

export function cancelReports(workspace: Workspace, stored: Item, message: Item): string[] {
  const who = nameOf(statedOrganizer(stored));
  return (message.main ? [message.main] : message.overrides).map(
    (entry) => `${who} cancelled ${subjectOf(workspace, stored, entry)}.`,
  );
}

/** Of the answers in the message, those that the meeting now has. */
export function replyReports(workspace: Workspace, item: Item, message: Item, { email }: Attendee): string[] {
  return entriesOf(message).flatMap((entry) => {
    const now = counterpart(item, entry);
    const attendee = now && attendeeAt(now.entry, email);
    if (!attendee || attendee.answer !== attendeeAt(entry, email)?.answer) return [];
    return `${nameOf(attendee)} ${DEEDS[attendee.answer]} ${subjectOf(workspace, item, entry)}.`;
  });
}

export function staleReport(stored: Item, method: string): string {
  const what = `${NOUNS[method] ?? 'invitation to'} ${quoted(leadEntry(stored).title)}`;
  return `The ${what} is out of date, and changed nothing: your calendar has a later version.`;
}
