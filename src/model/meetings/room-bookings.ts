import { everyonesCalendars } from '../access/rights.ts';
import { heldFor, meets, roomSlots, spanOf, timeHeld } from '../agenda/busy.ts';
import { isHeldIn } from '../directory/directory.ts';
import { type Entry, entriesOf, type Item, isRecurring, roomsOf } from '../item/item.ts';
import { foldText } from '../item/search-text.ts';
import { appearances, firstAppearance } from '../recurrence/expand.ts';
import { ALL_TIME, MAX_OCCURRENCES, type Span } from '../storage/slot.ts';
import { mergeSpans, type TimeSpan } from '../time/spans.ts';
import { DAY } from '../time/wall-time.ts';
import type { Instant } from '../time/zone.ts';
import type { Report } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { spanWords } from './people.ts';
import { isOn } from './versions.ts';

/** Two series are compared up to this long after both have begun, or after now. A one-off is found in any year. */
const SERIES_COMPARED_FOR = 5 * 366 * DAY;

/** What else there is to know of a room's bookings than the store says. */
export interface Bookings {
  /** The item as it was: the times that it held are not checked again. */
  readonly before?: Item | null;
  /** The UIDs of stored items that do not count. */
  readonly ignored?: ReadonlySet<string>;
  /** Items that are about to be stored. */
  readonly pending?: readonly Item[];
}

function spansIn({ zone }: Workspace, item: Item, room: string, { from, to }: Span): TimeSpan[] {
  const isHere = (entry: Entry): boolean => isOn(entry) && isHeldIn(entry, room);
  return appearances(item, { from: from - DAY, to: to + DAY }, undefined, isHere).list.flatMap((one) =>
    spanOf(one, zone),
  );
}

const beginning = (item: Item): number => firstAppearance(item)?.start?.seconds ?? ALL_TIME.to;

/** The times at which others hold the room, a batch at a time, each with the span that it covers. */
async function* rivals(
  workspace: Workspace,
  item: Item,
  room: string,
  { ignored, pending = [] }: Bookings,
): AsyncGenerator<[Span, TimeSpan[]]> {
  const { store, zone, now } = workspace;
  const counts = (uid: string): boolean => uid !== item.uid && !ignored?.has(uid);
  const isRival = (other: Item): boolean =>
    other.uid !== item.uid && entriesOf(other).some((one) => isHeldIn(one, room));
  const others = new Map(pending.filter(isRival).map((other) => [other.uid, other]));
  if (isRecurring(item)) {
    // A series spans too much to look through by date, but few items name its room.
    const { singles, series } = await store.search(
      await everyonesCalendars(workspace, room),
      foldText(room).split(/\s+/),
    );
    const held = singles.filter(({ summary }) => counts(summary.uid) && isHeldIn(summary, room));
    for (const span of mergeSpans(held.flatMap((slot) => heldFor(slot, zone)))) {
      yield [{ from: span.start, to: span.end }, [span]];
    }
    // Of the copies of a meeting, one that lacks no occurrence stands for all.
    const lacks = (copy: Item): number => (copy.main && isOn(copy.main) ? copy.main.exceptDates.length : ALL_TIME.to);
    for (const { item: copy } of series.toSorted((a, b) => lacks(b.item) - lacks(a.item))) {
      if (counts(copy.uid)) others.set(copy.uid, copy);
    }
  } else {
    for (const { start, end } of spansIn(workspace, item, room, ALL_TIME)) {
      const span = { from: start, to: end };
      const slots = (await roomSlots(workspace, room, span)).filter(({ summary }) => counts(summary.uid));
      yield [span, timeHeld(workspace, slots, span)];
    }
  }
  for (const other of others.values()) {
    const from = Math.max(beginning(item), beginning(other));
    const span = { from, to: Math.max(from, now) + SERIES_COMPARED_FOR };
    const held = spansIn(workspace, other, room, span);
    // Nothing is known of a series after the most occurrences that it gives, so that time must not pass for free.
    const last = held.length === MAX_OCCURRENCES ? held.at(-1) : undefined;
    yield [span, last ? [...held, { start: last.start, end: span.to as Instant }] : held];
  }
}

/** The first time that the item wants the room for and cannot have: another holds it, or the item itself does twice. */
export async function firstClash(
  workspace: Workspace,
  item: Item,
  room: string,
  bookings: Bookings = {},
): Promise<TimeSpan | null> {
  const { before } = bookings;
  const wanted = (span: Span): TimeSpan[] => {
    const held = new Set(
      before ? spansIn(workspace, before, room, span).map(({ start, end }) => `${start} ${end}`) : [],
    );
    return spansIn(workspace, item, room, span).filter(({ start, end }) => !held.has(`${start} ${end}`));
  };
  const life = { from: beginning(item), to: Math.max(beginning(item), workspace.now) + SERIES_COMPARED_FOR };
  const own = spansIn(workspace, item, room, life);
  const doubled = own.flatMap((span, index) => {
    const next = own[index + 1];
    return next && next.start < span.end ? { start: next.start, end: span.end } : [];
  });
  const twice = mergeSpans(doubled);
  const clashes = twice.length > 0 ? wanted(life).filter((span) => meets(twice, span)) : [];
  for await (const [span, taken] of rivals(workspace, item, room, bookings)) {
    const merged = mergeSpans(taken);
    const clash = merged.length > 0 && wanted(span).find((one) => meets(merged, one));
    if (clash) clashes.push(clash);
  }
  return clashes.sort((a, b) => a.start - b.start)[0] ?? null;
}

/**
 * Precondition: nothing else holds the item's rooms at a time that it did not have before (`room-busy`). The message
 * tells nothing of what does.
 */
export async function checkRooms(workspace: Workspace, item: Item, bookings: Bookings, report: Report): Promise<void> {
  for (const room of roomsOf(item)) {
    const clash = await firstClash(workspace, item, room, bookings);
    if (!clash) continue;
    const fix = `Choose another time or room, or give ${fieldRef('anyRoom')}.`;
    report('room-busy', `The room ${quoted(room)} is not free on ${spanWords(clash, workspace)}. ${fix}`);
  }
}
