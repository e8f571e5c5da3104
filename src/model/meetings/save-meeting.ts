import { busyTime, meets, spanOf, workingTime } from '../agenda/busy.ts';
import { changeNews } from '../agenda/invitations.ts';
import { isHeldIn, roomLabel, type User } from '../directory/directory.ts';
import { type Entry, entriesOf, type Item, isRecurring, leadEntry } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { sameValue } from '../item/same-value.ts';
import { type Appearance, appearances, ownAppearance } from '../recurrence/expand.ts';
import { sameCalendar } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import { ALL_TIME } from '../storage/slot.ts';
import type { StoredItem } from '../storage/store.ts';
import { isoDate } from '../time/plain-date.ts';
import { mergeSpans, subtractSpans, type TimeSpan } from '../time/spans.ts';
import { DAY } from '../time/wall-time.ts';
import { dateAt } from '../time/zone.ts';
import type { Violations } from '../violation.ts';
import { listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import {
  attendeesVersion,
  checkAttendeesChange,
  sendAnswers,
  withDroppedLinks,
  withDroppedRooms,
} from './attendees-version.ts';
import { copiesOf } from './copies.ts';
import { deliver } from './deliver.ts';
import { headcount } from './invitees.ts';
import { organizersVersion, withoutReplacedRooms, withRoomsAnswers } from './organizers-version.ts';
import { asScheduled, attendeeFor, invitedUsers, isOutside, organizerOf, organizingUser, whoIs } from './people.ts';
import type { Bookings } from './room-bookings.ts';
import type { Saving } from './save-item.ts';
import { comingOf, counterpart, isAmong, isOn, lackedBy, NO_WISHES, sameTimes } from './versions.ts';

const LOOKED_AT = 366 * DAY;

function timedOccurrences({ now }: Workspace, item: Item): Appearance[] {
  const list = isRecurring(item) ? comingOf(item, now) : appearances(item, ALL_TIME, 1, isOn).list;
  const until = (list[0]?.start?.seconds ?? 0) + LOOKED_AT;
  return list.filter(({ start }) => start && start.type !== 'date' && start.seconds < until);
}

async function noteBusy(workspace: Workspace, draft: Draft, prior: Item | null, item: Item): Promise<void> {
  const { directory, zone } = workspace;
  const all = timedOccurrences(workspace, item);
  const moved = new Set(lackedBy(prior, all));
  const own = new Set([item.uid, prior?.uid ?? item.uid]);
  const [busy, off]: [string[], string[]] = [[], []];
  for (const user of invitedUsers(directory, entriesOf(item))) {
    const invites = (entry: Entry | undefined): boolean => Boolean(entry && attendeeFor(directory, entry, user));
    const newly = entriesOf(item).filter((entry) => !invites(counterpart(prior, entry)?.entry));
    const times = all
      .filter((one) => invites(one.entry) && (moved.has(one) || newly.includes(one.entry)))
      .flatMap((one) => spanOf(one, zone));
    const [first] = times;
    if (!first) continue;
    const span = { from: first.start, to: Math.max(...times.map(({ end }) => end)) };
    const named = (time: TimeSpan | undefined): string[] =>
      time ? [isRecurring(item) ? `${user.id} (first on ${isoDate(dateAt(time.start, zone))})` : user.id] : [];
    const taken = mergeSpans(await busyTime(workspace, user, span, own));
    busy.push(...named(times.find((time) => meets(taken, time))));
    off.push(...named(subtractSpans(times, await workingTime(workspace, user, span))[0]));
  }
  if (busy.length > 0) draft.notice(`It is booked although ${whoIs(busy, 'busy')} then.`);
  if (off.length > 0) draft.notice(`It is outside the working hours of ${listed(off)}.`);
}

/** Effect: the draft has notices of who may not be able to come to what is new, and of a room that is too small. */
async function noteAttendance(workspace: Workspace, draft: Draft, prior: Item | null, item: Item): Promise<void> {
  const { directory } = workspace;
  await noteBusy(workspace, draft, prior, item);
  const addresses = (entries: readonly Entry[]): string[] =>
    entries.flatMap(({ organizer, attendees }) => [organizer ?? [], attendees].flat().map(({ email }) => email));
  const known = addresses(prior ? entriesOf(prior) : []);
  const outside = [...new Set(addresses(entriesOf(item)))].filter(
    (email) => !known.includes(email) && isOutside(directory, email),
  );
  if (outside.length > 0) draft.notice(`Invited from outside, with unknown availability: ${listed(outside)}.`);

  for (const entry of entriesOf(item)) {
    const was = counterpart(prior, entry)?.entry;
    const room = directory.rooms.find((one) => isHeldIn(entry, roomLabel(one)));
    const people = headcount(workspace, addresses([entry]));
    const isNew = was?.room !== entry.room || was.attendees.length < entry.attendees.length;
    if (isNew && room?.capacity && room.capacity < people) {
      draft.notice(`The room ${quoted(roomLabel(room))} holds ${room.capacity}, and the meeting has ${people} people.`);
    }
  }
}

/** Whether the user has the meeting in another calendar too, so that deleting this copy says nothing. */
async function hasSpare(workspace: Workspace, { item, calendar }: StoredItem, organizer: User): Promise<boolean> {
  const { copies } = await copiesOf(workspace, workspace.user, item.uid, organizer);
  return copies.some((copy) => !sameCalendar(copy.calendar, calendar));
}

async function asOrganizer(
  workspace: Workspace,
  draft: Draft,
  violations: Violations,
  { before, after, splitFrom, fromClient, wishes = NO_WISHES }: Saving,
  bookings: Bookings,
): Promise<Item | null> {
  const { directory, user } = workspace;
  const stored = (before ?? splitFrom)?.item;
  const prior = stored ? asScheduled(stored) : null;
  if (!after) {
    if (before && !(await hasSpare(workspace, before, user)))
      await deliver(workspace, draft, { prior, after, retimed: [], wishes });
    return null;
  }
  if (organizerOf(after) && organizingUser(directory, after)?.id !== user.id) {
    violations.at(null)('not-allowed', `${quoted(leadEntry(after).title)} cannot be given another organiser.`);
    return after;
  }
  const placed = fromClient ? after : withoutReplacedRooms(workspace, prior, after);
  const version = organizersVersion(workspace, prior, placed, fromClient ? wishes : null);
  const { item, refusals } = await withRoomsAnswers(workspace, version.item, bookings);
  for (const { room, when } of refusals) draft.notice(`The room ${quoted(room)} declines: it is not free on ${when}.`);
  await deliver(workspace, draft, { prior, after: asScheduled(item), retimed: version.retimed, wishes });
  if (!fromClient) await noteAttendance(workspace, draft, prior, item);
  return item;
}

/** All that the user's copy says of whether they will come. */
function answersIn({ directory, user }: Workspace, item: Item | null): unknown {
  const answer = (entry: Entry) => attendeeFor(directory, entry, user)?.answer;
  return item && entriesOf(item).map((entry) => [entry.recurrenceId, entry.exceptDates, answer(entry)]);
}

/** Whether a copy that a client uploads has an answer to the organiser's present version. */
async function answersPresent(workspace: Workspace, item: Item, organizer: User): Promise<boolean> {
  const { directory, user } = workspace;
  const [original] = (await copiesOf(workspace, organizer, item.uid, organizer)).copies;
  return entriesOf(item).some((entry) => {
    const asked = counterpart(original?.item ?? null, entry);
    const answer = attendeeFor(directory, entry, user)?.answer ?? 'needs-action';
    return answer !== 'needs-action' && isOn(entry) && asked !== null && sameTimes(asked, ownAppearance(item, entry));
  });
}

async function asAttendee(
  workspace: Workspace,
  draft: Draft,
  violations: Violations,
  { before, after: given, splitFrom, fromClient, silent, wishes = NO_WISHES }: Saving,
  meeting: Item,
): Promise<Item | null> {
  // The client hears from the organiser itself, and answers them itself (RFC 6638, 3.2.2).
  if (isAmong(wishes.leftToClient.after, organizerOf(meeting))) return given;
  const organizer = organizingUser(workspace.directory, meeting);
  // Where the organiser is elsewhere, the client may bring their new version, which has lost its links on purpose.
  const after =
    before && given && fromClient
      ? withDroppedRooms(before.item, organizer ? withDroppedLinks(before.item, given) : given)
      : given;
  const isChecked = before !== null || (!fromClient && (!splitFrom || violations.list.length === 0));
  if (organizer && after && isChecked)
    checkAttendeesChange(organizer, before?.item ?? null, after, violations.at(null));
  const { uid } = meeting;
  if (!before) {
    if (organizer && after && fromClient && !silent && (await answersPresent(workspace, after, organizer)))
      await sendAnswers(workspace, draft, organizer, uid, after);
    return after;
  }
  const item = after && attendeesVersion(workspace, before.item, after, organizer !== null, fromClient ? wishes : null);
  const isForced = isAmong(wishes.askedAgain, organizerOf(meeting));
  if (!isForced && sameValue(answersIn(workspace, before.item), answersIn(workspace, item))) return item;

  await changeNews(workspace, draft, workspace.user.id, itemId(uid), () => []);
  const stands = entriesOf(before.item).some(isOn);
  if (organizer && stands && !silent && (item || !(await hasSpare(workspace, before, organizer)))) {
    await sendAnswers(workspace, draft, organizer, uid, item);
  }
  return item;
}

/**
 * What saving an item with an organiser means for the others, judged from the item before and after alone.
 * Precondition: what another registered user organises is changed only as an attendee may (`not-allowed`).
 * Effect: an organiser's version has reached the registered attendees, and an attendee's answers everyone else.
 * Returns the user's own copy, as it is to be stored.
 */
export async function saveMeeting(
  workspace: Workspace,
  draft: Draft,
  violations: Violations,
  saving: Saving,
  bookings: Bookings,
): Promise<Item | null> {
  const meeting = [saving.before?.item, saving.after].find((item) => item && organizerOf(item));
  if (!meeting) return saving.after;
  return organizingUser(workspace.directory, meeting)?.id === workspace.user.id
    ? asOrganizer(workspace, draft, violations, saving, bookings)
    : asAttendee(workspace, draft, violations, saving, meeting);
}
