import { readLimit } from '../agenda/list-shape.ts';
import { type RangeInput, readRange } from '../agenda/read-range.ts';
import { openCalendars, shownCalendars } from '../calendar/open-calendars.ts';
import { readMemo } from '../storage/records.ts';
import { windowOf } from '../storage/slot.ts';
import { DAY, MINUTE } from '../time/wall-time.ts';
import { addSeconds, type Instant } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { type Alarm, byTime, endOf } from './alarm.ts';
import { findAlarms, snoozedAlarm } from './find-alarms.ts';
import { type Delivery, type Ledger, LOOK_BACK, readLedger } from './ledger.ts';

// A memo, since cron runs every minute and most runs have nothing to put in the journal.
const MEMO = 'last-reminded';

/** A run over some calendars says nothing of the others. */
const selection = (calendars: readonly string[]): string => `/${calendars.toSorted().join('/')}`;

/** By selection: when the reminders of the named calendars, or with no name of the open ones, were last all dealt with. */
async function lastRuns(workspace: Workspace): Promise<Record<string, unknown>> {
  return { ...(await readMemo<object>(workspace.store, workspace.user.id, MEMO)) };
}

/**
 * Precondition: every reminder that was due at the workspace's moment is in the ledger.
 * Effect: `lastRuns` gives that moment for these calendars.
 */
export async function rememberRun(workspace: Workspace, calendars: readonly string[]): Promise<void> {
  const runs = { ...(await lastRuns(workspace)), [selection(calendars)]: workspace.now };
  await workspace.store.setMemo(workspace.user.id, MEMO, JSON.stringify(runs));
}

/** Longer than any delivery may take. After it, whoever claimed the reminder is taken to have been killed. */
const CLAIM_LASTS = 5 * MINUTE;

export interface OutstandingAlarm extends Alarm {
  /** Too late to be worth an interruption: its item is over, and it is a day old or the item has a newer one due. */
  readonly missed: boolean;
}

interface Outstanding {
  readonly ledger: Ledger;
  /** From when on a reminder counts even if its item is over. */
  readonly since: Instant;
  /** By time. */
  readonly due: readonly OutstandingAlarm[];
  readonly coming: readonly OutstandingAlarm[];
  /** Of reminders that may be missing. They are the caller's to give, since one run reads many times. */
  readonly notices: readonly string[];
}

function isTaken(delivery: Delivery | undefined, now: Instant): boolean {
  if (delivery?.state === 'claimed') return Math.abs(now - delivery.changed) < CLAIM_LASTS;
  return delivery?.state === 'delivered';
}

/**
 * The reminders that are not yet delivered, up to a moment. Due are those whose time came since the last run, those
 * whose item is still to come or under way, and those whose delivery failed.
 * Precondition: the calendars are known (`calendar-unknown`); none means the open ones. Effect: none.
 */
export async function readOutstanding(
  workspace: Workspace,
  names: readonly string[],
  until: Instant = workspace.now,
): Promise<Outstanding> {
  const { now } = workspace;
  const violations = new Violations();
  const calendars = await shownCalendars(workspace, names, violations.at('calendar'));
  violations.check();
  const ledger = await readLedger(workspace);
  const run = (await lastRuns(workspace))[selection(names)];
  // A first run takes in the minute in which cron started it.
  const last = typeof run === 'number' ? run : (ledger.since ?? addSeconds(now, -MINUTE));
  const since = Math.max(Math.min(last, now), now - LOOK_BACK) as Instant;

  const unfinished = Object.values(ledger.deliveries).filter(({ state }) => state !== 'delivered');
  const from = Math.max(now - LOOK_BACK, Math.min(since, ...unfinished.map(({ at }) => at)));
  const found = await findAlarms(workspace, calendars, { from, to: Math.max(now, until) });
  const alarms = found.alarms.filter(
    (alarm) => alarm.at >= since || endOf(alarm) >= now || alarm.key in ledger.deliveries,
  );
  for (const snooze of ledger.snoozes) {
    const alarm = snooze.until <= Math.max(now, until) && (await snoozedAlarm(workspace, calendars, snooze));
    if (alarm) alarms.push(alarm);
  }

  const open = alarms.filter(({ key }) => !isTaken(ledger.deliveries[key], now)).sort(byTime);
  const due = open.filter(({ at }) => at <= now);
  const lastEnd = new Map(due.map((alarm) => [alarm.occurrence.id, endOf(alarm)]));
  const isMissed = (alarm: Alarm): boolean =>
    endOf(alarm) < now && (now - alarm.at > DAY || endOf(alarm) < (lastEnd.get(alarm.occurrence.id) ?? 0));
  return {
    ledger,
    since,
    notices: found.notices,
    due: due.map((alarm) => ({ ...alarm, missed: isMissed(alarm) })),
    coming: open.slice(due.length).map((alarm) => ({ ...alarm, missed: false })),
  };
}

const USUAL_DAYS = 42;

export interface ListInput extends RangeInput {
  readonly calendars: readonly string[];
  readonly limit?: string | undefined;
}

/**
 * The reminders still to be delivered in a range of days, by time. Those that are due already count as today's.
 * Precondition: the range, the limit (`limit-invalid`) and the calendars are valid. Effect: none.
 */
export async function listReminders(workspace: Workspace, input: ListInput): Promise<OutstandingAlarm[]> {
  const violations = new Violations();
  const range = await readRange(workspace, input, USUAL_DAYS, violations);
  const limit = readLimit(input.limit, violations.at('limit'));
  const { from, to } = windowOf(violations.require(range, 'list the reminders'), workspace.zone);
  const { due, coming, notices } = await readOutstanding(workspace, input.calendars, (to - 1) as Instant);
  for (const notice of notices) workspace.notify(notice);
  if (input.calendars.length === 0 && (await openCalendars(workspace)).length === 0) {
    workspace.notify('No calendar is open, so nothing reminds: open one with "caltool file open NAME".');
  }
  const isInRange = (at: number): boolean => at >= from && at < to;
  return [...due, ...coming].filter(({ at }) => isInRange(Math.max(at, workspace.now))).slice(0, limit ?? undefined);
}
