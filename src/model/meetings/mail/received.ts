import { compareVersions, type Entry, entriesOf, type Item, mapEntries } from '../../item/item.ts';
import { itemId } from '../../item/item-id.ts';
import { entryKey } from '../../recurrence/item-versions.ts';
import { defineRecord, isObject, userRecord } from '../../storage/records.ts';
import type { Workspace } from '../../workspace.ts';
import { attendeeFor, isOutside, organizerOf } from '../people.ts';

export type Version = Pick<Entry, 'sequence' | 'stamp'>;

/**
 * What messages have said about one of a user's meetings. The stored DTSTAMP cannot order them, since it moves with
 * each answer and each reminder that is set.
 */
export interface Received {
  /** The latest that was taken: by `entryKey` from the organiser, and by address and `entryKey` from an attendee. */
  readonly versions: Readonly<Record<string, Version>>;
  /** The organiser's own EXDATEs, by `entryKey`. Any other is an occurrence that the user deleted. */
  readonly excepted?: readonly (number | 'main')[];
  /** The address that the invitation was mailed from, if that is not the organiser's. */
  readonly inviter?: string;
}

export const NOTHING_RECEIVED: Received = { versions: {} };

export const receivedRecord = defineRecord({
  key: (user: string, uid: string) => userRecord(user, `mail-received/${itemId(uid)}`),
  version: 1,
  check: isObject<Received>,
});

/** What a message makes of a stored meeting: a new version, nothing, or a refusal with its reason as a clause. */
export type Verdict =
  | { readonly item: Item; readonly received: Received }
  | { readonly stale: 'known' | 'older' }
  | { readonly refusal: string };

export function withVersion(received: Received, key: string | number, { sequence, stamp }: Version): Received {
  return { ...received, versions: { ...received.versions, [key]: { sequence, stamp } } };
}

/** The version that the organiser last gave a stored entry, as far as is known. A sync may have brought a later one. */
function knownVersion(received: Received, item: Item, entry: Entry): Version {
  const noted = received.versions[entryKey(entry, item.main)];
  return noted && noted.sequence >= entry.sequence ? noted : entry;
}

/** How an entry from the organiser ranks against what is known in its place. Positive if it is newer. */
export function rankOf(received: Received, stored: Item, entry: Entry): number {
  const { main, overrides } = stored;
  const series = main && knownVersion(received, stored, main);
  if (!entry.recurrenceId) return series ? compareVersions(entry, series) : 1;
  if (series && main.status === 'cancelled' && compareVersions(entry, series) <= 0) return -1;
  const key = entryKey(entry, main);
  const noted = received.versions[key];
  const rival = overrides.find((other) => entryKey(other, main) === key);
  // Without a note, the override may be only the user's own answer, and its DTSTAMP theirs.
  if (rival && (noted || !series || rival.sequence > series.sequence))
    return compareVersions(entry, knownVersion(received, stored, rival));
  if (noted) return compareVersions(entry, noted);
  return series && entry.sequence < series.sequence ? -1 : 1;
}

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
