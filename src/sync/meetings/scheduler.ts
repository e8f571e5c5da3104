import type { Account } from '../../model/calendar/account.ts';
import { addressesOf, sameName } from '../../model/directory/directory.ts';
import { entriesOf, type Item, type Person } from '../../model/item/item.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { HttpClient } from '../../net/client.ts';
import { nameKey } from '../providers/caldav/spelling.ts';
import { hrefsIn, propfind, readMultistatus } from '../providers/caldav/xml.ts';

/** What one sync knows of a server that sends invitations and answers itself (RFC 6638). */
export interface Scheduler {
  readonly workspace: Workspace;
  readonly account: Account;
  /** The mail addresses for which it acts, the preferred one first. Empty if it does not say. */
  readonly addresses: readonly string[];
  /** Whether an organiser's meeting can be deleted there without cancelling it. The standard has no way to do that. */
  readonly deletesQuietly: boolean;
  /** By UID, the meetings that were to move between its calendars: null if one has moved, or else why it waits. */
  readonly moves: Map<string, string | null>;
}

export async function readScheduler(workspace: Workspace, client: HttpClient, account: Account): Promise<Scheduler> {
  const first = await propfind(client, account.homes[0] ?? account.url, 0, ['d:current-user-principal']);
  const [principal] = hrefsIn(readMultistatus(first)?.resources[0]?.property('d:current-user-principal'), first.url);
  const second = principal && (await propfind(client, principal.href, 0, ['c:calendar-user-address-set']));
  const set = second && readMultistatus(second)?.resources[0]?.property('c:calendar-user-address-set');
  const addresses = hrefsIn(set, first.url).flatMap(({ protocol, pathname }) =>
    protocol === 'mailto:' && pathname.includes('@') ? nameKey(pathname) : [],
  );
  // Cyrus names itself only in answer to OPTIONS.
  const { server, 'x-davical-version': davical } = (await client.send({ method: 'OPTIONS', url: first.url.href }))
    .headers;
  const deletesQuietly = davical !== undefined || /\bCyrus-HTTP\b/.test(String(server));
  return { workspace, account, addresses, deletesQuietly, moves: new Map() };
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
