import { type Directory, sameName } from '../../directory/directory.ts';
import { type Answer, type Entry, entriesOf, type Item, type Person } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { type Appearance, nextAppearance, ownAppearance } from '../../recurrence/expand.ts';
import { withEntries } from '../../recurrence/item-versions.ts';
import type { CalendarRef } from '../../storage/calendar.ts';
import type { Change, ChangeSet } from '../../storage/change-set.ts';
import { decodeRecord } from '../../storage/records.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { type Codec, itemIn } from '../../storage/store.ts';
import type { Instant } from '../../time/zone.ts';
import { invitedPart } from '../copies.ts';
import { asScheduled, isOutside, organizerOf } from '../people.ts';
import { comingOf, isOn, lackedBy, occurrenceNamed, RULE_FIELDS } from '../versions.ts';
import {
  attendeeAt,
  entryFor,
  exceptionsOf,
  isPlain,
  type Message,
  mention,
  numbered,
  type Sent,
  saysTheSame,
  sentRecord,
  type Versions,
} from './message.ts';
import { isMailNote } from './owed.ts';

type Answered = readonly [Entry, Answer | undefined];

/** The first of the occurrences that the longer version has beyond the end of the shorter, as a range. */
function beyondEnd(longer: Item, shorter: Item, now: Instant): Entry[] {
  if (sameValue(longer.main?.rules, shorter.main?.rules)) return [];
  const [first] = lackedBy(shorter, comingOf(longer, now));
  if (!first?.start || nextAppearance(shorter, { from: first.start.seconds, to: ALL_TIME.to })) return [];
  return [{ ...entryFor(longer, first), thisAndFuture: true }];
}

/** The entries whose answer has changed. Deleting what is still to come declines it. */
function changedAnswers(address: string, { before, after }: Versions, now: Instant): Answered[] {
  const answerIn = (entry: Entry | null | undefined): Answer | undefined =>
    entry ? (attendeeAt(entry, address)?.answer ?? 'needs-action') : undefined;
  const stated = (entry: Entry): Answered => [entry, answerIn(entry)];
  const declined = (entry: Entry): Answered[] => (answerIn(entry) === 'declined' ? [] : [[entry, 'declined']]);
  if (!before) return (after ? entriesOf(after) : []).map(stated).filter(([, answer]) => answer !== 'needs-action');
  if (!after) return comingOf(before, now, 1).length > 0 ? entriesOf(before).flatMap(declined) : [];

  const answers = after.main && answerIn(before.main) !== answerIn(after.main) ? [stated(after.main)] : [];
  // In a copy that its owner has moved, the occurrences are no longer those that the organiser knows.
  if (!sameValue(before.main?.start, after.main?.start)) return answers;
  const [cut, restored] = [beyondEnd(before, after, now), beyondEnd(after, before, now)];
  answers.push(...cut.flatMap(declined), ...restored.map(stated));
  for (const named of exceptionsOf(before, after)) {
    const [old, present] = [occurrenceNamed(before, named), occurrenceNamed(after, named)];
    if (present && answerIn(old?.entry) !== answerIn(present.entry)) {
      const thisAndFuture =
        named.thisAndFuture && (present.entry.thisAndFuture || !after.overrides.includes(present.entry));
      answers.push(stated({ ...entryFor(after, present), thisAndFuture }));
    } else if (old && !present && (old.end?.seconds ?? now) >= now) answers.push(...declined(entryFor(before, old)));
  }
  return answers;
}

/** What an attendee's change tells the organiser: their own answers, and nobody else's. */
function repliesFor(address: string, organizer: Person, versions: Versions, now: Instant): Message[] {
  // Undoing the first answer to a mailing list's invitation takes the user off the meeting, and withdraws that answer.
  const [formerly] = (versions.before ? entriesOf(versions.before) : []).flatMap(
    (one) => attendeeAt(one, address) ?? [],
  );
  const entries = changedAnswers(address, versions, now).flatMap(([entry, answer]): Entry[] => {
    const own = attendeeAt(entry, address) ?? (answer === 'needs-action' ? formerly : null);
    return own && answer && isOn(entry) ? [{ ...mention(entry), organizer, attendees: [{ ...own, answer }] }] : [];
  });
  const [meeting, from] = [versions.after ?? versions.before, entries[0]?.attendees[0]];
  if (!meeting || !from) return [];
  return [{ method: 'REPLY', about: 'answer', from, to: [organizer], item: withEntries(meeting, entries) }];
}

type Content = Pick<Message, 'method' | 'about' | 'item'>;

const entriesIn = ({ before, after }: Versions): Entry[] =>
  [after, before].flatMap((item) => (item ? entriesOf(item) : []));

