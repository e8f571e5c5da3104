import { sep } from 'node:path';
import type { CalendarRef } from '../../../model/storage/calendar.ts';
import { isItemFile } from '../../names.ts';
import { fileStamp, fileStats, folderStamp, namesIn } from '../disk.ts';
import type { IndexDatabase } from './database.ts';

/** Up to this many files, every one is checked on every read. Beyond, only the folder and the files that are shown. */
export const SMALL_CALENDAR = 500;

const AT_ONCE = 500;

type KnownStamp = readonly [name: string, stamp: number | null, key: number | string];

/** A calendar and its folder. */
export interface Located extends CalendarRef {
  readonly folder: string;
}

export interface IndexedCalendar extends Located {
  readonly id: number;
  readonly stamp: string | null;
  readonly epoch: string;
  readonly revision: number;
  readonly size: number;
}

export function indexedCalendar(index: IndexDatabase, { owner, name }: CalendarRef): IndexedCalendar | undefined {
  return index.one<IndexedCalendar>('SELECT * FROM calendars WHERE owner = ? AND name = ?', owner, name);
}

/** A few at a time, so that a large calendar's take little memory. */
function* knownStamps(index: IndexDatabase, { id, size }: IndexedCalendar): Generator<KnownStamp[]> {
  // Finding a row by its name takes as long as going through ten in their order.
  const total = index.one<{ files: number }>('SELECT total(size) AS files FROM calendars')?.files ?? 0;
  const [calendar, key, first] =
    size * 10 > total ? ['+calendar', 'id', Number.MIN_SAFE_INTEGER] : ['calendar', 'name', ''];
  const select = `SELECT json_array(name, stamp, ${key}) AS json FROM files WHERE ${calendar} = ? AND ${key} > ? ORDER BY ${key} LIMIT ${AT_ONCE}`;
  for (let after: KnownStamp[2] | undefined = first; after !== undefined; ) {
    const some: KnownStamp[] = index.json(select, id, after);
    yield some;
    after = some[AT_ONCE - 1]?.[2];
  }
}

/** The files that were added, changed or removed since the index saw them, but for those in `except`. */
export function changedFiles(index: IndexDatabase, calendar: IndexedCalendar, except?: ReadonlySet<string>): string[] {
  const stampOf = (name: string): number | null => fileStamp(fileStats(calendar.folder + sep + name));
  const listed = new Set(namesIn(calendar.folder).filter((name) => !except?.has(name) && isItemFile(name)));
  const changed: string[] = [];
  for (const some of knownStamps(index, calendar)) {
    for (const [name, stamp] of some) {
      const isSame = listed.delete(name) ? stamp !== null && stamp === stampOf(name) : except?.has(name);
      if (!isSame) changed.push(name);
    }
  }
  return changed.concat([...listed].filter((name) => stampOf(name) !== null));
}

/** Whether the index knows the folder as it is now, as far as a read checks. */
export function isFresh(index: IndexDatabase, located: Located): boolean {
  const calendar = indexedCalendar(index, located);
  if (!calendar || calendar.folder !== located.folder) return false;
  if (calendar.size <= SMALL_CALENDAR) return changedFiles(index, calendar).length === 0;
  return calendar.stamp === folderStamp(calendar.folder);
}
