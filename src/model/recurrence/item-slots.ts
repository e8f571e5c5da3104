import { copyFields, FIELD_NAMES, fieldsWhere } from '../item/fields.ts';
import { type Entry, entriesOf, type Item, isRecurring, kindOf, securityOf } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { conferenceOf } from '../item/links.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import { ALL_TIME, type Slot, type Span, type Summary, USUAL_SUMMARY, type Window } from '../storage/slot.ts';
import { totalSeconds } from '../time/moment.ts';
import { DAY, timeOf } from '../time/wall-time.ts';
import { type Appearance, appearances, firstAppearance, ownAppearance } from './expand.ts';
import { ruleTimes } from './rule-times.ts';
import { anchorOf } from './timing.ts';

/** An index keeps them once for each entry. */
const MOST_NOTICES = 3;

const REFERENCES = fieldsWhere(({ refers }) => refers);

function hasManyADay({ main, overrides }: Item): boolean {
  const { rules = [], extraDates = [] } = main ?? {};
  const isDense = rules.some(
    ({ frequency, byHour, byMinute, bySecond }) =>
      ['HOURLY', 'MINUTELY', 'SECONDLY'].includes(frequency) ||
      Math.max(byHour.length, byMinute.length, bySecond.length) > 1,
  );
  const starts = main
    ? [anchorOf(main), ...extraDates.map(({ start }) => start)]
    : overrides.map((one) => one.recurrenceId);
  return isDense || rules.length > 1 || new Set(starts.map((start) => start && timeOf(start.wall))).size > 1;
}

export function summarize(item: Item, entry: Entry, id: string = itemId(item.uid)): Summary {
  const summary = copyFields({ ...USUAL_SUMMARY }, entry, FIELD_NAMES);
  summary.id = id;
  summary.uid = item.uid;
  summary.kind = kindOf(item, entry);
  summary.security = securityOf(summary.kind, entry.security);
  summary.conference = conferenceOf(entry);
  summary.recurring = isRecurring(item);
  summary.manyADay = summary.recurring && hasManyADay(item);
  if (item.notices) summary.notices = item.notices.slice(0, MOST_NOTICES);
  for (const field of REFERENCES) {
    const uids = entry[field];
    if (uids) Object.assign(summary, { [field]: Array.isArray(uids) ? uids.map(itemId) : itemId(String(uids)) });
  }
  return summary;
}

export function slotOf(calendar: CalendarRef, item: Item, { entry, start, end, original }: Appearance): Slot {
  return { calendar, summary: summarize(item, entry), start, end, original, truncated: false };
}

/** The item's occurrences that overlap the window, by start. */
export function slotsOf(calendar: CalendarRef, item: Item, window: Window): Slot[] {
  const { list, truncated } = appearances(item, window);
  const summaries = new Map<Entry, Summary>();
  return list.map(({ entry, start, end, original }) => {
    const summary = summaries.get(entry) ?? summarize(item, entry);
    summaries.set(entry, summary);
    return { calendar, summary, start, end, original, truncated };
  });
}

/** What `Store.taskSlots` gives for this item: its first open occurrence, or its only one if that is undated. */
export function taskAppearance(item: Item): Appearance | null {
  if (!item.isTask) return null;
  const open = firstAppearance(item, (entry) => !entry.completed && entry.status !== 'cancelled');
  const first = open ?? firstAppearance(item);
  return open ?? (first?.start === null ? first : null);
}

/** A longer COUNT is not walked just to learn where it ends. */
const LONGEST_COUNT_WALKED = 5000;

/** A span outside which the item has no occurrence, so that a store need not expand it. It may be wider. */
export function extentOf(item: Item): Span {
  const { main } = item;
  const anchor = main && anchorOf(main);
  let from: number = anchor?.wall ?? ALL_TIME.to;
  let last: number = anchor?.wall ?? ALL_TIME.from;
  let reach = 0;
  for (const entry of entriesOf(item)) {
    const { start, end, original } = ownAppearance(item, entry);
    if (!start || !end) continue;
    const origin = original?.seconds ?? anchor?.wall ?? start.seconds;
    from = Math.min(from, start.seconds);
    last = Math.max(last, end.seconds);
    if (entry === main || entry.thisAndFuture) reach = Math.max(reach, end.seconds - origin);
  }
  for (const { start, length } of main?.extraDates ?? []) {
    from = Math.min(from, start.wall);
    last = Math.max(last, start.wall + (length ? totalSeconds(length) : 0));
  }
  for (const rule of main?.rules ?? []) {
    const walkable = anchor && rule.count !== null && rule.count <= LONGEST_COUNT_WALKED;
    last = Math.max(
      last,
      walkable ? ([...ruleTimes(rule, anchor)].at(-1) ?? last) : (rule.until?.seconds ?? ALL_TIME.to),
    );
  }
  return { from: from - 2 * DAY, to: last + reach + 3 * DAY };
}

/**
 * Whether an occurrence takes up its owner's time whoever asks, in whichever zone, and yields to nothing. Most do, and
 * of those a store need give only the times. For the others, `bookingsOf` and `visibleTo` decide.
 */
export function isPlainlyBusy({ isTask }: Item, { entry, start, end }: Appearance): boolean {
  const { transparent, status, priority, security, attendees } = entry;
  if (isTask || start?.type !== 'instant' || !end || end.seconds <= start.seconds) return false;
  const isDeclined = attendees.some(({ answer }) => answer === 'declined');
  return !transparent && status !== 'cancelled' && priority === 'must' && security !== 'private' && !isDeclined;
}
