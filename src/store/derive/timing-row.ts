import type { CalendarRef } from '../../model/calendar/calendar.ts';
import { type Summary, USUAL_SUMMARY } from '../../model/item/summary.ts';
import type { Slot, Timing } from '../../model/storage/slot.ts';
import type { Point } from '../../model/time/moment.ts';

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
  // Spelled out, since that is several times quicker than a spread, and a view does it for each item.
  const usual = USUAL_SUMMARY;
  return {
    id: packed.id ?? usual.id,
    uid: packed.uid ?? usual.uid,
    kind: packed.kind ?? usual.kind,
    title: packed.title ?? usual.title,
    location: packed.location ?? usual.location,
    room: packed.room ?? usual.room,
    details: packed.details ?? usual.details,
    categories: packed.categories ?? usual.categories,
    security: packed.security ?? usual.security,
    priority: packed.priority ?? usual.priority,
    status: packed.status ?? usual.status,
    transparent: packed.transparent ?? usual.transparent,
    markedBusy: packed.markedBusy ?? usual.markedBusy,
    recurring: packed.recurring ?? usual.recurring,
    reminders: packed.reminders ?? usual.reminders,
    taskPriority: packed.taskPriority ?? usual.taskPriority,
    completed: packed.completed ?? usual.completed,
    completedAt: packed.completedAt ?? usual.completedAt,
    parent: packed.parent ?? usual.parent,
    organizer: packed.organizer ?? usual.organizer,
    attendees: packed.attendees ?? usual.attendees,
    marks: packed.marks ?? usual.marks,
    notices: packed.notices ?? usual.notices,
  };
}
