import { type Item, roomsOf } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { type Calendar, sameCalendar } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import type { StoredItem } from '../storage/store.ts';
import type { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { organizerOf } from './people.ts';
import type { ClientWishes } from './versions.ts';

/** One item created, changed, moved or deleted. */
export interface Saving {
  /** Where it is afterwards. If `before` is in another calendar, it moves. */
  readonly calendar: Calendar;
  readonly before: StoredItem | null;
  readonly after: Item | null;
  /** On the second half of a split series: the item that it was part of, whose first half is saved before it. */
  readonly splitFrom?: StoredItem;
  /**
   * It comes whole from another program, which may upload a meeting that someone else organises, and knows the answers
   * of those outside. Nobody is there to read of who is busy.
   */
  readonly fromClient?: boolean;
  /** What that program asks of the server besides. */
  readonly wishes?: ClientWishes;
  /** The name of its file, if it is new or moves. */
  readonly file?: string;
  /** An attendee's answer, or deletion, is not passed on (Schedule-Reply: F). */
  readonly silent?: boolean;
}

/** What each draft has saved so far, by UID. The store does not know of it yet, but it holds and frees rooms. */
const savedIn = new WeakMap<Draft, Map<string, Item | null>>();

/**
 * Every change that a user makes to an item goes through here. The caller checks `violations` afterwards.
 * Precondition: its room is free (`room-busy`), and of a meeting, that of `saveMeeting`.
 * Effect: the draft holds the change, and what it means for the others in a meeting. Returns the item as it is stored:
 * `after` itself, unless that had to be changed.
 */
export async function saveItem(
  workspace: Workspace,
  draft: Draft,
  violations: Violations,
  saving: Saving,
): Promise<Item | null> {
  const { calendar, before, splitFrom } = saving;
  const saved = savedIn.get(draft) ?? new Map<string, Item | null>();
  const prior = (before ?? splitFrom)?.item ?? null;
  const bookings = {
    before: prior,
    ignored: new Set(saved.keys()),
    pending: [...saved.values()].filter((one) => one !== null),
  };

  let item = saving.after;
  if ([before?.item, item].some((one) => one && organizerOf(one))) {
    const { saveMeeting } = await import('./save-meeting.ts');
    item = await saveMeeting(workspace, draft, violations, saving, bookings);
    if (sameValue(item, saving.after)) item = saving.after;
    const { noteForServer } = await import('./mail/left-to-server.ts');
    const toMail = await noteForServer(workspace, draft, { ...saving, after: item });
    await (await import('./mail/note-mail.ts')).noteMail(workspace, draft, toMail);
  }
  const hasRoom = (one: Item | null): boolean => one !== null && roomsOf(one).length > 0;
  if (item && hasRoom(item)) {
    const { checkRooms } = await import('./room-bookings.ts');
    await checkRooms(workspace, item, bookings, violations.at('room'));
  }
  const uid = item?.uid ?? before?.item.uid;
  if (uid !== undefined && (hasRoom(item) || hasRoom(prior))) savedIn.set(draft, saved.set(uid, item));

  if (before && item && sameCalendar(before.calendar, calendar)) {
    draft.replace(before, item);
    return item;
  }
  if (before) draft.remove(before);
  if (item) draft.setFile(calendar, saving.file ?? draft.fileFor(item.uid), null, draft.codec.write(item));
  return item;
}
