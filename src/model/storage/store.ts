import type { Entry, Item } from '../item/item.ts';
import type { Calendar, CalendarRef } from './calendar.ts';
import type { ChangeSet, HistoryEntry } from './change-set.ts';
import type { Slot, Span, Window } from './slot.ts';
import type { SpareFile } from './spare-files.ts';

export interface FileInfo {
  readonly calendar: CalendarRef;
  /** Unique in its calendar, and one step of a path. */
  readonly file: string;
  /** A hash of the content. */
  readonly version: string;
  /** Null if the file cannot be read as an item. */
  readonly uid: string | null;
  readonly isTask: boolean;
  /** Why it cannot be read. */
  readonly problem: string | null;
}

export interface StoredFile {
  readonly calendar: CalendarRef;
  readonly file: string;
  readonly version: string;
  readonly content: Uint8Array;
}

export interface StoredItem extends StoredFile {
  readonly item: Item;
}

/** Between an item and the bytes of its file. */
export interface Codec {
  /**
   * Throws `UnreadableItem`. With `strict`, so does a slip that leaves the item's times in doubt, for text whose author
   * can still correct it.
   */
  read(content: Uint8Array, options?: { readonly strict?: boolean }): Item;
  write(item: Item): Uint8Array;
  /**
   * The organiser's entry for an attendee's copy. Its text has the alarms and personal properties of `own`, the entry
   * that it replaces there, and none of the organiser's. `prior` is the organiser's earlier entry, if that is known.
   */
  personalize(entry: Entry, own: Entry | null, prior: Entry | null): Entry;
  /** Whether the entry's text names a security level, or will once it is written. */
  statesSecurity(entry: Entry): boolean;
}

/** Text that is not one whole item. The message says why, as a clause: "it has no start". */
export class UnreadableItem extends Error {
  override readonly name = 'UnreadableItem';
}

/** Whether a file's problem is only that it holds a journal entry, as other programs keep in the same folders. */
export function isJournal(problem: string): boolean {
  return problem.includes('VJOURNAL');
}

/** Just the occurrences in a room, or those of items in which an address has not answered some invitation. */
export type SlotFilter = { readonly room: string } | { readonly awaiting: string };

/** What `slots` gives, with less said of the occurrences that are plainly busy. */
export interface BusySlots {
  readonly plain: readonly (readonly [start: number, end: number])[];
  readonly others: readonly Slot[];
}

export interface Matches {
  /** Matching items that do not repeat. */
  readonly singles: readonly Slot[];
  /** Repeating items of which at least one entry matches. */
  readonly series: readonly StoredItem[];
}

export interface CategoryUse {
  /** As one of the items spells it. */
  readonly name: string;
  readonly items: number;
}

export interface CalendarChanges {
  /** Names the calendar's present state. */
  readonly token: string;
  readonly changed: readonly FileInfo[];
  readonly removed: readonly string[];
}

export type Progress = (done: number, total: number) => void;

/**
 * Reads calendars and their items. Where several files of a calendar have one UID, only the winning version is an item;
 * `files` and `read` still give them all.
 */
export interface ItemStore {
  /** By owner and name. Without an owner, everyone's. */
  calendars(owner?: string): Promise<Calendar[]>;
  /** Just those with an item in this room, for a store that may hold too many calendars to list. */
  roomCalendars?(room: string): Promise<Calendar[]>;

