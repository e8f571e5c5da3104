import { compareVersions, type Entry, entriesOf, type Item, mapEntries } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { pointOf } from '../time/moment.ts';
import { addSeconds, type Instant } from '../time/zone.ts';
import { inTermsOf } from './series.ts';
import { anchorOf } from './timing.ts';

/** Equal for entries that are versions of one another: the main entry, or overrides of one occurrence. */
export function entryKey({ recurrenceId }: Entry, main: Entry | null): number | 'main' {
  const anchor = main && anchorOf(main);
  return recurrenceId ? pointOf(anchor ? inTermsOf(anchor, recurrenceId) : recurrenceId).seconds : 'main';
}

/** Whether two entries differ in DTSTAMP at most, which some servers set anew on every export. */
export function sameContent(a: Entry, b: Entry): boolean {
  const unstamped = (source: string): string => source.replace(/^DTSTAMP[:;].*\n/gm, '');
  const fields = (entry: Entry): Entry => ({ ...entry, stamp: null, source: null });
  return (
    sameValue(fields(a), fields(b)) &&
    (a.source === null || b.source === null || unstamped(a.source) === unstamped(b.source))
  );
}

/** The DTSTAMP for a change to the entry: now, but always later than it was, so that the new version wins. */
export function nextStamp({ stamp }: Entry, now: Instant): Instant {
  return stamp !== null && stamp >= now ? addSeconds(stamp, 1) : now;
}

/** The item, with a new DTSTAMP on each entry that `before` does not have. */
export function restamped(item: Item, before: Item, now: Instant): Item {
  const old = new Set(entriesOf(before));
  return mapEntries(item, (entry) => (old.has(entry) ? entry : { ...entry, stamp: nextStamp(entry, now) }));
}

export function withEntries(item: Item, entries: readonly Entry[]): Item {
  const main = entries.find(({ recurrenceId }) => recurrenceId === null) ?? null;
  return { ...item, main, overrides: entries.filter(({ recurrenceId }) => recurrenceId !== null) };
}

/**
 * The stored item, brought up to date entry by entry from another version; `stored` itself if that has nothing new.
 * An override that the other lacks stays, unless it is as old as a main entry that the other supersedes.
 */
export function mergeVersions(stored: Item, incoming: Item): { item: Item; keptNewer: boolean } {
  const main = incoming.main ?? stored.main;
  const isSuperseded = (entry: Entry): boolean =>
    stored.main !== null &&
    incoming.main !== null &&
    entry !== stored.main &&
    compareVersions(incoming.main, stored.main) > 0 &&
    (entry.stamp ?? 0) <= (stored.main.stamp ?? 0) &&
    entry.sequence <= incoming.main.sequence &&
    !sameContent(incoming.main, stored.main);
  const old = new Map(entriesOf(stored).map((entry) => [entryKey(entry, main), entry]));
  const merged = new Map([...old].filter(([, entry]) => !isSuperseded(entry)));
  let keptNewer = false;
  for (const entry of entriesOf(incoming)) {
    const key = entryKey(entry, main);
    const rival = old.get(key);
    const isSame = rival !== undefined && sameContent(rival, entry);
    const loses = rival !== undefined && !isSame && compareVersions(entry, rival) < 0;
    keptNewer ||= loses;
    merged.set(key, rival && (isSame || loses) ? rival : entry);
  }
  if (merged.size === old.size && [...merged].every(([key, entry]) => old.get(key) === entry))
    return { item: stored, keptNewer };
  const zones = new Map([...stored.envelope.zones, ...incoming.envelope.zones]);
  return {
    item: withEntries({ ...incoming, envelope: { ...incoming.envelope, zones } }, [...merged.values()]),
    keptNewer,
  };
}
