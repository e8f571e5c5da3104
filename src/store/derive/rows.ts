import { isHeldIn } from '../../model/directory/directory.ts';
import { LATER_FIELDS } from '../../model/item/fields.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import { type Slot, type Summary, type Timing, USUAL_SUMMARY } from '../../model/storage/slot.ts';
import type { CategoryUse, SlotFilter, Store } from '../../model/storage/store.ts';
import type { Point } from '../../model/time/moment.ts';

/** Raise this when what is derived from an item changes, so that every index is made again. A new field does so itself. */
const RULES_VERSION = 3 + LATER_FIELDS.length;

/** What an index was derived with. A later one sorts later. */
// biome-ignore lint/style/noRestrictedGlobals: a fact of the runtime, not of the environment
export const DERIVATION = `${String(RULES_VERSION).padStart(4, '0')} ${process.versions.tz ?? ''}`;

/** An occurrence that lasts longer is looked for apart, so that the others need only be looked for this far back. */
export const LONG = 2 * 86_400;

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

/** A timing as numbers, for a database. The types are places in `POINT_TYPES`. */
export type TimingRow = readonly [
  type: number | null,
  start: number | null,
  end: number | null,
  originalType: number | null,
  original: number | null,
];

const POINT_TYPES: readonly Point['type'][] = ['instant', 'floating', 'date'];

const typeOf = (point: Point | null): number | null => point && POINT_TYPES.indexOf(point.type);

function pointOf(type: number | null, seconds: number | null): Point | null {
  return type === null ? null : ({ type: POINT_TYPES[type], seconds } as Point);
}

export function packTiming({ start, end, original }: Timing): TimingRow {
  return [typeOf(start), start?.seconds ?? null, end?.seconds ?? null, typeOf(original), original?.seconds ?? null];
}

export function unpackSlot(calendar: CalendarRef, summary: Summary, row: TimingRow): Slot {
  const start = pointOf(row[0], row[1]);
  return {
    calendar,
    summary,
    start,
    end: pointOf(row[0], row[2]),
    original: pointOf(row[3], row[4]),
    truncated: false,
  };
}

/** The reverse of what `derive` keeps of a summary. */
export function unpackSummary(packed: Partial<Summary>): Summary {
  // A copy and a loop over the few packed fields is quicker than spreading both, and a view does it for each item.
  const summary = { ...USUAL_SUMMARY };
  for (const key in packed) (summary as Record<string, unknown>)[key] = packed[key as keyof Summary];
  return summary;
}
