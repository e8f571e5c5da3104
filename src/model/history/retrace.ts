import { calendarRecord, calendarRecordNames } from '../calendar/calendar-changes.ts';
import { CONFIG_KEY } from '../directory/config.ts';
import { roomLabel } from '../directory/directory.ts';
import { type Item, roomsOf } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { spanWords } from '../meetings/people.ts';
import { firstClash } from '../meetings/room-bookings.ts';
import { type CalendarSettings, sameCalendar } from '../storage/calendar.ts';
import {
  type CalendarChange,
  type Change,
  type ChangeSet,
  type ItemChange,
  type RecordChange,
  sameState,
} from '../storage/change-set.ts';
import { encodeRecord, parseRecord } from '../storage/records.ts';
import type { RecordStore } from '../storage/store.ts';
import { itemIn, type Store } from '../storage/store.ts';
import { counted, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { itemName, type Reader, recordName } from './effects.ts';
import { directoryAfter, type Present, type State, subjectOf } from './present.ts';
import type { Direction } from './steps.ts';

type Table = Readonly<Record<string, unknown>>;

const CLASH = Symbol('clash');
const isTable = (value: unknown): value is Table | undefined =>
  value === undefined || (typeof value === 'object' && value !== null && !Array.isArray(value));

function merged(before: unknown, after: unknown, now: unknown): unknown {
  if (sameValue(before, after) || sameValue(now, after)) return now;
  if (sameValue(now, before)) return after;
  if (!isTable(before) || !isTable(after) || !isTable(now)) return CLASH;
  const keys = Object.keys({ ...now, ...after });
  const entries = keys.map((key) => [key, merged(before?.[key], after?.[key], now?.[key])] as const);
  if (entries.some(([, value]) => value === CLASH)) return CLASH;
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/**
 * All users' options share one file, which is also edited by hand. So a change to it can still be made while the
 * options that it sets are as it expects. Null if they are not.
 */
function mergeConfig(change: RecordChange, now: Uint8Array | null): RecordChange | null {
  if (change.key !== CONFIG_KEY) return null;
  const read = (content: Uint8Array | null): unknown => (content?.length ? parseRecord(CONFIG_KEY, content) : {});
  const value = merged(read(change.before), read(change.after), read(now));
  return value === CLASH ? null : { ...change, before: now, after: encodeRecord(value) };
}

/** Why a change cannot be made. */
export interface Obstacle {
  readonly code: string;
  /** Put into words only on demand, since an import may meet thousands. */
  readonly message: () => string;
  /** The item that is in the way, if the rest of the step can be made without it. */
  readonly item: ItemChange | null;
}

export interface Retracing {
  readonly changes: readonly Change[];
  readonly obstacles: readonly Obstacle[];
}

const calendarChanges = (changes: readonly Change[]): CalendarChange[] =>
  changes.filter((change) => change.type === 'calendar');

const changedMeanwhile = (message: () => string, item: ItemChange | null = null): Obstacle => ({
  code: 'changed-meanwhile',
  message,
  item,
});

/** Bookkeeping stays as it is, except that about a calendar which the step makes or removes: that goes with it. */
function changesToMake(made: readonly Change[], direction: Direction): Change[] {
  const folders = calendarChanges(made)
    .filter(({ before, after }) => before === null || after === null)
    .map(({ calendar }) => calendarRecord(calendar, ''));
  return made
    .filter(
      (change) => change.type !== 'record' || !change.bookkeeping || folders.some((key) => change.key.startsWith(key)),
    )
    .map((change) =>
      direction === 'undo' ? ({ ...change, before: change.after, after: change.before } as Change) : change,
    );
}

/** A folder that is used in place has a name and colour of its own, which show wherever we state none. */
function isSameFolder({ before, after }: CalendarChange, now: CalendarSettings | null): boolean {
  if (!before?.folder || before.folder !== now?.folder) return false;
  const shown = { displayName: before.displayName ?? now.displayName, color: before.color ?? now.color };
  return after === null || sameState({ ...before, ...shown }, now);
}

/** Our server notes in a meeting that its mail has failed. That is nobody's work, and must not stop an undo. */
function differsInDeliveryAlone(a: Uint8Array | null, b: Uint8Array | null): boolean {
  const plain = (content: Uint8Array): string =>
    Buffer.from(content)
      .toString('latin1')
      .replace(/\r?\n[ \t]|\r/g, '')
      .replaceAll(';SCHEDULE-STATUS=5.1', ';SCHEDULE-STATUS=1.0');
  return a !== null && b !== null && plain(a) === plain(b);
}

/** The change, starting from what is there now; null if that would overwrite another's work. */
function fromNow(change: Change, now: State): Change | null {
  const rebased = { ...change, before: now } as Change;
  if (sameState(now, change.before) || sameState(now, change.after)) return rebased;
  if (rebased.type === 'item' && change.type === 'item' && differsInDeliveryAlone(rebased.before, change.before))
    return rebased;
  if (rebased.type === 'record' && change.type === 'record') {
    return change.bookkeeping ? rebased : mergeConfig(change, rebased.before);
  }
  return rebased.type === 'calendar' && change.type === 'calendar' && isSameFolder(change, rebased.before)
    ? rebased
    : null;
}

function overwritten(reader: Reader, change: Change, now: State): Obstacle {
  const verb = now === null ? 'deleted' : change.before === null ? 'made' : 'changed';
  const since = (name: string): string => `Something else has ${verb} ${name} since.`;
  if (change.type === 'item') return changedMeanwhile(() => since(itemName(reader, change)), change);
  const name = change.type === 'record' ? recordName(change.key) : `the calendar ${quoted(change.calendar.name)}`;
  return changedMeanwhile(() => since(name));
}

/** A calendar goes only with the items that the step knows of, and an item comes back only to a calendar. */
async function calendarObstacles(reader: Reader, present: Present, changes: readonly Change[]): Promise<Obstacle[]> {
  const obstacles: Obstacle[] = [];
  const subjects = new Set(changes.map(subjectOf));
  const changed = calendarChanges(changes);
  const staying = present.calendars().filter((known) => !changed.some(({ calendar }) => sameCalendar(calendar, known)));
  for (const { calendar, before, after } of changed) {
    const twin = after?.folder ? staying.find(({ settings }) => settings.folder === after.folder) : undefined;
    if (twin) obstacles.push(changedMeanwhile(() => `${after?.folder} is now the calendar ${quoted(twin.name)}.`));
    if (after !== null || before?.folder !== null) continue;
    for (const [file, content] of await present.filesOf(calendar)) {
      const added: ItemChange = { type: 'item', calendar, file, before: null, after: content };
      if (subjects.has(subjectOf(added))) continue;
      obstacles.push(
        changedMeanwhile(() => `Something else has added ${itemName(reader, added)} to the calendar since.`),
      );
    }
  }
  const homes = [...staying, ...changed.map(({ calendar }) => calendar)];
  for (const change of changes) {
    if (change.type !== 'item' || change.after === null) continue;
    if (homes.some((calendar) => sameCalendar(calendar, change.calendar))) continue;
    obstacles.push(changedMeanwhile(() => `The calendar of ${itemName(reader, change)} is gone.`, change));
  }
  return obstacles;
}

/** What was recorded about a calendar later on. Left behind, it would pass to the next calendar of that name. */
async function orphanedRecords(store: RecordStore, changes: readonly Change[]): Promise<Change[]> {
  const subjects = new Set(changes.map(subjectOf));
  const orphans: Change[] = [];
  for (const { calendar } of calendarChanges(changes).filter(({ after }) => after === null)) {
    for (const name of await calendarRecordNames(store, calendar)) {
      const key = calendarRecord(calendar, name);
      orphans.push({ type: 'record', key, before: await store.record(key), after: null, bookkeeping: true });
    }
  }
  return orphans.filter((orphan) => !subjects.has(subjectOf(orphan)));
}

/** The changes that take a step back or make it again, from things as they are now, and what stands in their way. */
export async function retrace(
  reader: Reader & { readonly store: Store },
  present: Present,
  made: readonly Change[],
  direction: Direction,
): Promise<Retracing> {
  const wanted = changesToMake(made, direction);
  const states = await present.statesOf(wanted);
  const changes: Change[] = [];
  const obstacles: Obstacle[] = [];
  for (const [index, change] of wanted.entries()) {
    const now = states[index] ?? null;
    const possible = fromNow(change, now);
    if (!possible) obstacles.push(overwritten(reader, change, now));
    else if (!sameState(possible.before, possible.after)) changes.push(possible);
  }
  return {
    changes: [...changes, ...(await orphanedRecords(reader.store, wanted))],
    obstacles: [...obstacles, ...(await calendarObstacles(reader, present, wanted))],
  };
}

/** Taking back the adding of a room must not strand what has been booked there since. */
async function bookedRemovals(
  { store, directory }: Workspace,
  changes: readonly Change[],
  changing: ReadonlySet<string>,
): Promise<Obstacle[]> {
  const staying = (directoryAfter(changes) ?? directory).rooms.map(roomLabel);
  const obstacles: Obstacle[] = [];
  for (const room of directory.rooms.map(roomLabel).filter((label) => !staying.includes(label))) {
    const held = await store.itemsWith(await store.calendars(), 'room', room);
    const count = new Set(held.map(({ item }) => item.uid).filter((uid) => !changing.has(uid))).size;
    const message = (): string => `The room ${quoted(room)} has been booked since, for ${counted(count, 'item')}.`;
    if (count > 0) obstacles.push({ code: 'room-busy', message, item: null });
  }
  return obstacles;
}

/** Rooms are everyone's, so files that nobody has touched do not prove that a room is still free. */
export async function roomObstacles(
  workspace: Workspace,
  reader: Reader,
  changes: readonly Change[],
  previewed: readonly ChangeSet[],
): Promise<Obstacle[]> {
  if (workspace.directory.rooms.length === 0) return [];
  const present = new Map<string, Item>();
  for (const change of [...previewed.flatMap((earlier) => earlier.changes), ...changes]) {
    const item = change.type === 'item' && itemIn(reader.codec, change.before);
    if (item) present.set(item.uid, item);
  }
  const changing = new Set(present.keys());
  const obstacles = await bookedRemovals(workspace, changes, changing);
  const refused = new Set<string>();
  for (const change of changes.filter((one) => one.type === 'item')) {
    const item = itemIn(reader.codec, change.after);
    if (!item || refused.has(item.uid)) continue;
    for (const room of roomsOf(item)) {
      const clash = await firstClash(workspace, item, room, {
        before: present.get(item.uid) ?? null,
        ignored: changing,
      });
      if (!clash) continue;
      const when = spanWords(clash, workspace);
      const message = (): string =>
        `${itemName(reader, change)} needs the room ${quoted(room)}, which is taken by now on ${when}.`;
      obstacles.push({ code: 'room-busy', message, item: change });
      refused.add(item.uid);
    }
  }
  return obstacles;
}
