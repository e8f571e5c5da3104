import { icalCodec } from '../../interchange/ical/codec.ts';
import { readCalendar } from '../../interchange/ical/read-calendar.ts';
import { itemsByUid } from '../../model/calendar/find-item.ts';
import { linkRecord, lostFilesRecord } from '../../model/calendar/link.ts';
import { groupBy } from '../../model/grouping.ts';
import { entriesOf, type Item, leadEntry } from '../../model/item/item.ts';
import { entryKey, withEntries } from '../../model/recurrence/item-versions.ts';
import { type Calendar, sameCalendar } from '../../model/storage/calendar.ts';
import type { Change } from '../../model/storage/change-set.ts';
import { newFileName } from '../../model/storage/draft.ts';
import { decodeRecord, encodeRecord } from '../../model/storage/records.ts';
import { type FileInfo, isJournal, type Store, type StoredFile } from '../../model/storage/store.ts';
import { counted, quoted } from '../../model/wording.ts';
import type { LastGood, Problem, Repair } from './problem.ts';

const ownPath = ({ owner, name }: Calendar, file: string): string => `calendars/${owner}/${name}/${file}`;
const shownPath = (calendar: Calendar, file: string): string =>
  calendar.settings.folder === null ? ownPath(calendar, file) : `${calendar.settings.folder}/${file}`;

const rewrite = ({ calendar, file, content }: StoredFile, after: Uint8Array | null): Change => ({
  type: 'item',
  calendar,
  file,
  before: content,
  after,
});

/** `uids` are those that the calendar has, and gains those that are saved here. */
async function repairUnreadable(
  calendar: Calendar,
  stored: StoredFile,
  uids: Set<string | null>,
  lastGood: LastGood,
): Promise<Repair> {
  const keep = { [ownPath(calendar, stored.file)]: stored.content };
  const readable = [...readCalendar(stored.content).findings()].flatMap((finding) =>
    'item' in finding ? [finding.item] : [],
  );
  const written = await lastGood(
    (change) => change.type === 'item' && change.file === stored.file && sameCalendar(change.calendar, calendar),
  );
  // What can be read of a file that was cut short is less than what we wrote.
  const isCutShort = written !== null && Buffer.from(written).indexOf(stored.content) === 0;
  if (written && (readable.length === 0 || isCutShort)) {
    return { action: 'Bring back its last version from the history', keep, changes: [rewrite(stored, written)] };
  }
  const saved = readable.filter(({ uid }) => !uids.has(uid));
  for (const { uid } of saved) uids.add(uid);
  const added = saved.map(
    (item): Change => ({
      type: 'item',
      calendar: stored.calendar,
      file: newFileName(item.uid),
      before: null,
      after: icalCodec.write(item),
    }),
  );
  const action =
    saved.length === 0
      ? 'Move it aside'
      : `Save the ${counted(saved.length, 'item')} that can be read, and move it aside`;
  return { action, keep, changes: [rewrite(stored, null), ...added] };
}

/** The winning version stays, and gains the occurrences that only the others have. */
async function repairDuplicates(
  store: Store,
  calendar: Calendar,
  uid: string,
  files: readonly FileInfo[],
): Promise<Problem[]> {
  const [winner] = await itemsByUid(store, [calendar], uid);
  if (!winner) return [];
  const names = files.map(({ file }) => file).filter((name) => name !== winner.file);
  const losers = await store.read(calendar, names);
  const others = losers
    .map(({ content }) => icalCodec.read(content))
    .filter(({ isTask }) => isTask === winner.item.isTask);
  const versions: Item[] = [...others, winner.item];
  const main = versions.findLast((item) => item.main)?.main ?? null;
  const entries = [...new Map(versions.flatMap(entriesOf).map((entry) => [entryKey(entry, main), entry])).values()];
  const zones = new Map(versions.flatMap(({ envelope }) => [...envelope.zones]));
  const merged = withEntries({ ...winner.item, envelope: { ...winner.item.envelope, zones } }, entries);
  const gains = entries.length > entriesOf(winner.item).length;
  const message = `${quoted(leadEntry(winner.item).title)} has the same UID as ${losers.map(({ file }) => file).join(', ')}, and only this file is shown.`;
  const repair: Repair = {
    action: `${gains ? 'Merge the occurrences, and move' : 'Move'} the ${losers.length === 1 ? 'other file' : 'other files'} aside`,
    keep: Object.fromEntries(losers.map(({ file, content }) => [ownPath(calendar, file), content])),
    changes: [
      ...losers.map((loser) => rewrite(loser, null)),
      ...(gains ? [rewrite(winner, icalCodec.write(merged))] : []),
    ],
  };
  return [{ kind: 'duplicate-uid', path: shownPath(calendar, winner.file), message, repair }];
}

/** The unreadable files and duplicate UIDs of one calendar, in any store. */
export async function checkItems(
  store: Store,
  calendar: Calendar,
  files: readonly FileInfo[],
  lastGood: LastGood,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const byUid = groupBy(files, ({ uid }) => uid);
  const uids = new Set(byUid.keys());
  for (const { file, problem, version } of files) {
    if (problem === null || isJournal(problem)) continue;
    const [stored] = version === '' ? [] : await store.read(calendar, [file]);
    const repair = stored ? await repairUnreadable(calendar, stored, uids, lastGood) : null;
    problems.push({
      kind: 'unreadable-file',
      path: shownPath(calendar, file),
      message: `It cannot be read: ${problem}.`,
      repair,
    });
  }
  for (const [uid, rivals] of byUid) {
    if (uid !== null && rivals.length > 1) problems.push(...(await repairDuplicates(store, calendar, uid, rivals)));
  }
  return problems;
}

/** Tells sync of the files that a repair takes out of a synced calendar, so that it fetches them again and deletes nothing. */
export async function noteLostFiles(store: Store, calendar: Calendar, problems: readonly Problem[]): Promise<Change[]> {
  const lost = problems
    .flatMap(({ kind, repair }) => (kind === 'unreadable-file' ? (repair?.changes ?? []) : []))
    .flatMap((change) =>
      change.type === 'item' && change.after === null && sameCalendar(change.calendar, calendar) ? change.file : [],
    );
  const record = lostFilesRecord(calendar);
  const { key } = record;
  if (
    lost.length === 0 ||
    problems.some(({ path }) => path === `${key}.json`) ||
    (await store.record(linkRecord(calendar).key)) === null
  )
    return [];
  const before = await store.record(key);
  const after = encodeRecord([...(decodeRecord(record, before) ?? []), ...lost]);
  return [{ type: 'record', key, before, after, bookkeeping: true }];
}
