import { isOff, type Occurrence, placeSlot } from '../agenda/occurrence.ts';
import type { ReminderKind } from '../item/item.ts';
import type { Slot } from '../storage/slot.ts';
import { type Duration, instantFor, momentAt, type Point, pointAfter } from '../time/moment.ts';
import { MINUTE } from '../time/wall-time.ts';
import { addSeconds, type Instant, type Zone } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';

/** One reminder of one occurrence, at the moment when it comes due. */
export interface Alarm {
  /** The same through edits that leave its time alone, in every calendar that has the item, and in every zone. */
  readonly key: string;
  readonly at: Instant;
  readonly kind: ReminderKind;
  readonly occurrence: Occurrence;
  readonly snoozed: boolean;
}

export function wantsReminding(occurrence: Occurrence): boolean {
  return !occurrence.completed && !isOff(occurrence);
}

/** Until when its item is still to come or under way. A task without a date is neither. */
export function endOf({ occurrence: { when }, at }: Alarm): Instant {
  return when.type === 'undated' ? at : when.end;
}

/** How long before its item it comes; null for a task without a date. */
export function minutesBefore({ occurrence: { when }, at }: Alarm): number | null {
  return when.type === 'undated' ? null : Math.round((when.start - at) / MINUTE);
}

export function byTime(a: Alarm, b: Alarm): number {
  return a.at - b.at || endOf(a) - endOf(b) || (a.key < b.key ? -1 : 1);
}

/** Days go by the wall clock, and seconds are exact (RFC 5545, 3.3.6). */
function offsetFrom(anchor: Point, offset: Duration, zone: Zone): Instant {
  const instant = instantFor(anchor, zone);
  if (offset.days === 0) return addSeconds(instant, offset.seconds);
  return instantFor(pointAfter(momentAt(instant, zone), offset), zone);
}

/** The alarms of an occurrence. A task's slot says only when it is due, so one that has a start is given it. */
export function alarmsOf(
  slot: Slot,
  viewer: Pick<Workspace, 'zone' | 'directory'>,
  taskStart: Point | null = null,
): Alarm[] {
  if (slot.summary.reminders.length === 0) return [];
  const occurrence = placeSlot(slot, viewer);
  if (!wantsReminding(occurrence)) return [];
  const anchors = occurrence.kind === 'task' ? { start: taskStart ?? slot.start, end: slot.start } : slot;
  return occurrence.reminders.flatMap(({ kind, trigger }) => {
    const alarm = (time: string, at: Instant): Alarm => ({
      key: `${occurrence.id} ${kind} ${time}`,
      at,
      kind,
      occurrence,
      snoozed: false,
    });
    if (trigger.from === 'instant') return alarm(`at ${trigger.at}`, trigger.at);
    const { offset } = trigger;
    const anchor = anchors[trigger.from];
    if (anchor === null) return [];
    return alarm(`${anchor.seconds} ${offset.days}d ${offset.seconds}s`, offsetFrom(anchor, offset, viewer.zone));
  });
}
