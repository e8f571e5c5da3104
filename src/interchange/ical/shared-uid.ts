import { createHash } from 'node:crypto';
import { compareVersions, type Entry } from '../../model/item/item.ts';
import { Series } from '../../model/recurrence/series.ts';
import { anchorOf } from '../../model/recurrence/timing.ts';
import { pointOf } from '../../model/time/moment.ts';
import { DAY } from '../../model/time/wall-time.ts';
import type { Block } from './syntax/scan.ts';

/** An entry, and where it stands in its file. */
export interface Version {
  readonly block: Block;
  readonly entry: Entry;
}

function startOf(entry: Entry): number {
  const anchor = anchorOf(entry);
  return anchor ? pointOf(anchor).seconds : 0;
}

/**
 * Whether two main entries with one UID are different items, and not an item and its later version. A version that moves
 * an item has a higher SEQUENCE, and seldom both a new title and a new day. Each calendar of a file may be of another day.
 */
function areApart(a: Version, b: Version): boolean {
  const [hasOtherTitle, hasOtherStart] = [a.entry.title !== b.entry.title, startOf(a.entry) !== startOf(b.entry)];
  if (compareVersions(a.entry, b.entry) === 0) return hasOtherTitle || hasOtherStart;
  if (a.block.calendar !== b.block.calendar || !hasOtherStart) return false;
  const isOnOtherDay = Math.abs(startOf(a.entry) - startOf(b.entry)) > DAY / 2;
  return (hasOtherTitle && isOnOtherDay) || a.entry.sequence === b.entry.sequence;
}

/** Each entry is compared with so many of the items before it, so that a file of one UID is read in linear time. */
const MOST_COMPARED = 200;

const identityOf = ({ entry }: Version): string => JSON.stringify([entry.title, startOf(entry)]);

/** The UID that one of the items gets. It follows from its title and start, so that the next import finds it again. */
function derivedUid(uid: string, version: Version): string {
  return `${uid}-${createHash('sha256').update(identityOf(version)).digest('hex').slice(0, 16)}`;
}

/**
 * The items that the entries with one UID make, by the UID that each is to have. Some programs give one UID to all that
 * they export. The newest and latest item keeps it, whatever the order of the file.
 */
export function itemsAmong(uid: string, versions: readonly Version[]): Map<string, Version[]> {
  const mains = versions.filter(({ entry }) => entry.recurrenceId === null);
  if (mains.length < 2) return new Map([[uid, [...versions]]]);
  mains.sort(
    (a, b) =>
      compareVersions(b.entry, a.entry) ||
      startOf(b.entry) - startOf(a.entry) ||
      Number(b.entry.title > a.entry.title) - Number(b.entry.title < a.entry.title),
  );
  const heads: Version[] = [];
  const byIdentity = new Map<string, Version>();
  const headOf = new Map<Version, Version | undefined>();
  for (const main of mains) {
    const head =
      byIdentity.get(identityOf(main)) ?? heads.slice(0, MOST_COMPARED).find((one) => !areApart(one, main)) ?? main;
    if (head === main) heads.push(main);
    byIdentity.set(identityOf(main), head);
    headOf.set(main, head);
  }
  const series = heads.slice(0, MOST_COMPARED).flatMap((head) => {
    const anchor = anchorOf(head.entry);
    return anchor ? { head, dates: new Series(head.entry, anchor) } : [];
  });
  const items = new Map<string, Version[]>();
  for (const version of versions) {
    const id = version.entry.recurrenceId;
    const head = id ? series.find(({ dates }) => dates.has(dates.pointFor(id)))?.head : headOf.get(version);
    const own = head && head !== heads[0] ? derivedUid(uid, head) : uid;
    const item = items.get(own) ?? [];
    item.push(version);
    items.set(own, item);
  }
  return items;
}
