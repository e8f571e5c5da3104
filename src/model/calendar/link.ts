import { randomBytes } from 'node:crypto';
import type { CalendarRef } from '../storage/calendar.ts';
import type { ChangeSet } from '../storage/change-set.ts';
import { defineRecord, isList, isObject, readRecord } from '../storage/records.ts';
import type { Progress, RecordStore, Store } from '../storage/store.ts';
import type { Instant } from '../time/zone.ts';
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

// To a client, a host that has gone back to a backup looks as if someone had deleted every newer item. So each restore
// gets a mark, which the host puts into its sync tokens. It is a memo, since a record would go back with the backup.

const MEMO = 'restored';
/** The time of the restore, and a random part. */
const MARK = /^\d+\.\w+$/;

/** The mark of the last restore that changed this user's calendars. */
export async function lastRestore(store: RecordStore, user: string): Promise<string | null> {
  const mark = await store.memo(user, MEMO);
  return mark !== null && MARK.test(mark) ? mark : null;
}

/** Effect: the changes are made, and the users whose calendars they touch have a new mark. */
export async function commitRestore(store: Store, changeSet: ChangeSet, progress: Progress): Promise<void> {
  const owners = new Set(
    changeSet.changes.flatMap((change) => (change.type === 'record' ? [] : change.calendar.owner)),
  );
  const mark = async (): Promise<void> => {
    const text = `${changeSet.at}.${randomBytes(4).toString('hex')}`;
    for (const owner of owners) await store.setMemo(owner, MEMO, text);
  };
  // The first mark outlasts a crash after the commit. The second is for a client that saw the first before the commit.
  await mark();
  await store.commit(changeSet, progress);
  await mark();
}

/** Effect: a client that has not heard of the user's last restore still does once the host has moved to `to`. */
export async function carryRestore(from: RecordStore, to: RecordStore, user: string): Promise<void> {
  const mark = await lastRestore(from, user);
  if (mark) await to.setMemo(user, MEMO, mark);
}

/** The part of a sync token that holds the mark. */
export const restorePart = (mark: string | null): string => (mark ? `restored.${mark}:` : '');

/** The mark in a caltool host's sync token. */
export function restoreIn(token: string | null): string | null {
  return /^urn:caltool:sync:restored\.(\d+\.\w+):/.exec(token ?? '')?.[1] ?? null;
}

export const restoredAt = (mark: string): Instant => Number.parseInt(mark, 10) as Instant;
