import { type Filter, openSource, readFilter, type ViewInput } from '../agenda/filtered-source.ts';
import { type Occurrence, placeSlot } from '../agenda/occurrence.ts';
import { periodNamed, type RangeInput, readRange } from '../agenda/read-range.ts';
import type { SourceInput } from '../agenda/source.ts';
import { shownCalendars } from '../calendar/open-calendars.ts';
import { Failure } from '../failure.ts';
import { readDate } from '../input/date.ts';
import { copyFields, fieldsWhere } from '../item/fields.ts';
import {
  compareVersions,
  EMPTY_ENTRY,
  EMPTY_ENVELOPE,
  type Entry,
  entriesOf,
  type Item,
  isRecurring,
  leadEntry,
} from '../item/item.ts';
import { uidDeriver } from '../item/item-id.ts';
import { nextAppearance, ownAppearance } from '../recurrence/expand.ts';
import { slotOf } from '../recurrence/item-slots.ts';
import { mergeVersions } from '../recurrence/item-versions.ts';
import type { Times } from '../recurrence/timing.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import { windowOf } from '../storage/slot.ts';
import { type FileInfo, type Progress, type Store, type StoredItem, UnreadableItem } from '../storage/store.ts';
import { dateMoment, momentAt } from '../time/moment.ts';
import { addDays, type DateRange, FIRST_DATE, LAST_DATE } from '../time/plain-date.ts';
import { startOfDay, type Zone } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import { fieldRef } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** A file whose content is not in an export. */
export interface LeftOut {
  readonly calendar: string;
  readonly file: string;
  /** A clause. */
  readonly reason: string;
}

const BATCH = 100;

/** Of the files with one UID, the winning version, and each that says something else as left out. */
function* winnerOf(versions: readonly StoredItem[]): Generator<StoredItem | LeftOut> {
  const [winner, ...others] = versions.toSorted((a, b) => compareVersions(leadEntry(b.item), leadEntry(a.item)));
  if (!winner) return;
  yield winner;
  for (const { calendar, file, item } of others) {
    const merged = mergeVersions(winner.item, item);
    if (merged.item === winner.item && !merged.keptNewer) continue;
    const reason = `${winner.calendar.name}/${winner.file} is another version with the same UID`;
    yield { calendar: calendar.name, file, reason };
  }
}

/** Every item of these calendars, a few in memory at a time and each UID once; and every file that gives none. */
async function* storedItems(
  store: Store,
  calendars: readonly CalendarRef[],
  progress?: Progress,
): AsyncGenerator<StoredItem | LeftOut> {
  const codec = await store.codec();
  const listings: FileInfo[][] = [];
  for (const calendar of calendars) listings.push(await store.files(calendar));
  const seen = new Set<string>();
  const shared = new Map<string, StoredItem[]>();
  for (const { uid } of listings.flat()) {
    if (uid !== null && seen.has(uid)) shared.set(uid, []);
    else if (uid !== null) seen.add(uid);
  }
  const total = listings.reduce((sum, { length }) => sum + length, 0);
  let done = 0;
  for (const [index, calendar] of calendars.entries()) {
    const listing = listings[index] ?? [];
    for (let from = 0; from < listing.length; from += BATCH) {
      const batch = listing.slice(from, from + BATCH);
      for (const { file, problem } of batch) if (problem) yield { calendar: calendar.name, file, reason: problem };
      const names = batch.flatMap(({ file, problem }) => (problem ? [] : file));
      for (const stored of await store.read(calendar, names)) {
        let read: StoredItem | LeftOut;
        try {
          read = { ...stored, item: codec.read(stored.content) };
        } catch (error) {
          if (!(error instanceof UnreadableItem)) throw error;
          read = { calendar: calendar.name, file: stored.file, reason: error.message };
        }
        if ('item' in read && shared.has(read.item.uid)) shared.get(read.item.uid)?.push(read);
        else yield read;
      }
      done += batch.length;
      progress?.(done, total);
    }
  }
  for (const versions of shared.values()) yield* winnerOf(versions);
}

function timesOf({ when, kind }: Occurrence): Times {
  if (when.type === 'undated') return { start: null, end: null, duration: null };
  const start = when.type === 'timed' ? momentAt(when.start) : dateMoment(when.first);
  if (kind === 'task') return { start: null, end: start, duration: null };
  const end = when.type === 'timed' ? momentAt(when.end) : dateMoment(addDays(when.last, 1));
  return { start, end: when.end > when.start ? end : null, duration: null };
}

/** An occurrence names other items only by their ids, and its marks concern its series. */
const STANDING_ALONE = fieldsWhere(({ refers }) => !refers).filter((field) => field !== 'marks');

/**
 * Makes each occurrence an item that stands alone. It is built from the occurrence and nothing else, so it holds no
 * more than the viewer may see.
 */
function occurrenceItems(zone: Zone): (occurrence: Occurrence) => Item {
  const derive = uidDeriver();
  const used = new Set<string>();
  return (occurrence) => {
    const { uid, original, owner, login = owner, when, title, organizer, completedOn } = occurrence;
    const main: Entry = {
      ...copyFields({ ...EMPTY_ENTRY }, occurrence, STANDING_ALONE),
      ...timesOf(occurrence),
      title: title ?? 'Busy',
      priority: occurrence.priority ?? 'must',
      completed: occurrence.completed ?? false,
      completedAt: completedOn === null ? null : startOfDay(completedOn, zone),
      organizer: organizer && { email: organizer.email, name: organizer.name },
      attendees: (occurrence.attendees ?? []).map(({ email, name, answer }) => ({ email, name, answer })),
    };
    const keepsUid = uid !== null && original === null && !used.has(uid);
    if (keepsUid) used.add(uid);
    const own = keepsUid ? uid : derive(JSON.stringify(uid === null ? [login, when, title] : [uid, original]));
    return { uid: own, isTask: occurrence.kind === 'task', main, overrides: [], envelope: EMPTY_ENVELOPE };
  };
}

