import { hash } from 'node:crypto';
import { icalCodec } from '../../interchange/ical/codec.ts';
import { type Entry, entriesOf, type Item, isRecurring, roomsIn } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import { searchText } from '../../model/item/search-text.ts';
import { type Appearance, firstAppearance } from '../../model/recurrence/expand.ts';
import { extentOf, isPlainlyBusy, summarize, taskAppearance } from '../../model/recurrence/item-slots.ts';
import { hasFarReminder } from '../../model/reminders/reach.ts';
import { type Span, type Summary, USUAL_SUMMARY } from '../../model/storage/slot.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import { linkKey, packTiming, type TimingRow } from './rows.ts';

/** How much of an id tells each of these, which are sorted and distinct, from its neighbours. */
export function distinguishingLength(ids: readonly string[]): number {
  let longest = 0;
  for (let at = 1; at < ids.length; at++) {
    const [a = '', b = ''] = [ids[at - 1], ids[at]];
    while (longest < a.length && b.startsWith(a.slice(0, longest + 1))) longest++;
  }
  return longest + 1;
}

/** An occurrence, with the place of its entry in `entriesOf`. */
export interface OccurrenceRow {
  readonly entry: number;
  readonly timing: TimingRow;
  readonly plainlyBusy: boolean;
}

/** What any index keeps of an item, so that a view need not read it. */
export interface Derived {
  readonly item: Item;
  readonly id: string;
  /** For each entry, as JSON, the fields of its summary that are not the usual ones. */
  readonly summaries: readonly string[];
  readonly words: string;
  /** What `itemsWith` finds it by, as `linkKey` spells it. */
  readonly links: readonly string[];
  /** Of an item that does not repeat and has a date. */
  readonly single: OccurrenceRow | null;
  /** Of one that repeats. */
  readonly extent: Span | null;
  /** What `taskSlots` gives. */
  readonly task: OccurrenceRow | null;
}

export function versionOf(content: Uint8Array): string {
  return hash('sha1', content, 'base64url').slice(0, 22);
}

export function occurrenceRows(item: Item, list: readonly Appearance[]): OccurrenceRow[] {
  const places = new Map(entriesOf(item).map((entry, index) => [entry, index]));
  return list.map((appearance) => ({
    entry: places.get(appearance.entry) ?? 0,
    timing: packTiming(appearance),
    plainlyBusy: isPlainlyBusy(item, appearance),
  }));
}

function packSummary(summary: Summary): string {
  const packed: Record<string, unknown> = {};
  for (const key in summary) {
    const value = summary[key as keyof Summary];
    if (value === USUAL_SUMMARY[key as keyof Summary]) continue;
    const isEmpty = typeof value === 'object' && (Array.isArray(value) ? value : Object.keys(value ?? {})).length === 0;
    if (!isEmpty) packed[key] = value;
  }
  return JSON.stringify(packed);
}

function linksOf(entry: Entry): string[] {
  const { categories, parent, organizer, attendees, status } = entry;
  const awaited = status === 'cancelled' ? [] : attendees.filter(({ answer }) => answer === 'needs-action');
  return [
    ...awaited.map(({ email }) => linkKey('awaiting', email)),
    ...categories.map((category) => linkKey('category', category)),
    ...roomsIn(entry).map((room) => linkKey('room', room)),
    ...(parent === null ? [] : [linkKey('parent', itemId(parent))]),
    ...[...(organizer ? [organizer] : []), ...attendees].map(({ email }) => linkKey('person', email)),
  ];
}

/** What to index for a file's content, or why it is no item. */
export function derive(content: Uint8Array): Derived | { readonly problem: string } {
  let item: Item;
  try {
    item = icalCodec.read(content);
  } catch (error) {
    if (error instanceof UnreadableItem) return { problem: error.message };
    throw error;
  }
  const id = itemId(item.uid);
  const entries = entriesOf(item);
  const repeats = isRecurring(item);
  const row = (appearance: Appearance | null): OccurrenceRow | null =>
    appearance && (occurrenceRows(item, [appearance])[0] ?? null);
  const only = repeats ? null : firstAppearance(item);
  return {
    item,
    id,
    summaries: entries.map((entry) => packSummary(summarize(item, entry, id))),
    words: [...new Set(entries.map(searchText))].join('\n'),
    links: [...new Set(entries.flatMap(linksOf)), ...(hasFarReminder(item) ? [linkKey('reminder', 'far')] : [])],
    single: only?.start ? row(only) : null,
    extent: repeats ? extentOf(item) : null,
    task: row(taskAppearance(item)),
  };
}
