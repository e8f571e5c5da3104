import { type Duration, type Moment, pointOf } from '../time/moment.ts';
import type { Instant } from '../time/zone.ts';
import { EMPTY_FACTS, type Facts } from './fields.ts';
import type { Rule } from './rule.ts';

const MOST_HOURS = 999;

/** Of what a user enters. An imported item may last longer. */
export const MAX_DURATION_MINUTES = MOST_HOURS * 60;
export const DURATION_RANGE = `from 1 minute to ${MOST_HOURS} hours`;

// Another calendar program may invite several rooms to one meeting. The first is the entry's `room`, and a mark lists
// the others, a line for each. Without a `room` the mark counts for nothing.

const MORE_ROOMS = 'more-rooms';

/** An entry, a summary or an occurrence. */
export interface Placed {
  readonly room: string | null;
  readonly marks: Readonly<Record<string, string>>;
}

/** All the rooms that it holds, each as NAME/NUMBER. */
export function roomsIn({ room, marks }: Placed): string[] {
  return room === null ? [] : [room, ...(marks[MORE_ROOMS]?.split('\n') ?? [])];
}

/** The entry, holding just these rooms. */
export function withRooms<T extends Placed>(entry: T, [room, ...more]: readonly string[]): T {
  const { [MORE_ROOMS]: _, ...marks } = entry.marks;
  return { ...entry, room: room ?? null, marks: more.length > 0 ? { ...marks, [MORE_ROOMS]: more.join('\n') } : marks };
}

export const KINDS = ['appointment', 'meeting', 'task', 'event'] as const;
export const SECURITY_LEVELS = ['public', 'title-only', 'confidential', 'private'] as const;
export const PRIORITIES = ['must', 'optional'] as const;
export const STATUSES = ['confirmed', 'tentative', 'cancelled'] as const;
export const SHOW_AS = ['busy', 'free'] as const;
export const ANSWERS = ['needs-action', 'accepted', 'declined', 'tentative'] as const;
export const REMINDER_KINDS = ['screen', 'beep', 'email'] as const;

export type Kind = (typeof KINDS)[number];
export type Security = (typeof SECURITY_LEVELS)[number];
export type Priority = (typeof PRIORITIES)[number];
export type Answer = (typeof ANSWERS)[number];
export type ReminderKind = (typeof REMINDER_KINDS)[number];
export type Status = (typeof STATUSES)[number];

export interface Person {
  /** Without "mailto:". */
  readonly email: string;
  readonly name: string | null;
}

export interface Attendee extends Person {
  readonly answer: Answer;
}

/** A negative offset is before. A task's `end` is when it is due. */
export type Trigger =
  { readonly from: 'start' | 'end'; readonly offset: Duration } | { readonly from: 'instant'; readonly at: Instant };

export interface Reminder {
  readonly kind: ReminderKind;
  readonly trigger: Trigger;
  /** Where an email reminder goes, as other clients need to be told. */
  readonly recipient: string | null;
}

/** A date that a series has besides those of its rules, perhaps with a length of its own. */
export interface ExtraDate {
  readonly start: Moment;
  readonly length: Duration | null;
}

/** One VEVENT or VTODO: a single item, a series, or a changed occurrence of a series. */
export interface Entry extends Facts {
  /** The original start of the occurrence that this entry replaces. Null on the main entry. */
  readonly recurrenceId: Moment | null;
  /** Whether it changes all later occurrences as well. */
  readonly thisAndFuture: boolean;

  /** Null only on a task. */
  readonly start: Moment | null;
  /** Exclusive; of a task, when it is due. At most one of `end` and `duration` is set. */
  readonly end: Moment | null;
  readonly duration: Duration | null;

  readonly rules: readonly Rule[];
  readonly exceptRules: readonly Rule[];
  readonly extraDates: readonly ExtraDate[];
  readonly exceptDates: readonly Moment[];

  /**
   * On a new entry: the user chose `public`, so its file is to say so. A file that states no level reads as public
   * too, but gets the owner's default when it reaches a host. An entry that was read never has this.
   */
  readonly isPublicByChoice?: true;
  /** On a new entry: it is time off, and its file is to say so. From then on, `source` keeps that. */
  readonly isAway?: true;
  readonly sequence: number;
  readonly stamp: Instant | null;
  /**
   * The text that the entry was read from; opaque to the model. Writing changes only the properties whose fields
   * differ from it, so `{ ...entry, title }` keeps everything that the fields above do not cover.
   */
  readonly source: string | null;
}

