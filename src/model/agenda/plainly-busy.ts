import type { Item } from '../item/item.ts';
import type { Appearance } from '../recurrence/expand.ts';

/**
 * Whether an occurrence takes up its owner's time whoever asks, in whichever zone, and yields to nothing. Most do, and
 * of those a store need give only the times. For the others, `bookingsOf` and `visibleTo` decide.
 */
export function isPlainlyBusy({ isTask }: Item, { entry, start, end }: Appearance): boolean {
  const { transparent, status, priority, security, attendees } = entry;
  if (isTask || start?.type !== 'instant' || !end || end.seconds <= start.seconds) return false;
  const isDeclined = attendees.some(({ answer }) => answer === 'declined');
  return !transparent && status !== 'cancelled' && priority === 'must' && security !== 'private' && !isDeclined;
}
