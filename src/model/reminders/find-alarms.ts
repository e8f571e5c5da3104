import type { CalendarRef } from '../calendar/calendar.ts';
import { placeSlot } from '../occurrence/occurrence.ts';
import { appearanceAt, firstAppearance } from '../recurrence/expand.ts';
import { slotOf } from '../recurrence/item-slots.ts';
import { type Span, truncationNotice } from '../storage/slot.ts';
import type { Workspace } from '../workspace.ts';
import { type Alarm, alarmsOf, byTime, endOf, wantsReminding } from './alarm.ts';
import { farAlarms, SLACK } from './far-alarms.ts';
import { type Snooze, snoozeKey } from './ledger.ts';
import { NEAR } from './reach.ts';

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
