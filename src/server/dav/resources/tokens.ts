import { createHash } from 'node:crypto';
import { lastRestore, restorePart } from '../../../model/calendar/link.ts';
import { addressesOf } from '../../../model/directory/directory.ts';
import type { Workspace } from '../../../model/workspace.ts';
import type { Member, Place } from './members.ts';

/** A sync token has to be a URI. */
const SCHEME = 'urn:caltool:sync:';

const digest = (parts: readonly string[]): string =>
  createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 16);

/**
 * A restore voids every earlier token, and tells a caltool client why. What another user sees of a calendar depends on
 * their addresses too, by which meetings invite them.
 */
export async function tokenPrefix({ store, user }: Workspace, { calendar, rights }: Place): Promise<string> {
  const prefix = SCHEME + restorePart(await lastRestore(store, calendar.owner));
  return rights.read ? prefix : `${prefix}${digest(addressesOf(user))}:`;
}

export async function calendarToken(workspace: Workspace, place: Place): Promise<string> {
  return (await tokenPrefix(workspace, place)) + (await workspace.store.token(place.calendar));
}

export function inboxToken(messages: readonly Member[]): string {
  return SCHEME + digest(messages.map(({ name, version }) => `${name} ${version}`).sort());
}
