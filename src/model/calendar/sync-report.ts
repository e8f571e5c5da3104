import type { Instant } from '../time/zone.ts';
import { counted, grouped, quoted } from '../wording.ts';
import type { RemoteCalendar } from './link.ts';

/** `here` is the calendar on this computer. */
export type Side = 'here' | 'server';

export interface NamedItem {
  readonly id: string;
  readonly title: string;
}

export interface ItemChanged extends NamedItem {
  readonly side: Side;
  readonly change: 'added' | 'updated' | 'merged' | 'deleted';
}

/** Someone whom an invitation, a change or an answer did not reach. */
export interface Unreached {
  readonly email: string;
  /** The server's SCHEDULE-STATUS (RFC 6638, 3.2.9). Null if it would not even try. */
  readonly status: string | null;
  /** A clause. */
  readonly reason: string;
}

/** Deletions that wait for the user's word. */
export interface Hold {
  /** Where the items would be deleted. */
  readonly side: Side;
  readonly count: number;
  readonly total: number;
  /** The host has gone back to a backup. `count` then includes the items that would lose an edit. */
  readonly restored?: true;
}

/** What one sync did to one calendar, filled in as it goes. It is printed as JSON, so its fields are public. */
export interface CalendarReport {
  readonly calendar: string;
  /** Null for a subscription. */
  readonly account: string | null;
  changes: ItemChanged[];
  /** `copy` is the id of the item that holds our version. */
  conflicts: (NamedItem & { readonly copy: string; readonly fields: readonly string[] })[];
  /** Deleted on one side and edited on the other, and so kept. */
  revived: (NamedItem & { readonly deletedOn: Side })[];
  rejected: (NamedItem & { readonly reason: string })[];
  /** What the server has that is not taken as an item. */
  skipped: { readonly name: string; readonly reason: string }[];
  unreached: (NamedItem & Unreached)[];
  /** Meetings that went to a scheduling server as copies, of which it tells nobody. */
  copied: NamedItem[];
  held: Hold | null;
  error: { readonly code: string; readonly message: string } | null;
}

/** A change here that waits to be sent. */
interface WaitingItem extends NamedItem {
  readonly change: 'added' | 'updated' | 'deleted';
  /** Why the server does not take it. */
  readonly rejected: string | null;
}

export interface CalendarStatus {
  readonly calendar: string;
  readonly readOnly: boolean;
  /** When it was last synced to the end. */
  readonly lastSync: Instant | null;
  /** What went wrong since. */
  readonly error: CalendarReport['error'];
  readonly waiting: readonly WaitingItem[];
  /** Conflict copies that are still there. */
  readonly conflicts: readonly NamedItem[];
  readonly unreached: CalendarReport['unreached'];
}

export interface SyncStatus {
  readonly accounts: readonly {
    readonly name: string;
    readonly url: string;
    readonly username: string;
    readonly schedules: boolean;
    readonly calendars: readonly CalendarStatus[];
  }[];
  readonly subscriptions: readonly (Pick<CalendarStatus, 'calendar' | 'lastSync' | 'error'> & {
    readonly host: string;
  })[];
}

/** An account as it has just been found. */
export interface Connection {
  readonly account: string;
  readonly url: string;
  readonly username: string;
  readonly schedules: boolean;
  /** `calendar` is its name here; null if it is not synced. */
  readonly calendars: readonly (RemoteCalendar & { readonly calendar: string | null })[];
}

export function holdMessage(calendar: string, { side, count, total, restored }: Hold): string {
  const all = total === 1 ? 'the only item' : `all ${counted(total, 'item')}`;
  const items = count === total ? all : `${grouped(count)} of the ${counted(total, 'item')}`;
  if (restored) {
    const loss = `Syncing ${quoted(calendar)} would delete ${items} here, or put back an older version.`;
    return `The host has been restored from a backup. ${loss}`;
  }
  const [them, theyAre] = count === 1 ? ['it', 'it is'] : ['them', 'they are'];
  const where =
    side === 'here' ? `here, because the server no longer has ${them}` : `on the server, because ${theyAre} gone here`;
  return `Syncing ${quoted(calendar)} would delete ${items} ${where}.`;
}