  /** The dated occurrences that overlap the window, cancelled ones too, in no order. */
  slots(calendars: readonly CalendarRef[], window: Window, only?: SlotFilter): Promise<Slot[]>;
  /** For a store that has a quicker way to many people's busy time than `slots`. See `isPlainlyBusy`. */
  busySlots?(calendars: readonly CalendarRef[], window: Window): Promise<BusySlots>;
  /** Of each task that is neither completed nor cancelled, the first open occurrence; and every undated task. */
  taskSlots(calendars: readonly CalendarRef[]): Promise<Slot[]>;
  /** Items whose `searchText` holds every one of these folded words. Singles outside `within` are left out. */
  search(calendars: readonly CalendarRef[], words: readonly string[], within?: Span): Promise<Matches>;
  /** Each category that an item has, once whatever its letter case. */
  categories(calendars: readonly CalendarRef[]): Promise<CategoryUse[]>;
  /** The items whose id begins so, by id; `limit` at most. */
  itemsById(calendars: readonly CalendarRef[], prefix: string, limit?: number): Promise<StoredItem[]>;
  /**
   * The items of which an entry has this category (in any letter case), room, parent id or person's address; or with
   * the `reminder` `far`, those of which `hasFarReminder` holds.
   */
  itemsWith(
    calendars: readonly CalendarRef[],
    field: 'category' | 'room' | 'parent' | 'person' | 'reminder',
    value: string,
  ): Promise<StoredItem[]>;
  /** How much of an id tells it from every other in the store. */
  idLength(): Promise<number>;

  /** Every file of the calendar, by name. */
  files(calendar: CalendarRef): Promise<FileInfo[]>;
  /** The files that are not shown because another has their UID. The store tells the user of them, as in a view. */
  spareFiles(calendars: readonly CalendarRef[]): Promise<SpareFile[]>;
  /** Those of the named files that exist. */
  read(calendar: CalendarRef, files: readonly string[]): Promise<StoredFile[]>;
  /** Names the calendar's present state, and differs after any change to its files. */
  token(calendar: CalendarRef): Promise<string>;
  /** What changed since that token was current; null if the token is unknown or too old. */
  changesSince(calendar: CalendarRef, token: string): Promise<CalendarChanges | null>;

  /** Loaded on demand, since a view needs none. */
  codec(): Promise<Codec>;
}

/** Reads records, which only a commit changes, and keeps memos. See records.ts for what the bytes mean. */
export interface RecordStore {
  /** A JSON document. A key is `directory`, `config`, or steps of a path below `users/ID` or `shared`. */
  record(key: string): Promise<Uint8Array | null>;
  /** The keys below this one, at any depth and in order; with an empty one, all. */
  recordKeys(prefix: string): Promise<string[]>;
  /** A convenience that may be lost, such as the last view. Not journaled, and never fails to be set. */
  memo(user: string, name: string): Promise<string | null>;
  setMemo(user: string, name: string, value: string | null): Promise<void>;
}

/** Keeps passwords and their hashes. They are durable, but in no journal, backup or export. A key is steps of a path. */
export interface SecretStore {
  secret(key: string): Promise<string | null>;
  setSecret(key: string, value: string | null): Promise<void>;
  secretKeys(): Promise<string[]>;
}

/** Changes items and records, and remembers how. */
export interface HistoryStore {
  /**
   * Makes all the changes, durably, or none. Throws the violation `changed-meanwhile` for each thing that is neither
   * as its change found it nor already as it leaves it.
   */
  commit(changeSet: ChangeSet, progress?: Progress): Promise<void>;
  /** The change sets that are still kept, oldest first. */
  history(): Promise<HistoryEntry[]>;
  changeSet(number: number): Promise<ChangeSet | null>;
}

/** What a piece of work needs to stay as it is: one user's calendars, records and memos, or the whole store. */
type LockScope = { readonly user: string } | 'everything';

/** Where everything is kept. Every read is current, whoever wrote last. Code that needs one part takes just that part. */
export interface Store extends ItemStore, RecordStore, SecretStore, HistoryStore {
  /**
   * Runs `work` while nobody else can commit within the scope. It must use the store that it is handed. A store may lock
   * more than it is asked to: those on files and on PostgreSQL lock everything.
   */
  exclusive<T>(scope: LockScope, work: (store: Store) => Promise<T>): Promise<T>;
  /** Calls back soon after anything may have changed, whoever changed it, without polling. Returns how to stop. */
  watch(onChange: () => void): Promise<() => void>;
  close(): Promise<void>;
}

/** Null if there is no content, or it is no item. */
export function itemIn(codec: Codec, content: Uint8Array | null): Item | null {
  try {
    return content && codec.read(content);
  } catch (error) {
    if (error instanceof UnreadableItem) return null;
    throw error;
  }
}
