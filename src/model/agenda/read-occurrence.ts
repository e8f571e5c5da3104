import { readPlainDate } from '../input/plain-spelling.ts';
import { readInstant, readTime } from '../input/time.ts';
import { type Entry, type Item, leadEntry, type Reminder, type ReminderKind } from '../item/item.ts';
import type { Rule } from '../item/rule.ts';
import {
  type Appearance,
  appearanceAt,
  appearances,
  firstAppearance,
  lastAppearance,
  nextAppearance,
  ownAppearance,
} from '../recurrence/expand.ts';
import { slotOf } from '../recurrence/item-slots.ts';
import { originalFrom, seriesOf } from '../recurrence/overrides.ts';
import { endZoneOf } from '../recurrence/timing.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import { ALL_TIME, windowOf } from '../storage/slot.ts';
import { type Point, pointOf, readCompactTime, totalSeconds } from '../time/moment.ts';
import { isoDate, type PlainDate } from '../time/plain-date.ts';
import { dateOf, MINUTE, type TimeOfDay, type WallTime, wallTime } from '../time/wall-time.ts';
import { type Instant, instantOf, wallTimeAt, type Zone } from '../time/zone.ts';
import type { Report } from '../violation.ts';
import { listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { isoPoint, type Occurrence, originalDay, placeSlot, type When, whenOf } from './occurrence.ts';

/** An item as it is shown by itself: one occurrence, and what belongs to the whole. */
export interface ItemDetail {
  readonly occurrence: Occurrence;
  readonly rule: Rule | null;
  /** The zone whose wall clock it keeps; null if it is all-day, floating or undated. */
  readonly zone: string | null;
  /** The zone that it ends in, if that is another. */
  readonly endZone?: string | undefined;
  /** The days of a series that has a list of them and no rule. */
  readonly dates?: readonly PlainDate[] | undefined;
  /** Null minutes: a reminder at a fixed time, on a task without a date. */
  readonly reminders: readonly { readonly minutesBefore: number | null; readonly kind: ReminderKind }[];
}

function minutesBefore({ trigger }: Reminder, when: When, isTask: boolean): number | null {
  if (trigger.from === 'instant')
    return when.type === 'undated' ? null : Math.round((when.start - trigger.at) / MINUTE);
  const length = trigger.from === 'end' && when.type !== 'undated' && !isTask ? when.end - when.start : 0;
  return Math.round((0 - length - totalSeconds(trigger.offset)) / MINUTE);
}

function zoneOf({ start, end }: Entry): string | null {
  const moment = start ?? end;
  return moment?.type === 'zoned' ? (moment.zone.iana ?? moment.zone.id) : null;
}

function listedDays(item: Item, zone: Zone): PlainDate[] {
  const { list } = appearances(item, ALL_TIME);
  return list.map((one) => whenOf(one, zone)).flatMap((when) => (when.type === 'undated' ? [] : when.first));
}

/** The item at the given occurrence; by default its first, or if it has none left, where it says that it starts. */
export function itemDetail(
  workspace: Pick<Workspace, 'zone' | 'directory'>,
  calendar: CalendarRef,
  item: Item,
  appearance: Appearance = firstAppearance(item) ?? ownAppearance(item, leadEntry(item)),
): ItemDetail {
  const occurrence = placeSlot(slotOf(calendar, item, appearance), workspace);
  const endZone = item.isTask ? null : endZoneOf(appearance.entry);
  const isListed = item.main?.rules.length === 0 && item.main.extraDates.length > 0;
  return {
    occurrence,
    rule: item.main?.rules[0] ?? null,
    zone: zoneOf(appearance.entry),
    ...(endZone && { endZone: endZone.iana ?? endZone.id }),
    ...(isListed && { dates: listedDays(item, workspace.zone) }),
    reminders: occurrence.reminders.map((reminder) => ({
      minutesBefore: minutesBefore(reminder, occurrence.when, item.isTask),
      kind: reminder.kind,
    })),
  };
}

const CANDIDATES_LISTED = 6;
const CODE = 'occurrence-unknown';

function byOriginal(item: Item, point: Point): Appearance | null {
  const found = appearanceAt(item, point);
  return found?.original?.type === point.type ? found : null;
}

/** The occurrence that was first meant to start then, or else those that do. */
function atInstant(item: Item, instant: Instant, zone: Zone): Appearance[] {
  const wall: WallTime = wallTimeAt(instant, zone);
  const found =
    byOriginal(item, { type: 'instant', seconds: instant }) ?? byOriginal(item, { type: 'floating', seconds: wall });
  if (found) return [found];
  const { list } = appearances(item, { from: instant, to: instant + 1, wall: { from: wall, to: wall + 1 } });
  return list.filter((one) => {
    const when = whenOf(one, zone);
    return when.type === 'timed' && when.start === instant;
  });
}

/** Those that begin on the day, or else those that run into it. */
function onDay(item: Item, date: PlainDate, time: TimeOfDay | null, zone: Zone): Appearance[] {
  if (time !== null) return atInstant(item, instantOf(wallTime(date, time), zone), zone);
  const own = byOriginal(item, { type: 'date', seconds: wallTime(date) });
  if (own) return [own];
  const { list } = appearances(item, windowOf({ from: date, to: date }, zone));
  const beginning = list.filter((one) => {
    const when = whenOf(one, zone);
    return when.type !== 'undated' && when.first === date;
  });
  return beginning.length > 0 ? beginning : list;
}

function nearestWords(item: Item, date: PlainDate, zone: Zone): string {
  const { from, to } = windowOf({ from: date, to: date }, zone);
  const near = [
    lastAppearance(item, { from: ALL_TIME.from, to: from }),
    nextAppearance(item, { from: to, to: ALL_TIME.to }),
  ];
  const days = near.flatMap((one) => {
    const when = one && whenOf(one, zone);
    return when && when.type !== 'undated' ? [isoDate(when.first)] : [];
  });
  return days.length > 0 ? ` The nearest ${days.length > 1 ? 'are' : 'is'} on ${listed(days)}.` : '';
}

/** The occurrence with this `occurrence` value, or the one that shows on this date. Reports `occurrence-unknown`. */
export async function readOccurrence(
  workspace: Workspace,
  item: Item,
  given: string,
  report: Report,
): Promise<Appearance | null> {
  const { zone, today } = workspace;
  const text = given.trim();
  const title = quoted(leadEntry(item).title);
  if (!firstAppearance(item)?.start) return report(CODE, `${title} has no date, and so no occurrences.`);
  const instant = readInstant(text, zone);
  if (instant !== null) {
    return atInstant(item, instant, zone)[0] ?? report(CODE, `${title} has no occurrence at ${text}.`);
  }

  const [, day = text, clock] = /^(.+?) (?:at )?(\d\d?:\d\d ?(?:[ap]m)?|\d\d? ?[ap]m|noon)$/i.exec(text) ?? [];
  const time = clock === undefined ? null : readTime(clock, report);
  const isPlainDate = readPlainDate(day, workspace, () => null) !== null;
  const readDate = isPlainDate ? readPlainDate : (await import('../input/date.ts')).readDate;
  const date = readDate(day, workspace, report);
  if (date === null || (clock !== undefined && time === null)) return null;
  // "7 jan" may be the one that has just passed.
  const earlier = readDate(day, workspace, () => null, CODE, { from: today, direction: -1 }) ?? date;
  const isEarlierNearer = date - earlier >= 365 && today - earlier < date - today;
  const tried = (isEarlierNearer ? [earlier, date] : [date, earlier]).map((one) => onDay(item, one, time, zone));
  const [found, ...others] = tried.find((list) => list.length > 0) ?? [];
  if (!found) {
    const meant = isEarlierNearer ? earlier : date;
    return report(
      CODE,
      `${title} has no occurrence on ${isoDate(meant)}${clock ? ` at ${clock}` : ''}.${nearestWords(item, meant, zone)}`,
    );
  }
  if (others.length === 0) return found;
  const names = [found, ...others]
    .slice(0, CANDIDATES_LISTED)
    .flatMap(({ original }) => (original ? isoPoint(original, zone) : []));
  const more = others.length >= CANDIDATES_LISTED ? ' and more' : '';
  return report(CODE, `${title} has several occurrences that day. Name one of ${names.join(', ')}${more}.`);
}

/**
 * The occurrence that a handle names after its "@". A `ref` has the day on which the series puts it, so that it stays
 * good when the occurrence moves. Any other text is read as `readOccurrence` does.
 */
export async function readHandle(
  workspace: Workspace,
  item: Item,
  text: string,
  report: Report,
): Promise<Appearance | null> {
  const { zone } = workspace;
  const point = readCompactTime(text);
  if (point?.type !== 'date') return readOccurrence(workspace, item, text, report);
  const date = dateOf(point.seconds);
  const window = windowOf({ from: date, to: date }, zone);
  const series = seriesOf(item);
  const isZoned = series?.anchor.type === 'zoned';
  const first = series && originalFrom(series, isZoned ? window.from : point.seconds)?.point;
  const second = series && first && originalFrom(series, first.seconds + 1)?.point;
  const changed = item.overrides.flatMap(({ recurrenceId: id }) => (id ? (series?.pointFor(id) ?? pointOf(id)) : []));
  const originals = [first ?? [], second ?? [], changed].flat().filter((one) => originalDay(one, zone) === date);
  const [only] = originals;
  const isPlain = only && originals.every(({ seconds }) => seconds === only.seconds);
  return (isPlain && appearanceAt(item, only)) || readOccurrence(workspace, item, text, report);
}
