import { calendarsFor } from '../access/rights.ts';
import { leadEntry } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { type CalendarRef, sameCalendar } from '../storage/calendar.ts';
import type { ItemStore, StoredItem } from '../storage/store.ts';
import type { Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { openCalendars, shownCalendars } from './open-calendars.ts';

const CANDIDATES_LISTED = 10;

/** The items with this UID: one a calendar at most. */
export async function itemsByUid(
  store: ItemStore,
  calendars: readonly CalendarRef[],
  uid: string,
): Promise<StoredItem[]> {
  return (await store.itemsById(calendars, itemId(uid))).filter(({ item }) => item.uid === uid);
}

/** The user's tasks that are a part of the one with this UID, in any of their calendars. */
export async function subtasksOf(workspace: Workspace, uid: string): Promise<StoredItem[]> {
  return workspace.store.itemsWith(await calendarsFor(workspace, 'read'), 'parent', itemId(uid));
}

/**
 * The user's item with this id, prefix of an id, or UID: in the named calendars, or else in any of theirs. Of the
 * same item in an open and a closed calendar, the open one is meant.
 * Precondition: there is exactly one (`item-unknown`, `item-ambiguous`, `calendar-unknown`).
 */
export async function findItem(
  workspace: Workspace,
  id: string,
  calendarNames: readonly string[],
  violations: Violations,
  field = 'id',
): Promise<StoredItem | null> {
  const { store } = workspace;
  const report = violations.at(field);
  const calendars =
    calendarNames.length > 0
      ? await shownCalendars(workspace, calendarNames, violations.at('calendar'))
      : await calendarsFor(workspace, 'read');
  if (calendarNames.length > 0 && calendars.length === 0) return null;

  const prefix = id.trim().toLowerCase();
  if (prefix === '') return report('item-unknown', 'The id is missing. "caltool find TEXT" shows ids.');
  let found = await store.itemsById(calendars, prefix, CANDIDATES_LISTED + 1);
  if (found.length === 0) found = await itemsByUid(store, calendars, id);
  const [first] = found;
  if (!first) return report('item-unknown', `There is no item ${quoted(id)}. "caltool find TEXT" shows ids.`);
  if (found.length === 1) return first;

  const oneItem = found.every(({ item }) => item.uid === first.item.uid);
  const open = await openCalendars(workspace);
  const [shown, ...alsoShown] = found.filter(({ calendar }) => open.some((one) => sameCalendar(one, calendar)));
  if (oneItem && shown && alsoShown.length === 0 && calendarNames.length === 0) return shown;

  const candidates = found
    .slice(0, CANDIDATES_LISTED)
    .map(({ item, calendar }) => `${itemId(item.uid)} ${quoted(leadEntry(item).title)} in ${calendar.name}`);
  const more = found.length > CANDIDATES_LISTED ? ' and more' : '';
  const fix = oneItem ? `Name the calendar with ${fieldRef('calendar')}.` : 'Give more of the id.';
  return report('item-ambiguous', `${quoted(id)} could be ${candidates.join(', ')}${more}. ${fix}`);
}
