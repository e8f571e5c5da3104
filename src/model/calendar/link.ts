import type { CalendarRef } from '../storage/calendar.ts';
import { defineRecord, isList, isObject, readRecord } from '../storage/records.ts';
import type { RecordStore } from '../storage/store.ts';
import { type Account, accountRecord } from './account.ts';
import { calendarRecord } from './calendar-changes.ts';

/** What a server says of one of its calendars. */
export interface RemoteCalendar {
  /** Its address, which names it for good. Only the provider makes requests from it. */
  readonly url: string;
  readonly displayName: string | null;
  readonly color: string | null;
  readonly readOnly: boolean;
  readonly takesEvents: boolean;
  readonly takesTasks: boolean;
}

/** How a calendar is shown. */
export type Label = Pick<RemoteCalendar, 'displayName' | 'color'>;

export const labelOf = ({ displayName, color }: Label): Label => ({ displayName, color });

/** Something in a server's calendar that is not taken as an item. */
export interface Skipped {
  readonly name: string;
  readonly etag: string | null;
  /** A clause: "it has no DTSTART". */
  readonly reason: string;
}

/** Ties a calendar to one on a server. It outlasts its account, so that connecting again takes up where it left off. */
export interface Link {
  /** The id of the account; empty once the calendar is disconnected. */
  readonly account: string;
  readonly username: string;
  /** As last seen. */
  readonly remote: RemoteCalendar;
  /** As it was here at the last sync, which tells a change by the user from a colour that was only handed out. */
  readonly label?: Label;
  /** Rises with each change of the sync state, by which one sync notices another. */
  readonly revision: number;
  /** How many items the state tells of. With any other number, part of it was lost. */
  readonly paired: number;
  /** Where the server's list of changes goes on (RFC 6578). */
  readonly syncToken: string | null;
  /** The mark of the last restore on the host that a sync has dealt with. */
  readonly restore?: string;
  /** The marks of both sides when there was last nothing left to do. */
  readonly settled: { readonly ctag: string | null; readonly files: string } | null;
  readonly skipped: readonly Skipped[];
}

export const linkRecord = defineRecord({
  key: (calendar: CalendarRef) => calendarRecord(calendar, 'sync'),
  version: 1,
  check: isObject<Link>,
});

/**
 * A list of the names of damaged files that were taken out of the calendar. A sync fetches their items again, where
 * it would otherwise take them for deleted.
 */
export const lostFilesRecord = defineRecord({
  key: (calendar: CalendarRef) => calendarRecord(calendar, 'lost-files'),
  version: 1,
  check: isList<string>,
});

/**
 * Written along with the first items that a sync brings, and undone along with them. Without it, what is missing from
 * the calendar is fetched again, so that taking back a first sync deletes nothing on the server.
 */
export const begunRecord = defineRecord({
  key: (calendar: CalendarRef) => calendarRecord(calendar, 'sync-begun'),
  version: 1,
  check: (value): value is true => value === true,
});

export function readLink(store: RecordStore, calendar: CalendarRef): Promise<Link | null> {
  return readRecord(store, linkRecord(calendar));
}

/** The account with which the calendar is synced, if any. */
export async function accountOf(store: RecordStore, calendar: CalendarRef): Promise<Account | null> {
  const link = await readLink(store, calendar);
  return link?.account ? readRecord(store, accountRecord(calendar.owner, link.account)) : null;
}

/** Whether the calendar's server mails invitations and answers itself, so that we must not. */
export async function serverSchedules(store: RecordStore, calendar: CalendarRef): Promise<boolean> {
  return (await accountOf(store, calendar))?.schedules ?? false;
}
