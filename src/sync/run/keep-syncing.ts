import { setTimeout as sleep } from 'node:timers/promises';
import { openWorkspace } from '../../model/access/open-workspace.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import { parseMinutes } from '../../model/input/duration.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Session } from '../session.ts';
import { readLinked } from '../state/links.ts';
import { type SyncInput, sync } from './sync.ts';

const LONGEST_INTERVAL = 7 * 24 * 60;

/** The minutes between two syncs: as typed, or else by the option `sync-interval`. Throws `duration-invalid`. */
export function readInterval({ options }: Pick<Workspace, 'options'>, text: string | undefined): number {
  if (text === undefined) return options['sync-interval'];
  const seconds = /^(\d+) ?s(ec(ond)?s?)?$/.exec(text.trim())?.[1];
  const minutes = seconds ? Number(seconds) / 60 : (parseMinutes(text) ?? 0);
  if (minutes > 0 && minutes <= LONGEST_INTERVAL) return minutes;
  const message = `${quoted(text)} is not an interval: write one as 30s, 5m or 1h, up to a week.`;
  throw violation('duration-invalid', 'interval', message);
}

interface Pace {
  readonly minutes: number;
  readonly stop: AbortSignal;
}

/** Edits often come several at a time. */
const SETTLING_MS = 1000;

/** Differs after a change to any calendar that is synced. */
async function fingerprint({ store, settings }: Session): Promise<string> {
  const synced = (await readLinked(await openWorkspace(store, settings))).filter(({ account }) => account);
  const tokens: string[] = [];
  for (const { calendar } of synced) tokens.push(await store.token(calendar));
  return tokens.join();
}

/** Resolves when the time is up, or soon after a synced calendar differs from `known`. */
async function untilDue(session: Session, known: string, { minutes, stop }: Pace): Promise<void> {
  let wake = (): void => {};
  let [isDue, isStale] = [false, true];
  const finish = (): void => {
    isDue = true;
    wake();
  };
  const timer = setTimeout(finish, minutes * 60_000);
  stop.addEventListener('abort', finish);
  const unwatch = await session.store.watch(() => {
    isStale = true;
    wake();
  });
  try {
    while (!isDue && !stop.aborted) {
      if (!isStale) await new Promise<void>((resolve) => (wake = resolve));
      isStale = false;
      await sleep(SETTLING_MS, undefined, { signal: stop });
      isDue ||= (await fingerprint(session)) !== known;
    }
  } finally {
    unwatch();
    clearTimeout(timer);
    stop.removeEventListener('abort', finish);
  }
}

/**
 * Syncs now, after each change here, and every so many minutes, until it is stopped. A verdict on deletions holds for
 * the first sync only: nobody has seen those that come later.
 */
export async function keepSyncing(
  given: Session,
  input: SyncInput,
  pace: Pace,
  tell: (reports: readonly CalendarReport[]) => Promise<void>,
): Promise<void> {
  let session = { ...given, network: { ...given.network, signal: pace.stop } };
  try {
    while (!pace.stop.aborted) {
      // Taken first, so that an edit during the sync is not missed. What the sync fetches costs one idle sync more.
      const known = await fingerprint(session);
      await tell(await sync(session, input));
      session = { ...session, judge: async () => null };
      await untilDue(session, known, pace);
    }
  } catch (error) {
    if (!pace.stop.aborted) throw error;
  }
}
