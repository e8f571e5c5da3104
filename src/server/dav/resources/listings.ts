import { type CalendarRef, calendarKey } from '../../../model/storage/calendar.ts';
import type { FileInfo, ItemStore } from '../../../model/storage/store.ts';

/** Of all calendars together. About 400 bytes each. */
const MOST_FILES = 300_000;

/** A calendar's files as of one token. */
class Listing {
  token = '';
  readonly files = new Map<string, FileInfo>();
  private readonly byUid = new Map<string | null, FileInfo[]>();

  withUid(uid: string): readonly FileInfo[] {
    return this.byUid.get(uid) ?? [];
  }

  update(token: string, changed: readonly FileInfo[], removed: readonly string[]): void {
    for (const file of [...removed, ...changed.map(({ file }) => file)]) {
      const uid = this.files.get(file)?.uid ?? null;
      const others = this.byUid.get(uid)?.filter((info) => info.file !== file) ?? [];
      if (others.length > 0) this.byUid.set(uid, others);
      else this.byUid.delete(uid);
      this.files.delete(file);
    }
    for (const info of changed) {
      this.files.set(info.file, info);
      if (info.uid !== null) this.byUid.set(info.uid, [...this.withUid(info.uid), info]);
    }
    this.token = token;
  }
}

/**
 * The listings of the calendars in use, so that a query costs what it finds and not what the calendar holds. Each use
 * asks the store what has changed, so they are current whoever wrote.
 */
export class Listings {
  private readonly store: ItemStore;
  /** The one used longest ago first. */
  private readonly kept = new Map<string, Listing>();
  private readonly loading = new Map<string, Promise<Listing>>();
  private size = 0;

  constructor(store: ItemStore) {
    this.store = store;
  }

  async of(calendar: CalendarRef): Promise<Listing> {
    const key = calendarKey(calendar);
    for (;;) {
      const listing = this.kept.get(key);
      const token = listing?.token ?? '';
      const changes = listing && (await this.store.changesSince(calendar, token));
      if (!changes) {
        const begun = this.loading.get(key);
        if (!begun) return this.load(key, calendar);
        await begun;
        continue;
      }
      // Another request has brought it up to date meanwhile, perhaps further than these changes go.
      if (listing.token !== token && listing.token !== changes.token) continue;
      this.forget(key);
      listing.update(changes.token, changes.changed, changes.removed);
      return this.keep(key, listing);
    }
  }

  private load(key: string, calendar: CalendarRef): Promise<Listing> {
    const read = async (): Promise<Listing> => {
      // The token first: a change that comes between is then met again, which does no harm.
      const token = await this.store.token(calendar);
      const listing = new Listing();
      listing.update(token, await this.store.files(calendar), []);
      this.forget(key);
      return this.keep(key, listing);
    };
    const loaded = read().finally(() => this.loading.delete(key));
    this.loading.set(key, loaded);
    return loaded;
  }

  private keep(key: string, listing: Listing): Listing {
    this.size += listing.files.size + 1;
    for (const other of this.kept.keys()) {
      if (this.size <= MOST_FILES) break;
      this.forget(other);
    }
    this.kept.set(key, listing);
    return listing;
  }

  private forget(key: string): void {
    this.size -= (this.kept.get(key)?.files.size ?? -1) + 1;
    this.kept.delete(key);
  }
}
