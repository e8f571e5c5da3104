import { calendarsFor } from '../access/rights.ts';
import { itemId } from '../item/item-id.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import type { ItemStore, StoredItem } from '../storage/store.ts';
import type { Workspace } from '../workspace.ts';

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
