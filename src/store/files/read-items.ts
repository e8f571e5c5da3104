import { sep } from 'node:path';
import { icalCodec } from '../../interchange/ical/codec.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import { itemIn, type StoredFile, type StoredItem } from '../../model/storage/store.ts';
import { versionOf } from '../derive/derive.ts';
import { isItemFile } from '../names.ts';
import { codeOf, readIfThere } from './disk.ts';
import type { Located } from './index/freshness.ts';
import type { SeriesRow } from './index/queries.ts';

export function readFiles({ owner, name, folder }: Located, files: readonly string[]): StoredFile[] {
  const calendar = { owner, name };
  return files.flatMap((file) => {
    if (!isItemFile(file)) return [];
    try {
      const content = readIfThere(folder + sep + file);
      return content ? [{ calendar, file, content, version: versionOf(content) }] : [];
    } catch (error) {
      if (codeOf(error) === 'EISDIR' || codeOf(error) === 'ENAMETOOLONG') return [];
      throw error;
    }
  });
}

/** Another program may have damaged a file since it was indexed; the next read will say so. */
export function readItems(calendar: Located, files: readonly string[]): StoredItem[] {
  return readFiles(calendar, files).flatMap((stored) => {
    const item = itemIn(icalCodec, stored.content);
    return item ? { ...stored, item } : [];
  });
}

export function seriesItem({ owner, name }: CalendarRef, { name: file, version, content }: SeriesRow): StoredItem {
  return { calendar: { owner, name }, file, version, content, item: icalCodec.read(content) };
}
