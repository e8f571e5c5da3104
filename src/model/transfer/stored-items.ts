import type { CalendarRef } from '../calendar/calendar.ts';
import { compareVersions, leadEntry } from '../item/item.ts';
import { mergeVersions } from '../merge/item-versions.ts';
import { type FileInfo, type Progress, type Store, type StoredItem, UnreadableItem } from '../storage/store.ts';

/** A file whose content is not in an export. */
export interface LeftOut {
  readonly calendar: string;
  readonly file: string;
  /** A clause. */
  readonly reason: string;
}

const BATCH = 100;

/** Of the files with one UID, the winning version, and each that says something else as left out. */
function* winnerOf(versions: readonly StoredItem[]): Generator<StoredItem | LeftOut> {
  const [winner, ...others] = versions.toSorted((a, b) => compareVersions(leadEntry(b.item), leadEntry(a.item)));
  if (!winner) return;
  yield winner;
  for (const { calendar, file, item } of others) {
    const merged = mergeVersions(winner.item, item);
    if (merged.item === winner.item && !merged.keptNewer) continue;
    const reason = `${winner.calendar.name}/${winner.file} is another version with the same UID`;
    yield { calendar: calendar.name, file, reason };
  }
}

/** Every item of these calendars, a few in memory at a time and each UID once; and every file that gives none. */
export async function* storedItems(
  store: Store,
  calendars: readonly CalendarRef[],
  progress?: Progress,
): AsyncGenerator<StoredItem | LeftOut> {
  const codec = await store.codec();
  const listings: FileInfo[][] = [];
  for (const calendar of calendars) listings.push(await store.files(calendar));
  const seen = new Set<string>();
  const shared = new Map<string, StoredItem[]>();
  for (const { uid } of listings.flat()) {
    if (uid !== null && seen.has(uid)) shared.set(uid, []);
    else if (uid !== null) seen.add(uid);
  }
  const total = listings.reduce((sum, { length }) => sum + length, 0);
  let done = 0;
  for (const [index, calendar] of calendars.entries()) {
    const listing = listings[index] ?? [];
    for (let from = 0; from < listing.length; from += BATCH) {
      const batch = listing.slice(from, from + BATCH);
      for (const { file, problem } of batch) if (problem) yield { calendar: calendar.name, file, reason: problem };
      const names = batch.flatMap(({ file, problem }) => (problem ? [] : file));
      for (const stored of await store.read(calendar, names)) {
        let read: StoredItem | LeftOut;
        try {
          read = { ...stored, item: codec.read(stored.content) };
        } catch (error) {
          if (!(error instanceof UnreadableItem)) throw error;
          read = { calendar: calendar.name, file: stored.file, reason: error.message };
        }
        if ('item' in read && shared.has(read.item.uid)) shared.get(read.item.uid)?.push(read);
        else yield read;
      }
      done += batch.length;
      progress?.(done, total);
    }
  }
  for (const versions of shared.values()) yield* winnerOf(versions);
}
