import { randomBytes } from 'node:crypto';
import type { ChangeSet } from '../storage/change-set.ts';
import type { Progress, RecordStore, Store } from '../storage/store.ts';
import type { Instant } from '../time/zone.ts';

// To a client, a host that has gone back to a backup looks as if someone had deleted every newer item. So each restore
// gets a mark, which the host puts into its sync tokens. It is a memo, since a record would go back with the backup.

const MEMO = 'restored';
/** The time of the restore, and a random part. */
const MARK = /^\d+\.\w+$/;

/** The mark of the last restore that changed this user's calendars. */
export async function lastRestore(store: RecordStore, user: string): Promise<string | null> {
  const mark = await store.memo(user, MEMO);
  return mark !== null && MARK.test(mark) ? mark : null;
}

/** Effect: the changes are made, and the users whose calendars they touch have a new mark. */
export async function commitRestore(store: Store, changeSet: ChangeSet, progress: Progress): Promise<void> {
  const owners = new Set(
    changeSet.changes.flatMap((change) => (change.type === 'record' ? [] : change.calendar.owner)),
  );
  const mark = async (): Promise<void> => {
    const text = `${changeSet.at}.${randomBytes(4).toString('hex')}`;
    for (const owner of owners) await store.setMemo(owner, MEMO, text);
  };
  // The first mark outlasts a crash after the commit. The second is for a client that saw the first before the commit.
  await mark();
  await store.commit(changeSet, progress);
  await mark();
}

/** Effect: a client that has not heard of the user's last restore still does once the host has moved to `to`. */
export async function carryRestore(from: RecordStore, to: RecordStore, user: string): Promise<void> {
  const mark = await lastRestore(from, user);
  if (mark) await to.setMemo(user, MEMO, mark);
}

/** The part of a sync token that holds the mark. */
export const restorePart = (mark: string | null): string => (mark ? `restored.${mark}:` : '');

/** The mark in a caltool host's sync token. */
export function restoreIn(token: string | null): string | null {
  return /^urn:caltool:sync:restored\.(\d+\.\w+):/.exec(token ?? '')?.[1] ?? null;
}

export const restoredAt = (mark: string): Instant => Number.parseInt(mark, 10) as Instant;
