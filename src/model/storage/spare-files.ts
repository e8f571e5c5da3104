import { type CalendarRef, sameCalendar } from '../calendar/calendar.ts';
import { type Item, leadEntry } from '../item/item.ts';
import { counted } from '../wording.ts';
import type { Change, ItemChange } from './change-set.ts';
import type { Plan } from './plan.ts';
import { itemIn } from './read-content.ts';
import type { Codec, Store } from './store.ts';

/** A file that is not shown, because another file of its calendar has the same UID and a higher rank. */
export interface SpareFile {
  readonly calendar: CalendarRef;
  readonly file: string;
  /** The name of the file that is shown instead. */
  readonly shown: string;
}

/**
 * The names that programs which sync folders give to the losing side of a conflict: Syncthing's
 * `x.sync-conflict-20270228-101500-ABCDEF1.ics`, ownCloud's `x_conflict-20270228-101500.ics`, and the
 * `x (conflicted copy).ics` of Dropbox and Nextcloud, where the brackets may also hold a name, a date or a translation.
 */
const CONFLICT_COPY = /\.sync-conflict-|_conflict-\d{8}|\(.*(confli[ct]|konflikt).*\)/i;
const NAMED_SPARES = 3;

/**
 * Of several files with one UID, the one with the highest rank is shown: a plain name comes before a conflict copy,
 * then the higher SEQUENCE, then the later DTSTAMP. The rank of a conflict copy is negative.
 */
export function rankOf(file: string, item: Item): number {
  const { sequence, stamp } = leadEntry(item);
  const version = Math.max(0, Math.min(sequence, 2 ** 16) * 2 ** 36 + (stamp ?? 0));
  return CONFLICT_COPY.test(file) ? version - 2 ** 53 : version;
}

/** What a store tells the user of these files. `place` says where a file is. */
export function spareNotices(spares: readonly SpareFile[], place: (spare: SpareFile) => string): string[] {
  const more = spares.length - NAMED_SPARES;
  const named = spares.slice(0, NAMED_SPARES).map((spare) => {
    const fact = `${place(spare)} has the same UID as ${spare.shown}, and only ${spare.shown} is shown and synced.`;
    return `${fact} "caltool file check --repair" sets the other aside.`;
  });
  return more > 0 ? [...named, `Likewise ${counted(more, 'more file')}. "caltool file check" lists them.`] : named;
}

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
export async function withSpareFiles<T>(store: Store, plan: Plan<T>): Promise<Plan<T>> {
  const { changes } = plan.changeSet;
  const calendars = new Map<string, CalendarRef>();
  for (const change of changes) {
    if (change.type === 'item' && change.before)
      calendars.set(`${change.calendar.owner}/${change.calendar.name}`, change.calendar);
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
