import { sameValue } from '../item/same-value.ts';
import type { Instant } from '../time/zone.ts';
import type { CalendarRef, CalendarSettings } from './calendar.ts';

/** `before` is what was read, and a store refuses the change if that is no longer so. Null means absent. */
interface Step<T> {
  readonly before: T | null;
  readonly after: T | null;
}

export interface ItemChange extends Step<Uint8Array> {
  readonly type: 'item';
  readonly calendar: CalendarRef;
  readonly file: string;
}

/** Removing a calendar of our own needs a change for each of its files as well. A folder used in place is let go. */
export interface CalendarChange extends Step<CalendarSettings> {
  readonly type: 'calendar';
  readonly calendar: CalendarRef;
}

export interface RecordChange extends Step<Uint8Array> {
  readonly type: 'record';
  readonly key: string;
  /** Committed with the rest, but left as it is by an undo: sync state, for one. */
  readonly bookkeeping?: boolean;
}

export type Change = ItemChange | CalendarChange | RecordChange;

export interface ChangeHeader {
  readonly user: string;
  /** For the history: `Schedule "Dentist"`. */
  readonly label: string;
  readonly at: Instant;
  /**
   * `unlisted` is as durable as the others, but no part of the history. `skip` passes over a step that can no longer
   * be undone or redone, and has no changes.
   */
  readonly role: 'do' | 'undo' | 'redo' | 'skip' | 'unlisted';
  /** The number of the history entry that an undo reverses, or a redo repeats. */
  readonly target: number | null;
}

/** Everything that one command changes. It happens wholly or not at all. Each thing appears in it once. */
export interface ChangeSet extends ChangeHeader {
  readonly changes: readonly Change[];
}

export interface HistoryEntry extends ChangeHeader {
  /** Rises with each commit. */
  readonly number: number;
  /** How many items it changed. */
  readonly items: number;
}

export function sameBytes(a: Uint8Array | null, b: Uint8Array | null): boolean {
  return a === null || b === null ? a === b : Buffer.compare(a, b) === 0;
}

/** Whether two contents, or two calendars' settings, are the same. */
export function sameState(a: Change['before'], b: Change['before']): boolean {
  return a instanceof Uint8Array && b instanceof Uint8Array ? sameBytes(a, b) : sameValue(a, b);
}

export function describeChange(change: Change): string {
  if (change.type === 'record') return `${change.key}.json`;
  return change.type === 'item' ? `${change.calendar.name}/${change.file}` : `the calendar "${change.calendar.name}"`;
}
