import { applyPlan, openWorkspace } from '../../model/access/open-workspace.ts';
import { type Account, chooseAccount, readAccounts, readFeed } from '../../model/calendar/account.ts';
import { readLink } from '../../model/calendar/link.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import { Draft, type Plan } from '../../model/storage/draft.ts';
import { PreconditionViolation, Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Session } from '../session.ts';
import { noteOutcome } from '../state/links.ts';
import { accountRun } from './account-run.ts';
import { type Delivery, emptyReport, type Job, noting } from './job.ts';
import type { OutgoingChange } from './outgoing-changes.ts';
import type { Reconciled } from './reconcile.ts';
import { observeFeed } from './refresh-feed.ts';

export interface SyncInput {
  readonly account?: string | undefined;
  /** By default every calendar that is synced or subscribed to, open or not. */
  readonly calendars?: readonly string[];
}

/** A round is repeated after a verdict, for a write that was outdated or got no tag, and after another sync's commit. */
const MOST_ROUNDS = 6;

function newJob(calendar: Calendar, account: Account | null): Job {
  const report = emptyReport(calendar.name, account?.name ?? null);
  return { calendar, report, verdicts: {}, refused: new Map(), again: true };
}

/** By account; subscriptions under null. */
async function chooseJobs(workspace: Workspace, input: SyncInput): Promise<Map<Account | null, Job[]>> {
  const { store, user } = workspace;
  const violations = new Violations();
  const accounts = await readAccounts(store, user.id);
  const only = input.account === undefined ? null : chooseAccount(accounts, input.account, violations.at('account'));
  const names = input.calendars ?? [];
  const calendars =
    names.length > 0
      ? await shownCalendars(workspace, names, violations.at('calendar'))
      : await store.calendars(user.id);
  const asked = only ? [only] : names.length === 0 ? accounts : [];
  const jobs = new Map<Account | null, Job[]>(asked.map((account) => [account, []]));
  for (const calendar of calendars) {
    const link = await readLink(store, calendar);
    const account = accounts.find(({ id }) => id === link?.account) ?? null;
    if (account || (calendar.settings.subscription && (await readFeed(store, calendar)))) {
      if (!only || only === account) jobs.set(account, [...(jobs.get(account) ?? []), newJob(calendar, account)]);
    } else if (names.length > 0) {
      const fix = '"caltool server publish NAME" puts it on a server.';
      violations.at('calendar')('calendar-not-synced', `The calendar ${quoted(calendar.name)} is not synced. ${fix}`);
    }
  }
  violations.check('sync');
  return jobs;
}

const dueIn = (jobs: readonly Job[]): Job[] => jobs.filter(({ again, report }) => again && !report.error);

/**
 * Takes in the news of all calendars as one change, which one undo takes back, and gives what is to be sent for each.
 * Sets `again` on a job that has to look once more.
 */
async function takeIn(session: Session, deliveries: readonly Delivery[]): Promise<Map<Job, readonly OutgoingChange[]>> {
  const outbox = new Map<Job, readonly OutgoingChange[]>();
  if (deliveries.length === 0) return outbox;
  const planner = async (workspace: Workspace): Promise<Plan<[Job, Reconciled][]>> => {
    const draft = await Draft.begin(workspace);
    const results: [Job, Reconciled][] = [];
    for (const delivery of deliveries) results.push([delivery.job, await delivery.draft(draft)]);
    const changed = results.filter(([, result]) => result.type === 'drafted' && result.told.changes.length > 0);
    const usual = `Sync ${changed.map(([job]) => job.calendar.name).join(', ')}`;
    return draft.plan(session.label ?? usual.trim(), results, changed.length > 0 ? 'do' : 'unlisted');
  };
  const options = { dryRun: session.dryRun, progress: session.progress('Saving') };
  const results = await applyPlan(session.store, session.settings, planner, options).then(
    ({ result }) => result,
    (error: unknown) => {
      if (!(error instanceof PreconditionViolation) || error.violations[0]?.code !== 'changed-meanwhile') throw error;
      return deliveries.map(({ job }): [Job, Reconciled] => [job, { type: 'overtaken' }]);
    },
  );
  for (const [job, result] of results) {
    const { report } = job;
    if (result.type === 'overtaken') job.again = true;
    else if (result.type === 'held') {
      const verdict = job.verdicts[result.hold.side] ? null : await session.judge(report.calendar, result.hold);
      if (verdict) job.verdicts[result.hold.side] = verdict;
      job.again = verdict !== null;
      report.held = verdict ? null : result.hold;
    } else {
      for (const key of ['changes', 'conflicts', 'revived', 'skipped', 'unreached'] as const) {
        Object.assign(report, { [key]: [...report[key], ...result.told[key]] });
      }
      report.rejected = result.told.rejected;
      const unsent = new Set(report.rejected.map(({ id }) => id));
      report.changes = report.changes.filter(
        ({ side, change, id }) => side === 'here' || change !== 'added' || !unsent.has(id),
      );
      outbox.set(job, result.outgoingChanges);
    }
  }
  return outbox;
}

/**
 * Precondition: the account and the calendars exist, and those are synced (`account-unknown`, `calendar-unknown`,
 * `calendar-not-synced`).
 * Effect: each calendar and its server have each other's changes, but for what its report says. What goes wrong with
 * one is in its report, and stops no other.
 */
export async function sync(session: Session, input: SyncInput = {}): Promise<CalendarReport[]> {
  const workspace = await openWorkspace(session.store, session.settings);
  const chosen = await chooseJobs(workspace, input);
  const jobs = [...chosen.values()].flat();
  const runs = [...chosen].flatMap(([account, own]) => (account ? accountRun(session, workspace, account, own) : []));
  try {
    for (let count = 0; count < MOST_ROUNDS && dueIn(jobs).length > 0; count++) {
      const due = new Set(dueIn(jobs));
      for (const job of due) job.again = false;
      const feeds = chosen.get(null)?.filter((job) => due.has(job)) ?? [];
      const deliveries = await Promise.all([
        ...runs.map((run) => run.observe(due)),
        ...feeds.map(async (job) => (await noting([job], () => observeFeed(session, job))) ?? []),
      ]);
      const outbox = await takeIn(session, deliveries.flat());
      await Promise.all(runs.map((run) => run.send(outbox)));
    }
  } finally {
    await Promise.all(runs.map((run) => run.close()));
  }
  for (const { calendar } of dueIn(jobs)) {
    workspace.notify(`${quoted(calendar.name)} kept changing during the sync. The next one goes on from here.`);
  }
  if (!session.dryRun) {
    for (const { calendar, report } of jobs) await noteOutcome(workspace, calendar, report);
    for (const [account, own] of chosen) {
      if (account && own.every(({ report }) => !report.error)) await session.synced?.(account);
    }
  }
  return jobs.map(({ report }) => report);
}
