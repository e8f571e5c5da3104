import { belongsTo } from '../../access/rights.ts';
import { itemsByUid } from '../../calendar/find-item.ts';
import { serverSchedules } from '../../calendar/link.ts';
import { entriesOf, type Item } from '../../item/item.ts';
import { itemId } from '../../item/item-id.ts';
import { type CalendarRef, sameCalendar } from '../../storage/calendar.ts';
import type { ChangeSet } from '../../storage/change-set.ts';
import type { Draft } from '../../storage/draft.ts';
import { decodeRecord, defineRecord, isObject, userRecord } from '../../storage/records.ts';
import { itemIn, type Store } from '../../storage/store.ts';
import type { Workspace } from '../../workspace.ts';
import { attendeeFor, isUser, organizerOf } from '../people.ts';
import type { Saving } from '../save-item.ts';
import { NO_WISHES } from '../versions.ts';
import type { Versions } from './message.ts';
import { messagesFor } from './outgoing.ts';
import { isLeftNote, LEFT_FOLDER } from './owed.ts';

/**
 * A note that the user changed a meeting in a way that the others have to hear of, in a calendar whose server does the
 * telling. By it, a sync tells news from a meeting that was only copied or moved. The sync that sends it removes it.
 */
export interface LeftToServer {
  readonly uid: string;
  /** The latest change deleted the meeting. */
  readonly deleted: boolean;
  /** Rises with each change, so that a sync removes only the note that it has acted on. */
  readonly count: number;
}

export const leftRecord = defineRecord({
  key: (user: string, uid: string) => userRecord(user, `${LEFT_FOLDER}/${itemId(uid)}`),
  version: 1,
  check: isObject<LeftToServer>,
});

/**
 * Effect: the draft lacks the notes of the meetings for which `isSent` holds. Such a note is left over from a change
 * that was undone or overruled, and would make news of a later move.
 */
export async function dropLeftNotes(
  draft: Draft,
  calendar: CalendarRef,
  isSent: (uid: string) => boolean,
): Promise<void> {
  const { store } = draft;
  for (const key of await store.recordKeys(userRecord(calendar.owner, LEFT_FOLDER))) {
    const record = leftRecord.at(key);
    const uid = (await draft.record(record))?.uid;
    if (uid === undefined || !isSent(uid) || (await hasScheduledSpare(store, calendar, uid))) continue;
    await draft.setRecord(record, null, { bookkeeping: true });
  }
}

/** Effect: if this change to the user's copy of a meeting is news to anyone else, the draft holds a note of it. */
async function leave(workspace: Workspace, draft: Draft, versions: Versions): Promise<void> {
  const { directory, user, now } = workspace;
  const meeting = [versions.after, versions.before].find((item): item is Item => Boolean(item && organizerOf(item)));
  const organizer = meeting && organizerOf(meeting);
  if (!organizer) return;
  const entries = entriesOf(meeting);
  const attendee = entries.flatMap((entry) => attendeeFor(directory, entry, user) ?? [])[0];
  // A user who is not named at all may be the organiser, under an address that only the server knows.
  const { email } = isUser(directory, organizer, user) ? organizer : (attendee ?? organizer);
  const alone = { ...directory, users: [user], rooms: [] };
  if (messagesFor(alone, email, versions, now).length === 0) return;
  const record = leftRecord(user.id, meeting.uid);
  const count = ((await draft.record(record))?.count ?? 0) + 1;
  await draft.setRecord(record, { uid: meeting.uid, deleted: versions.after === null, count }, { bookkeeping: true });
}

/** Whether a scheduling server has the meeting by way of another calendar, so that deleting this copy says nothing. */
async function hasScheduledSpare(store: Store, calendar: CalendarRef, uid: string): Promise<boolean> {
  const others = (await store.calendars(calendar.owner)).filter(
    (one) => !sameCalendar(one, calendar) && !one.settings.readOnly,
  );
  for (const copy of await itemsByUid(store, others, uid)) {
    if (await serverSchedules(store, copy.calendar)) return true;
  }
  return false;
}

/**
 * Effect: if the calendar's server has to tell others of this saving, the draft holds a note of it.
 * Returns the saving to mail of. A meeting that leaves such a calendar before its news was sent is mailed whole.
 */
export async function noteForServer(workspace: Workspace, draft: Draft, saving: Saving): Promise<Saving> {
  const { store, user } = workspace;
  const { calendar, before, after, splitFrom, silent } = saving;
  if (await serverSchedules(store, calendar)) {
    const organises = isUser(workspace.directory, after && organizerOf(after), user);
    const isNoNews = before
      ? !after && (await hasScheduledSpare(store, before.calendar, before.item.uid))
      : !organises && !splitFrom;
    if (!isNoNews && (organises || !silent)) await leave(workspace, draft, { before: before?.item ?? null, after });
    return saving;
  }
  if (!before || !after || !(await serverSchedules(store, before.calendar))) return saving;
  const record = leftRecord(user.id, after.uid);
  if (!(await draft.record(record))) return saving;
  await draft.setRecord(record, null, { bookkeeping: true });
  const people = entriesOf(after).flatMap(({ organizer, attendees }) => [organizer ?? [], attendees].flat());
  return { ...saving, wishes: { ...NO_WISHES, askedAgain: new Set(people.map(({ email }) => email.toLowerCase())) } };
}

/** Effect: the draft has a note for each meeting of which `made` left one. `retraced` undoes or redoes it. */
export async function leaveAgain(workspace: Workspace, draft: Draft, made: ChangeSet, retraced: ChangeSet) {
  const own = retraced.changes
    .filter((one) => one.type === 'item')
    .filter(({ calendar }) => belongsTo(workspace.user.id, calendar));
  const itemsOn = (side: 'before' | 'after') => own.flatMap((change) => itemIn(draft.codec, change[side]) ?? []);
  const [was, now] = [itemsOn('before'), itemsOn('after')];
  for (const { key, after } of made.changes.filter(isLeftNote)) {
    const uid = decodeRecord(leftRecord.at(key), after)?.uid;
    const among = (items: readonly Item[]): Item | null => items.find((item) => item.uid === uid) ?? null;
    await leave(workspace, draft, { before: among(was), after: among(now) });
  }
}
