import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CONFIG_KEY } from '../../model/directory/config.ts';
import type { Calendar, CalendarRef } from '../../model/storage/calendar.ts';
import type { ChangeSet, HistoryEntry } from '../../model/storage/change-set.ts';
import type { Slot, Span, Window } from '../../model/storage/slot.ts';
import type { SpareFile } from '../../model/storage/spare-files.ts';
import type {
  BusySlots,
  CalendarChanges,
  CategoryUse,
  Codec,
  FileInfo,
  LockScope,
  Matches,
  Progress,
  SlotFilter,
  Store,
  StoredFile,
  StoredItem,
} from '../../model/storage/store.ts';
import { categoryUses, linkKey } from '../derive/rows.ts';
import { tokenOf } from '../names.ts';
import { listCalendars } from './calendar-folders.ts';
import { flush, readIfThere, remove, replaceFile, storageFailure } from './disk.ts';
import type { IndexDatabase } from './index/database.ts';
import type { IndexedCalendar } from './index/freshness.ts';
import * as queries from './index/queries.ts';
import { Layout } from './layout.ts';
import { type Listeners, LiveIndex } from './live-index.ts';
import { readBusySlots, readSlots } from './read-slots.ts';

/** The turn of the last `exclusive` call of this process. */
interface Queue {
  last: Promise<unknown>;
}

/** The Store on a config dir: vdir files, which are the truth, with an index and a journal. */
class FileStore implements Store {
  private readonly live: LiveIndex;
  private readonly layout: Layout;
  /** Null in the store that `exclusive` hands out, whose turn it is already. */
  private readonly queue: Queue | null;

  constructor(live: LiveIndex, queue: Queue | null) {
    this.live = live;
    this.layout = live.layout;
    this.queue = queue;
  }

  async calendars(owner?: string): Promise<Calendar[]> {
    await this.live.settle();
    return listCalendars(this.layout, owner);
  }

  slots(calendars: readonly CalendarRef[], window: Window, only?: SlotFilter): Promise<Slot[]> {
    return readSlots(this.live, calendars, window, only);
  }

  busySlots(calendars: readonly CalendarRef[], window: Window): Promise<BusySlots> {
    return readBusySlots(this.live, calendars, window);
  }

  taskSlots(refs: readonly CalendarRef[]): Promise<Slot[]> {
    return this.live.query(refs, (index, calendars, rely) =>
      calendars.flatMap((calendar) => {
        const { found, origins } = queries.taskSlots(index, calendar);
        rely(calendar, origins);
        return found;
      }),
    );
  }

  async search(refs: readonly CalendarRef[], words: readonly string[], within?: Span): Promise<Matches> {
    const parts = await this.live.query(refs, (index, calendars, rely) =>
      calendars.map((calendar) => {
        const { singles, series } = queries.matches(index, calendar, words, within);
        rely(calendar, singles.origins.concat(series));
        return { calendar, singles: singles.found, series };
      }),
    );
    const singles = parts.flatMap((part) => part.singles);
    if (parts.every(({ series }) => series.length === 0)) return { singles, series: [] };
    const { seriesItem } = await import('./read-items.ts');
    return { singles, series: parts.flatMap(({ calendar, series }) => series.map((row) => seriesItem(calendar, row))) };
  }

  categories(refs: readonly CalendarRef[]): Promise<CategoryUse[]> {
    return this.live.query(refs, (index, calendars) =>
      categoryUses(calendars.flatMap((one) => queries.categoryLinks(index, one))),
    );
  }

  async itemsById(refs: readonly CalendarRef[], prefix: string, limit: number = 2 ** 31): Promise<StoredItem[]> {
    const { itemId } = await import('../../model/item/item-id.ts');
    const found = await this.items(refs, (index, calendar) => queries.filesById(index, calendar, prefix, limit));
    const withIds = found.map((stored) => ({ stored, id: itemId(stored.item.uid) }));
    return withIds
      .sort((a, b) => Number(a.id > b.id) - Number(a.id < b.id))
      .map(({ stored }) => stored)
      .slice(0, limit);
  }

  itemsWith(
    refs: readonly CalendarRef[],
    field: Parameters<Store['itemsWith']>[1],
    value: string,
  ): Promise<StoredItem[]> {
    return this.items(refs, (index, calendar) => queries.filesByLink(index, calendar, linkKey(field, value)));
  }

  idLength(): Promise<number> {
    return this.live.use((index) => index.one<{ idLength: number }>('SELECT idLength FROM facts')?.idLength ?? 12);
  }

  files(ref: CalendarRef): Promise<FileInfo[]> {
    return this.live.query(
      [ref],
      (index, calendars) => calendars.flatMap((calendar) => queries.fileInfos(index, calendar)),
      true,
    );
  }

  spareFiles(refs: readonly CalendarRef[]): Promise<SpareFile[]> {
    return this.live.query(refs, (index, calendars) =>
      calendars.flatMap((calendar) => queries.spareFiles(index, calendar)).filter(({ file, shown }) => file !== shown),
    );
  }

