import { readPerson, STATUS } from '../../interchange/ical/entry/properties.ts';
import { COPY, isLeftToServer, mapPeople, RESTORED } from '../../interchange/ical/entry/scheduling.ts';
import { type Line, newLine, param } from '../../interchange/ical/syntax/content-line.ts';
import type { Account } from '../../model/calendar/account.ts';
import type { Unreached } from '../../model/calendar/sync-report.ts';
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

/** How a meeting on a scheduling server differs from our file of it. The file never shows these differences. */
export interface ServerForm {
  /** It is there as a copy, of which the server is asked to tell nobody. */
  readonly isCopy: boolean;
  /** The copy replaces what a restore took from a caltool host. */
  readonly isRestored?: true;
  /** Sending it is to invite people. Only until the server has shown it, since it may have to be sent again. */
  readonly invites?: true;
  /** The account does not have the organiser's address `here`, so it is known by the address `there`. */
  readonly renamed: { readonly here: string; readonly there: string; readonly attends: boolean } | null;
  /** Whom the server's last message about it did not reach. */
  readonly unreached: readonly Unreached[];
}

const AGENT = 'SCHEDULE-AGENT';

/** By the codes of RFC 6638, 3.2.9. */
const REASONS: Readonly<Record<string, string>> = {
  '3.7': 'the server does not know that address',
  '3.8': 'you may not send to that address',
  '5.1': 'the server could not deliver it for now',
  '5.2': 'the server has no way to deliver it',
  '5.3': 'the server does not allow sending there',
};

function readdressed(line: Line, renamed: ServerForm['renamed'], to: 'here' | 'there'): Line {
  if (!renamed || (line.name === 'ATTENDEE' && !renamed.attends)) return line;
  const from = to === 'here' ? renamed.there : renamed.here;
  return sameName(readPerson(line).email, from) ? newLine(line.name, `mailto:${renamed[to]}`, line.params) : line;
}

/** Our file as the server is to store it. Only an organiser may say who does the mailing to the attendees. */
export function toServer(content: Buffer, { isCopy, isRestored, renamed }: ServerForm, organises: boolean): Buffer {
  return mapPeople(content, (given) => {
    const line = readdressed(given, renamed, 'there');
    if (!isCopy || !isLeftToServer(line) || (line.name === 'ATTENDEE' && !organises)) return line;
    const { [STATUS]: _, ...params } = line.params;
    return newLine(line.name, line.value, { ...params, [AGENT]: 'CLIENT', [COPY]: isRestored ? RESTORED : 'TRUE' });
  });
}

function unreachedAmong(scheduler: Scheduler, lines: readonly Line[]): Unreached[] {
  const organises = lines.some((line) => line.name === 'ORGANIZER' && isOwn(scheduler, readPerson(line).email));
  const found = new Map<string, Unreached>();
  for (const line of lines.filter(({ name }) => name === (organises ? 'ATTENDEE' : 'ORGANIZER'))) {
    const { email } = readPerson(line);
    const status = /(?:^|,)\s*([35](?:\.\d+)+)/.exec(param(line, STATUS) ?? '')?.[1];
    if (!status || !isLeftToServer(line) || isOwn(scheduler, email)) continue;
    found.set(email.toLowerCase(), { email, status, reason: REASONS[status] ?? 'the server could not deliver it' });
  }
  return [...found.values()];
}

/** The server's item as our file is to have it, and its form there if that is worth keeping. */
export function fromServer(
  scheduler: Scheduler,
  stored: Buffer,
  renamed: ServerForm['renamed'],
): { content: Buffer; form?: ServerForm } {
  const lines: Line[] = [];
  const content = mapPeople(stored, (line) => {
    lines.push(line);
    const { [AGENT]: _, [COPY]: isMarked, ...params } = line.params;
    return readdressed(isMarked ? newLine(line.name, line.value, params) : line, renamed, 'here');
  });
  const isCopy = lines.some((line) => COPY in line.params && !isLeftToServer(line));
  const unreached = unreachedAmong(scheduler, lines);
  const isRestored = isCopy && lines.some((line) => param(line, COPY) === RESTORED);
  const form = { isCopy, ...(isRestored && { isRestored }), renamed, unreached };
  return isCopy || renamed || unreached.length > 0 ? { content, form } : { content };
}
