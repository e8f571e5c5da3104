import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import { checkSystemAllows } from '../../../model/calendar/name-and-color.ts';
import { calendarKey } from '../../../model/storage/calendar.ts';
import type { Change, ChangeSet } from '../../../model/storage/change-set.ts';
import { Violations, violation } from '../../../model/violation.ts';
import { refuseConflicts, vanishedCalendar } from '../../conflicts.ts';
import { checkItemFile, isItemFile } from '../../names.ts';
import { readSettings } from '../calendar-folders.ts';
import { flush, makeFolder, namesIn, readIfThere, remove, rename, storageFailure } from '../disk.ts';
import type { Layout } from '../layout.ts';
import { apply, isBulk, itemFolder, stage, unstage, type Writing } from './apply.ts';
import { type Entry, writeEntry } from './entry-file.ts';
import { doneFolder, entryName } from './entry-names.ts';
import { finish, prune } from './recover.ts';

/** The folder of each calendar that is used in place, of those whose items change. */
function foldersInPlace(layout: Layout, changes: readonly Change[]): Record<string, string> {
  const items = changes.filter((change) => change.type === 'item');
  const calendars = new Map(items.map(({ calendar }) => [calendarKey(calendar), calendar]));
  const folders = [...calendars].flatMap(([key, calendar]) => {
    const made = changes.find((change) => change.type === 'calendar' && calendarKey(change.calendar) === key);
    const [now, next] = [readSettings(layout, calendar), made?.type === 'calendar' ? made.after : null];
    // Where a calendar changes between our own folder and one used in place, its items are those of our own.
    const settings = next?.folder === null ? next : (now ?? next);
    if (!settings) throw vanishedCalendar(calendar);
    if (settings.cards && settings.folder !== null)
      throw violation('calendar-read-only', null, `The vCards in ${settings.folder} are only ever read.`);
    return settings.folder === null ? [] : [[key, settings.folder]];
  });
  return Object.fromEntries(folders);
}

/** Removing a calendar must not take along an item that the change set does not know of. */
function unknownItems(layout: Layout, changes: readonly Change[]): Change[] {
  return changes.flatMap((removal) => {
    if (removal.type !== 'calendar' || removal.after !== null || removal.before?.folder !== null) return [];
    const { calendar } = removal;
    const key = calendarKey(calendar);
    const named = new Set(
      changes.map((change) => change.type === 'item' && calendarKey(change.calendar) === key && change.file),
    );
    const others = namesIn(layout.folder(calendar)).filter((file) => isItemFile(file) && !named.has(file));
    return others.map((file): Change => ({ type: 'item', calendar, file, before: null, after: null }));
  });
}

/** A restore or a copy may bring names from a system that allows more than this one does. */
function checkNewNames(changes: readonly Change[]): void {
  const names = new Set<string>();
  for (const change of changes) {
    if (change.before !== null) continue;
    if (change.type === 'item') names.add(change.file);
    else
      for (const name of (change.type === 'record' ? change.key : calendarKey(change.calendar)).split('/'))
        names.add(name);
  }
  const violations = new Violations();
  for (const name of names) checkSystemAllows(name, violations.at(null));
  violations.check();
}

/** Checks a change set against the files as they are, and gives the journal entry for it. */
export function prepare(layout: Layout, { changes, ...stated }: ChangeSet): Entry {
  checkNewNames(changes);
  const folders = foldersInPlace(layout, changes);
  const paths = new Map<string, string>();
  refuseConflicts([...changes, ...unknownItems(layout, changes)], (change) => {
    if (change.type === 'calendar') return readSettings(layout, change.calendar);
    if (change.type === 'record') return readIfThere(layout.record(change.key));
    checkItemFile(change.file);
    const key = calendarKey(change.calendar);
    if (!paths.has(key)) paths.set(key, itemFolder(layout, { folders }, change.calendar) + sep);
    const path = paths.get(key) + change.file;
    return existsSync(path) ? readIfThere(path) : null;
  });
  const created = changes.flatMap((change) =>
    change.type === 'calendar' && change.after?.folder === null && !existsSync(layout.folder(change.calendar))
      ? calendarKey(change.calendar)
      : [],
  );
  const items = changes.filter(({ type }) => type === 'item').length;
  return { header: { ...stated, items, token: randomBytes(6).toString('hex'), folders, created }, changes };
}

function nextNumber(layout: Layout): number {
  const names = [...namesIn(layout.history), ...namesIn(doneFolder(layout))];
  return names.reduce((highest, name) => Math.max(highest, Number.parseInt(name, 10) || 0), 0) + 1;
}

/** Makes the entry happen, wholly and durably, or not at all. The caller holds the lock. */
export function commit(writing: Writing): void {
  const { layout, entry } = writing;
  const number = nextNumber(layout);
  const [draft, committed] = [entryName(layout, number, 'draft'), entryName(layout, number, 'committed')];
  try {
    layout.markFormat();
    makeFolder(layout.history);
    writeEntry(draft.path, entry);
    stage(writing);
    rename(draft.path, committed.path);
  } catch (error) {
    unstage(layout, entry);
    if (existsSync(draft.path)) remove(draft.path);
    throw storageFailure(error, layout.home, 'Nothing was changed.');
  }
  try {
    flush(layout.history);
    apply(writing);
    finish(layout, committed, entry, !isBulk(entry));
    prune(layout, number);
  } catch (error) {
    throw storageFailure(error, layout.home, 'The change is in the journal, and the next command will complete it.');
  }
}
