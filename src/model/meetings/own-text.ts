import { type Entry, type Item, leadEntry, mapEntries } from '../item/item.ts';
import type { Codec } from '../storage/store.ts';
import { changeOne, counterpart, occurrenceNamed } from './versions.ts';

/**
 * An attendee's new copy, with what their programs had written into the `old` one and no field covers: whole alarms,
 * and properties such as when an alarm was dismissed. `prior` is the organiser's earlier version, if that is known.
 */
export function withOwnText(codec: Codec, copy: Item, old: Item | null, prior: Item | null): Item {
  const ownOf = (entry: Entry): Entry | null => old && (counterpart(old, entry)?.entry ?? leadEntry(old));
  const personal = (entry: Entry, own: Entry | null = ownOf(entry)): Entry =>
    codec.personalize(entry, own, counterpart(prior, entry)?.entry ?? null);
  let item = copy;
  for (const own of old?.overrides ?? []) {
    const at = own.thisAndFuture ? null : occurrenceNamed(item, own);
    // What they keep with a single occurrence needs an override to stand in.
    if (at && personal(at.entry, own).source !== personal(at.entry).source)
      item = changeOne(item, at, (entry) => ({ ...entry }));
  }
  const envelope = { ...item.envelope, properties: (old ?? item).envelope.properties };
  return mapEntries({ ...item, envelope }, (entry) => personal(entry));
}
