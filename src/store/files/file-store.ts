import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CONFIG_KEY } from '../../model/directory/config.ts';
import { type Turns, takingTurns } from '../../model/grouping.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import type { Store, StoredItem } from '../../model/storage/store.ts';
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

async function findItems(
  live: LiveIndex,
  refs: readonly CalendarRef[],
  find: (index: IndexDatabase, calendar: IndexedCalendar) => queries.Indexed<string[]>,
): Promise<StoredItem[]> {
  const { readItems } = await import('./read-items.ts');
  const parts = await live.query(refs, (index, calendars, rely) =>
    calendars.map((calendar) => ({ calendar, names: rely(calendar, find(index, calendar)) })),
  );
  return parts.flatMap(({ calendar, names }) => readItems(calendar, names));
}

/**
 * The Store on a config dir: vdir files, which are the truth, with an index and a journal. `inTurn` is null in the
 * store that `exclusive` hands out, whose turn it is already.
 */
function fileStore(live: LiveIndex, inTurn: Turns | null): Store {
  const { layout, listeners } = live;
  const store: Store = {
    calendars: (owner) => live.settle().then(() => listCalendars(layout, owner)),
    slots: (refs, window, only) => readSlots(live, refs, window, only),
    busySlots: (refs, window) => readBusySlots(live, refs, window),
    taskSlots: (refs) =>
      live.query(refs, (index, calendars, rely) =>
        calendars.flatMap((one) => rely(one, queries.taskSlots(index, one))),
      ),

    async search(refs, words, within) {
      const parts = await live.query(refs, (index, calendars, rely) =>
        calendars.map((calendar) => ({ calendar, ...rely(calendar, queries.matches(index, calendar, words, within)) })),
      );
      const singles = parts.flatMap((part) => part.singles);
      if (parts.every(({ series }) => series.length === 0)) return { singles, series: [] };
      const { seriesItem } = await import('./read-items.ts');
      return {
        singles,
        series: parts.flatMap(({ calendar, series }) => series.map((row) => seriesItem(calendar, row))),
      };
    },

    categories: (refs) =>
      live.query(refs, (index, calendars) =>
        categoryUses(calendars.flatMap((one) => queries.categoryLinks(index, one))),
      ),

    async itemsById(refs, prefix, limit = 2 ** 31) {
      const { itemId } = await import('../../model/item/item-id.ts');
      const found = await findItems(live, refs, (index, calendar) => queries.filesById(index, calendar, prefix, limit));
      const withIds = found.map((stored) => ({ stored, id: itemId(stored.item.uid) }));
      return withIds
        .sort((a, b) => Number(a.id > b.id) - Number(a.id < b.id))
        .map(({ stored }) => stored)
        .slice(0, limit);
    },

    itemsWith: (refs, field, value) =>
      findItems(live, refs, (index, calendar) => queries.filesByLink(index, calendar, linkKey(field, value))),
    idLength: () => live.use((index) => index.one<{ idLength: number }>('SELECT idLength FROM facts')?.idLength ?? 12),
    files: (ref) =>
      live.query([ref], (index, [calendar]) => (calendar ? queries.fileInfos(index, calendar) : []), true),
    spareFiles: (refs) =>
      live.query(refs, (index, calendars) =>
        calendars
          .flatMap((calendar) => queries.spareFiles(index, calendar))
          .filter(({ file, shown }) => file !== shown),
      ),

    async read(ref, files) {
      const { readFiles } = await import('./read-items.ts');
      await live.settle();
      return (await live.locate([ref])).flatMap((calendar) => readFiles(calendar, files));
    },

    token: (ref) => live.query([ref], (_, [calendar]) => (calendar ? tokenOf(calendar) : '')),
    changesSince: (ref, token) =>
      live.query([ref], (index, [calendar]) => (calendar ? queries.changesSince(index, calendar, token) : null)),
    record: (key) => live.settle().then(() => readIfThere(layout.record(key))),
    recordKeys: (prefix) => live.settle().then(() => layout.recordKeys(prefix)),
    memo: async (user, name) => readIfThere(layout.memo(user, name))?.toString() || null,

    async setMemo(user, name, value) {
      try {
        if (value === null) remove(layout.memo(user, name));
        else if (value !== (await store.memo(user, name))) replaceFile(layout.memo(user, name), value, false);
      } catch {}
    },

    secret: async (key) => readIfThere(layout.secret(key))?.toString() ?? null,
    secretKeys: async () => layout.secretKeys(),

    async setSecret(key, value) {
      await listeners.beforeChange?.();
      const path = layout.secret(key);
      try {
        if (value === null) remove(path);
        else replaceFile(path, value, true);
        flush(dirname(path));
      } catch (error) {
        throw storageFailure(error, dirname(path), 'The password was not changed.');
      }
    },

    exclusive(_scope, work) {
      if (!inTurn) return work(store);
      return inTurn(() => live.lock.hold(() => live.settle().then(() => work(fileStore(live, null)))));
    },

    async commit(changeSet, progress) {
      const isConfigOnly = changeSet.changes.every((change) => change.type === 'record' && change.key === CONFIG_KEY);
      const { writeChanges } = await import('./write-changes.ts');
      await store.exclusive('everything', async () => {
        if (!isConfigOnly) await listeners.beforeChange?.();
        await writeChanges(live, changeSet, progress);
      });
    },

    history: () => live.settle().then(async () => (await import('./journal/recover.ts')).readHistory(layout)),
    changeSet: async (number) => (await import('./journal/recover.ts')).readChangeSet(layout, number),
    codec: async () => (await import('../../interchange/ical/codec.ts')).icalCodec,
    watch: async (onChange) =>
      (await import('./watch.ts')).watchFiles(layout, onChange, (folder) => live.editedIn.add(folder)),
    close: async () => (inTurn ? inTurn(async () => live.close()) : live.close()),
  };
  return store;
}

/** Opens the config dir at this path, which is made when it is first written to. Throws if its format is newer. */
export async function openFileStore(home: string, listeners: Partial<Listeners> = {}): Promise<Store> {
  const layout = new Layout(resolve(home));
  layout.checkFormat();
  const { notify = () => {}, progress = () => () => {} } = listeners;
  return fileStore(new LiveIndex(layout, { ...listeners, notify, progress }), takingTurns());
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