/** The outside attendees, grouped by the entries that invite them: each group gets the same mail. */
function audiences(directory: Directory, organizer: Person, versions: Versions): Person[][] {
  const entries = entriesIn(versions);
  const people = new Map<string, { person: Person; invitedBy: number[] }>();
  for (const [index, { attendees }] of entries.entries()) {
    for (const { email, name } of attendees) {
      if (sameName(email, organizer.email) || !isOutside(directory, email)) continue;
      const known = people.get(email.toLowerCase()) ?? { person: { email, name }, invitedBy: [] };
      known.invitedBy.push(index);
      people.set(email.toLowerCase(), known);
    }
  }
  const groups = new Map<string, Person[]>();
  for (const { person, invitedBy } of people.values()) {
    groups.set(invitedBy.join(), [...(groups.get(invitedBy.join()) ?? []), person]);
  }
  return [...groups.values()];
}

/** What this person is invited to, if any of it is on. Few programs take a range, so one that says nothing goes. */
function partFor({ email }: Person, item: Item | null): Item | null {
  const overrides = item?.overrides.filter((entry) => !entry.thisAndFuture || !isPlain(item, entry)) ?? [];
  const part = item && invitedPart({ ...item, overrides }, (entry) => attendeeAt(entry, email) !== null);
  return part && entriesOf(part).some(isOn) ? part : null;
}

/** Whether they differ in no more than single occurrences. */
function isSameSeries(was: Item, now: Item): boolean {
  const [a, b] = [was, now].map((item) =>
    entriesOf(item).filter((entry) => entry === item.main || entry.thisAndFuture),
  );
  const isSame = (old: Entry, index: number): boolean => {
    const entry = b?.[index];
    return (
      entry !== undefined &&
      saysTheSame(ownAppearance(was, old), ownAppearance(now, entry)) &&
      [...RULE_FIELDS, 'start' as const].every((field) => sameValue(old[field], entry[field]))
    );
  };
  return a?.length === b?.length && (a ?? []).every(isSame);
}

/** Those who are only taken off something that still takes place are named alone, and with no STATUS (3.2.5). */
function cancelling(was: Item, entries: readonly Entry[], to: readonly Person[], goesOn: boolean): Content {
  const cancelled = entries.map((entry): Entry => {
    const attendees = goesOn ? to.flatMap(({ email }) => attendeeAt(entry, email) ?? []) : entry.attendees;
    return { ...mention(entry), attendees, status: goesOn ? 'confirmed' : 'cancelled' };
  });
  return { method: 'CANCEL', about: goesOn ? 'removal' : 'cancellation', item: withEntries(was, cancelled) };
}

function contentsFor(to: readonly Person[], { before: was, after: now }: Versions, whole: Item | null): Content[] {
  if (!was) return now ? [{ method: 'REQUEST', about: 'invitation', item: now }] : [];
  if (!now) {
    const goesOn =
      whole !== null && (was.main ? entriesOf(whole).some(isOn) : standing(whole, was.overrides[0]) !== null);
    return [cancelling(was, was.main ? [was.main] : was.overrides, to, goesOn)];
  }
  const update = (item: Item): Content => ({ method: 'REQUEST', about: 'update', item });
  // Someone who is left with single occurrences of a series would otherwise keep the rest.
  if (was.main && !now.main) return [cancelling(was, [was.main], to, true), update(now)];
  if (!isSameSeries(was, now)) return [update(now)];

  const contents: Content[] = [];
  for (const named of exceptionsOf(was, now)) {
    const [old, present] = [standing(was, named), standing(now, named)];
    // An EXDATE is lifted only by the series that has it.
    if (present && !old && now.main) return [update(now)];
    if (old && !present) contents.push(cancelling(was, [entryFor(was, old)], to, standing(whole, named) !== null));
    else if (present && !(old && saysTheSame(old, present)))
      contents.push(update(withEntries(now, [entryFor(now, present)])));
  }
  return contents;
}

function standing(item: Item | null, named: Entry | undefined): Appearance | null {
  const occurrence = item && named ? occurrenceNamed(item, named) : null;
  return occurrence && isOn(occurrence.entry) ? occurrence : null;
}

/** What an organiser's change tells the outside attendees. Tidying up a meeting that is over tells them nothing. */
function requestsFor(directory: Directory, from: Person, versions: Versions, now: Instant): Message[] {
  const { before, after } = versions;
  if (before && [before, after].every((item) => !item || comingOf(item, now, 1).length === 0)) return [];
  return audiences(directory, from, versions).flatMap((to) => {
    const [person = from] = to;
    const parts = { before: partFor(person, before), after: partFor(person, after) };
    return contentsFor(to, parts, after).map((content) => ({ ...content, from, to }));
  });
}

/** What a change to a meeting, made by the user with this address, has to tell those outside. Not yet `numbered`. */
export function messagesFor(directory: Directory, address: string, versions: Versions, now: Instant): Message[] {
  const [organizer] = [versions.after, versions.before].flatMap((item) => (item && organizerOf(item)) ?? []);
  if (!organizer) return [];
  if (!sameName(organizer.email, address)) return repliesFor(address, organizer, versions, now);
  const { before, after } = versions;
  const scheduled = { before: before && asScheduled(before), after: after && asScheduled(after) };
  return requestsFor(directory, organizer, scheduled, now);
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
    const sent = decodeRecord(sentRecord.at(key), after);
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