interface ExportInput extends ViewInput, RangeInput {
  /** Each occurrence as an item of its own. Other people's calendars are always exported so. */
  readonly expand?: boolean;
  /** Export nothing if a file would be left out. */
  readonly strict?: boolean;
  readonly progress?: Progress;
}

export interface ExportResult {
  /** The names of the calendars, or of those whose calendars they are. */
  readonly sources: readonly string[];
  readonly range: DateRange | null;
  readonly expanded: boolean;
  items: number;
  /** How many of the items repeat. */
  series: number;
  readonly skipped: LeftOut[];
}

type TakeItem = (item: Item, calendar: CalendarRef) => void;

const EXPANDED_DAYS = 365;

export function leftOutMessage({ calendar, file, reason }: LeftOut): string {
  return `Left out ${calendar}/${file}: ${reason}.`;
}

/** An end that is not given is open; null if neither is. */
async function openRange(workspace: Workspace, input: RangeInput, violations: Violations): Promise<DateRange | null> {
  if (input.from !== undefined) {
    const range = await readRange(workspace, input, 1, violations);
    return range && input.to === undefined && !(await periodNamed(workspace, input.from))
      ? { ...range, to: LAST_DATE }
      : range;
  }
  const to = input.to === undefined ? null : readDate(input.to, workspace, violations.at('to'), 'end-date-invalid');
  return to === null ? null : { from: FIRST_DATE, to };
}

function isWanted(workspace: Workspace, calendar: CalendarRef, item: Item, filter: Filter, range: DateRange | null) {
  const matches = (entry: Entry): boolean =>
    !filter.narrows || filter.matches(placeSlot(slotOf(calendar, item, ownAppearance(item, entry)), workspace));
  if (!range) return entriesOf(item).some(matches);
  return nextAppearance(item, windowOf(range, workspace.zone), matches) !== null;
}

async function select(workspace: Workspace, input: ExportInput, take: TakeItem): Promise<ExportResult> {
  const violations = new Violations();
  const filter = await readFilter(workspace, input, violations);
  const whose: SourceInput =
    [input, ...filter.saved].find(({ calendars, of }) => calendars?.length || of?.length) ?? {};
  const others = whose.of ?? [];
  const expanded = others.length > 0 || input.expand === true;
  const range = await (expanded
    ? readRange(workspace, input, EXPANDED_DAYS, violations)
    : openRange(workspace, input, violations));
  const source = await openSource(workspace, whose, violations);
  violations.check('export');
  const own = others.length > 0 ? [] : await shownCalendars(workspace, whose.calendars ?? [], () => null);
  const sources = others.length > 0 ? others : own.map(({ name }) => name);
  const result: ExportResult = { sources, range, expanded, items: 0, series: 0, skipped: [] };
  const give: TakeItem = (item, calendar) => {
    take(item, calendar);
    result.items++;
    result.series += Number(isRecurring(item));
  };

  if (expanded && range) {
    const undated = input.from === undefined && input.to === undefined ? await source.tasks() : [];
    const all = [...(await source.occurrences(range)), ...undated.filter(({ when }) => when.type === 'undated')];
    const itemOf = occurrenceItems(workspace.zone);
    for (const one of all.filter(filter.shows)) give(itemOf(one), { owner: one.owner, name: one.calendar ?? '' });
    for (const calendar of own) {
      for (const { file, problem } of await workspace.store.files(calendar))
        if (problem) result.skipped.push({ calendar: calendar.name, file, reason: problem });
    }
  } else {
    for await (const found of storedItems(workspace.store, own, input.progress)) {
      if (!('item' in found)) result.skipped.push(found);
      else if (isWanted(workspace, found.calendar, found.item, filter, range)) give(found.item, found.calendar);
    }
  }
  if (input.strict) for (const left of result.skipped) violations.at('calendar')('item-skipped', leftOutMessage(left));
  violations.check(`export with ${fieldRef('strict')}`);
  return result;
}

/**
 * Hands over, one by one, each item that has an occurrence that meets the filter and lies in the range: whole, and
 * even if it is cancelled. No change is committed meanwhile, so `take` must not wait for a person.
 * Precondition: the calendars, filter and range would do for a view; with `strict`, no file is left out
 * (`item-skipped`). Effect: none.
 */
export async function exportItems(workspace: Workspace, input: ExportInput, take: TakeItem): Promise<ExportResult> {
  // Other people's calendars may be on a server, and the lock must not wait for the network.
  if (input.of?.length) return select(workspace, input, take);
  let begun = false;
  const work = (store: Store): Promise<ExportResult> => {
    begun = true;
    return select({ ...workspace, store }, input, take);
  };
  try {
    return await workspace.store.exclusive({ user: workspace.user.id }, work);
  } catch (error) {
    // A store that cannot be written to cannot be locked, and that is when its content is wanted most.
    if (begun || !(error instanceof Failure) || !['storage-read-only', 'disk-full'].includes(error.code)) throw error;
    return work(workspace.store);
  }
}
