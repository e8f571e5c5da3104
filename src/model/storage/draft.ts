import { randomBytes } from 'node:crypto';
import type { Item } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import type { Workspace } from '../workspace.ts';
import type { Calendar, CalendarRef, CalendarSettings } from './calendar.ts';
import { calendarKey } from './calendar.ts';
import { type Change, type ChangeHeader, type ChangeSet, sameState } from './change-set.ts';
import { decodeRecord, encodeRecord, type RecordRef } from './records.ts';
import type { Codec, Store, StoredFile } from './store.ts';

/** What a model method would do, as plain data. Committing it, previewing it and undoing it all take this. */
export interface Plan<T> {
  readonly changeSet: ChangeSet;
  readonly result: T;
  readonly notices: readonly string[];
}

export type Planner<T> = (workspace: Workspace) => Promise<Plan<T>>;

type Author = Pick<Workspace, 'store' | 'actor' | 'now'>;

const newSalt = (): string => randomBytes(3).toString('hex');

/** A UID cannot name a file safely, and its id alone might be the name of a damaged file that is still there. */
export function newFileName(uid: string, salt: string = newSalt()): string {
  return `${itemId(uid)}-${salt}.ics`;
}

/** Gathers the changes of one model method into a plan. Changing one thing twice makes one change of it. */
export class Draft {
  readonly store: Store;
  readonly codec: Codec;
  private readonly author: Author;
  private readonly changes: Change[] = [];
  /** The place in `changes` of each calendar and record. */
  private readonly places = new Map<string, number>();
  /** Likewise of each calendar's files. An import has a great many, so they share what they can. */
  private readonly files = new Map<string, { calendar: CalendarRef; places: Map<string, number> }>();
  private readonly notices = new Set<string>();
  private salt: string | undefined;

  private constructor(author: Author, codec: Codec) {
    this.author = author;
    this.store = author.store;
    this.codec = codec;
  }

  static async begin(author: Author): Promise<Draft> {
    return new Draft(author, await author.store.codec());
  }

  /** The name for a new file of the item with this UID. */
  fileFor(uid: string): string {
    this.salt ??= newSalt();
    return newFileName(uid, this.salt);
  }

  add(calendar: CalendarRef, item: Item): void {
    this.setFile(calendar, this.fileFor(item.uid), null, this.codec.write(item));
  }

  replace(stored: StoredFile, item: Item): void {
    this.setFile(stored.calendar, stored.file, stored.content, this.codec.write(item));
  }

  remove(stored: StoredFile): void {
    this.setFile(stored.calendar, stored.file, stored.content, null);
  }

  setFile({ owner, name }: CalendarRef, file: string, before: Uint8Array | null, after: Uint8Array | null): void {
    const key = calendarKey({ owner, name });
    const own = this.files.get(key) ?? { calendar: { owner, name }, places: new Map() };
    this.files.set(key, own);
    this.put(file, { type: 'item', calendar: own.calendar, file, before, after }, own.places);
  }

  /** Creates a calendar, given its reference alone; otherwise changes it, or with null removes it. */
  setCalendar(calendar: CalendarRef | Calendar, after: CalendarSettings | null): void {
    const { owner, name } = calendar;
    const before = 'settings' in calendar ? calendar.settings : null;
    this.put(`calendar/${owner}/${name}`, { type: 'calendar', calendar: { owner, name }, before, after });
  }

  /** The record as this draft leaves it. */
  async record<T>(record: RecordRef<T>): Promise<T | null> {
    const { key } = record;
    const change = this.changes[this.places.get(`record/${key}`) ?? -1];
    const content = change?.type === 'record' ? change.after : await this.store.record(key);
    return decodeRecord(record, content);
  }

  /** Null removes the record. */
  async setRecord<T>({ key }: RecordRef<T>, value: NoInfer<T> | null, { bookkeeping = false } = {}): Promise<void> {
    const before = await this.store.record(key);
    const after = value === null ? null : encodeRecord(value);
    this.put(`record/${key}`, { type: 'record', key, before, after, bookkeeping });
  }

  /** Something to tell the user once the plan is carried out. */
  notice(text: string): void {
    this.notices.add(text);
  }

  plan<T>(label: string, result: T, role: ChangeHeader['role'] = 'do'): Plan<T> {
    const changes = this.changes.filter(({ before, after }) => !sameState(before, after));
    const { actor, now } = this.author;
    return {
      changeSet: { user: actor.id, label, at: now, role, target: null, changes },
      result,
      notices: [...this.notices],
    };
  }

  private put(key: string, change: Change, places: Map<string, number> = this.places): void {
    const place = places.get(key) ?? this.changes.length;
    const earlier = this.changes[place];
    places.set(key, place);
    this.changes[place] = earlier ? ({ ...change, before: earlier.before } as Change) : change;
  }
}
