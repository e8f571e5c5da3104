import { type Entry, entriesOf, type Item } from '../item/item.ts';
import {
  type Appearance,
  appearances,
  firstAppearance,
  lastAppearance,
  nextAppearance,
  ownAppearance,
} from '../recurrence/expand.ts';
import { slotOf } from '../recurrence/item-slots.ts';
import { ALL_TIME, type Span } from '../storage/slot.ts';
import type { StoredItem } from '../storage/store.ts';
import { type Point, pointOf, totalSeconds } from '../time/moment.ts';
import { DAY } from '../time/wall-time.ts';
import type { Workspace } from '../workspace.ts';
import { type Alarm, alarmsOf } from './alarm.ts';

/** More than any zone or clock change moves a time. */
export const SLACK = 2 * DAY;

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
export function farAlarms(workspace: Workspace, { calendar, item }: StoredItem, { from, to }: Span): Alarm[] {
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
