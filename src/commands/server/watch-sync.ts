import { formatSync, syncJson } from '../../format/reports/sync.ts';
import { formatInstant } from '../../format/words/time-words.ts';
import { keepSyncing } from '../../sync/run/keep-syncing.ts';
import type { SyncInput } from '../../sync/run/sync.ts';
import type { Session } from '../../sync/session.ts';
import type { Context } from '../context.ts';
import { troublesOf } from './sync-outcome.ts';

/** Tells of the first sync, and of each later one that did something or ended otherwise than the one before. */
export async function watchSync(context: Context, session: Session, input: SyncInput, minutes: number): Promise<void> {
  let lastTroubles: string | undefined;
  await keepSyncing(session, input, { minutes, stop: context.runtime.stopSignal() }, async (reports) => {
    const { failures, holds } = troublesOf(reports);
    const troubles = JSON.stringify([failures, holds, reports.flatMap(({ rejected }) => rejected)]);
    const isSame = troubles === lastTroubles;
    lastTroubles = troubles;
    const shown = isSame ? reports.filter((one) => one.changes.length + one.skipped.length > 0) : reports;
    if (isSame && shown.length === 0) return;
    await context.workspace();
    await context.printEvent(
      () => syncJson(reports),
      (display) => `${display.paint.dim(formatInstant(display.now, display))}\n${formatSync(shown, display, false)}`,
    );
    if (!context.flags.json) for (const message of [...failures, ...holds]) context.notice(message);
  });
}
