import { readMemo } from '../storage/memos.ts';
import type { Instant } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';

// A memo, since cron runs every minute and most runs have nothing to put in the journal.
const MEMO = 'last-reminded';

/** A run over some calendars says nothing of the others. */
const selection = (calendars: readonly string[]): string => `/${calendars.toSorted().join('/')}`;

async function lastRuns(workspace: Workspace): Promise<Record<string, unknown>> {
  return { ...(await readMemo<object>(workspace.store, workspace.user.id, MEMO)) };
}

/** When the reminders of the named calendars, or with no name of the open ones, were last all dealt with. */
export async function readLastRun(workspace: Workspace, calendars: readonly string[]): Promise<Instant | null> {
  const last = (await lastRuns(workspace))[selection(calendars)];
  return typeof last === 'number' ? (last as Instant) : null;
}

/**
 * Precondition: every reminder that was due at the workspace's moment is in the ledger.
 * Effect: `readLastRun` gives that moment for these calendars.
 */
export async function rememberRun(workspace: Workspace, calendars: readonly string[]): Promise<void> {
  const runs = { ...(await lastRuns(workspace)), [selection(calendars)]: workspace.now };
  await workspace.store.setMemo(workspace.user.id, MEMO, JSON.stringify(runs));
}
