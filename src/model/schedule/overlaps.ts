import { bookingsOf } from '../busy/bookings.ts';
import { type Calendar, sameCalendar } from '../calendar/calendar.ts';
import { openCalendars } from '../calendar/open-calendars.ts';
import type { Item } from '../item/item.ts';
import { byStart, type Occurrence, placeSlot, whenOf } from '../occurrence/occurrence.ts';
import { appearances, firstAppearance, nextAppearance } from '../recurrence/expand.ts';
import type { Draft } from '../storage/draft.ts';
import { ALL_TIME, windowOf } from '../storage/slot.ts';
import { clockText } from '../time/clock-text.ts';
import { addDays, isoDate } from '../time/plain-date.ts';
import { timeOf } from '../time/wall-time.ts';
import { wallTimeAt } from '../time/zone.ts';
import { counted, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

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
  for (const { title, when, id } of [...others.values()].slice(0, NAMED)) {
    if (when.type === 'undated') continue;
    const [from, to] = [when.start, when.end].map((at) => clockText(timeOf(wallTimeAt(at, workspace.zone))));
    const short = id?.slice(0, await workspace.store.idLength());
    const days = when.last > when.first ? `all day until ${isoDate(when.last)}` : 'all day';
    const time = when.type === 'timed' ? `${from}–${to}` : days;
    draft.notice(`It overlaps ${quoted(title ?? '')} (${short}) on ${isoDate(when.first)}, ${time}.`);
  }
  if (others.size > NAMED) draft.notice(`It overlaps ${counted(others.size - NAMED, 'other item')} as well.`);
}
