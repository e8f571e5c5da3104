import type { Entry, Item } from '../item/item.ts';
import { ALL_TIME } from '../storage/slot.ts';
import { type Point, pointOf } from '../time/moment.ts';
import { overrideOf } from './completions.ts';
import { type Appearance, appearanceAt } from './expand.ts';
import { inTermsOf, type Original, placer, Series } from './series.ts';
import { anchorOf } from './timing.ts';

/** Null for an item that has only overrides, or no date. */
export function seriesOf({ main }: Item): Series | null {
  const anchor = main && anchorOf(main);
  return main && anchor && new Series(main, anchor);
}

/** The first original start at or after these seconds. */
export function originalFrom(series: Series, from: number): Original | null {
  const [original] = series.originals({ from, to: ALL_TIME.to });
  return original ?? null;
}

/** The seconds of the original start that an override replaces. */
export function placeOf(series: Series | null, { recurrenceId }: Entry): number {
  if (!recurrenceId) return ALL_TIME.from;
  return (series ? series.pointFor(recurrenceId) : pointOf(recurrenceId)).seconds;
}

/** An override that leaves the occurrence as `entry`, the main one or one for this and all that follow, has it. */
function derived(item: Item, series: Series, entry: Entry, { moment, length }: Original): Entry {
  const origin = inTermsOf(series.anchor, entry.recurrenceId ?? series.anchor);
  const at = placer(item, entry, origin)(moment);
  return overrideOf(
    length && !item.isTask ? { ...entry, end: null, duration: length } : entry,
    moment,
    at,
    item.isTask,
  );
}

/** What an override of this and all that follow says of the occurrences from `from` on, as an override of the first. */
export function carriedOn(item: Item, series: Series, range: Entry, from: number): Entry[] {
  for (const original of series.originals({ from, to: ALL_TIME.to })) {
    const entry = appearanceAt(item, original.point)?.entry;
    if (entry === range) return [{ ...derived(item, series, range, original), thisAndFuture: true }];
    if (!entry?.recurrenceId || entry.thisAndFuture) break;
  }
  return [];
}

/** An override of just this occurrence, and the item's other overrides. Together they show what the item shows. */
export function singleOut(
  item: Item,
  { entry, original }: Appearance & { original: Point },
): { own: Entry; others: Entry[] } {
  const series = seriesOf(item);
  const others = item.overrides.filter((other) => placeOf(series, other) !== original.seconds);
  const at = series && originalFrom(series, original.seconds);
  if (!series || !at) return { own: entry, others };
  if (placeOf(series, entry) !== original.seconds) return { own: derived(item, series, entry, at), others };
  const later = entry.thisAndFuture ? carriedOn(item, series, entry, original.seconds + 1) : [];
  return { own: { ...entry, thisAndFuture: false }, others: [...others, ...later] };
}

/** The override of the series' first occurrence, if that has one. */
export function firstOverride(item: Item): Entry | null {
  const series = seriesOf(item);
  const first = series && originalFrom(series, ALL_TIME.from);
  const byPlace = item.overrides.toSorted((a, b) => placeOf(series, a) - placeOf(series, b));
  // One that names a date before the series' first shows there, unless that date is excepted.
  const isShown = (entry: Entry): boolean => !series?.hasDeleted(entry);
  return (first && byPlace.find((entry) => placeOf(series, entry) <= first.point.seconds && isShown(entry))) ?? null;
}
