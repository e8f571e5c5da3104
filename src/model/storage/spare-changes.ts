import { type CalendarRef, calendarKey, sameCalendar } from './calendar.ts';
import type { Change, ItemChange } from './change-set.ts';
import type { Plan } from './draft.ts';
import { rankOf } from './spare-files.ts';
import type { ItemStore } from './store.ts';
import { type Codec, itemIn } from './store.ts';

const isAt = (change: Change, calendar: CalendarRef, file: string): change is ItemChange =>
  change.type === 'item' && change.file === file && sameCalendar(change.calendar, calendar);

/** The change that writes the item with this UID where the shown file was, or else to a new file of the same user. */
function successorOf(codec: Codec, changes: readonly Change[], shown: ItemChange, uid: string): ItemChange | undefined {
  if (shown.after) return shown;
  return changes.find(
    (change): change is ItemChange =>
      change.type === 'item' &&
      change.before === null &&
      change.calendar.owner === shown.calendar.owner &&
      itemIn(codec, change.after)?.uid === uid,
  );
}

/**
 * Effect: that of the plan, after which no spare file has taken the place of an item. The spare files of an item that
 * moves go with it. Those of an item that is deleted are deleted, and so is one that would outrank a new version.
 */
export async function withSpareFiles<T>(store: ItemStore, plan: Plan<T>): Promise<Plan<T>> {
  const { changes } = plan.changeSet;
  const calendars = new Map<string, CalendarRef>();
  for (const change of changes) {
    if (change.type === 'item' && change.before) calendars.set(calendarKey(change.calendar), change.calendar);
  }
  const spares = calendars.size > 0 ? await store.spareFiles([...calendars.values()]) : [];
  const added: ItemChange[] = [];
  const notices = [...plan.notices];
  for (const { calendar, file, shown } of spares) {
    const change = changes.find((one) => isAt(one, calendar, shown));
    if (!change || changes.some((one) => isAt(one, calendar, file))) continue;
    const codec = await store.codec();
    const [stored] = await store.read(calendar, [file]);
    const spare = stored && itemIn(codec, stored.content);
    if (!spare) continue;
    const successor = successorOf(codec, changes, change, spare.uid);
    const next = successor && itemIn(codec, successor.after);
    const loses = successor && next && rankOf(file, spare) < rankOf(successor.file, next);
    if (loses && sameCalendar(successor.calendar, calendar)) continue;
    added.push({ type: 'item', calendar, file, before: stored.content, after: null });
    const movesAlong =
      loses &&
      ![...changes, ...added].some((one) => isAt(one, successor.calendar, file)) &&
      (await store.read(successor.calendar, [file])).length === 0;
    if (movesAlong) added.push({ ...successor, file, after: stored.content });
    notices.push(`${file} had the same UID as ${shown}, so it is ${movesAlong ? 'moved too' : 'deleted'}.`);
  }
  if (added.length === 0) return plan;
  // They come first, since whoever looks for an item's versions in a change set takes the last that it finds.
  return { ...plan, changeSet: { ...plan.changeSet, changes: [...added, ...changes] }, notices };
}
