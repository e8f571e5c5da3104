import { setTimeout as delay } from 'node:timers/promises';
import type { Application } from '../../app/application.ts';
import { deliveredLine, reminderJson } from '../../format/reports/reminders.ts';
import { printable, printableJson } from '../../format/text/printable.ts';
import { Failure } from '../../model/failure.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { addSeconds } from '../../model/time/zone.ts';
import type { Context } from '../context.ts';
import { outcomeOf } from '../runtime/outcome.ts';
import { announcing } from './announce.ts';

/** Timers stand still while the machine sleeps and know nothing of a clock that is set, so none is trusted for longer. */
const LONGEST_NAP = 15;
/** For what no watcher reports, such as another zone or a folder on a network. */
const LOOK_EVERY = 5 * MINUTE;
const FIRST_RETRY = 30;
const LONGEST_RETRY = 15 * MINUTE;

/** Waits so many seconds, or until the signal. */
export type Nap = (seconds: number, signal: AbortSignal) => Promise<void>;

const realNap: Nap = (seconds, signal) => delay(seconds * 1000, undefined, { signal }).catch(() => {});

/** The moments between which nothing needs doing. Outside them, on either side, it is time to look again. */
interface Rest {
  readonly from: number;
  readonly to: number;
}

const holds = ({ from, to }: Rest, now: number): boolean => now >= from && now < to;

/** A daemon outlives its failures, so it reports them as they come. */
function report({ flags, runtime, notice }: Context, error: unknown): void {
  const { errors } = outcomeOf(error, 'remind');
  if (flags.json) runtime.write(2, `${printableJson({ errors }, false)}\n`);
  else for (const { message } of errors) notice(message);
}

/** Delivers what is due, and says for how long nothing else will be. `retries` holds back what failed. */
async function attend(context: Context, app: Application, retries: Map<string, Rest>): Promise<Rest> {
  const calendars = context.flags.calendar;
  const { now } = await context.workspace();
  const except = [...retries].flatMap(([key, rest]) => (holds(rest, now) ? key : []));
  const { failed } = await app.call('reminders/deliver', { calendars, except });
  const after = await context.workspace();
  for (const { key, code, message } of failed) {
    const last = retries.get(key);
    const wait = last ? Math.min(2 * (last.to - last.from), LONGEST_RETRY) : FIRST_RETRY;
    retries.set(key, { from: after.now, to: after.now + wait });
    report(context, new Failure(code, message));
  }
  const horizon = addSeconds(after.now, LOOK_EVERY);
  const { due, coming } = await app.call('reminders/outstanding', { calendars, until: horizon });
  for (const key of retries.keys()) if (!due.some((alarm) => alarm.key === key)) retries.delete(key);
  const waits = due.map(({ key }) => retries.get(key)?.to ?? after.now);
  return { from: after.now, to: Math.min(coming[0]?.at ?? horizon, ...waits) };
}

/** Delivers reminders as they come due, until the program is stopped. Nothing is queued: each look reads afresh. */
export async function runDaemon(context: Context, nap: Nap = realNap): Promise<void> {
  const stop = context.runtime.stopSignal();
  const first = await context.workspace();
  // A wrong command line ends the program now, and not with every look.
  await context.app.call('reminders/outstanding', { calendars: context.flags.calendar });
  const clock = (): number => context.settings.clock(first.zone);
  if (context.runtime.isTerminal(2)) context.notice('Waiting for reminders. Ctrl-C stops.');

  let news = new AbortController();
  const wake = (): void => news.abort();
  const unwatch = await first.store.watch(wake);
  stop.addEventListener('abort', wake);
  const retries = new Map<string, Rest>();
  const app = announcing(context, true, {
    stop,
    // With --json, an ordinary notice waits for the next result, which may be days away.
    warn: context.flags.json ? (text) => context.runtime.write(2, `${printable(text)}\n`) : context.notice,
    async show(alarm) {
      const { zone } = await context.app.lastWorkspace();
      await context.printEvent(
        () => reminderJson(alarm, zone),
        (display) => deliveredLine(alarm, display),
      );
    },
  });
  try {
    while (!stop.aborted) {
      news = new AbortController();
      const rest = await attend(context, app, retries).catch((error: unknown): Rest => {
        report(context, error);
        return { from: clock(), to: clock() + FIRST_RETRY };
      });
      while (!news.signal.aborted && holds(rest, clock())) {
        await nap(Math.min(LONGEST_NAP, rest.to - clock()), news.signal);
      }
    }
  } finally {
    unwatch();
  }
}
