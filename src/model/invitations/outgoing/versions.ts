import { sameName } from '../../directory/directory.ts';
import { type Attendee, EMPTY_ENTRY, type Entry, type Item, type Person } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { ORGANIZERS_FIELDS } from '../../meeting/saving/own-fields.ts';
import { entryNaming, occurrenceNamed, sameTimes } from '../../meeting/versions.ts';
import { entryKey } from '../../merge/item-versions.ts';
import type { Appearance } from '../../recurrence/expand.ts';
import { singleOut } from '../../recurrence/overrides.ts';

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
    Object.keys(ORGANIZERS_FIELDS).map((field) => entry[field as keyof Entry]),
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