  async read(ref: CalendarRef, files: readonly string[]): Promise<StoredFile[]> {
    const { readFiles } = await import('./read-items.ts');
    await this.live.settle();
    return this.live.locate([ref]).flatMap((calendar) => readFiles(calendar, files));
  }

  token(ref: CalendarRef): Promise<string> {
    return this.live.query([ref], (_, [calendar]) => (calendar ? tokenOf(calendar) : ''));
  }

  changesSince(ref: CalendarRef, token: string): Promise<CalendarChanges | null> {
    return this.live.query([ref], (index, [calendar]) =>
      calendar ? queries.changesSince(index, calendar, token) : null,
    );
  }

  async record(key: string): Promise<Uint8Array | null> {
    await this.live.settle();
    return readIfThere(this.layout.record(key));
  }

  async recordKeys(prefix: string): Promise<string[]> {
    await this.live.settle();
    return this.layout.recordKeys(prefix);
  }

  async memo(user: string, name: string): Promise<string | null> {
    return readIfThere(this.layout.memo(user, name))?.toString() || null;
  }

  async setMemo(user: string, name: string, value: string | null): Promise<void> {
    try {
      if (value === null) remove(this.layout.memo(user, name));
      else if (value !== (await this.memo(user, name))) replaceFile(this.layout.memo(user, name), value, false);
    } catch {}
  }

  async secret(key: string): Promise<string | null> {
    return readIfThere(this.layout.secret(key))?.toString() ?? null;
  }

  async setSecret(key: string, value: string | null): Promise<void> {
    await this.live.listeners.beforeChange?.();
    const path = this.layout.secret(key);
    try {
      if (value === null) remove(path);
      else replaceFile(path, value, true);
      flush(dirname(path));
    } catch (error) {
      throw storageFailure(error, dirname(path), 'The password was not changed.');
    }
  }

  async secretKeys(): Promise<string[]> {
    return this.layout.secretKeys();
  }

  exclusive<T>(_scope: LockScope, work: (store: Store) => Promise<T>): Promise<T> {
    const { queue, live } = this;
    if (!queue) return work(this);
    const turn = queue.last.then(() =>
      live.lock.hold(async () => {
        await live.settle();
        return work(new FileStore(live, null));
      }),
    );
    queue.last = turn.catch(() => {});
    return turn;
  }

  async commit(changeSet: ChangeSet, progress?: Progress): Promise<void> {
    const isConfigOnly = changeSet.changes.every((change) => change.type === 'record' && change.key === CONFIG_KEY);
    const { writeChanges } = await import('./write-changes.ts');
    await this.exclusive('everything', async () => {
      if (!isConfigOnly) await this.live.listeners.beforeChange?.();
      await writeChanges(this.live, changeSet, progress);
    });
  }

  async history(): Promise<HistoryEntry[]> {
    await this.live.settle();
    return (await import('./journal/recover.ts')).readHistory(this.layout);
  }

  async changeSet(number: number): Promise<ChangeSet | null> {
    return (await import('./journal/recover.ts')).readChangeSet(this.layout, number);
  }

  async codec(): Promise<Codec> {
    return (await import('../../interchange/ical/codec.ts')).icalCodec;
  }

  async watch(onChange: () => void): Promise<() => void> {
    return (await import('./watch.ts')).watchFiles(this.layout, onChange, (folder) => this.live.editedIn.add(folder));
  }

  async close(): Promise<void> {
    await this.queue?.last;
    this.live.close();
  }

  private async items(
    refs: readonly CalendarRef[],
    find: (index: IndexDatabase, calendar: IndexedCalendar) => queries.Origin[],
  ): Promise<StoredItem[]> {
    const { readItems } = await import('./read-items.ts');
    const parts = await this.live.query(refs, (index, calendars, rely) =>
      calendars.map((calendar) => {
        const origins = find(index, calendar);
        rely(calendar, origins);
        return { calendar, names: origins.map(({ name }) => name) };
      }),
    );
    return parts.flatMap(({ calendar, names }) => readItems(calendar, names));
  }
}

/** Opens the config dir at this path, which is made when it is first written to. Throws if its format is newer. */
export async function openFileStore(home: string, listeners: Partial<Listeners> = {}): Promise<Store> {
  const layout = new Layout(resolve(home));
  layout.checkFormat();
  const { notify = () => {}, progress = () => () => {} } = listeners;
  return new FileStore(new LiveIndex(layout, { ...listeners, notify, progress }), { last: Promise.resolve() });
}

/**
 * Like `openFileStore`, but the store can only be read once its data has moved to a database. That is asked before each
 * change, since a server may have been running since before the move.
 */
export async function openConfigDir(
  home: string,
  listeners: Partial<Listeners> & Pick<Listeners, 'notify'>,
): Promise<Store> {
  const hasMoved = (): boolean => existsSync(new Layout(home).moveNote('to-database'));
  if (hasMoved()) (await import('../moved-data.ts')).noteIfOld(home, listeners.notify);
  const beforeChange = async (): Promise<void> => {
    if (hasMoved()) (await import('../moved-data.ts')).checkNotMoved(home);
  };
  return openFileStore(home, { ...listeners, beforeChange });
}
