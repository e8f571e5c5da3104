import { setTimeout as delay } from 'node:timers/promises';
import { deliveredLine, reminderJson } from '../../format/reports/reminders.ts';
import { printable, printableJson } from '../../format/text/printable.ts';
import { readOutstanding } from '../../model/reminders/outstanding.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { addSeconds } from '../../model/time/zone.ts';
import type { Context } from '../context.ts';
import { outcomeOf } from '../runtime/outcome.ts';
import { deliverDue, onceEach, type RoundSettings } from './round.ts';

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
async function attend(
  context: Context,
  retries: Map<string, Rest>,
  { stop, warn }: Pick<RoundSettings, 'stop' | 'warn'>,
): Promise<Rest> {
  const { now, zone } = await context.workspace();
  const failures = await deliverDue(context, {
    stop,
    warn,
    isDaemon: true,
    except: [...retries].flatMap(([key, rest]) => (holds(rest, now) ? key : [])),
    show: (alarm) =>
      context.printEvent(
        () => reminderJson(alarm, zone),
        (display) => deliveredLine(alarm, display),
      ),
  });
  const after = await context.workspace();
  for (const [key, failure] of failures) {
    const last = retries.get(key);
    const wait = last ? Math.min(2 * (last.to - last.from), LONGEST_RETRY) : FIRST_RETRY;
    retries.set(key, { from: after.now, to: after.now + wait });
    report(context, failure);
  }
  const horizon = addSeconds(after.now, LOOK_EVERY);
  const { due, coming } = await readOutstanding(after, context.flags.calendar, horizon);
  for (const key of retries.keys()) if (!due.some((alarm) => alarm.key === key)) retries.delete(key);
  const waits = due.map(({ key }) => retries.get(key)?.to ?? after.now);
  return { from: after.now, to: Math.min(coming[0]?.at ?? horizon, ...waits) };
}

/** Delivers reminders as they come due, until the program is stopped. Nothing is queued: each look reads afresh. */
export async function runDaemon(context: Context, nap: Nap = realNap): Promise<void> {
  const stop = context.runtime.stopSignal();
  const first = await context.workspace();
  // A wrong command line ends the program now, and not with every look.
  await readOutstanding(first, context.flags.calendar);
  const clock = (): number => context.settings.clock(first.zone);
  if (context.runtime.isTerminal(2)) context.notice('Waiting for reminders. Ctrl-C stops.');

  let news = new AbortController();
  const wake = (): void => news.abort();
  const unwatch = await first.store.watch(wake);
  stop.addEventListener('abort', wake);
  const retries = new Map<string, Rest>();
  // With --json, an ordinary notice waits for the next result, which may be days away.
  const warn = onceEach(
    context.flags.json ? (text) => context.runtime.write(2, `${printable(text)}\n`) : context.notice,
  );
  try {
    while (!stop.aborted) {
      news = new AbortController();
      const rest = await attend(context, retries, { stop, warn }).catch((error: unknown): Rest => {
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
