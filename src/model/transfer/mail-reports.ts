import { type Answer, type Attendee, type Entry, entriesOf, type Item, leadEntry, type Person } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { answerable } from '../meetings/mail/mailing-list.ts';
import { attendeeAt } from '../meetings/mail/message.ts';
import { attendeeFor, isUser, organizerOf, personText, spanWords } from '../meetings/people.ts';
import { comingOf, counterpart, isOn, sameTimes } from '../meetings/versions.ts';
import type { Appearance } from '../recurrence/expand.ts';
import { instantFor } from '../time/moment.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { statedOrganizer } from './mail-authority.ts';

const DEEDS: Readonly<Record<Answer, string>> = {
  accepted: 'accepted',
  declined: 'declined',
  tentative: 'tentatively accepted',
  'needs-action': 'withdrew their answer to',
};
const NOUNS: Readonly<Record<string, string>> = { REPLY: 'answer to', CANCEL: 'cancellation of' };

const nameOf = (person: Person | null): string => (person ? personText(person) : 'The sender');

function whenOf({ zone }: Workspace, at: Appearance | null | undefined): string {
  if (!at?.start || !at.end) return '';
  return spanWords({ start: instantFor(at.start, zone), end: instantFor(at.end, zone) }, zone);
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
