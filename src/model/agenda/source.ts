import { belongsTo, rightsOn } from '../access/rights.ts';
import { type User, userByEmail } from '../directory/directory.ts';
import { groupBy } from '../grouping.ts';
import { leadEntry, type Person } from '../item/item.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import { type Slot, truncationNotice, windowOf } from '../storage/slot.ts';
import type { Matches } from '../storage/store.ts';
import type { DateRange } from '../time/plain-date.ts';
import type { TimeSpan } from '../time/spans.ts';
import { calendarNotices } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { byStart, type Occurrence, placeSlot, touches } from './occurrence.ts';
import { visibleTo } from './visibility.ts';

type Copy = readonly [key: string, calendar: CalendarRef, organizer: Person | null];

/** Of the copies of one meeting, the viewer's own stands for all, or else the organiser's. */
function best<T>({ user, directory }: Workspace, all: readonly T[], describe: (one: T) => Copy): T[] {
  const kept = new Map<string, { one: T; rank: number }>();
  for (const one of all) {
    const [key, calendar, organizer] = describe(one);
    // An item without an organiser is nobody else's, whatever its UID.
    const whose = `${organizer?.email.toLowerCase() ?? calendar.owner} ${key}`;
    const organizing = userByEmail(directory, organizer?.email ?? '');
    const rank = belongsTo(user.id, calendar) ? 2 : organizing && belongsTo(organizing.id, calendar) ? 1 : 0;
    if (rank > (kept.get(whose)?.rank ?? -1)) kept.set(whose, { one, rank });
  }
  return [...kept.values()].map(({ one }) => one);
}

/** Each occurrence once, though every attendee's calendar has it. */
function oneCopyEach(workspace: Workspace, slots: readonly Slot[]): Slot[] {
  return best(workspace, slots, ({ summary, original, calendar }) => [
    `${original?.seconds} ${summary.uid}`,
    calendar,
    summary.organizer,
  ]);
}

function oneMatchEach(workspace: Workspace, { singles, series }: Matches): Matches {
  return {
    singles: oneCopyEach(workspace, singles),
    series: best(workspace, series, ({ item, calendar }) => [item.uid, calendar, leadEntry(item).organizer]),
  };
}

/** Whose occurrences to show, as the user typed it. */
export interface SourceInput {
  /** The user's own calendars; none means all that are open. */
  readonly calendars?: readonly string[];
  /** Users, groups or rooms to show instead. */
  readonly of?: readonly string[];
}

/** Where a view gets its occurrences. They hold only what the viewer may see, so a filter over them leaks nothing. */
export interface Source {
  /** For a heading: whose calendar this is. Null for the user's own. */
  readonly label: string | null;
  /** Those named by `of`, with a group's members: whose working hours count for free time. */
  readonly people: readonly User[];
  /** When any of those people, or a room named by `of`, is taken in the range, or near it. */
  taken(range: DateRange): Promise<TimeSpan[]>;
  /** The dated occurrences that touch the range, cancelled ones too, by start. */
  occurrences(range: DateRange): Promise<Occurrence[]>;
  /** Of each open task its first open occurrence, and every undated task, by start. */
  tasks(): Promise<Occurrence[]>;
  /** One occurrence of each item that shows all these folded words: its next, or else its last. By start. */
  search(words: readonly string[]): Promise<Occurrence[]>;
}

function noteTruncation(workspace: Workspace, occurrences: readonly Occurrence[]): void {
  const titles = new Set(occurrences.filter(({ truncated }) => truncated).map(({ title }) => title));
  for (const title of titles) workspace.notify(truncationNotice(title));
}

/** Says what is not shown as another program wrote it. That may quote anything in an item, so it takes the right to read. */
function noteSlips({ actor, notify }: Workspace, slots: readonly Slot[]): void {
  const slipped = slots.filter(({ summary, calendar }) => summary.notices.length > 0 && rightsOn(actor, calendar).read);
  for (const [name, own] of groupBy(slipped, ({ calendar }) => calendar.name)) {
    const notices = own.flatMap(({ summary }) => summary.notices);
    for (const notice of calendarNotices(name, notices)) notify(notice);
  }
}

/** `wanted` picks the meetings of a group or a room, each once, out of several users' calendars. */
export function calendarSource(
  workspace: Workspace,
  calendars: readonly CalendarRef[],
  label: string | null,
  { room, wanted }: { readonly room?: string; readonly wanted?: (slot: Slot) => boolean } = {},
): Source {
  const { store, actor } = workspace;
  const seen = (slot: Slot): Occurrence | null =>
    wanted && !wanted(slot) ? null : visibleTo(actor.id, placeSlot(slot, workspace));
  const allSeen = (slots: readonly Slot[]): Occurrence[] =>
    slots
      .map(seen)
      .filter((one) => one !== null)
      .sort(byStart);
  return {
    label,
    people: [],
    taken: async () => [],
    async occurrences(range) {
      const slots = await store.slots(calendars, windowOf(range, workspace.zone), room === undefined ? room : { room });
      const found = allSeen(wanted ? oneCopyEach(workspace, slots.filter(wanted)) : slots).filter((one) =>
        touches(one, range),
      );
      noteTruncation(workspace, found);
      noteSlips(workspace, slots);
      return found;
    },
    async tasks() {
      const slots = await store.taskSlots(calendars);
      noteSlips(workspace, slots);
      return allSeen(slots);
    },
    async search(words) {
      const { searchOccurrences } = await import('./search.ts');
      const matches = await store.search(calendars, words);
      return searchOccurrences(workspace, wanted ? oneMatchEach(workspace, matches) : matches, words, seen);
    },
  };
}
