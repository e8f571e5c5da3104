import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { Failure } from '../../model/failure.ts';
import { planClaim, planSettle, planSnooze } from '../../model/reminders/deliveries.ts';
import {
  listReminders,
  type OutstandingAlarm,
  readOutstanding,
  rememberRun,
} from '../../model/reminders/outstanding.ts';
import { quoted } from '../../model/wording.ts';
import type { Application } from '../application.ts';
import { changing, type Given, planning, reading } from '../operation.ts';

/** How a front end brings reminders to the user. Where there is none, the operation's result is their delivery. */
export interface Announcer {
  /** Does what the reminder's kind asks for. Throws a `Failure` if it should be tried again. */
  announce(alarm: OutstandingAlarm): Promise<void>;
  /** Prints one reminder, missed or not, which counts as delivered only after that. */
  show(alarm: OutstandingAlarm): void | Promise<void>;
  /** Gives a notice, unless it has been given. */
  warn(notice: string): void;
  readonly stop?: AbortSignal;
}

export interface Round {
  readonly delivered: OutstandingAlarm[];
  /** By the key of the alarm, which stays due. */
  readonly failed: { readonly key: string; readonly code: string; readonly message: string }[];
}

/**
 * Delivers what is due. Each is claimed under the lock and delivered outside it, so that a slow mail server holds up
 * nobody, and two processes never deliver the same one.
 */
async function deliverDue(app: Application, { calendars = [], except: heldBack }: Given<'round'>): Promise<Round> {
  const { announcer } = app.setup;
  const except = new Set(heldBack);
  const round: Round = { delivered: [], failed: [] };
  while (!announcer?.stop?.aborted) {
    const workspace = await app.workspace();
    const { due, notices } = await readOutstanding(workspace, calendars);
    for (const notice of notices) (announcer?.warn ?? app.notify)(notice);
    if (app.dryRun) {
      app.notify('Dry run: nothing was delivered.');
      return { delivered: [...due], failed: [] };
    }
    if (!due.some(({ key, missed }) => missed || !except.has(key))) {
      await rememberRun(workspace, calendars);
      break;
    }
    const claimed = await app.commit((held) => planClaim(held, { calendars, except }));
    const [first] = claimed;
    if (!first) continue;
    let state: 'delivered' | 'failed' = 'failed';
    try {
      if (!first.missed) await announcer?.announce(first);
      for (const alarm of claimed) {
        await announcer?.show(alarm);
        round.delivered.push(alarm);
      }
      state = 'delivered';
    } catch (error) {
      if (!(error instanceof Failure) || first.missed) throw error;
      const message = `The reminder of ${quoted(titleOf(first.occurrence))} will be tried again. ${error.message}`;
      round.failed.push({ key: first.key, code: error.code, message });
      except.add(first.key);
    } finally {
      await app.commit((held) => planSettle(held, claimed, state));
    }
  }
  return round;
}

// biome-ignore format: a table
export const REMINDERS = {
  deliver: changing((s) => s.round, deliverDue),
  list: reading((s) => s.reminders, (ws, { calendars = [], ...input }) => listReminders(ws, { ...input, calendars })),
  snooze: planning((s) => s.snooze, planSnooze),
  /** What is due, and what comes due up to an instant: for a daemon, to know how long it may sleep. */
  outstanding: reading((s) => s.horizon, async (ws, { calendars = [], until }) => {
    const { due, coming } = await readOutstanding(ws, calendars, until);
    return { due, coming };
  }),
};
