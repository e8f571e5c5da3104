import { bookingsOf } from '../agenda/busy.ts';
import { byStart, isoPoint, type Occurrence, placeSlot, type When, whenOf } from '../agenda/occurrence.ts';
import { openCalendars } from '../calendar/open-calendars.ts';
import { groupBy } from '../grouping.ts';
import { entriesOf, type Item, isRecurring, leadEntry } from '../item/item.ts';
import { foldText } from '../item/search-text.ts';
import { appearances, firstAppearance, nextAppearance } from '../recurrence/expand.ts';
import { extentOf, slotOf, slotsOf } from '../recurrence/item-slots.ts';
import { type Calendar, type CalendarRef, sameCalendar } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import { ALL_TIME, type Slot, type Summary, type Timing, type Window, windowOf } from '../storage/slot.ts';
import { addDays, isoDate } from '../time/plain-date.ts';
import { clockWords, DAY, timeOf } from '../time/wall-time.ts';
import { wallTimeAt, type Zone } from '../time/zone.ts';
import type { Violations } from '../violation.ts';
import { asFlag, counted, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** Two series are compared for this long from when both have begun. A one-off is found in any year. */
const SERIES_COMPARED_FOR = 4 * 366 * DAY;

/** Slots that are no rivals, such as those which the item replaces. */
type Exempt = (slot: Slot) => boolean;

/** A window that holds whatever could be on the same days. */
function around(timing: Timing, zone: Zone): Window | null {
  const when = whenOf(timing, zone);
  return when.type === 'undated' ? null : windowOf({ from: when.first, to: when.last }, zone);
}

/** The dated slots, with those that are on the same days together, and the window of those days. */
function byDays(slots: readonly Slot[], zone: Zone): [Window, Slot[]][] {
  const groups = new Map<string, [Window, Slot[]]>();
  for (const slot of slots) {
    const when = whenOf(slot, zone);
    if (when.type === 'undated') continue;
    const key = `${when.first} ${when.last}`;
    if (!groups.get(key)?.[1].push(slot))
      groups.set(key, [windowOf({ from: when.first, to: when.last }, zone), [slot]]);
  }
  return [...groups.values()];
}

/** Occurrences are duplicates if they have one key, and share a day. */
function keyOf({ kind, title, taskPriority }: Summary, when: When): string {
  const name = title.trim().normalize();
  if (when.type === 'undated') return `task ${taskPriority} undated ${name}`;
  if (kind === 'task') return `task ${taskPriority} ${when.type} ${when.start} ${name}`;
  if (kind !== 'event') return `timed ${when.start} ${when.end} ${name}`;
  return `event ${name}`;
}

function firstShared(mine: readonly Slot[], theirs: readonly Slot[], zone: Zone): { slot: Slot; when: When } | null {
  const placed = mine.map((slot) => ({ summary: slot.summary, when: whenOf(slot, zone) }));
  const byKey = groupBy(placed, ({ summary, when }) => keyOf(summary, when));
  for (const slot of theirs) {
    const other = whenOf(slot, zone);
    const alike = byKey.get(keyOf(slot.summary, other)) ?? [];
    const isShared = alike.some(
      ({ when: own }) =>
        own.type === 'undated' || other.type === 'undated' || (own.first <= other.last && other.first <= own.last),
    );
    if (isShared) return { slot, when: other };
  }
  return null;
}

/** The item's occurrences and their possible duplicates, a batch at a time. */
async function* rivals(
  { store, zone }: Workspace,
  calendar: CalendarRef,
  item: Item,
): AsyncGenerator<[Slot[], Slot[]]> {
  const first = firstAppearance(item);
  if (!first) return;
  const window = around(first, zone);
  if (!window || !isRecurring(item) || (item.main === null && item.overrides.length === 1)) {
    const nearby = window ? await store.slots([calendar], window) : await store.taskSlots([calendar]);
    yield [[slotOf(calendar, item, first)], nearby];
    return;
  }
  // A series spans too much to look through by date, so it is compared with the items that share its title.
  const title = leadEntry(item).title.trim();
  const { singles, series } = await store.search([calendar], foldText(title).split(/\s+/), extentOf(item));
  const isNamesake = (other: { title: string }): boolean => other.title.trim().normalize() === title.normalize();
  const namesakes = singles.filter(({ summary }) => isNamesake(summary));
  for (const [near, slots] of byDays(namesakes, zone)) {
    const mine = slotsOf(calendar, item, near);
    if (mine.length > 0) yield [mine, slots];
  }
  for (const { item: other } of series.filter((stored) => entriesOf(stored.item).some(isNamesake))) {
    const from = Math.max(window.from, (firstAppearance(other)?.start?.seconds ?? window.from) - DAY);
    const both = { from, to: from + SERIES_COMPARED_FOR };
    const theirs = slotsOf(calendar, other, both);
    if (theirs.length > 0) yield [slotsOf(calendar, item, both), theirs];
  }
}

/** Precondition: no occurrence of the item equals one of another item in the calendar (`already-scheduled`). */
export async function checkNotScheduled(
  workspace: Workspace,
  calendar: CalendarRef,
  item: Item,
  violations: Violations,
  exempt: Exempt = ({ summary }) => summary.uid === item.uid,
): Promise<void> {
  const isOn = ({ summary }: Slot): boolean => summary.status !== 'cancelled';
  for await (const [mine, theirs] of rivals(workspace, calendar, item)) {
    const others = theirs.filter((slot) => isOn(slot) && !exempt(slot));
    const found = firstShared(mine.filter(isOn), others, workspace.zone);
    if (!found) continue;
    const { title, id, completed } = found.slot.summary;
    const short = id.slice(0, await workspace.store.idLength());
    const day = found.when.type === 'undated' ? '' : ` on ${isoDate(found.when.first)}`;
    const scope = found.slot.original
      ? ` ${asFlag('occurrence')} ${isoPoint(found.slot.original, workspace.zone)}`
      : '';
    const fix = completed ? ` It is done: "caltool edit reopen ${short}${scope}" opens it again.` : '';
    violations.at('title')('already-scheduled', `${quoted(title)} is already scheduled${day}, as ${short}.${fix}`);
    return;
  }
}

/** Of a series, only the coming weeks are looked at. */
const DAYS_LOOKED_AT = 42;
const NAMED = 3;

async function overlapping(workspace: Workspace, calendar: Calendar, item: Item): Promise<Occurrence[]> {
  const { store, zone, now } = workspace;
  const first = nextAppearance(item, { from: now, to: ALL_TIME.to }) ?? firstAppearance(item);
  const begins = first && whenOf(first, zone);
  if (item.isTask || begins?.type !== 'timed') return [];
  const mine = appearances(item, windowOf({ from: begins.first, to: addDays(begins.first, DAYS_LOOKED_AT) }, zone))
    .list.filter(({ entry }) => !entry.transparent && entry.status !== 'cancelled')
    .map((appearance) => whenOf(appearance, zone))
    .filter((when) => when.type !== 'undated');

  const open = (await openCalendars(workspace)).filter(
    (one) => !one.settings.subscription && !sameCalendar(one, calendar),
  );
  const slots = await store.slots(
    [calendar, ...open],
    windowOf({ from: begins.first, to: (mine.at(-1) ?? begins).last }, zone),
  );
  const clashes = slots.filter((slot) => {
    const when = whenOf(slot, zone);
    return when.type !== 'undated' && mine.some(({ start, end }) => start < when.end && when.start < end);
  });
  const placed = clashes.map((slot) => placeSlot(slot, workspace)).sort(byStart);
  return bookingsOf(placed, []).map(({ occurrence }) => occurrence);
}

/** Effect: the draft has a notice of the other items, in the open calendars, that take up the same time. */
export async function noteOverlaps(
  workspace: Workspace,
  draft: Draft,
  calendar: Calendar,
  item: Item,
  ownUids: readonly string[] = [item.uid],
): Promise<void> {
  const others = new Map<string | null, Occurrence>();
  for (const one of await overlapping(workspace, calendar, item)) {
    if (!others.has(one.uid) && !ownUids.includes(one.uid ?? '')) others.set(one.uid, one);
  }
  const subject = new Set(ownUids).size > 1 ? quoted(leadEntry(item).title) : 'It';
  for (const { title, when, id } of [...others.values()].slice(0, NAMED)) {
    if (when.type === 'undated') continue;
    const [from, to] = [when.start, when.end].map((at) =>
      clockWords(timeOf(wallTimeAt(at, workspace.zone)), workspace.conventions),
    );
    const short = id?.slice(0, await workspace.store.idLength());
    const days = when.last > when.first ? `all day until ${isoDate(when.last)}` : 'all day';
    const time = when.type === 'timed' ? `${from}–${to}` : days;
    draft.notice(`${subject} overlaps ${quoted(title ?? '')} (${short}) on ${isoDate(when.first)}, ${time}.`);
  }
  if (others.size > NAMED) draft.notice(`${subject} overlaps ${counted(others.size - NAMED, 'other item')} as well.`);
}
