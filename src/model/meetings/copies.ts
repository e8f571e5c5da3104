import { calendarsOf } from '../access/rights.ts';
import { createCalendar } from '../calendar/calendar-changes.ts';
import { itemsByUid } from '../calendar/find-item.ts';
import { freeCalendarName } from '../calendar/name-and-color.ts';
import { openCalendarNames } from '../calendar/open-calendars.ts';
import type { Directory, User } from '../directory/directory.ts';
import { type Facts, NOTHING_PERSONAL } from '../item/fields.ts';
import { type Entry, type Item, leadEntry, mapEntries } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { placeOf, seriesOf } from '../recurrence/overrides.ts';
import { type CalendarRef, type CalendarSettings, FIRST_CALENDAR } from '../storage/calendar.ts';
import { sameBytes } from '../storage/change-set.ts';
import type { Draft } from '../storage/draft.ts';
import type { StoredItem } from '../storage/store.ts';
import type { Moment } from '../time/moment.ts';
import type { Workspace } from '../workspace.ts';
import { attendeeFor, organizingUser } from './people.ts';
import { changeOne, counterpart, entryNaming, occurrenceNamed, ownFields } from './versions.ts';

/**
 * A user's writable copies of the meeting that this user organises under this UID. `isTaken` says that the user has
 * something else under the UID, which no organiser may overwrite.
 */
export async function copiesOf({ store, directory }: Workspace, user: User, uid: string, organizer: User) {
  const writable = (await calendarsOf(store, user.id)).filter(({ settings }) => !settings.readOnly);
  const found = await itemsByUid(store, writable, uid);
  const copies = found.filter(({ item }) => organizingUser(directory, item)?.id === organizer.id);
  return { copies, isTaken: copies.length < found.length };
}

/** A CalDAV client may have made the calendar for tasks alone, and shows no meeting that lies there. */
function takesEvents({ properties }: CalendarSettings): boolean {
  return Object.entries(properties).every(
    ([name, value]) => !name.endsWith('supported-calendar-component-set') || value.includes('VEVENT'),
  );
}

/** Where a user's invitations arrive: `personal` if that is open, or else the current calendar. */
export async function inboxOf({ store }: Workspace, draft: Draft, { id: owner }: User): Promise<CalendarRef> {
  const all = await store.calendars(owner);
  const writable = all.filter(({ settings }) => !settings.readOnly && !settings.subscription && takesEvents(settings));
  const open = await openCalendarNames(store, owner);
  const names = [...open.filter((name) => name === FIRST_CALENDAR), ...open, FIRST_CALENDAR];
  const found = names.flatMap((name) => writable.filter((one) => one.name === name))[0] ?? writable[0];
  if (found) return found;
  const name = freeCalendarName(
    FIRST_CALENDAR,
    all.map((one) => one.name),
  );
  return createCalendar(draft, { owner, name }, { displayName: name }, 'open');
}

/** Effect: the copy is replaced, unless that would change nothing but its time stamps. */
export function updateCopy(draft: Draft, stored: StoredItem, item: Item): void {
  const unstamped = (one: Item): Uint8Array =>
    draft.codec.write(mapEntries(one, (entry) => ({ ...entry, stamp: null })));
  if (!sameBytes(unstamped(stored.item), unstamped(item))) draft.replace(stored, item);
}

/** The series without the occurrences of these dates. */
export function without(item: Item, dates: readonly Moment[]): Item {
  const { main } = item;
  if (!main || dates.length === 0) return item;
  const series = seriesOf(item);
  const places = new Set(dates.map((recurrenceId) => placeOf(series, entryNaming(recurrenceId))));
  return {
    ...item,
    main: { ...main, exceptDates: [...main.exceptDates, ...dates] },
    overrides: item.overrides.filter((entry) => entry.thisAndFuture || !places.has(placeOf(series, entry))),
  };
}

/** The occurrences of a meeting to which someone is invited; null if there are none. */
export function invitedPart(item: Item, invites: (entry: Entry) => boolean): Item | null {
  const overrides = item.overrides.filter(invites);
  if (!item.main || !invites(item.main)) return overrides.length > 0 ? { ...item, main: null, overrides } : null;
  const others = item.overrides.flatMap((entry) => (invites(entry) ? [] : (entry.recurrenceId ?? [])));
  return without({ ...item, overrides }, others);
}

/**
 * The organiser's version of a meeting as an attendee is to have it; null if they are not invited. What is their own
 * comes from `old`, their copy of the version `prior`.
 */
export function copyFor(
  directory: Directory,
  user: User,
  item: Item,
  prior: Item | null,
  old: Item | null,
): Item | null {
  const part = invitedPart(item, (entry) => attendeeFor(directory, entry, user) !== null);
  if (!part) return null;
  const fieldsFor = (entry: Entry, own: Entry | null): Partial<Facts> => {
    if (!own) return ownFields({ ...entry, ...NOTHING_PERSONAL });
    const given = counterpart(prior, own)?.entry;
    const isOwnChoice = own.transparent !== given?.transparent || (own.markedBusy && !given.markedBusy);
    const { transparent, markedBusy } = isOwnChoice ? own : entry;
    return ownFields({ ...own, transparent, markedBusy });
  };
  let copy = mapEntries(part, (entry) => ({
    ...entry,
    ...fieldsFor(entry, old && (counterpart(old, entry)?.entry ?? leadEntry(old))),
  }));
  for (const own of old?.overrides ?? []) {
    const at = occurrenceNamed(copy, own);
    const fields = at && fieldsFor(at.entry, own);
    if (at && !sameValue(fields, ownFields(at.entry))) copy = changeOne(copy, at, (entry) => ({ ...entry, ...fields }));
  }
  // An occurrence that they deleted stays away until they are asked again.
  const deleted = (old?.main?.exceptDates ?? []).filter((recurrenceId) => {
    const at = occurrenceNamed(copy, entryNaming(recurrenceId));
    return at && attendeeFor(directory, at.entry, user)?.answer === 'declined';
  });
  return without(copy, deleted);
}
