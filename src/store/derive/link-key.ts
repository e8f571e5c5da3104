import { isHeldIn } from '../../model/directory/directory.ts';
import type { Slot } from '../../model/storage/slot.ts';
import type { CategoryUse, SlotFilter, Store } from '../../model/storage/store.ts';

/** How an index spells what `itemsWith`, or a filter of `slots`, looks for. */
export function linkKey(field: Parameters<Store['itemsWith']>[1] | 'awaiting', value: string): string {
  return `${field}:${value.toLowerCase()}`;
}

export function filterLink(only: SlotFilter | undefined): string | null {
  return !only ? null : 'room' in only ? linkKey('room', only.room) : linkKey('awaiting', only.awaiting);
}

/** A link belongs to a whole item, whose other occurrences may be in other rooms. */
export function narrowSlots(slots: Slot[], only: SlotFilter | undefined): Slot[] {
  return only && 'room' in only ? slots.filter(({ summary }) => isHeldIn(summary, only.room)) : slots;
}

/** The links of categories lie from the first of these up to the second. */
export const CATEGORY_LINKS = ['category:', 'category;'] as const;

/** From counts of category links, each with the categories of an item that has it. A link may come many times. */
export function categoryUses(
  rows: readonly (readonly [link: string, items: number, spellings: readonly string[]])[],
): CategoryUse[] {
  const uses = new Map<string, CategoryUse>();
  for (const [link, items, spellings] of rows) {
    const known = uses.get(link);
    const name =
      known?.name ?? spellings.find((one) => linkKey('category', one) === link) ?? link.slice(CATEGORY_LINKS[0].length);
    uses.set(link, { name, items: items + (known?.items ?? 0) });
  }
  return [...uses.values()];
}
