import { type Calendar, type CalendarRef, type CalendarSettings, DEFAULT_SETTINGS } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import { anyRecord, openRecord, readRecord, userRecord } from '../storage/records.ts';
import type { ItemStore, RecordStore, StoredFile } from '../storage/store.ts';

const recordFolder = ({ owner, name }: CalendarRef): string => userRecord(owner, `calendars/${name}`);

/** The key of a record about one calendar, such as its sync state. It follows a rename, and goes with the calendar. */
export function calendarRecord(calendar: CalendarRef, name: string): string {
  return `${recordFolder(calendar)}/${name}`;
}

/** The names of the records that are kept about a calendar. */
export async function calendarRecordNames(store: RecordStore, calendar: CalendarRef): Promise<string[]> {
  const folder = recordFolder(calendar);
  return (await store.recordKeys(folder)).map((key) => key.slice(folder.length + 1));
}

// The steps that plans are made of. They check nothing: see `readCalendarName`.

/** Every file of the calendar, unreadable ones too. */
export async function allFiles(store: ItemStore, calendar: CalendarRef): Promise<StoredFile[]> {
  const names = (await store.files(calendar)).map(({ file }) => file);
  return store.read(calendar, names);
}

async function changeOpenNames(
  draft: Draft,
  owner: string,
  change: (names: readonly string[]) => readonly string[],
): Promise<void> {
  const record = openRecord(owner);
  const before = (await draft.record(record)) ?? [];
  const after = [...new Set(change(before))];
  if (after.join('/') !== before.join('/')) await draft.setRecord(record, after);
}

/** Also before a name is used again: a folder that was removed by hand leaves its sync state behind. */
async function dropRecords(draft: Draft, calendar: CalendarRef): Promise<void> {
  for (const name of await calendarRecordNames(draft.store, calendar)) {
    await draft.setRecord(anyRecord(calendarRecord(calendar, name)), null);
  }
}

/** `current` puts it first of its owner's open calendars; `open` last, unless it is open already. */
type Showing = 'current' | 'open' | 'closed';

export function showCalendar(draft: Draft, { owner, name }: CalendarRef, showing: Showing): Promise<void> {
  return changeOpenNames(draft, owner, (names) => {
    if (showing === 'closed') return names.filter((other) => other !== name);
    return showing === 'current' ? [name, ...names] : [...names, name];
  });
}

/** Effect: there is an empty calendar, or with `folder` one that is used in place. */
export async function createCalendar(
  draft: Draft,
  { owner, name }: CalendarRef,
  settings: Partial<CalendarSettings>,
  showing: Showing,
): Promise<Calendar> {
  const calendar = { owner, name, settings: { ...DEFAULT_SETTINGS, ...settings } };
  draft.setCalendar({ owner, name }, calendar.settings);
  await dropRecords(draft, calendar);
  await showCalendar(draft, calendar, showing);
  return calendar;
}

/**
 * Effect: the calendar, its files and its records are gone, and it is not open. Of a folder that is used in place,
 * nothing is touched. With its sync state gone, no sync takes the missing items for deleted.
 */
export async function removeCalendar(draft: Draft, calendar: Calendar): Promise<void> {
  if (calendar.settings.folder === null)
    for (const stored of await allFiles(draft.store, calendar)) draft.remove(stored);
  await dropRecords(draft, calendar);
  draft.setCalendar(calendar, null);
  await showCalendar(draft, calendar, 'closed');
}

/**
 * Effect: the calendar has another name or owner, with the same files under the same names, and its records. Under
 * the same owner it keeps its place among the open ones; another owner's list of those is left to the caller.
 * `rewrite` may give a file new content on the way, in a folder that is used in place too.
 */
export async function moveCalendar(
  draft: Draft,
  calendar: Calendar,
  to: CalendarRef,
  rewrite?: (stored: StoredFile) => Uint8Array,
): Promise<Calendar> {
  const { settings } = calendar;
  const displayName = settings.displayName === calendar.name ? to.name : settings.displayName;
  const moved = { owner: to.owner, name: to.name, settings: { ...settings, displayName } };
  draft.setCalendar({ owner: to.owner, name: to.name }, moved.settings);
  const isOwn = settings.folder === null;
  for (const stored of isOwn || rewrite ? await allFiles(draft.store, calendar) : []) {
    draft.setFile(to, stored.file, isOwn ? null : stored.content, rewrite?.(stored) ?? stored.content);
    if (isOwn) draft.remove(stored);
  }
  await dropRecords(draft, to);
  for (const name of await calendarRecordNames(draft.store, calendar)) {
    const value = await readRecord(draft.store, anyRecord(calendarRecord(calendar, name)));
    await draft.setRecord(anyRecord(calendarRecord(to, name)), value);
  }
  await dropRecords(draft, calendar);
  draft.setCalendar(calendar, null);
  if (to.owner === calendar.owner) {
    await changeOpenNames(draft, to.owner, (names) => names.map((name) => (name === calendar.name ? to.name : name)));
  }
  return moved;
}
