import { readAlarm } from '../../../interchange/ical/entry/alarms.ts';
import { type Component, firstLine, keyword } from '../../../interchange/ical/syntax/component.ts';
import { readDuration } from '../../../interchange/ical/syntax/time-values.ts';
import { type Entry, type Item, isRecurring } from '../../../model/item/item.ts';
import { nextAppearance, ownAppearance } from '../../../model/recurrence/expand.ts';
import { ALL_TIME, type Span, type Window } from '../../../model/storage/slot.ts';
import { instantFor, pointOf, readCompactTime, totalSeconds } from '../../../model/time/moment.ts';
import { type Instant, wallTimeAt, type Zone } from '../../../model/time/zone.ts';
import type { XmlNode } from '../xml.ts';

/** An alarm's further repetitions are not looked at. */
const MOST_REPEATS = 1000;

/** The `start` and `end` of an element, one of which may be left open. Null if they are no range. */
export function readSpan(node: XmlNode): Span | null {
  if (node.attribute('start') === null && node.attribute('end') === null) return null;
  const [from, to] = (['start', 'end'] as const).map((name) => {
    const text = node.attribute(name);
    return text === null ? ALL_TIME[name === 'start' ? 'from' : 'to'] : readCompactTime(text.trim())?.seconds;
  });
  return from !== undefined && to !== undefined && from < to ? { from, to } : null;
}

/** Dates and floating times are read in this zone. */
export function windowIn({ from, to }: Span, zone: Zone): Window {
  const wall = (seconds: number): number =>
    seconds <= ALL_TIME.from || seconds >= ALL_TIME.to ? seconds : wallTimeAt(seconds as Instant, zone);
  return { from, to, wall: { from: wall(from), to: wall(to) } };
}

const moved = ({ from, to }: Span, early: number, late: number): Span => ({
  from: Math.max(ALL_TIME.from, from + early),
  to: Math.min(ALL_TIME.to, to + late),
});

/** An entry of an item, and the zone of its dates and floating times. */
interface Placed {
  readonly item: Item;
  readonly entry: Entry;
  readonly zone: Zone;
}

/** From where an entry begins to where it ends or is due; null if it has no date. */
function boundsOf(item: Item, entry: Entry, zone: Zone): Span | null {
  const { start, end } = ownAppearance(item, entry);
  const first = entry.start ? pointOf(entry.start) : start;
  const last = end ?? first;
  return first && last && { from: instantFor(first, zone), to: instantFor(last, zone) };
}

/** Whether any occurrence that the entry describes overlaps the span. `task` is the entry's own component. */
export function entryOverlaps({ item, entry, zone }: Placed, task: Component | undefined, span: Span): boolean {
  if (!item.isTask) return nextAppearance(item, windowIn(span, zone), (one) => one === entry) !== null;
  // The table in RFC 4791, 9.9. The model places a task where it is due, but here it lasts from its start.
  const bounds = boundsOf(item, entry, zone);
  if (!bounds) {
    const created = readCompactTime((task && firstLine(task, 'CREATED')?.value.trim()) ?? '')?.seconds ?? null;
    const times = [created, entry.completedAt].filter((time) => time !== null);
    if (entry.completedAt === null) return created === null || span.to > created;
    return span.from <= Math.max(...times) && span.to >= Math.min(...times);
  }
  if (isRecurring(item) && ownAppearance(item, entry).start) {
    const reach = windowIn(moved(span, 0, Math.max(0, bounds.to - bounds.from) + 1), zone);
    return nextAppearance(item, reach, (one) => one === entry) !== null;
  }
  if (isRecurring(item)) return span.to > bounds.from;
  if (!entry.start) return span.from < bounds.to && span.to >= bounds.to;
  if (!entry.end && !entry.duration) return span.from <= bounds.from && span.to > bounds.from;
  const beginsInTime = entry.duration ? span.from <= bounds.to : span.from < bounds.to || span.from <= bounds.from;
  return beginsInTime && (span.to > bounds.from || span.to >= bounds.to);
}

/** Whether, of any occurrence that the entry describes, the time so many seconds after its start or end is in the span. */
export function edgeIn({ item, entry, zone }: Placed, edge: 'start' | 'end', offset: number, span: Span): boolean {
  const bounds = boundsOf(item, entry, zone);
  if (!bounds) return false;
  if (!isRecurring(item) || !ownAppearance(item, entry).start) {
    const at = (edge === 'start' ? bounds.from : bounds.to) + offset;
    return at >= span.from && at < span.to;
  }
  const length = bounds.to - bounds.from;
  // How long after the point at which the model places the occurrence: a task's end, or else its start.
  const after = offset + (edge === 'end' ? length : 0) - (item.isTask ? length : 0);
  // An occurrence that only reaches into the window began too early.
  const wanted = moved(span, -after, -after);
  const from = wanted.from + (item.isTask ? 0 : Math.max(0, length - 1));
  const next = nextAppearance(item, windowIn({ from, to: ALL_TIME.to }, zone), (one) => one === entry);
  return next?.start != null && instantFor(next.start, zone) < wanted.to;
}

/** Whether this alarm of the entry comes in the span, for the first time or as a repetition. */
export function alarmIn(placed: Placed, alarm: Component, span: Span): boolean {
  const trigger = readAlarm(alarm)?.trigger;
  if (!trigger) return false;
  const gap = readDuration(keyword(alarm, 'DURATION'));
  const repeats = gap ? Math.max(0, Math.min(Number(keyword(alarm, 'REPEAT')) || 0, MOST_REPEATS)) : 0;
  return Array.from({ length: repeats + 1 }, (_, count) => (gap ? count * totalSeconds(gap) : 0)).some((later) =>
    trigger.from === 'instant'
      ? trigger.at + later >= span.from && trigger.at + later < span.to
      : edgeIn(placed, trigger.from, totalSeconds(trigger.offset) + later, span),
  );
}
