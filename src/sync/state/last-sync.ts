import type { CalendarRef } from '../../model/calendar/calendar.ts';
import { readMemo } from '../../model/storage/memos.ts';
import { readFeed } from '../../model/sync/feed.ts';
import { readLink } from '../../model/sync/link.ts';
import { type CalendarReport, type CalendarStatus, holdMessage } from '../../model/sync/report.ts';
import type { Workspace } from '../../model/workspace.ts';
import { digestOf } from './local-side.ts';

export type LastSync = Pick<CalendarStatus, 'lastSync' | 'error'>;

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
