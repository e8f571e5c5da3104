import { sep } from 'node:path';
import type { CalendarRef } from '../../../model/calendar/calendar.ts';
import { isItemFile } from '../../contract/names.ts';
import { namesIn } from '../disk.ts';
import { fileStamp, fileStats, folderStamp } from '../stamps.ts';
import type { IndexDatabase } from './database.ts';

/** Up to this many files, every one is checked on every read. Beyond, only the folder and the files that are shown. */
export const SMALL_CALENDAR = 500;

const LARGE_CALENDAR = 20_000;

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

function knownStamps(index: IndexDatabase, calendar: IndexedCalendar): Map<string, number | null> {
  return new Map(
    index.json<[string, number | null]>(
      // Going through every calendar's rows in order is quicker than finding each of a large one's by its name.
      `SELECT json_array(name, stamp) AS json FROM files WHERE ${calendar.size > LARGE_CALENDAR ? '+' : ''}calendar = ?`,
      calendar.id,
    ),
  );
}

/** The files that were added, changed or removed since the index saw them, but for those in `except`. */
export function changedFiles(index: IndexDatabase, calendar: IndexedCalendar, except?: ReadonlySet<string>): string[] {
  const known = knownStamps(index, calendar);
  for (const name of except ?? []) known.delete(name);
  const changed = namesIn(calendar.folder).filter((name) => {
    if (except?.has(name) || !isItemFile(name)) return false;
    const stamp = fileStamp(fileStats(calendar.folder + sep + name));
    const isSame = known.has(name) ? stamp !== null && stamp === known.get(name) : stamp === null;
    known.delete(name);
    return !isSame;
  });
  return [...changed, ...known.keys()];
}

/** Whether the index knows the folder as it is now, as far as a read checks. */
export function isFresh(index: IndexDatabase, located: Located): boolean {
  const calendar = indexedCalendar(index, located);
  if (!calendar || calendar.folder !== located.folder) return false;
  if (calendar.size <= SMALL_CALENDAR) return changedFiles(index, calendar).length === 0;
  return calendar.stamp === folderStamp(calendar.folder);
}
