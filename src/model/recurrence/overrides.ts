import type { Entry, Item } from '../item/item.ts';
import { ALL_TIME } from '../storage/slot.ts';
import { compactPoint, type Moment, momentLike, type Point, pointOf, readCompactTime } from '../time/moment.ts';
import { type Instant, isSkipped } from '../time/zone.ts';
import { type Appearance, appearanceAt } from './expand.ts';
import { inTermsOf, type Original, placer, Series } from './series.ts';
import { anchorOf, timesAt } from './timing.ts';

// To the model, a completed occurrence of a repeating task is an override. In a file it is a word of X-CALTOOL-DONE
// instead, since task programs expect one VTODO a file: todoman cannot change a file that has more, and its
// `flush` deletes the whole file if one of them is completed.

export const DONE_MARK = 'done';
export const NO_RECURRENCE = { rules: [], exceptRules: [], extraDates: [], exceptDates: [] };

/** An override that says just what `entry` says of the occurrence that it has at `at`. */
export function overrideOf(entry: Entry, original: Moment, at: Moment, isTask: boolean): Entry {
  return { ...entry, ...NO_RECURRENCE, ...timesAt(entry, at, isTask), recurrenceId: original, thisAndFuture: false };
}

/** What an entry says, as text to compare: all but its version. */
export function contentOf(entry: Entry): string {
  const fields = Object.entries({ ...entry, sequence: 0, stamp: null }).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify(fields, (key, value) => (key === 'zone' ? value.id : value));
}

/** Whether an override differs from its series in nothing but being completed or not. */
export function isPlainOverride(main: Entry, override: Entry, isTask: boolean): boolean {
  const { recurrenceId, completed, completedAt } = override;
  if (!recurrenceId) return false;
  const plain = { ...overrideOf(main, recurrenceId, recurrenceId, isTask), completed, completedAt };
  return contentOf(plain) === contentOf(override);
}

/** The item as it is written. */
export function foldCompletions(item: Item): Item {
  const { main } = item;
  const anchor = main && anchorOf(main);
  if (!item.isTask || !main || !anchor || item.overrides.length === 0) return item;
  const listed = new Set(main.extraDates.map(({ start }) => start.wall));
  const folded = new Map<number, string>();
  const overrides = item.overrides.filter((entry) => {
    const { recurrenceId: id, completed, completedAt } = entry;
    if (!id || !completed || (id.wall < anchor.wall && !listed.has(id.wall))) return true;
    if (!isPlainOverride(main, entry, true)) return true;
    const when = completedAt === null ? '' : `/${compactPoint({ type: 'instant', seconds: completedAt })}`;
    // No instant reads back as a time that a clock change skips.
    const isInGap = id.type === 'zoned' && isSkipped(id.wall, id.zone);
    folded.set(id.wall, compactPoint(pointOf(isInGap ? { type: 'floating', wall: id.wall } : id)) + when);
    return false;
  });
  if (folded.size === 0) return item;
  const extraDates = main.extraDates.filter(({ start }) => start.wall >= anchor.wall || !folded.has(start.wall));
  const words = [...folded].sort(([a], [b]) => a - b).map(([, word]) => word);
  return { ...item, overrides, main: { ...main, extraDates, marks: { ...main.marks, [DONE_MARK]: words.join(' ') } } };
}

/** The item as it is read: the reverse of `foldCompletions`. */
export function unfoldCompletions(item: Item): Item {
  const anchor = item.main && anchorOf(item.main);
  if (!item.isTask || !item.main || !anchor || item.main.marks[DONE_MARK] === undefined) return item;
  const { [DONE_MARK]: words = '', ...marks } = item.main.marks;
  const main = { ...item.main, marks };
  const extraDates = [...main.extraDates];
  const overrides = [...item.overrides];
  for (const word of words.split(/\s+/)) {
    const [point, when] = word.split('/').map(readCompactTime);
    if (!point) continue;
    const start = momentLike(anchor, point);
    if (start.wall < anchor.wall) extraDates.push({ start, length: null });
    if (item.overrides.some(({ recurrenceId }) => recurrenceId?.wall === start.wall)) continue;
    const completedAt = when ? (when.seconds as Instant) : null;
    overrides.push({ ...overrideOf(main, start, start, true), completed: true, completedAt });
  }
  return { ...item, main: { ...main, extraDates }, overrides };
}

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
