import { isHeldIn, type Room, roomByEmail, roomLabel, sameName, userByEmail } from '../directory/directory.ts';
import {
  type Attendee,
  type Entry,
  entriesOf,
  type Item,
  mapEntries,
  type Person,
  roomsIn,
  withRooms,
} from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { appearances, ownAppearance } from '../recurrence/expand.ts';
import { ALL_TIME } from '../storage/slot.ts';
import type { Workspace } from '../workspace.ts';
import { isUser, organizerOf, spanWords } from './people.ts';
import { type Bookings, firstClash } from './room-bookings.ts';
import {
  answering,
  type ClientWishes,
  comingOf,
  counterpart,
  isAmong,
  isOn,
  lackedBy,
  ORGANIZERS_FIELDS,
  RULE_FIELDS,
  sameTimes,
  withAnsweredOverrides,
} from './versions.ts';

function roomsInvitedTo({ directory }: Workspace, item: Item | null | undefined): Room[] {
  const attendees = item ? entriesOf(item).flatMap((entry) => entry.attendees) : [];
  return attendees.flatMap(({ email }) => roomByEmail(directory, email) ?? []);
}

/** Where a command gives an entry another room, or none, that takes the place of all the rooms that were invited. */
export function withoutReplacedRooms({ directory }: Workspace, before: Item | null, item: Item): Item {
  return mapEntries(item, (entry) => {
    const was = counterpart(before, entry)?.entry;
    if (!was || was.room === entry.room) return entry;
    const placed = withRooms(entry, entry.room === null ? [] : [entry.room]);
    const isReplaced = ({ email }: Person): boolean => {
      const room = roomByEmail(directory, email);
      return room !== null && !isHeldIn(placed, roomLabel(room)) && was.attendees.some((one) => one.email === email);
    };
    return { ...placed, attendees: entry.attendees.filter((one) => !isReplaced(one)) };
  });
}

interface RoomsAnswers {
  readonly item: Item;
  /** The rooms that decline, each with the first time at which it is taken, in words. */
  readonly refusals: readonly { readonly room: string; readonly when: string }[];
}

/**
 * The item with the answers of the rooms that it invites by address. A room accepts, and is booked, only if it is free
 * on every occurrence. One that is no longer invited is let go. Without `asksAgain`, one that has declined is not asked.
 */
export async function withRoomsAnswers(
  workspace: Workspace,
  item: Item,
  bookings: Bookings,
  { asksAgain = true } = {},
): Promise<RoomsAnswers> {
  const { before = null } = bookings;
  const isMeeting = organizerOf(item) !== null;
  const refusals = [];
  let answered = item;
  for (const room of new Set([...roomsInvitedTo(workspace, before), ...roomsInvitedTo(workspace, item)])) {
    const label = roomLabel(room);
    const isRoom = ({ email }: Person): boolean => sameName(email, room.email ?? '');
    const isAsked = (one: Attendee): boolean => isRoom(one) && (asksAgain || one.answer !== 'declined');
    const invites = (entry: Entry | undefined): boolean => entry?.attendees.some(isAsked) ?? false;
    const others = (entry: Entry): string[] => roomsIn(entry).filter((other) => !sameName(other, label));
    const released = (entry: Entry): Entry => (isHeldIn(entry, label) ? withRooms(entry, others(entry)) : entry);
    const declined = (entry: Entry): Entry => (invites(entry) ? answering(isRoom, 'declined')(released(entry)) : entry);
    const accepted = mapEntries(answered, (entry) => {
      if (!isMeeting || !invites(entry)) return invites(counterpart(before, entry)?.entry) ? released(entry) : entry;
      const booked = isHeldIn(entry, label) ? entry : withRooms(entry, [...roomsIn(entry), label]);
      return answering(isRoom, 'accepted')(booked);
    });
    const clash = entriesOf(accepted).some(invites) && (await firstClash(workspace, accepted, label, bookings));
    if (clash) refusals.push({ room: label, when: spanWords(clash, workspace) });
    answered = clash ? mapEntries(accepted, declined) : accepted;
  }
  return { item: answered, refusals };
}

/** The entries that give the meeting a time which it did not have. Ending a series sooner gives none. */
function retimedEntries({ now }: Workspace, prior: Item | null, item: Item): Set<Entry> {
  if (!prior) return new Set(entriesOf(item));
  const coming = comingOf(item, now);
  const compared = coming.length > 0 ? coming : appearances(item, ALL_TIME, undefined, isOn).list;
  const moved = item.overrides.filter((entry) => {
    const was = counterpart(prior, entry);
    return isOn(entry) && !(was && isOn(was.entry) && sameTimes(was, ownAppearance(item, entry)));
  });
  return new Set([...lackedBy(prior, compared).map(({ entry }) => entry), ...moved]);
}

/** All that attendees are told of an entry. */
function toldOf(entry: Entry): unknown[] {
  const fields = [...ORGANIZERS_FIELDS, ...RULE_FIELDS, 'exceptDates', 'start', 'end', 'duration'] as const;
  const people = entry.attendees.map(({ email }) => email);
  return [...fields.map((field) => entry[field]), entry.recurrenceId, people];
}

interface OrganizersVersion {
  readonly item: Item;
  /** Those of its entries that have new times. */
  readonly retimed: readonly Entry[];
}

/**
 * What an organiser saves, as it is stored. A new time asks everyone again and raises SEQUENCE. Otherwise registered
 * attendees keep their answers, whatever the organiser's version says of them, unless they are asked again. Of another
 * program, which has `wishes`, the SEQUENCE is trusted, and so are the answers of those outside and those left to it.
 */
export function organizersVersion(
  workspace: Workspace,
  prior: Item | null,
  given: Item,
  wishes: ClientWishes | null,
): OrganizersVersion {
  const { directory, user } = workspace;
  const fromClient = wishes !== null;
  const isStated = (one: Person): boolean =>
    isUser(directory, one, user) || (fromClient && isAmong(wishes.leftToClient.after, one));
  const isKept = (one: Person): boolean =>
    !isStated(one) && (userByEmail(directory, one.email) !== null || (fromClient && isAmong(wishes.keptAnswers, one)));
  const after = prior && fromClient ? withAnsweredOverrides(prior, given, isKept) : given;
  const isSplit = prior !== null && prior.uid !== after.uid;
  const hasNewTime = retimedEntries(workspace, prior, after);
  const retimed: Entry[] = [];
  const item = mapEntries(after, (entry) => {
    const isNew = hasNewTime.has(entry);
    const was = isSplit ? entry : (counterpart(prior, entry)?.entry ?? null);
    const answered = (one: Attendee): Attendee => {
      const known = userByEmail(directory, one.email);
      if (isStated(one) || (!isKept(one) && (!isNew || (fromClient && !prior)))) return one;
      if (fromClient && one.answer === 'needs-action' && isAmong(wishes.askedAgain, one)) return one;
      const same = (old: Attendee): boolean => (known ? isUser(directory, old, known) : sameName(old.email, one.email));
      return { ...one, answer: (isNew ? null : was?.attendees.find(same)?.answer) ?? 'needs-action' };
    };
    let { sequence } = entry;
    if (was && !isSplit && isNew) sequence = Math.max(sequence, was.sequence + 1);
    // The organiser's own category or reminder is no new version for the others.
    else if (was && !fromClient && sameValue(toldOf(was), toldOf(entry))) sequence = was.sequence;
    const settled = { ...entry, sequence, attendees: entry.attendees.map(answered) };
    if (isNew) retimed.push(settled);
    return settled;
  });
  return { item, retimed };
}
