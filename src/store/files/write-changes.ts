import { groupBy } from '../../model/grouping.ts';
import { calendarKey } from '../../model/storage/calendar.ts';
import type { ChangeSet } from '../../model/storage/change-set.ts';
import type { Progress } from '../../model/storage/store.ts';
import { sealFolder } from './disk.ts';
import { indexedCalendar } from './index/freshness.ts';
import { forgetCalendar, rescan, takeIn } from './index/update.ts';
import { FolderWatch, isBulk, itemFolder } from './journal/apply.ts';
import { commit, prepare } from './journal/commit.ts';
import type { LiveIndex } from './live-index.ts';

/** Each file is staged, put in place and indexed. */
const STEPS_A_FILE = 3;

/** Commits a change set and takes it into the index. The caller holds the lock. */
export async function writeChanges(live: LiveIndex, changeSet: ChangeSet, progress?: Progress): Promise<void> {
  const { layout, listeners } = live;
  const entry = prepare(layout, changeSet);
  const items = entry.changes.filter((change) => change.type === 'item');
  const groups = [...groupBy(items, ({ calendar }) => calendarKey(calendar)).values()].map((files) => {
    const [{ calendar }] = files;
    return { calendar: { ...calendar, folder: itemFolder(layout, entry.header, calendar) }, files };
  });
  const total = entry.changes.length * STEPS_A_FILE;
  let done = 0;
  const advanceTo = (step: number): void => {
    done = step;
    progress?.(Math.min(done, total - 1), total);
  };
  const tick = (): void => advanceTo(done + 1);

  // Following each step of a bulk change would cost more than reading the folder afterwards.
  const followed = isBulk(entry)
    ? []
    : await live.use((index) => groups.flatMap(({ calendar }) => indexedCalendar(index, calendar) ?? []));
  const watch = new FolderWatch(followed.map(({ folder, stamp }) => [folder, stamp]));
  commit({ layout, entry, watch, notify: listeners.notify, tick });

  const removed = entry.changes.flatMap((change) =>
    change.type === 'calendar' && change.after === null ? [change.calendar] : [],
  );
  await live.use((index) =>
    index.write(() => {
      for (const { id } of removed.flatMap((calendar) => indexedCalendar(index, calendar) ?? []))
        forgetCalendar(index, id);
      for (const { calendar, files } of groups) {
        if (removed.some((gone) => calendarKey(gone) === calendarKey(calendar))) continue;
        const stamp = watch.stampOf(calendar.folder);
        const start = done;
        const advance = (count: number): void => advanceTo(start + count);
        if (stamp === null) rescan(index, calendar, sealFolder(calendar.folder), advance, files);
        else takeIn(index, calendar, files, stamp, advance);
      }
    }),
  );
  progress?.(total, total);
}
