import { type Entry, entriesOf, type Item, mapEntries } from '../../item/item.ts';
import { changeFollowing, changeOne } from '../../meeting/answers.ts';
import { attendeeFor } from '../../meeting/people.ts';
import { isOn, occurrenceNamed } from '../../meeting/versions.ts';
import { entryKey } from '../../merge/item-versions.ts';
import type { Workspace } from '../../workspace.ts';
import { hasJoined } from '../mailing-list.ts';
import { type Received, rankOf, type Verdict, withVersion } from './received.ts';

/**
 * What the organiser's CANCEL makes of the stored meeting (RFC 5546, 3.2.5): the whole, an occurrence, or it and all
 * later ones are marked as cancelled. Nothing is deleted.
 */
export function takeCancel({ directory, user }: Workspace, stored: Item, message: Item, known: Received): Verdict {
  // Without STATUS:CANCELLED, it takes only those whom it names off the meeting.
  const isListed = entriesOf(stored).some((entry) => !hasJoined(entry) && attendeeFor(directory, entry, user));
  const meant = entriesOf(message).filter(
    (entry) => !isOn(entry) || !isListed || entry.attendees.length === 0 || attendeeFor(directory, entry, user),
  );
  if (meant.length === 0) return { refusal: 'it withdraws the invitation of someone else' };
  const current = meant.filter((entry) => rankOf(known, stored, entry) >= 0);
  let [item, received] = [stored, known];
  for (const cancel of current) {
    const change = (entry: Entry): Entry =>
      isOn(entry)
        ? {
            ...entry,
            status: 'cancelled',
            sequence: Math.max(entry.sequence, cancel.sequence),
            stamp: cancel.stamp ?? entry.stamp,
          }
        : entry;
    const at = occurrenceNamed(item, cancel);
    if (!cancel.recurrenceId) item = mapEntries(item, change);
    else if (at) item = (cancel.thisAndFuture ? changeFollowing : changeOne)(item, at, change);
    received = withVersion(received, entryKey(cancel, stored.main), cancel);
  }
  const old = new Set(entriesOf(stored));
  if (entriesOf(item).some((entry) => !old.has(entry))) return { item, received };
  return { stale: current.length === 0 && [...old].some(isOn) ? 'older' : 'known' };
}
