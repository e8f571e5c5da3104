import { compareVersions, type Entry, type Item, isRecurring } from '../item/item.ts';
import { ALL_TIME, hullOf, MAX_OCCURRENCES, overlaps, spanFor, type Timing, type Window } from '../storage/slot.ts';
import { type Moment, type Point, pointOf, totalSeconds } from '../time/moment.ts';
import { DAY, HOUR } from '../time/wall-time.ts';
import { inTermsOf, type Original, placer, Series } from './series.ts';
import { anchorOf, boundsAt, lengthOf } from './timing.ts';

/** One occurrence of an item, with the entry that describes it. */
export interface Appearance extends Timing {
  readonly entry: Entry;
}

/** The part of a series that one entry describes: the main one, or an override of this and all that follow. */
interface Stretch {
  readonly entry: Entry;
  /** The original start that the entry's own anchor stands for. */
  readonly origin: Moment;
  readonly from: number;
  to: number;
}

interface Layout {
  readonly series: Series | null;
  readonly stretches: readonly Stretch[];
  /** The entries that appear once, where they say. */
  readonly singles: readonly Appearance[];
  readonly overridden: ReadonlySet<number>;
}

/** The entry where it says that it is, whether or not its series has that date. */
export function ownAppearance(item: Item, entry: Entry, original: Point | null = null): Appearance {
  const id = original ?? (entry.recurrenceId && pointOf(entry.recurrenceId));
  return { entry, original: id, ...boundsAt(item, entry, anchorOf(entry), lengthOf(entry)) };
}

function layOut(item: Item): Layout {
  const { main } = item;
  const anchor = main && anchorOf(main);
  if (!main || !anchor || (!isRecurring(item) && item.overrides.length === 0)) {
    const singles = (main ? [main] : item.overrides).map((entry) => ownAppearance(item, entry));
    return { series: null, stretches: [], singles, overridden: new Set() };
  }
  const series = new Series(main, anchor);
  const winners = new Map<number, Appearance>();
  for (const entry of item.overrides) {
    const point = series.pointFor(entry.recurrenceId ?? anchor);
    const rival = winners.get(point.seconds)?.entry;
    if (!rival || compareVersions(entry, rival) >= 0) winners.set(point.seconds, ownAppearance(item, entry, point));
  }
  const stretches: Stretch[] = [{ entry: main, origin: anchor, ...ALL_TIME }];
  for (const [from, { entry }] of [...winners].sort(([a], [b]) => a - b)) {
    const previous = stretches.at(-1);
    if (!entry.thisAndFuture || !previous) continue;
    previous.to = from;
    stretches.push({ entry, origin: inTermsOf(anchor, entry.recurrenceId ?? anchor), from, to: ALL_TIME.to });
  }
  return { series, stretches, singles: [...winners.values()], overridden: new Set(winners.keys()) };
}

const layouts = new WeakMap<Item, Layout>();

function layoutOf(item: Item): Layout {
  const layout = layouts.get(item) ?? layOut(item);
  if (layout.series) layouts.set(item, layout);
  return layout;
}

function* inStretch(item: Item, layout: Layout, stretch: Stretch, window: Window): Generator<Appearance> {
  const { series, overridden } = layout;
  const { entry, origin } = stretch;
  const place = placer(item, entry, origin);
  const length = lengthOf(entry);
  const at = ({ moment, point, length: own }: Original): Appearance => ({
    entry,
    original: point,
    ...boundsAt(item, entry, place(moment), own ?? length),
  });
  const { start, end } = at({ moment: origin, point: pointOf(origin), length: null });
  if (!series || !start || !end) return;

  // Look where the originals of what overlaps the window must lie; a clock change can move one by some hours.
  const lead = start.seconds - pointOf(origin).seconds;
  const longest = entry.extraDates.reduce(
    (most, extra) => Math.max(most, extra.length ? totalSeconds(extra.length) : 0),
    end.seconds - start.seconds,
  );
  const slack =
    lead === 0 && length.days === 0 ? 0 : start.type === 'instant' && origin.type === 'zoned' ? 3 * HOUR : DAY;
  const { from, to } = spanFor(start.type, window);
  const span = {
    from: Math.max(stretch.from, from - lead - longest - slack),
    to: Math.min(stretch.to, to - lead + slack),
  };
  for (const original of series.originals(span)) {
    if (overridden.has(original.point.seconds)) continue;
    const appearance = at(original);
    if (overlaps(appearance, window)) yield appearance;
  }
}

function isShown({ series }: Layout, { entry }: Appearance): boolean {
  return !series?.hasDeleted(entry);
}

const byTime = (a: Appearance, b: Appearance): number =>
  (a.start?.seconds ?? ALL_TIME.to) - (b.start?.seconds ?? ALL_TIME.to) ||
  (a.original?.seconds ?? 0) - (b.original?.seconds ?? 0);

type EntryTest = (entry: Entry) => boolean;
const ANY: EntryTest = () => true;

/** The item's first `limit` occurrences that overlap the window, by start, and whether there are more. */
export function appearances(
  item: Item,
  window: Window,
  limit: number = MAX_OCCURRENCES,
  wanted: EntryTest = ANY,
): { list: Appearance[]; truncated: boolean } {
  const layout = layoutOf(item);
  let list = layout.singles.filter((one) => overlaps(one, window) && wanted(one.entry) && isShown(layout, one));
  for (const stretch of layout.stretches) {
    if (!wanted(stretch.entry)) continue;
    let taken = 0;
    for (const appearance of inStretch(item, layout, stretch, window)) {
      list.push(appearance);
      if (++taken > limit) break;
    }
    if (list.length > 2 * limit) list = list.sort(byTime).slice(0, limit + 1);
  }
  return { list: list.sort(byTime).slice(0, limit), truncated: list.length > limit };
}

/** The first occurrence that overlaps the window, of an entry that passes the test. */
export function nextAppearance(item: Item, window: Window, wanted: EntryTest = ANY): Appearance | null {
  return appearances(item, window, 1, wanted).list[0] ?? null;
}

/** Likewise of all time; an undated task has one too. */
export function firstAppearance(item: Item, wanted: EntryTest = ANY): Appearance | null {
  const undated = layoutOf(item).singles.find(({ start, entry }) => start === null && wanted(entry));
  return nextAppearance(item, ALL_TIME, wanted) ?? undated ?? null;
}

const FEW = 200;

/** The last occurrence that overlaps the window. */
export function lastAppearance(item: Item, window: Window, wanted: EntryTest = ANY): Appearance | null {
  let found = appearances(item, window, FEW, wanted);
  // Halve the way to the end of a long series, rather than walk it.
  for (let { from, to } = hullOf(window); found.truncated && to - from > 1; ) {
    const middle = Math.floor((from + to) / 2);
    const later = appearances(
      item,
      { ...window, from: middle, wall: window.wall && { ...window.wall, from: middle } },
      FEW,
      wanted,
    );
    if (later.list.length === 0) to = middle;
    else [from, found] = [middle, later];
  }
  return found.list.at(-1) ?? null;
}

/** The occurrence that has this original start, if the item has it. */
export function appearanceAt(item: Item, original: Point): Appearance | null {
  const layout = layoutOf(item);
  const single = layout.singles.find((one) => one.original?.seconds === original.seconds);
  if (single) return isShown(layout, single) ? single : null;
  const stretch = layout.stretches.findLast(({ from }) => from <= original.seconds);
  if (!stretch) return null;
  const [found] = inStretch(item, layout, { ...stretch, from: original.seconds, to: original.seconds + 1 }, ALL_TIME);
  return found ?? null;
}
