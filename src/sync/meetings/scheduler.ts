import type { Account } from '../../model/calendar/account.ts';
import { addressesOf, sameName } from '../../model/directory/directory.ts';
import { entriesOf, type Item, type Person } from '../../model/item/item.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Scheduling } from '../remote.ts';

/** What one sync knows of a server that sends invitations and answers itself (RFC 6638). */
export interface Scheduler extends Scheduling {
  readonly workspace: Workspace;
  readonly account: Account;
  /** By UID, the meetings that were to move between its calendars: null if one has moved, or else why it waits. */
  readonly moves: Map<string, string | null>;
}

/** Who organises the event or task, if anybody is invited to it. */
export function convenerOf(item: Item): Person | null {
  return entriesOf(item).find(({ organizer, attendees }) => organizer && attendees.length > 0)?.organizer ?? null;
}

export function actsFor({ addresses }: Scheduler, email: string): boolean {
  return addresses.some((address) => sameName(address, email));
}

/** Whether the address is the user's, here or on the server. */
export function isOwn(scheduler: Scheduler, email: string): boolean {
  return actsFor(scheduler, email) || addressesOf(scheduler.workspace.user).includes(email.toLowerCase());
}
