import { randomBytes } from 'node:crypto';
import { applyPlan } from '../../model/access/open-workspace.ts';
import { type Account, readAccounts, readFeed } from '../../model/calendar/account.ts';
import {
  begunRecord,
  type Link,
  labelOf,
  linkRecord,
  type RemoteCalendar,
  readLink,
} from '../../model/calendar/link.ts';
import { type CalendarReport, type CalendarStatus, holdMessage } from '../../model/calendar/sync-report.ts';
import { sameValue } from '../../model/item/same-value.ts';
import type { Calendar, CalendarRef } from '../../model/storage/calendar.ts';
import { Draft } from '../../model/storage/draft.ts';
import { readMemo } from '../../model/storage/records.ts';
import type { Store } from '../../model/storage/store.ts';
import { counted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Session } from '../session.ts';
import { digestOf } from './local-side.ts';
import { Pairs } from './pairs.ts';

export const newId = (): string => randomBytes(8).toString('hex');

/**
 * The keys of the records that must not come back with a backup. What waited to be sent then has probably been sent, and
 * may have been taken back since. So a deletion is not made again, and nobody is told of a meeting again.
 */
export async function staleRecords(backup: Store, notify: (message: string) => void): Promise<string[]> {
  const keys = (await backup.recordKeys('users')).filter((key) => key.split('/')[2] === 'mail-left');
  if (keys.length > 0)
    notify(`The backup has unsynced changes to ${counted(keys.length, 'meeting')}. They are not announced again.`);
  for (const calendar of await backup.calendars()) {
    const pairs = [...(await Pairs.read(backup, calendar)).byUid.values()];
    if (pairs.length === 0) continue;
    const uids = new Set((await backup.files(calendar)).map(({ uid }) => uid));
    if (pairs.some(({ uid, version }) => version !== null && !uids.has(uid))) keys.push(begunRecord(calendar).key);
  }
  return keys;
}

export interface Linked {
  readonly calendar: Calendar;
  readonly link: Link;
  /** Null since it was disconnected. */
  readonly account: Account | null;
}

/** The user's calendars that are synced with a server, or once were. */
export async function readLinked({ store, user }: Workspace): Promise<Linked[]> {
  const accounts = await readAccounts(store, user.id);
  const linked: Linked[] = [];
  for (const calendar of await store.calendars(user.id)) {
    const link = await readLink(store, calendar);
    if (link) linked.push({ calendar, link, account: accounts.find(({ id }) => id === link.account) ?? null });
  }
  return linked;
}

export const BOOKKEEPING = { bookkeeping: true } as const;

type Bookkeeper = (draft: Draft, held: Workspace) => Promise<void>;

/** Commits what `write` puts into the draft, which is no step of the history. */
export async function keepBooks({ store, settings }: Session, write: Bookkeeper, label = 'Sync'): Promise<void> {
  await applyPlan(store, settings, async (held) => {
    const draft = await Draft.begin(held);
    await write(draft, held);
    return draft.plan(label, null, 'unlisted');
  });
}

/** Writes the pairs and the link under a new revision, if either has changed. */
export async function saveLink(draft: Draft, calendar: CalendarRef, was: Link, now: Link, pairs: Pairs): Promise<void> {
  const link = { ...now, paired: pairs.byUid.size };
  if (!pairs.isChanged && sameValue(was, link)) return;
  await pairs.write(draft);
  await draft.setRecord(linkRecord(calendar), { ...link, revision: was.revision + 1 }, BOOKKEEPING);
}

/** Effect: the calendar is tied to this one of the account, and nothing is known of their items yet. */
export async function startLink(
  draft: Draft,
  calendar: Calendar,
  { id, username }: Account,
  remote: RemoteCalendar,
): Promise<void> {
  const pairs = await Pairs.read(draft.store, calendar);
  for (const uid of [...pairs.byUid.keys()]) pairs.delete(uid);
  await pairs.write(draft);
  const revision = ((await readLink(draft.store, calendar))?.revision ?? 0) + 1;
  const link: Link = {
    account: id,
    username,
    remote,
    label: labelOf(calendar.settings),
    revision,
    paired: 0,
    syncToken: null,
    settled: null,
    skipped: [],
  };
  await draft.setRecord(linkRecord(calendar), link, BOOKKEEPING);
  await draft.setRecord(begunRecord(calendar), null, BOOKKEEPING);
}

type LastSync = Pick<CalendarStatus, 'lastSync' | 'error'>;

/** A memo, so that a sync with nothing to do writes nothing to the journal. Its name outlasts a rename. */
async function memoName({ store }: Workspace, calendar: CalendarRef): Promise<string> {
  const link = await readLink(store, calendar);
  const source = link ? { file: link.remote.url, version: link.account } : null;
  return `sync-${source ? digestOf([source]) : (await readFeed(store, calendar))?.id}`;
}

export async function readLastSync(workspace: Workspace, calendar: CalendarRef): Promise<LastSync> {
  const known = await readMemo<LastSync>(workspace.store, calendar.owner, await memoName(workspace, calendar));
  return { lastSync: null, error: null, ...known };
}

export async function noteOutcome(
  workspace: Workspace,
  calendar: CalendarRef,
  { error: failure, held }: Pick<CalendarReport, 'error' | 'held'>,
): Promise<void> {
  const error = failure ?? (held && { code: 'confirmation-needed', message: holdMessage(calendar.name, held) });
  const lastSync = error ? (await readLastSync(workspace, calendar)).lastSync : workspace.now;
  await workspace.store.setMemo(
    calendar.owner,
    await memoName(workspace, calendar),
    JSON.stringify({ lastSync, error }),
  );
}
