import type { Link, RemoteCalendar } from '../../model/calendar/link.ts';
import { restoredAt, restoreIn } from '../../model/calendar/restores.ts';
import { entriesOf, type Item } from '../../model/item/item.ts';
import type { Codec } from '../../model/storage/store.ts';
import { conflictCopy, mergeItem, sameItem } from '../../model/transfer/merge-item.ts';
import type { Incoming, Situation } from './incoming.ts';
import { mergeSources } from './merge-sources.ts';

/** The mark of a restore on the host that this calendar has not come to terms with. A read-only one just follows. */
export function newRestore(link: Link, remote: RemoteCalendar, mark: string | null): string | null {
  return remote.readOnly || mark === (link.restore ?? restoreIn(link.syncToken)) ? null : mark;
}

/** By how many seconds a device's clock may be behind the host's. */
const CLOCK_ERROR = 15 * 60;

const highest = (item: Item, field: 'stamp' | 'sequence'): number =>
  entriesOf(item).reduce((most, entry) => Math.max(most, entry[field] ?? 0), 0);

/**
 * What to do instead of `action` to keep something that the restore took from the host; null if `action` loses nothing.
 * A merge assumes that the server's version comes from the one that we last saw, but after a restore it may be older.
 */
export function keepingAfterRestore(
  action: Incoming,
  { texts, ours, theirs }: Situation,
  mark: string,
  codec: Codec,
): Incoming | null {
  if (action.type === 'delete') return { type: 'resend' };
  if (!ours || !theirs || !texts.base || !['take', 'merge', 'conflict'].includes(action.type)) return null;
  const base = codec.read(texts.base);
  if (sameItem(base, theirs.item, mergeSources) || sameItem(ours.item, theirs.item, mergeSources)) return null;
  const stamp = highest(theirs.item, 'stamp');
  if (stamp <= highest(base, 'stamp'))
    return highest(theirs.item, 'sequence') > highest(base, 'sequence') ? null : { type: 'merge', item: ours.item };
  // It is newer than ours, and was so in the backup already.
  if (stamp < restoredAt(mark) - CLOCK_ERROR) return null;
  // Someone has edited the restored version, so nothing tells which side's fields are newer.
  const merge = mergeItem(null, ours.item, theirs.item, mergeSources);
  if (merge.type === 'theirs') return null;
  if (merge.type === 'merged') return { type: 'merge', item: merge.item };
  return { type: 'conflict', copy: conflictCopy(ours.item, ours.version), fields: merge.fields };
}
