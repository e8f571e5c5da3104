import { sameName } from '../../directory/directory.ts';
import {
  type Attendee,
  EMPTY_ENTRY,
  type Entry,
  entriesOf,
  type Item,
  mapEntries,
  type Person,
} from '../../item/item.ts';
import { itemId } from '../../item/item-id.ts';
import { sameValue } from '../../item/same-value.ts';
import type { Appearance } from '../../recurrence/expand.ts';
import { entryKey } from '../../recurrence/item-versions.ts';
import { singleOut } from '../../recurrence/overrides.ts';
import { defineRecord, isObject, userRecord } from '../../storage/records.ts';
import type { Instant } from '../../time/zone.ts';
import { entryNaming, ORGANIZERS_FIELDS, occurrenceNamed, sameTimes } from '../versions.ts';
import { SENT_FOLDER } from './owed.ts';

/** A meeting before and after a change; null where it is absent. */
export interface Versions {
  readonly before: Item | null;
  readonly after: Item | null;
}

/** One iTIP message (RFC 5546). */
export interface Message {
  readonly method: 'REQUEST' | 'REPLY' | 'CANCEL';
  /** What it means to those who get it. */
  readonly about: 'invitation' | 'update' | 'cancellation' | 'removal' | 'answer';
  readonly from: Person;
  readonly to: readonly Person[];
  readonly item: Item;
}

export function attendeeAt({ attendees }: Entry, address: string): Attendee | null {
  return attendees.find(({ email }) => sameName(email, address)) ?? null;
}

/** Whether attendees would see no difference. Answers are none: they are not worth a mail. */
export function saysTheSame(a: Appearance, b: Appearance): boolean {
  const told = ({ entry }: Appearance): unknown[] => [
    ORGANIZERS_FIELDS.map((field) => entry[field]),
    entry.attendees.map(({ email }) => email.toLowerCase()).sort(),
  ];
  return sameTimes(a, b) && sameValue(told(a), told(b));
}

/** Whether an override says only what its series says, but for answers, categories and reminders. */
export function isPlain(item: Item, override: Entry): boolean {
  const [own, usual] = [item, { ...item, overrides: [] }].map((one) => occurrenceNamed(one, override));
  return Boolean(item.main && own && usual && saysTheSame(own, usual));
}

/** An entry for each occurrence that either version overrides or leaves out, to name it by. */
export function exceptionsOf(before: Item, after: Item): Entry[] {
  const named = [before, after].flatMap(({ main, overrides }) => [
    ...overrides,
    ...(main?.exceptDates ?? []).map(entryNaming),
  ]);
  return [...new Map(named.map((entry) => [entryKey(entry, after.main ?? before.main), entry])).values()];
}

/** An override that stands for just this occurrence. */
export function entryFor(item: Item, { original, ...occurrence }: Appearance): Entry {
  return original ? singleOut(item, { ...occurrence, original }).own : occurrence.entry;
}

/** No more of an entry than tells which one is meant. */
export function mention(entry: Entry): Entry {
  const { recurrenceId, thisAndFuture, title, start, end, duration, organizer, sequence } = entry;
  return { ...EMPTY_ENTRY, recurrenceId, thisAndFuture, title, start, end, duration, organizer, sequence };
}

/**
 * What a user has mailed about one meeting. An undo brings back an older SEQUENCE and DTSTAMP, which other programs
 * would ignore, so messages are numbered from this record, which no undo touches.
 */
export interface Sent {
  readonly uid: string;
  /** The user's address in the meeting. */
  readonly address: string;
  /** Those of the latest messages. */
  readonly sequence: number;
  readonly stamp: Instant;
  /** The addresses, in lower case, to which the latest change sends a whole message whatever has changed. */
  readonly askedAgain?: readonly string[];
  /** By `entryKey`: the entry whose SEQUENCE is `stored` here is known outside as `told`. */
  readonly requests: Readonly<Record<string, { readonly stored: number; readonly told: number }>>;
}

export const sentRecord = defineRecord({
  key: (user: string, uid: string) => userRecord(user, `${SENT_FOLDER}/${itemId(uid)}`),
  version: 1,
  check: isObject<Sent>,
});

const highestIn = (item: Item | null): number =>
  (item ? entriesOf(item) : []).reduce((most, { sequence }) => Math.max(most, sequence), -1);

/** The record once these messages are out. */
export function nextSent(
  old: Sent | null,
  { uid, address }: Pick<Sent, 'uid' | 'address'>,
  { before, after }: Versions,
  messages: readonly Message[],
  now: Instant,
): Sent {
  const known = Math.max(old?.sequence ?? -1, highestIn(before));
  const least = highestIn(after) > known ? 0 : known + 1;
  const requests = { ...old?.requests };
  // Cancelling an occurrence raises the SEQUENCE of a series that is not sent again.
  if (before?.main && after?.main)
    requests.main = { stored: after.main.sequence, told: askedAt(old, before, before.main) };
  for (const entry of messages.flatMap(({ method, item }) => (method === 'REQUEST' ? entriesOf(item) : []))) {
    const key = entryKey(entry, after?.main ?? null);
    requests[key] = { stored: entry.sequence, told: Math.max(entry.sequence, least, requests[key]?.told ?? 0) };
  }
  const stamp = Math.max(now, (old?.stamp ?? 0) + 1) as Instant;
  return { uid, address, sequence: Math.max(least, highestIn(after)), stamp, requests };
}

/** The SEQUENCE under which attendees last heard of this entry. An answer to a lower one is out of date. */
export function askedAt(sent: Sent | null, item: Item, entry: Entry): number {
  const request = sent?.requests[entryKey(entry, item.main)];
  if (request?.stored === entry.sequence) return request.told;
  return item.main && entry !== item.main && isPlain(item, entry) ? askedAt(sent, item, item.main) : entry.sequence;
}

/** The message with the SEQUENCE and DTSTAMP that it goes out under. A REPLY repeats the SEQUENCE that it answers. */
export function numbered(message: Message, sent: Sent, { after }: Versions): Message {
  const sequenceOf = (entry: Entry): number => {
    if (message.method === 'CANCEL') return sent.sequence;
    const request = message.method === 'REQUEST' ? sent.requests[entryKey(entry, after?.main ?? null)] : undefined;
    return request?.told ?? entry.sequence;
  };
  const item = mapEntries(message.item, (entry) => ({ ...entry, sequence: sequenceOf(entry), stamp: sent.stamp }));
  return { ...message, item };
}
