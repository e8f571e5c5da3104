import type { ReminderKind } from '../item/item.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { defineRecord, isObject, readRecord, userRecord } from '../storage/records.ts';
import type { Point } from '../time/moment.ts';
import { DAY } from '../time/wall-time.ts';
import type { Instant } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';
import { type Alarm, endOf } from './alarm.ts';

/** How far back a run looks, however long ago the last one was. */
export const LOOK_BACK = 30 * DAY;
/** Kept whatever their age, so that a clock that was wrong by years for a while repeats nothing. */
const ALWAYS_KEPT = 50;

/** The occurrence that a reminder is of, and how it comes. */
export interface Subject {
  readonly id: string;
  readonly original: Point | null;
  readonly kind: ReminderKind;
}

/** What became of an alarm. While it is `claimed`, some process is delivering it. */
export interface Delivery extends Subject {
  readonly state: 'claimed' | 'delivered' | 'failed';
  /** When it came due. */
  readonly at: Instant;
  /** When it entered this state. */
  readonly changed: Instant;
  /** When its item ends. */
  readonly end: Instant;
}

export interface Snooze extends Subject {
  readonly until: Instant;
}

/** A user's record of their reminders. */
export interface Ledger {
  /** No later than the last run. It stands in for that, which is kept as a memo and may be lost. */
  readonly since: Instant | null;
  /** By the alarm's key, in the order in which they last changed. */
  readonly deliveries: Readonly<Record<string, Delivery>>;
  readonly snoozes: readonly Snooze[];
}

const ledgerRecord = defineRecord({
  key: (workspace: Workspace) => userRecord(workspace.user.id, 'reminders'),
  version: 1,
  check: isObject<Partial<Ledger>>,
});

export function snoozeKey({ id, kind, original, until }: Snooze): string {
  return `${id} ${kind} ${original?.seconds ?? 0} until ${until}`;
}

export function subjectOf({ occurrence: { id, original }, kind }: Alarm): Subject {
  return { id: id ?? '', original, kind };
}

export async function readLedger(workspace: Workspace): Promise<Ledger> {
  const stored = await readRecord(workspace.store, ledgerRecord(workspace));
  return { since: stored?.since ?? null, deliveries: stored?.deliveries ?? {}, snoozes: stored?.snoozes ?? [] };
}

/** The ledger with these alarms in this state. A snooze is spent once it is delivered. */
export function marked(ledger: Ledger, alarms: readonly Alarm[], state: Delivery['state'], now: Instant): Ledger {
  const deliveries = { ...ledger.deliveries };
  for (const alarm of alarms) {
    delete deliveries[alarm.key];
    deliveries[alarm.key] = { ...subjectOf(alarm), state, at: alarm.at, changed: now, end: endOf(alarm) };
  }
  const snoozes = ledger.snoozes.filter((snooze) => deliveries[snoozeKey(snooze)]?.state !== 'delivered');
  return { ...ledger, deliveries, snoozes };
}

/**
 * Precondition: the ledger was read from this workspace.
 * Effect: it is stored, without what no run can come across again. It is no part of the history, so no undo sees it.
 */
export async function planLedger<T>(workspace: Workspace, ledger: Ledger, result: T): Promise<Plan<T>> {
  const oldest = workspace.now - LOOK_BACK;
  const kept = Object.entries(ledger.deliveries).filter(
    ([, { at, end }], index, all) => index >= all.length - ALWAYS_KEPT || Math.max(at, end) >= oldest,
  );
  const snoozes = ledger.snoozes.filter(({ until }) => until >= oldest);
  const draft = await Draft.begin(workspace);
  const value: Ledger = { since: ledger.since, deliveries: Object.fromEntries(kept), snoozes };
  await draft.setRecord(ledgerRecord(workspace), value, { bookkeeping: true });
  return draft.plan('Keep track of reminders', result, 'unlisted');
}
