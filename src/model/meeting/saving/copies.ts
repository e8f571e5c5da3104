import { type CalendarRef, type CalendarSettings, FIRST_CALENDAR } from '../../calendar/calendar.ts';
import { createCalendar } from '../../calendar/calendar-changes.ts';
import { freeCalendarName } from '../../calendar/calendar-name.ts';
import { itemsByUid } from '../../calendar/find-item.ts';
import { openCalendarNames } from '../../calendar/open-calendars.ts';
import { calendarsOf } from '../../directory/calendars.ts';
import type { User } from '../../directory/directory.ts';
import { type Item, mapEntries } from '../../item/item.ts';
import { sameBytes } from '../../storage/change-set.ts';
import type { Draft } from '../../storage/draft.ts';
import type { StoredItem } from '../../storage/store.ts';
import type { Workspace } from '../../workspace.ts';
import { organizingUser } from '../people.ts';

export interface Copies {
  /** Those that can be written to. */
  readonly copies: readonly StoredItem[];
  /** Whether the user has something else under this UID, which no organiser may overwrite. */
  readonly isTaken: boolean;
}

/** A user's copies of the meeting that this user organises under this UID. */
export async function copiesOf(
  { store, directory }: Workspace,
  user: User,
  uid: string,
  organizer: User,
): Promise<Copies> {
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
