import { EMPTY_FACTS, type Facts } from '../item/fields.ts';
import type { Kind } from '../item/item.ts';
import type { Point } from '../time/moment.ts';
import { addDays, type DateRange } from '../time/plain-date.ts';
import { DAY } from '../time/wall-time.ts';
import { startOfDay, type Zone } from '../time/zone.ts';
import { counted, quoted } from '../wording.ts';
import type { CalendarRef } from './calendar.ts';

/** The most occurrences that one series gives one query. */
export const MAX_OCCURRENCES = 10_000;

/** What every reader says of a series that has more. `title` is null where it may not be told. */
export function truncationNotice(title: string | null): string {
  const limit = counted(MAX_OCCURRENCES, 'occurrence');
  return `${title ? quoted(title) : 'A series'} repeats too often to show in full: it stops after ${limit}.`;
}

/** When one occurrence is, for any viewer. */
export interface Timing {
  /** Null on a task without a due date. A task starts and ends when it is due. */
  readonly start: Point | null;
  /** Exclusive, and of the same type as `start`. */
  readonly end: Point | null;
  /** In a series, where its rules put this occurrence: the RECURRENCE-ID that names it. */
  readonly original: Point | null;
}

/** What a view needs of an entry, apart from its times. Plain data, which an index keeps. */
export interface Summary extends Facts {
  readonly id: string;
  readonly uid: string;
  readonly kind: Kind;
  readonly recurring: boolean;
  /** Its series may have several occurrences on one day, so a date does not name one. */
  readonly manyADay: boolean;
  /** Those of its item. */
  readonly notices: readonly string[];
}

/** What most entries have. An index stores only what differs. */
export const USUAL_SUMMARY: Summary = {
  id: '',
  uid: '',
  kind: 'appointment',
  ...EMPTY_FACTS,
  recurring: false,
  manyADay: false,
  notices: [],
};

/** An occurrence as a store gives it, before a zone and a viewer's rights are applied. */
export interface Slot extends Timing {
  readonly calendar: CalendarRef;
  readonly summary: Summary;
  /** Its series has more occurrences in the window than a query gives. */
  readonly truncated: boolean;
}

/** A span in the `seconds` of points. `to` is exclusive. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A span of instants, and the same span on the viewer's wall clock for dates and floating times, if that differs. */
export interface Window extends Span {
  readonly wall?: Span;
}

export const ALL_TIME: Window = { from: -1e12, to: 1e12 };

/** These days, for a viewer in this zone. */
export function windowOf({ from, to }: DateRange, zone: Zone): Window {
  const after = addDays(to, 1);
  return { from: startOfDay(from, zone), to: startOfDay(after, zone), wall: { from: from * DAY, to: after * DAY } };
}

/** The part of the window that applies to points of this type. */
export function spanFor(type: Point['type'], window: Window): Span {
  return type === 'instant' ? window : (window.wall ?? window);
}

/** The span that covers the window for points of any type. */
export function hullOf({ from, to, wall }: Window): Span {
  return { from: Math.min(from, wall?.from ?? from), to: Math.max(to, wall?.to ?? to) };
}

/** Something without length overlaps the window that it lies in. What is undated overlaps none. */
export function overlaps({ start, end }: Timing, window: Window): boolean {
  if (start === null || end === null) return false;
  const { from, to } = spanFor(start.type, window);
  return start.seconds < to && (end.seconds > from || start.seconds >= from);
}
