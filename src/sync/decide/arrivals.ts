import type { Skipped } from '../../model/calendar/link.ts';
import type { Item } from '../../model/item/item.ts';
import type { ServerForm } from '../meetings/server-form.ts';
import type { Listing, Member, Naming } from '../remote.ts';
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
  { key: nameKey }: Naming,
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

export interface Wanted {
  readonly fetch: readonly Member[];
  /** The names that the server says were removed. */
  readonly removed: readonly string[];
  /** The UIDs whose pair the listing bears out. */
  readonly confirmed: readonly string[];
  /** What was skipped before, and has not changed. */
  readonly skipped: readonly Skipped[];
}

/**
 * What a listing leaves to be asked. Being absent from it deletes nothing: such an item is asked for by name, and only
 * the server's word that it is gone counts.
 */
export function decideWanted(
  { members, isFull }: Listing,
  pairs: Iterable<Pair>,
  skippedBefore: readonly Skipped[],
  isMissingHere: (pair: Pair) => boolean,
  { key: nameKey, sameTag }: Naming,
): Wanted {
  const [fetch, removed, confirmed, skipped]: [Member[], string[], string[], Skipped[]] = [[], [], [], []];
  const known = new Set<string>();
  let losesAny = false;
  for (const pair of pairs) {
    const listed = members.get(nameKey(pair.name));
    known.add(nameKey(pair.name));
    losesAny ||= listed === null || (isFull && !listed);
    const isChanged = listed ? !sameTag(listed.etag, pair.etag) : isFull || pair.inDoubt;
    if (listed === null) removed.push(pair.name);
    else if (isChanged || isMissingHere(pair)) fetch.push(listed ?? { name: pair.name, etag: null });
    else if (listed && pair.inDoubt) confirmed.push(pair.uid);
  }
  const asked = new Set([...fetch.map(({ name }) => name), ...removed].map(nameKey));
  for (const one of skippedBefore) {
    const key = nameKey(one.name);
    const listed = members.get(key);
    if (asked.has(key) || listed === null || (isFull && !listed)) continue;
    known.add(key);
    // It may have been skipped for having the UID of an item that is gone now.
    if (losesAny || one.etag === null || (listed && !sameTag(listed.etag, one.etag))) fetch.push(listed ?? one);
    else skipped.push(one);
  }
  for (const [key, member] of members) if (member && !known.has(key)) fetch.push(member);
  return { fetch, removed, confirmed, skipped };
}
