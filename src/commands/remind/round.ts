import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { Failure } from '../../model/failure.ts';
import { planClaim, planSettle } from '../../model/reminders/deliveries.ts';
import { type OutstandingAlarm, readOutstanding, rememberRun } from '../../model/reminders/outstanding.ts';
import { quoted } from '../../model/wording.ts';
import type { Context } from '../context.ts';

export interface RoundSettings {
  /** Prints one reminder, which counts as delivered only after that. */
  show(alarm: OutstandingAlarm): void | Promise<void>;
  /** The keys of the alarms that are not to be tried just now. */
  readonly except?: Iterable<string>;
  /** Gives a notice, unless it has been given. */
  warn(notice: string): void;
  /** It is the daemon's round, whose output is seldom read. */
  readonly isDaemon?: boolean;
  readonly stop?: AbortSignal;
}

/** A `warn` that gives each notice once, however many rounds come across its cause. */
export function onceEach(give: (notice: string) => void): RoundSettings['warn'] {
  const given = new Set<string>();
  return (notice) => {
    if (!given.has(notice)) give(notice);
    given.add(notice);
  };
}

/**
 * Delivers what is due, and gives what failed by the alarm's key. Each is claimed under the lock and delivered outside
 * it, so that a slow mail server holds up nobody, and two processes never deliver the same one.
 */
export async function deliverDue(context: Context, settings: RoundSettings): Promise<Map<string, Failure>> {
  const calendars = context.flags.calendar;
  const except = new Set(settings.except);
  const failures = new Map<string, Failure>();
  while (!settings.stop?.aborted) {
    const workspace = await context.workspace();
    const { due, notices } = await readOutstanding(workspace, calendars);
    for (const notice of notices) settings.warn(notice);
    if (!due.some(({ key, missed }) => missed || !except.has(key))) {
      await rememberRun(workspace, calendars);
      break;
    }
    const claimed = await context.apply((held) => planClaim(held, { calendars, except }));
    const [first] = claimed;
    if (!first) continue;
    let state: 'delivered' | 'failed' = 'failed';
    try {
      if (!first.missed) await (await import('./announce.ts')).announce(context, first, settings);
      for (const alarm of claimed) await settings.show(alarm);
      state = 'delivered';
    } catch (error) {
      if (!(error instanceof Failure) || first.missed) throw error;
      const message = `The reminder of ${quoted(titleOf(first.occurrence))} will be tried again. ${error.message}`;
      failures.set(first.key, new Failure(error.code, message, { cause: error }));
      except.add(first.key);
    } finally {
      await context.apply((held) => planSettle(held, claimed, state));
    }
  }
  return failures;
}
