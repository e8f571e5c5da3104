import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { CONFIG_KEY } from '../../model/directory/config.ts';
import { Failure } from '../../model/failure.ts';
import { parseRecord } from '../../model/storage/records.ts';
import type { RecordStore } from '../../model/storage/store.ts';
import { counted } from '../../model/wording.ts';
import { versionOf } from '../derive/derive.ts';
import { folderOf, listCalendars } from '../files/calendar-folders.ts';
import { codeOf, makeFolder, namesIn, orIfAbsent, readIfThere, remove, rename, replaceFile } from '../files/disk.ts';
import { IndexDatabase, OutdatedIndex } from '../files/index/database.ts';
import { type IndexedCalendar, isFresh } from '../files/index/freshness.ts';
import { readEntry } from '../files/journal/entry-file.ts';
import { allEntries } from '../files/journal/entry-names.ts';
import type { Layout } from '../files/layout.ts';
import { cannotWrite, isDamaged } from '../files/sqlite.ts';
import { isItemFile } from '../names.ts';
import type { LastGood, Problem } from './problem.ts';

export function isJson(content: Uint8Array): boolean {
  try {
    parseRecord('', content);
    return true;
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

export async function checkRecords(store: RecordStore, lastGood: LastGood): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const key of await store.recordKeys('')) {
    const before = await store.record(key);
    if (!before || isJson(before)) continue;
    const path = `${key}.json`;
    const after = await lastGood((change) => change.type === 'record' && change.key === key);
    const action = after ? 'Bring back its last version from the history' : 'Move it aside';
    const repair = { action, keep: { [path]: before }, changes: [{ type: 'record', key, before, after } as const] };
    // People edit their options by hand, and will want to mend the slip rather than lose the edit.
    problems.push({
      kind: 'damaged-record',
      path,
      message: 'It is not valid JSON.',
      repair: key === CONFIG_KEY ? null : repair,
    });
  }
  return problems;
}

const shown = (layout: Layout, path: string): string =>
  relative(layout.home, path).startsWith('..') ? path : relative(layout.home, path);

/** A problem that is mended by moving its file aside. */
function badFile(layout: Layout, kind: Problem['kind'], path: string, message: string): Problem {
  const inside = relative(layout.home, path);
  const run = (setAside: string): void => {
    const target = join(setAside, inside.startsWith('..') ? basename(path) : inside);
    makeFolder(dirname(target));
    try {
      rename(path, target);
    } catch (error) {
      if (codeOf(error) !== 'EXDEV') throw error;
      replaceFile(target, readIfThere(path) ?? '', true);
      remove(path);
    }
  };
  return { kind, path: shown(layout, path), message, repair: { action: 'Move it aside', run } };
}

/** While one of these is damaged, no calendar of its owner can be listed. */
export function checkSettingsFiles(layout: Layout): Problem[] {
  const entries = orIfAbsent(() => readdirSync(layout.calendarSettings, { recursive: true, encoding: 'utf8' }), []);
  return entries
    .map((name) => join(layout.calendarSettings, name))
    .filter(
      (path) => path.endsWith('.json') && statSync(path).isFile() && !isJson(readIfThere(path) ?? new Uint8Array()),
    )
    .map((path) => badFile(layout, 'damaged-record', path, 'It is not valid JSON.'));
}

/** The files that differ from the index although an ordinary command would trust it. */
function unnoticedEdits(index: IndexDatabase, calendar: IndexedCalendar): number {
  if (!isFresh(index, calendar)) return 0;
  const known = new Map(
    index.json<[string, string]>('SELECT json_array(name, version) AS json FROM files WHERE calendar = ?', calendar.id),
  );
  const names = new Set([...known.keys(), ...namesIn(calendar.folder).filter(isItemFile)]);
  return [...names].filter((name) => {
    const path = join(calendar.folder, name);
    if (known.get(name) === '' || statSync(path, { throwIfNoEntry: false })?.isFile() === false) return false;
    const content = readIfThere(path);
    return known.get(name) !== (content ? versionOf(content) : undefined);
  }).length;
}

function indexFault(layout: Layout): string | null {
  if (!existsSync(layout.index)) return null;
  let index: IndexDatabase | undefined;
  try {
    const opened = new IndexDatabase(layout.index);
    index = opened;
    if (opened.one<{ integrity_check: string }>('PRAGMA integrity_check(1)')?.integrity_check !== 'ok')
      return 'It is damaged.';
    const edits = opened
      .all<IndexedCalendar>('SELECT * FROM calendars')
      .reduce((sum, calendar) => sum + unnoticedEdits(opened, calendar), 0);
    return edits === 0 ? null : `It has missed a change to ${counted(edits, 'file')}.`;
  } catch (error) {
    if (isDamaged(error)) return 'It is damaged.';
    if (error instanceof OutdatedIndex || cannotWrite(error)) return null;
    throw error;
  } finally {
    index?.close();
  }
}

/** What only a config dir can suffer from. The caller holds the lock. */
export function checkConfigDir(layout: Layout): Problem[] {
  const problems: Problem[] = [];
  const fault = indexFault(layout);
  if (fault) {
    const repair = { action: 'Make it again from the files', run: () => IndexDatabase.discard(layout.index) };
    problems.push({ kind: 'stale-index', path: shown(layout, layout.index), message: fault, repair });
  }
  for (const { path } of allEntries(layout).filter((entry) => readEntry(entry.path) === null)) {
    problems.push(badFile(layout, 'damaged-history', path, 'It is damaged, so its change cannot be undone.'));
  }
  for (const calendar of listCalendars(layout)) {
    const folder = folderOf(layout, calendar);
    if (!existsSync(folder)) {
      const message = `The calendar "${calendar.name}" uses this folder, which is not there. Bring it back, or delete the calendar.`;
      problems.push({ kind: 'missing-folder', path: folder, message, repair: null });
    }
    // In a folder that is used in place, such a file may be another config dir's work in progress.
    if (calendar.settings.folder !== null) continue;
    for (const name of namesIn(folder).filter((one) => /^\.caltool-.*\.tmp$/.test(one))) {
      problems.push(badFile(layout, 'leftover-file', join(folder, name), 'It is left from a change that was cut off.'));
    }
  }
  return problems;
}
