import { itemsByUid } from '../calendar/find-item.ts';
import type { Item } from '../item/item.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import type { StoredFile } from '../storage/store.ts';
import type { Place } from './reading.ts';

/** An item that the calendar has, or will have by this import: then `from` says where it was read. */
export interface Held extends Pick<StoredFile, 'file' | 'content'> {
  readonly from?: Place;
}

/** So many items are looked up one by one; for more, the calendar is listed once. */
const FEW = 20;

/** The calendar as an import has left it so far. */
export class ImportTarget {
  private readonly draft: Draft;
  readonly calendar: CalendarRef;
  private readonly written = new Map<string, Held>();
  /** The file of each UID; null where several have it. */
  private files: Map<string | null, string | null> | null = null;
  private lookUps = 0;

  constructor(draft: Draft, calendar: CalendarRef) {
    this.draft = draft;
    this.calendar = calendar;
  }

  async find(uid: string): Promise<Held | undefined> {
    const [{ store }, calendar] = [this.draft, this.calendar];
    const written = this.written.get(uid);
    if (written) return written;
    if (!this.files && ++this.lookUps > FEW) {
      this.files = new Map();
      for (const { uid, file } of await store.files(calendar)) this.files.set(uid, this.files.has(uid) ? null : file);
    }
    const file = this.files ? this.files.get(uid) : null;
    if (file === undefined) return undefined;
    return (file === null ? await itemsByUid(store, [calendar], uid) : await store.read(calendar, [file]))[0];
  }

  write(item: Item, from: Place, held?: Held): void {
    const file = held?.file ?? this.draft.fileFor(item.uid);
    const content = this.draft.codec.write(item);
    this.draft.setFile(this.calendar, file, held?.content ?? null, content);
    this.written.set(item.uid, { file, content, from });
  }
}
