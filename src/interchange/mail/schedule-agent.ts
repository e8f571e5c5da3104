import type { Item } from '../../model/item/item.ts';
import { isLeftToServer, peopleOfItem } from '../ical/entry/scheduling.ts';

/**
 * Whether a client has told its server not to mail this person, as it does so itself or wants none (RFC 6638, 7.1).
 * Of these versions of a meeting, the last one that names the person decides.
 */
export function isLeftToClient(meetings: readonly Item[], address: string): boolean {
  const line = meetings.flatMap((item) => peopleOfItem(item).get(address.toLowerCase()) ?? []).at(-1);
  return line !== undefined && !isLeftToServer(line);
}
