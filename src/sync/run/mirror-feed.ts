import { canonicalZone } from '../../interchange/ical/zones/zone-names.ts';
import { allFiles } from '../../model/calendar/calendar-changes.ts';
import type { Hold, ItemChanged } from '../../model/calendar/sync-report.ts';
import type { Item } from '../../model/item/item.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import type { StoredFile } from '../../model/storage/store.ts';
import { sameItem } from '../../model/transfer/merge-item.ts';
import { versionOf } from '../../store/derive/derive.ts';
import { mergeSources } from '../decide/incoming.ts';
import { holdFor, named } from '../decide/outgoing.ts';
import { digestOf } from '../state/local-side.ts';
import type { FeedContent } from './refresh-feed.ts';

export interface Mirroring {
  readonly changes: ItemChanged[];
  /** Set if the feed has lost most of its items. */
  readonly hold: Hold | null;
  /** A digest of the calendar's files afterwards. */
  readonly files: string;
  addToDraft(): void;
}

/** A zone of the feed's own making can change under its name. */
function sameZones(kept: Item, { envelope }: Item): boolean {
  return [...kept.envelope.zones].every(
    ([tzid, text]) => canonicalZone(tzid) || text === (envelope.zones.get(tzid) ?? text),
  );
}

/** What makes the calendar say what the feed says. An item that only has a new DTSTAMP is left as it is. */
export async function mirrorFeed(draft: Draft, calendar: CalendarRef, got: FeedContent): Promise<Mirroring> {
  const { store, codec } = draft;
  const uids = new Map((await store.files(calendar)).map(({ file, uid }) => [file, uid]));
  const left = new Map((await allFiles(store, calendar)).map((stored) => [stored.file, stored]));
  const spare = new Set((await store.spareFiles([calendar])).map(({ file }) => file));
  const byUid = new Map(
    [...left.values()].filter(({ file }) => !spare.has(file)).map((stored) => [uids.get(stored.file), stored]),
  );
  const total = left.size;
  const changes: ItemChanged[] = [];
  const writes: [file: string, before: StoredFile | undefined, after: Uint8Array | null][] = [];
  const files: { file: string; version: string }[] = [];
  for (const item of got.items) {
    const old = byUid.get(item.uid);
    if (old) left.delete(old.file);
    const kept = old && codec.read(old.content);
    if (old && kept && sameItem(kept, item, mergeSources) && sameZones(kept, item)) {
      files.push(old);
      continue;
    }
    const [file, content] = [old?.file ?? draft.fileFor(item.uid), codec.write(item)];
    writes.push([file, old, content]);
    files.push({ file, version: versionOf(content) });
    changes.push({ side: 'here', change: old ? 'updated' : 'added', ...named(item) });
  }
  for (const old of left.values()) {
    writes.push([old.file, old, null]);
    if (uids.get(old.file) && !spare.has(old.file))
      changes.push({ side: 'here', change: 'deleted', ...named(codec.read(old.content)) });
  }
  return {
    changes,
    // By the net loss, since some feeds make up new UIDs every time.
    hold: holdFor('here', total - got.items.length, total),
    files: digestOf(files),
    addToDraft() {
      for (const [file, before, after] of writes) draft.setFile(calendar, file, before?.content ?? null, after);
    },
  };
}
