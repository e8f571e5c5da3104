import type { Item } from '../../model/item/item.ts';
import type { Skipped } from '../../model/sync/link.ts';
import type { Member } from '../dav/listing.ts';
import { nameKey } from '../dav/spelling.ts';
import type { ServerForm } from '../meetings/server-form.ts';
import type { Pair } from '../state/pairs.ts';

export interface RemoteItem extends Member {
  readonly content: Buffer;
  readonly item: Item;
  /** It changed between the listing and the fetch. */
  readonly inDoubt: boolean;
  /** How the server's own text differs from `content`. */
  readonly form?: ServerForm;
}

/** What the server has told of a calendar's items. */
export interface News {
  readonly found: readonly RemoteItem[];
  readonly gone: readonly string[];
  readonly skipped: readonly Skipped[];
}

/**
 * The news by UID, with null for an item that is gone. A name says nothing of a UID: an item may move to another name,
 * a name may come to hold another item, and of two names with one UID the one that we know stays the item.
 */
export function arrivalsOf(
  news: News,
  pairs: ReadonlyMap<string, Pair>,
): { byUid: Map<string, RemoteItem | null>; skipped: Skipped[] } {
  const answered = new Set([...news.gone, ...news.found.map(({ name }) => name)].map(nameKey));
  const byUid = new Map<string, RemoteItem | null>();
  for (const { uid, name } of pairs.values()) if (answered.has(nameKey(name))) byUid.set(uid, null);
  const isKnown = ({ item, name }: RemoteItem): boolean => nameKey(pairs.get(item.uid)?.name ?? '') === nameKey(name);
  const skipped = [...news.skipped];
  for (const remote of [...news.found.filter(isKnown), ...news.found.filter((one) => !isKnown(one))]) {
    const { uid } = remote.item;
    const isFree = byUid.has(uid) ? byUid.get(uid) === null : (pairs.get(uid)?.version ?? null) === null;
    if (isFree) byUid.set(uid, remote);
    else skipped.push({ name: remote.name, etag: remote.etag, reason: 'another item there has the same UID' });
  }
  return { byUid, skipped };
}
