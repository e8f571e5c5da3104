import { findRef } from '../agenda/find-ref.ts';
import { readDate } from '../input/date.ts';
import { dateDoubts } from '../input/doubts.ts';
import { readDuration } from '../input/duration.ts';
import { timeDoubts } from '../input/settle-clock.ts';
import { readTime } from '../input/time.ts';
import { leadEntry } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import type { Plan } from '../storage/draft.ts';
import { addDays, type PlainDate } from '../time/plain-date.ts';
import { MINUTE, wallTime } from '../time/wall-time.ts';
import { addSeconds, type Instant, instantOf } from '../time/zone.ts';
import { type Report, Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { Alarm } from './alarm.ts';
import { snoozedAlarm } from './find-alarms.ts';
import { marked, planLedger, readLedger, type Subject, subjectOf } from './ledger.ts';
import { type OutstandingAlarm, readOutstanding } from './outstanding.ts';

interface ClaimInput {
  readonly calendars: readonly string[];
  /** The keys of the alarms that are not to be tried just now. */
  readonly except: ReadonlySet<string>;
}

/**
 * Precondition: the calendars are known (`calendar-unknown`).
 * Effect: claims all the missed reminders, or if there are none the first that is due, so that no other process
 * delivers them. The result is what was claimed, as it is now.
 */
export async function planClaim(workspace: Workspace, input: ClaimInput): Promise<Plan<OutstandingAlarm[]>> {
  const { ledger, since, due } = await readOutstanding(workspace, input.calendars);
  const missed = due.filter((alarm) => alarm.missed);
  const claimed = missed.length > 0 ? missed : due.filter(({ key }) => !input.except.has(key)).slice(0, 1);
  return planLedger(workspace, marked({ ...ledger, since }, claimed, 'claimed', workspace.now), claimed);
}

/** Precondition: the caller claimed the alarms. Effect: delivered ones never come again, and failed ones stay due. */
export async function planSettle(
  workspace: Workspace,
  alarms: readonly Alarm[],
  state: 'delivered' | 'failed',
): Promise<Plan<null>> {
  const ledger = await readLedger(workspace);
  const open = alarms.filter(({ key }) => ledger.deliveries[key]?.state !== 'delivered');
  return planLedger(workspace, marked(ledger, open, state, workspace.now), null);
}

const USUAL_MINUTES = '10m';
const ACTION = 'snooze the reminder';

interface SnoozeInput {
  /** Of the item; by default, the one whose reminder came last. */
  readonly id?: string | undefined;
  readonly for?: string | undefined;
  readonly until?: string | undefined;
  readonly calendars?: readonly string[];
}

/** "14:30" is the next time that the clock shows so; "fri 9am" and "2027-03-04T09:00" name the day. */
function readUntil(text: string, workspace: Workspace, report: Report): Instant | null {
  const { now, today, zone } = workspace;
  const [, day, clock = text] =
    /^(?:(.*?)(?:,? +(?:at +)?|T))??(\d[\d:.]* ?(?:[ap]m)?|noon|midnight)$/i.exec(text) ?? [];
  const time = readTime(clock, report);
  const date = day === undefined ? today : readDate(day, workspace, report);
  if (time === null || date === null) return null;
  for (const doubt of [...dateDoubts(workspace, day), ...timeDoubts(workspace, clock)]) workspace.notify(doubt);
  const on = (when: PlainDate): Instant => instantOf(wallTime(when, time), zone);
  if (on(date) > now) return on(date);
  return day === undefined ? on(addDays(date, 1)) : report('snooze-invalid', `${quoted(text)} has passed already.`);
}

function readReturn(workspace: Workspace, input: SnoozeInput, violations: Violations): Instant | null {
  if (input.until !== undefined) {
    const report = violations.at('until');
    if (input.for !== undefined)
      return report('snooze-invalid', `Give ${fieldRef('for')} or ${fieldRef('until')}, not both.`);
    return readUntil(input.until.trim(), workspace, report);
  }
  const minutes = readDuration(input.for ?? USUAL_MINUTES, violations.at('for'));
  return minutes === null ? null : addSeconds(workspace.now, minutes * MINUTE);
}

const isSameOccurrence = (a: Subject, b: Subject): boolean =>
  a.id === b.id && a.original?.seconds === b.original?.seconds;

/**
 * Precondition: the item is known, a reminder of it has come or is due, and it is not done or off
 * (`reminder-unknown`); the time is valid and in the future (`snooze-invalid`).
 * Effect: that reminder comes once more at that time, in place of any earlier snooze and of any that is due. The item
 * does not change, and its later reminders come as usual.
 */
export async function planSnooze(workspace: Workspace, input: SnoozeInput): Promise<Plan<OutstandingAlarm>> {
  const { store, user, now } = workspace;
  const { calendars = [] } = input;
  const violations = new Violations();
  const report = violations.at('id');
  const until = readReturn(workspace, input, violations);
  const lookup = { calendars, wanted: 'reminder' } as const;
  const named = input.id === undefined ? undefined : await findRef(workspace, input.id, lookup, violations);
  if (named === null) violations.check(ACTION);
  const [stored, meant] = [named?.stored, named?.occurrence?.original];

  const { ledger, due } = await readOutstanding(workspace, calendars);
  const [came, waiting] = [Object.values(ledger.deliveries), due.map(subjectOf)];
  const subject = stored
    ? [...came, ...waiting].findLast(
        ({ id, original }) => id === itemId(stored.item.uid) && (!meant || original?.seconds === meant.seconds),
      )
    : (came.at(-1) ?? waiting.at(-1));
  if (!subject) {
    const which = stored ? `No reminder of ${quoted(leadEntry(stored.item).title)}` : 'No reminder';
    report('reminder-unknown', `${which} has come yet. "caltool remind list" shows those to come.`);
  }
  const snooze = violations.require(
    subject && until !== null ? { id: subject.id, original: subject.original, kind: subject.kind, until } : null,
    ACTION,
  );
  const alarm = violations.require(
    (await snoozedAlarm(workspace, await store.calendars(user.id), snooze)) ??
      report('reminder-unknown', 'What it was for has been completed, declined, cancelled or deleted.'),
    ACTION,
  );

  const replaced = due.filter((one) => isSameOccurrence(subjectOf(one), snooze));
  const { since, deliveries, snoozes } = marked(ledger, replaced, 'delivered', now);
  const others = snoozes.filter((other) => !isSameOccurrence(other, snooze));
  return planLedger(workspace, { since, deliveries, snoozes: [...others, snooze] }, { ...alarm, missed: false });
}