/** What is stored: everything with one UID. It has a main entry, overrides, or both. */
export interface Item {
  readonly uid: string;
  readonly isTask: boolean;
  readonly main: Entry | null;
  readonly overrides: readonly Entry[];
  /** What surrounded the entries in their file: zone definitions and calendar properties. Opaque to the model. */
  readonly envelope: Envelope;
  /** What is not shown as it stands in the file that the item was read from, if another program or the user wrote that. */
  readonly notices?: readonly string[];
}

export interface Envelope {
  readonly properties: readonly string[];
  /** VTIMEZONE text by TZID. */
  readonly zones: ReadonlyMap<string, string>;
}

export const EMPTY_ENVELOPE: Envelope = { properties: [], zones: new Map() };

export const EMPTY_ENTRY: Entry = {
  ...EMPTY_FACTS,
  recurrenceId: null,
  thisAndFuture: false,
  start: null,
  end: null,
  duration: null,
  rules: [],
  exceptRules: [],
  extraDates: [],
  exceptDates: [],
  sequence: 0,
  stamp: null,
  source: null,
};

/** The main entry first. */
export function entriesOf(item: Item): readonly Entry[] {
  return item.main ? [item.main, ...item.overrides] : item.overrides;
}

/** The entry that stands for the item: the main one, or else its first override. */
export function leadEntry(item: Item): Entry {
  return item.main ?? item.overrides[0] ?? EMPTY_ENTRY;
}

export function mapEntries(item: Item, change: (entry: Entry) => Entry): Item {
  return { ...item, main: item.main && change(item.main), overrides: item.overrides.map(change) };
}

/** The rooms in which any of its occurrences is held, each once. */
export function roomsOf(item: Item): string[] {
  return [...new Set(entriesOf(item).flatMap(roomsIn))];
}

/** An item without a rule has several occurrences as well if an override names another date than its own. */
export function isRecurring({ main, overrides }: Item): boolean {
  if (main === null || main.rules.length > 0 || main.extraDates.length > 0) return true;
  const own = main.start ?? main.end;
  return overrides.some(({ recurrenceId: id }) => id && own && pointOf(id).seconds !== pointOf(own).seconds);
}

export function kindOf(item: Pick<Item, 'isTask'>, entry: Entry): Kind {
  if (item.isTask) return 'task';
  if (entry.start?.type === 'date') return 'event';
  return entry.attendees.length > 0 ? 'meeting' : 'appointment';
}

/** How the time shows to the item's owner. A task has none to show. */
export function showAsOf(of: { kind: Kind } & Pick<Entry, 'transparent' | 'markedBusy'>): 'busy' | 'free' | null {
  if (of.kind === 'task') return null;
  return of.transparent || (of.kind === 'event' && !of.markedBusy) ? 'free' : 'busy';
}

export const ALLOWED_SECURITY: Readonly<Record<Kind, readonly Security[]>> = {
  appointment: SECURITY_LEVELS,
  meeting: ['public', 'title-only', 'confidential'],
  task: ['public', 'title-only', 'private'],
  event: ['public', 'private'],
};

/** A level that the kind does not have reads as the nearest one that hides as much text. */
export function securityOf(kind: Kind, stated: Security): Security {
  if (ALLOWED_SECURITY[kind].includes(stated)) return stated;
  return kind === 'meeting' ? 'confidential' : 'private';
}

/** The level that hides more. */
export function stricter(a: Security, b: Security): Security {
  return SECURITY_LEVELS.indexOf(a) < SECURITY_LEVELS.indexOf(b) ? b : a;
}

/** Orders versions of one entry: the highest SEQUENCE wins, then the latest DTSTAMP. Positive if `a` wins. */
export function compareVersions(a: Pick<Entry, 'sequence' | 'stamp'>, b: Pick<Entry, 'sequence' | 'stamp'>): number {
  return a.sequence - b.sequence || (a.stamp ?? 0) - (b.stamp ?? 0);
}

/** The mark that holds the keys of the groups that were invited. */
export const GROUPS_MARK = 'groups';

export function invitedGroups({ marks }: Pick<Entry, 'marks'>): string[] {
  return marks[GROUPS_MARK]?.split(' ') ?? [];
}
