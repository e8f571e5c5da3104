import type { Entry } from '../item/item.ts';
import { searchText } from '../item/search-text.ts';
import { ALL_TIME, type Slot } from '../storage/slot.ts';
import type { Matches, StoredItem } from '../storage/store.ts';
import { wallTimeAt } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';
import { byStart, type Occurrence } from './occurrence.ts';

type Seen = (slot: Slot) => Occurrence | null;

async function fromSeries({ now, zone }: Workspace, series: readonly StoredItem[], match: Seen): Promise<Occurrence[]> {
  if (series.length === 0) return [];
  const { firstAppearance, lastAppearance, nextAppearance, ownAppearance } = await import('../recurrence/expand.ts');
  const { slotOf } = await import('../recurrence/item-slots.ts');
  const wall = wallTimeAt(now, zone);
  const ahead = { ...ALL_TIME, from: now, wall: { ...ALL_TIME, from: wall } };
  const behind = { ...ALL_TIME, to: now, wall: { ...ALL_TIME, to: wall } };
  return series.flatMap(({ calendar, item }) => {
    const matches = (entry: Entry): boolean => match(slotOf(calendar, item, ownAppearance(item, entry))) !== null;
    const stands = (entry: Entry): boolean => entry.status !== 'cancelled' && matches(entry);
    const found =
      nextAppearance(item, ahead, stands) ?? lastAppearance(item, behind, stands) ?? firstAppearance(item, matches);
    return (found && match(slotOf(calendar, item, found))) ?? [];
  });
}

/**
 * One occurrence of each item that a store found: its next, or else its last. The words are looked for again in
 * what the viewer sees, so that a hidden field matches nothing.
 */
export async function searchOccurrences(
  workspace: Workspace,
  { singles, series }: Matches,
  words: readonly string[],
  seen: Seen,
): Promise<Occurrence[]> {
  const match: Seen = (slot) => {
    const occurrence = seen(slot);
    const text = occurrence ? searchText(occurrence) : '';
    return words.every((word) => text.includes(word)) ? occurrence : null;
  };
  return [...singles.flatMap((slot) => match(slot) ?? []), ...(await fromSeries(workspace, series, match))].sort(
    byStart,
  );
}
