import { EMPTY_ENTRY, type Entry, type Item } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { type Appearance, appearanceAt, appearances, ownAppearance } from '../recurrence/expand.ts';
import { placeOf, seriesOf } from '../recurrence/overrides.ts';
import { ALL_TIME, type Timing } from '../storage/slot.ts';
import type { Moment, Point } from '../time/moment.ts';
import type { Instant } from '../time/zone.ts';

/** Versions of a series are compared by so many of their coming occurrences. */
const OCCURRENCES_COMPARED = 1000;

export const isOn = ({ status }: Entry): boolean => status !== 'cancelled';

/** A bare entry, by which to name the occurrence with this original start. */
export function entryNaming(recurrenceId: Moment): Entry {
  return { ...EMPTY_ENTRY, recurrenceId };
}

/** The occurrence of the item that this RECURRENCE-ID or EXDATE names. */
export function occurrenceNamed(item: Item, entry: Entry): Appearance | null {
  const seconds = placeOf(seriesOf(item), entry);
  return appearanceAt(item, { type: 'instant', seconds } as Point);
}

/** What another version of a meeting says in the place of this entry: its main entry, or that occurrence. */
export function counterpart(other: Item | null, entry: Entry): Appearance | null {
  if (!other) return null;
  return entry.recurrenceId ? occurrenceNamed(other, entry) : other.main && ownAppearance(other, other.main);
}

export function sameTimes(a: Timing, b: Timing): boolean {
  return sameValue([a.start, a.end], [b.start, b.end]);
}

/** The occurrences that are not over and not cancelled. */
export function comingOf(item: Item, now: Instant, limit: number = OCCURRENCES_COMPARED): Appearance[] {
  return appearances(item, { from: now, to: ALL_TIME.to }, limit, isOn).list;
}

/** Those of these occurrences at whose times the other version has none. */
export function lackedBy(other: Item | null, list: readonly Appearance[]): Appearance[] {
  const key = ({ start, end }: Timing): string => `${start?.type} ${start?.seconds} ${end?.seconds}`;
  const window = { from: list[0]?.start?.seconds ?? 0, to: (list.at(-1)?.start?.seconds ?? 0) + 1 };
  const known = new Set(other ? appearances(other, window, undefined, isOn).list.map(key) : []);
  return list.filter((one) => !known.has(key(one)));
}
