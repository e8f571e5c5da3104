import { calendarsOf } from '../access/rights.ts';
import { addressesOf } from '../directory/directory.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import { defineRecord, isList, readMemo, readRecord, userRecord } from '../storage/records.ts';
import { DAY } from '../time/wall-time.ts';
import type { Instant } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';
import { byStart, isOff, type Occurrence, ownersAnswer, placeSlot } from './occurrence.ts';

/** That a meeting was moved or cancelled, for one of its attendees. */
export interface News {
  readonly change: 'moved' | 'cancelled';
  readonly id: string;
  readonly title: string;
  /** The organiser's name. */
  readonly by: string;
  /** When the first occurrence in question was to start. */
  readonly was: Instant;
  /** When it starts now; null if it was cancelled. */
  readonly start: Instant | null;
  /** Whether later occurrences went the same way. */
  readonly following: boolean;
  readonly at: Instant;
}

const TOLD_FOR = 7 * DAY;

const folderOf = (user: string): string => userRecord(user, 'meeting-news');

/** A record for each meeting, so that undoing a change to one does not depend on the others. */
export const newsRecord = defineRecord({
  key: (user: string, id: string) => `${folderOf(user)}/${id}`,
  version: 1,
  check: isList<News>,
});

const isCurrent = ({ at, was, start }: News, now: Instant): boolean =>
  now < at + TOLD_FOR && now < Math.max(was, start ?? was);

/** What has happened to the user's meetings within a week, unless their time has passed. By time. Effect: none. */
export async function readNews({ store, user, now }: Workspace): Promise<News[]> {
  const keys = await store.recordKeys(folderOf(user.id));
  const records = await Promise.all(keys.map((key) => readRecord(store, newsRecord.at(key))));
  return records
    .flatMap((record) => record ?? [])
    .filter((news) => isCurrent(news, now))
    .sort((a, b) => a.was - b.was);
}

/** Effect: the user's news of the meeting with this id is changed, and what is stale is gone. */
export async function changeNews(
  { store, now }: Workspace,
  draft: Draft,
  user: string,
  id: string,
  change: (news: readonly News[]) => readonly News[],
): Promise<void> {
  const own = newsRecord(user, id);
  const news = change((await draft.record(own)) ?? []).filter((one) => isCurrent(one, now));
  for (const key of news.length > 0 ? await store.recordKeys(folderOf(user)) : []) {
    const isStale = key !== own.key && (await draft.record(newsRecord.at(key)))?.every((one) => !isCurrent(one, now));
    if (isStale) await draft.setRecord(newsRecord.at(key), null, { bookkeeping: true });
  }
  await draft.setRecord(own, news.length > 0 ? news : null);
}

const LOOKED_AHEAD = 10 * 366 * DAY;
const MEMO = 'invitations';

/** Whether the occurrence waits for the answer of its calendar's owner. */
export function awaitsAnswer(occurrence: Occurrence): boolean {
  return ownersAnswer(occurrence) === 'needs-action' && !isOff(occurrence);
}

/** Of each item among these occurrences, the first. */
export function firstOfEach(occurrences: readonly Occurrence[]): Occurrence[] {
  const firsts = new Map(
    occurrences
      .toSorted(byStart)
      .reverse()
      .map((one) => [`${one.owner} ${one.uid}`, one]),
  );
  return [...firsts.values()].sort(byStart);
}

async function waitingIn(workspace: Workspace, calendars: readonly CalendarRef[]): Promise<Occurrence[]> {
  const { store, user, now } = workspace;
  const window = { from: now, to: now + LOOKED_AHEAD, wall: { from: now - DAY, to: now + LOOKED_AHEAD } };
  const slots = await Promise.all(addressesOf(user).map((awaiting) => store.slots(calendars, window, { awaiting })));
  const occurrences = slots.flat().map((slot) => placeSlot(slot, workspace));
  return firstOfEach(
    occurrences.filter((one) => awaitsAnswer(one) && one.when.type !== 'undated' && one.when.end > now),
  );
}

/**
 * The invitations that wait for the user's answer, in any calendar of theirs: of each, the next occurrence that does.
 * Effect: none.
 */
export async function readInvitations(workspace: Workspace): Promise<Occurrence[]> {
  return waitingIn(workspace, await calendarsOf(workspace.store, workspace.user.id));
}

/** A count, and for how long and for which state of the calendars it holds. */
interface Counted {
  readonly state: string;
  readonly count: number;
  readonly from: number;
  readonly until: number;
}

/** A series that waits has to be parsed, which is too slow for every start, so the count is then remembered. */
async function countInvitations(workspace: Workspace): Promise<number> {
  const { store, user, now } = workspace;
  if (addressesOf(user).length === 0) return 0;
  const calendars = await calendarsOf(store, user.id);
  const stateNow = async (): Promise<string> =>
    JSON.stringify([addressesOf(user), await Promise.all(calendars.map((calendar) => store.token(calendar)))]);
  const memo = await readMemo<Counted>(workspace.store, workspace.user.id, MEMO);
  const state = memo && (await stateNow());
  if (memo?.state === state && memo.from <= now && now < memo.until) return memo.count;

  const waiting = await waitingIn(workspace, calendars);
  const until = Math.min(...waiting.map(({ when }) => (when.type === 'undated' ? now : when.end)));
  // The state must be from before the count, so the first memo only says that one is worth keeping.
  const counted: Counted = { state: state ?? '', count: waiting.length, from: now, until };
  const isWorthIt = waiting.some(({ recurring }) => recurring);
  if (isWorthIt || memo) await store.setMemo(user.id, MEMO, isWorthIt ? JSON.stringify(counted) : null);
  return waiting.length;
}

export interface MeetingAlerts {
  /** How many invitations wait. */
  readonly invitations: number;
  readonly news: readonly News[];
}

/** What the user should hear of without asking. Effect: none that lasts. */
export async function readMeetingAlerts(workspace: Workspace): Promise<MeetingAlerts> {
  return { invitations: await countInvitations(workspace), news: await readNews(workspace) };
}
