import { moveCalendar } from '../../calendar/calendar-changes.ts';
import type { Draft } from '../../storage/draft.ts';
import { readRecord, userFolder } from '../../storage/records.ts';
import type { Store, StoredFile, StoredItem } from '../../storage/store.ts';

/** Whether anything is stored under this owner. */
export async function hasBelongings(store: Store, owner: string): Promise<boolean> {
  return (await store.calendars(owner)).length > 0 || (await store.recordKeys(userFolder(owner))).length > 0;
}

const pathOf = ({ calendar, file }: StoredFile): string => `${calendar.name}/${file}`;

/** Effect: the calendars and records of one owner are another's. `changed` are items of theirs to write on the way. */
export async function moveBelongings(
  store: Store,
  draft: Draft,
  from: string,
  to: string,
  changed: readonly StoredItem[] = [],
): Promise<void> {
  const contents = new Map(changed.map((stored) => [pathOf(stored), draft.codec.write(stored.item)]));
  const rewrite = (stored: StoredFile): Uint8Array => contents.get(pathOf(stored)) ?? stored.content;
  for (const calendar of await store.calendars(from)) {
    const isChanged = changed.some((stored) => stored.calendar.name === calendar.name);
    await moveCalendar(store, draft, calendar, { owner: to, name: calendar.name }, isChanged ? rewrite : undefined);
  }
  for (const key of await store.recordKeys(userFolder(from))) {
    await draft.setRecord(userFolder(to) + key.slice(userFolder(from).length), await readRecord(store, key));
    await draft.setRecord(key, null);
  }
}
