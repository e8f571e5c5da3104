import type { CalendarRef } from '../../calendar/calendar.ts';
import { type Directory, sameName } from '../../directory/directory.ts';
import { asScheduled, organizerOf } from '../../meeting/people.ts';
import type { Change, ChangeSet } from '../../storage/change-set.ts';
import { itemIn } from '../../storage/read-content.ts';
import { decodeRecord } from '../../storage/records.ts';
import type { Codec } from '../../storage/store.ts';
import type { Instant } from '../../time/zone.ts';
import { isMailNote } from '../owed.ts';
import { repliesFor } from './replies.ts';
import { requestsFor } from './requests.ts';
import { numbered, type Sent } from './sent.ts';
import type { Message, Versions } from './versions.ts';

/** What a change to a meeting, made by the user with this address, has to tell those outside. Not yet `numbered`. */
export function messagesFor(directory: Directory, address: string, versions: Versions, now: Instant): Message[] {
  const [organizer] = [versions.after, versions.before].flatMap((item) => (item && organizerOf(item)) ?? []);
  if (!organizer) return [];
  if (!sameName(organizer.email, address)) return repliesFor(address, organizer, versions, now);
  const { before, after } = versions;
  return requestsFor(
    directory,
    organizer,
    { before: before && asScheduled(before), after: after && asScheduled(after) },
    now,
  );
}

/** Likewise, but those who are `askedAgain` are told everything, as if they had never heard of the meeting. */
export function messagesWithRepeats(
  directory: Directory,
  { address, askedAgain = [] }: Pick<Sent, 'address' | 'askedAgain'>,
  versions: Versions,
  now: Instant,
): Message[] {
  const only = (isAsked: boolean, of: Versions): Message[] =>
    messagesFor(directory, address, of, now).flatMap((message) => {
      const to = message.to.filter(({ email }) => askedAgain.includes(email.toLowerCase()) === isAsked);
      return to.length > 0 ? { ...message, to } : [];
    });
  return [...only(false, versions), ...(askedAgain.length > 0 ? only(true, { ...versions, before: null }) : [])];
}

interface Noted {
  readonly sent: Sent;
  readonly calendar: CalendarRef;
  readonly versions: Versions;
}

/** For each note among `notes`, its user's own copy of the meeting as the change set found and left it. */
export function notedVersions(codec: Codec, notes: readonly Change[], { changes }: ChangeSet): Noted[] {
  // That is the acting user, or one whom they delete.
  const userOf = (key: string): string => key.split('/')[1] ?? '';
  const users = new Set(notes.filter(isMailNote).map(({ key }) => userOf(key)));
  const copies = new Map<string, Omit<Noted, 'sent'>>();
  for (const change of changes) {
    if (change.type !== 'item' || !users.has(change.calendar.owner)) continue;
    for (const side of ['before', 'after'] as const) {
      const item = itemIn(codec, change[side]);
      if (!item) continue;
      const key = `${change.calendar.owner}/${item.uid}`;
      const versions = { before: null, after: null, ...copies.get(key)?.versions, [side]: item };
      copies.set(key, { calendar: change.calendar, versions });
    }
  }
  return notes.filter(isMailNote).flatMap(({ key, after }) => {
    const sent = after && decodeRecord<Sent>(key, after);
    const copy = sent && copies.get(`${userOf(key)}/${sent.uid}`);
    return sent && copy ? [{ sent, ...copy }] : [];
  });
}

/** The messages that this change set owes to people outside, each with the change that it tells of. Effect: none. */
export function owedMessages(directory: Directory, codec: Codec, changeSet: ChangeSet): (Message & Versions)[] {
  return notedVersions(codec, changeSet.changes, changeSet).flatMap(({ sent, versions }) =>
    messagesWithRepeats(directory, sent, versions, changeSet.at).map((message) => ({
      ...numbered(message, sent, versions),
      ...versions,
    })),
  );
}
