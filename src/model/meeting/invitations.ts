import type { CalendarRef } from '../calendar/calendar.ts';
import { calendarsOf } from '../directory/calendars.ts';
import { addressesOf } from '../directory/directory.ts';
import { isOff, ownersAnswer } from '../occurrence/answer.ts';
import { byStart, type Occurrence, placeSlot } from '../occurrence/occurrence.ts';
import { readMemo } from '../storage/memos.ts';
import { DAY } from '../time/wall-time.ts';
import type { Workspace } from '../workspace.ts';
import { type News, readNews } from './news.ts';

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
