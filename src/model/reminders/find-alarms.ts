import { placeSlot } from '../agenda/occurrence.ts';
import { type Entry, entriesOf, type Item } from '../item/item.ts';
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
import type { CalendarRef } from '../storage/calendar.ts';
import { ALL_TIME, type Span, truncationNotice } from '../storage/slot.ts';
import type { StoredItem } from '../storage/store.ts';
import { type Point, pointOf, totalSeconds } from '../time/moment.ts';
import { DAY } from '../time/wall-time.ts';
import type { Workspace } from '../workspace.ts';
import { type Alarm, alarmsOf, byTime, endOf, wantsReminding } from './alarm.ts';
import { type Snooze, snoozeKey } from './ledger.ts';
import { NEAR } from './reach.ts';

/** More than any zone or clock change moves a time. */
const SLACK = 2 * DAY;

function taskStart(item: Item, { entry, original }: Appearance): Point | null {
  if (!item.isTask || entry.start === null) return null;
  const start = pointOf(entry.start);
  const moved = original === null ? 0 : original.seconds - pointOf(entry.recurrenceId ?? entry.start).seconds;
  return { type: start.type, seconds: start.seconds + moved } as Point;
}

/** How far from where an occurrence shows each relative reminder of the entry comes. */
function distances(item: Item, entry: Entry): number[] {
  const own = ownAppearance(item, entry);
  const start = taskStart(item, own);
  const lead = start && own.start ? start.seconds - own.start.seconds : 0;
  return entry.reminders.flatMap(({ trigger }) =>
    trigger.from === 'instant' ? [] : totalSeconds(trigger.offset) + (trigger.from === 'start' ? lead : 0),
  );
}

/** Those alarms of an item that may bear on the span, however far they are from the item itself. */
function farAlarms(workspace: Workspace, { calendar, item }: StoredItem, { from, to }: Span): Alarm[] {
  const of = (appearance: Appearance | null, truncated = false): Alarm[] =>
    appearance
      ? alarmsOf({ ...slotOf(calendar, item, appearance), truncated }, workspace, taskStart(item, appearance))
      : [];
  const first = firstAppearance(item);
  if (first?.original === null) return of(first);

  const entries = entriesOf(item);
  const fixedTimes = new Set(
    entries.flatMap(({ reminders }) => reminders.flatMap(({ trigger }) => ('at' in trigger ? trigger.at : []))),
  );
  // In a series, a reminder at a fixed time comes once: for the occurrence that follows it, or else the last.
  const fixed = [...fixedTimes].flatMap((at) => {
    const hasIt = ({ reminders }: Entry): boolean =>
      reminders.some(({ trigger }) => 'at' in trigger && trigger.at === at);
    const meant = nextAppearance(item, { from: at, to: ALL_TIME.to }, hasIt) ?? lastAppearance(item, ALL_TIME, hasIt);
    return of(meant).filter((alarm) => alarm.at === at);
  });

  const all = entries.flatMap((entry) => distances(item, entry));
  if (all.length === 0) return fixed;
  const window = { from: from - Math.max(0, ...all) - SLACK, to: to - Math.min(0, ...all) + SLACK };
  const { list, truncated } = appearances(item, window);
  const relative = list.flatMap((appearance) => of(appearance, truncated));
  return [...fixed, ...relative.filter(({ at }) => !fixedTimes.has(at))];
}

/**
 * The alarms that come within the span, both ends included, or before it for an item that is not over. By time.
 * There is a notice for each series that has too many occurrences for all its alarms to be found.
 */
export async function findAlarms(
  workspace: Workspace,
  calendars: readonly CalendarRef[],
  span: Span,
): Promise<{ alarms: Alarm[]; notices: string[] }> {
  const { store } = workspace;
  const far = await store.itemsWith(calendars, 'reminder', 'far');
  const taken = new Set(far.map(({ calendar, item }) => `${calendar.name}/${item.uid}`));
  const slots = await store.slots(calendars, { from: span.from - SLACK, to: span.to + NEAR + SLACK });
  const near = [
    ...slots.flatMap((slot) =>
      taken.has(`${slot.calendar.name}/${slot.summary.uid}`) ? [] : alarmsOf(slot, workspace),
    ),
    ...far.flatMap((stored) => farAlarms(workspace, stored, span)),
  ];
  const found = near.filter((alarm) => alarm.at <= span.to && Math.max(alarm.at, endOf(alarm)) >= span.from);
  const truncated = new Set(near.flatMap(({ occurrence }) => (occurrence.truncated ? [occurrence.title] : [])));
  return {
    alarms: [...new Map(found.map((alarm) => [alarm.key, alarm])).values()].sort(byTime),
    notices: [...truncated].map((title) => `${truncationNotice(title)} Some of its reminders may not come.`),
  };
}

/** The alarm that a snooze will bring, of the occurrence as it is now; null if that is gone, done or off. */
export async function snoozedAlarm(
  workspace: Workspace,
  calendars: readonly CalendarRef[],
  snooze: Snooze,
): Promise<Alarm | null> {
  const [stored] = await workspace.store.itemsById(calendars, snooze.id);
  if (!stored) return null;
  const { calendar, item } = stored;
  const appearance = snooze.original === null ? firstAppearance(item) : appearanceAt(item, snooze.original);
  const occurrence = appearance && placeSlot(slotOf(calendar, item, appearance), workspace);
  if (!occurrence || !wantsReminding(occurrence)) return null;
  return { key: snoozeKey(snooze), at: snooze.until, kind: snooze.kind, occurrence, snoozed: true };
}
