import { actingAs, belongsTo, calendarsOf, everyonesWritable } from '../../access/rights.ts';
import { calendarRecordNames } from '../../calendar/calendar-changes.ts';
import { itemsByUid } from '../../calendar/find-item.ts';
import { planDeleteCalendar } from '../../calendar/keep-calendars.ts';
import type { CalendarOutcome } from '../../calendar/list-calendars.ts';
import { addressesOf, isHeldIn, roomLabel, type User } from '../../directory/directory.ts';
import { groupBy } from '../../grouping.ts';
import { entriesOf, type Item, leadEntry, mapEntries } from '../../item/item.ts';
import { sendAnswers } from '../../meetings/attendees-version.ts';
import { deliver } from '../../meetings/deliver.ts';
import { noteMail } from '../../meetings/mail/note-mail.ts';
import { attendeeFor, isUser, organizerOf, organizingUser } from '../../meetings/people.ts';
import { answering, changeFollowing, comingOf } from '../../meetings/versions.ts';
import type { Appearance } from '../../recurrence/expand.ts';
import { type Calendar, sameCalendar } from '../../storage/calendar.ts';
import type { Draft, Plan } from '../../storage/draft.ts';
import type { StoredItem } from '../../storage/store.ts';
import { counted, listed, listedFew, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { partsOf } from './parts.ts';
import { finished } from './save-part.ts';

// What becomes of meetings when their organiser, an attendee or the organiser's calendar is deleted. The others' copies
// would otherwise stay for ever, and hold their rooms, with nobody left who may change them.

export interface WithdrawnMeeting {
  /** Null if its security level hides that from the acting user. */
  readonly title: string | null;
  readonly rooms: readonly string[];
}

export interface Withdrawal {
  /** Those that the user organises. */
  readonly cancelledMeetings: readonly WithdrawnMeeting[];
  /** How many of other registered users' meetings the user declines. */
  readonly declinedMeetings: number;
}

const NAMED_MEETINGS = 5;

/** `2 meetings ("Standup" and "Review"), which frees Atrium/101` */
export function meetingsText(meetings: readonly WithdrawnMeeting[]): string {
  const titles = meetings.map(({ title }) => (title === null ? 'a confidential one' : quoted(title)));
  const rooms = [...new Set(meetings.flatMap((meeting) => meeting.rooms))];
  const freed = rooms.length > 0 ? `, which frees ${listed(rooms)}` : '';
  return `${counted(meetings.length, 'meeting')} (${listedFew(titles, NAMED_MEETINGS)})${freed}`;
}

function described({ directory, user }: Workspace, item: Item): WithdrawnMeeting {
  const entries = entriesOf(item);
  const lead = leadEntry(item);
  const isShown =
    entries.every(({ security }) => security === 'public' || security === 'title-only') ||
    isUser(directory, lead.organizer, user) ||
    attendeeFor(directory, lead, user) !== null;
  const rooms = directory.rooms.map(roomLabel).filter((room) => entries.some((entry) => isHeldIn(entry, room)));
  return { title: isShown ? lead.title : null, rooms };
}

/** The copies, in these calendars, of each meeting that names the user. */
async function meetingsOf({ store }: Workspace, calendars: readonly Calendar[], user: User) {
  const found: StoredItem[] = [];
  for (const address of addressesOf(user)) found.push(...(await store.itemsWith(calendars, 'person', address)));
  return groupBy(
    found.filter(({ item }) => organizerOf(item)),
    ({ item }) => item.uid,
  ).values();
}

/** Effect: the attendees, outside ones too, hear that nothing from this occurrence on takes place. */
async function cancelFrom(
  organizer: Workspace,
  draft: Draft,
  calendar: Calendar,
  stored: StoredItem,
  occurrence: Appearance,
): Promise<void> {
  // Without the organiser's own copy, there is no version of the past to hand out.
  const isOwn = belongsTo(organizer.user.id, calendar);
  const rest = isOwn ? partsOf({ stored, calendar, occurrence, following: true }).rest : null;
  const after = rest && finished(stored.item, rest, organizer);
  await deliver(organizer, draft, { prior: stored.item, after, retimed: [] });
  if (isOwn) await noteMail(organizer, draft, { calendar, before: stored, after: null });
}

/**
 * Effect: what is still to come of the meetings that the user organises is cancelled for the others, and of those that
 * another registered user organises, declined. The user's own copies stay as they are.
 */
export async function withdrawUser(workspace: Workspace, draft: Draft, user: User): Promise<Withdrawal> {
  const { directory, now } = workspace;
  const leaving = actingAs(workspace, user);
  const calendars = await everyonesWritable(workspace);
  const cancelledMeetings: WithdrawnMeeting[] = [];
  let declinedMeetings = 0;
  for (const copies of await meetingsOf(workspace, calendars, user)) {
    const own = copies.find(({ calendar }) => belongsTo(user.id, calendar));
    const stored = own ?? copies[0];
    const { item } = stored;
    const organizer = organizingUser(directory, item);
    const calendar = calendars.find((one) => sameCalendar(one, stored.calendar));
    const [next] = comingOf(item, now, 1);
    if (!organizer || !calendar || !next) continue;
    if (organizer.id === user.id) {
      await cancelFrom(leaving, draft, calendar, stored, next);
      cancelledMeetings.push(described(workspace, item));
    } else if (own) {
      const decline = answering((person) => isUser(directory, person, user), 'declined');
      if (comingOf(item, now).every(({ entry }) => decline(entry) === entry)) continue;
      const declined = next.original ? changeFollowing(item, next, decline) : mapEntries(item, decline);
      await sendAnswers(leaving, draft, organizer, item.uid, declined);
      declinedMeetings++;
    }
  }
  return { cancelledMeetings, declinedMeetings };
}

/** Effect: each coming meeting that the user organises in a room, and has nowhere but in this calendar, is cancelled. */
async function freeRooms(workspace: Workspace, draft: Draft, calendar: Calendar): Promise<WithdrawnMeeting[]> {
  const { store, directory, user, now } = workspace;
  const cancelled: WithdrawnMeeting[] = [];
  // A folder that is used in place keeps its files, and a server its copy, so their meetings can be opened again.
  if (calendar.settings.folder !== null || (await calendarRecordNames(store, calendar)).length > 0) return cancelled;
  for (const [stored] of await meetingsOf(workspace, [calendar], user)) {
    const meeting = described(workspace, stored.item);
    if (meeting.rooms.length === 0 || organizingUser(directory, stored.item)?.id !== user.id) continue;
    const [next] = comingOf(stored.item, now, 1);
    if (!next || (await itemsByUid(store, await calendarsOf(store, user.id), stored.item.uid)).length > 1) continue;
    await cancelFrom(workspace, draft, calendar, stored, next);
    cancelled.push(meeting);
  }
  return cancelled;
}

/**
 * Precondition: that of `planDeleteCalendar`.
 * Effect: that of `planDeleteCalendar`, and no room stays booked by a meeting of which the organiser has no copy left.
 */
export async function planDeleteCalendarAndBookings(
  workspace: Workspace,
  name: string,
): Promise<Plan<CalendarOutcome> & { readonly cancelled: readonly WithdrawnMeeting[] }> {
  let cancelled: WithdrawnMeeting[] = [];
  const plan = await planDeleteCalendar(workspace, name, async (draft, calendar) => {
    cancelled = await freeRooms(workspace, draft, calendar);
    if (cancelled.length > 0) draft.notice(`That cancels ${meetingsText(cancelled)}.`);
    return cancelled.length;
  });
  return { ...plan, cancelled };
}
