import { moveCalendar } from '../../calendar/calendar-changes.ts';
import { SENT_FOLDER } from '../../invitations/owed.ts';
import type { Draft } from '../../storage/draft.ts';
import { userFolder, userRecord } from '../../storage/records.ts';
import type { Store, StoredFile, StoredItem } from '../../storage/store.ts';

const isMailNote = (owner: string, key: string): boolean => key.startsWith(`${userRecord(owner, SENT_FOLDER)}/`);

/** Whether anything is stored under this owner, but for the notes of mail that a deleted user leaves. */
export async function hasBelongings(store: Store, owner: string): Promise<boolean> {
  const keys = await store.recordKeys(userFolder(owner));
  return keys.some((key) => !isMailNote(owner, key)) || (await store.calendars(owner)).length > 0;
}

const pathOf = ({ calendar, file }: StoredFile): string => `${calendar.name}/${file}`;

/**
 * Effect: the calendars and records of one owner are another's. `changed` are items of theirs to write on the way.
 * With `leavesMail`, the notes of what they mailed stay, since a cancellation and its undoing are numbered from them.
 */
export async function moveBelongings(
  store: Store,
  draft: Draft,
  from: string,
  to: string,
  { changed = [], leavesMail = false }: { readonly changed?: readonly StoredItem[]; readonly leavesMail?: boolean },
): Promise<void> {
  const contents = new Map(changed.map((stored) => [pathOf(stored), draft.codec.write(stored.item)]));
  const rewrite = (stored: StoredFile): Uint8Array => contents.get(pathOf(stored)) ?? stored.content;
  for (const calendar of await store.calendars(from)) {
    const isChanged = changed.some((stored) => stored.calendar.name === calendar.name);
    await moveCalendar(store, draft, calendar, { owner: to, name: calendar.name }, isChanged ? rewrite : undefined);
  }
  for (const key of await store.recordKeys(userFolder(from))) {
    if (leavesMail && isMailNote(from, key)) continue;
    await draft.setRecord(userFolder(to) + key.slice(userFolder(from).length), await draft.record(key));
    await draft.setRecord(key, null);
  }
}
