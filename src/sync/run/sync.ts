import { openWorkspace } from '../../model/access/open-workspace.ts';
import { type Account, chooseAccount, readAccounts, readFeed } from '../../model/calendar/account.ts';
import { readLink } from '../../model/calendar/link.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import { Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Session } from '../session.ts';
import { noteOutcome } from '../state/links.ts';
import { AccountRun } from './account-run.ts';
import { emptyReport, type Job, noting } from './job.ts';
import { observeFeed } from './refresh-feed.ts';
import { takeIn } from './round.ts';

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

async function round(
  session: Session,
  runs: readonly AccountRun[],
  feeds: readonly Job[],
  due: Set<Job>,
): Promise<void> {
  for (const job of due) job.again = false;
  const deliveries = await Promise.all([
    ...runs.map((run) => run.observe(due)),
    ...feeds
      .filter((job) => due.has(job))
      .map(async (job) => (await noting([job.report], () => observeFeed(session, job))) ?? []),
  ]);
  const outbox = await takeIn(session, deliveries.flat());
  await Promise.all(runs.map((run) => run.send(outbox)));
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
  const runs = [...chosen].flatMap(([account, own]) =>
    account ? new AccountRun(session, workspace, account, own) : [],
  );
  try {
    for (let count = 0; count < MOST_ROUNDS && dueIn(jobs).length > 0; count++) {
      await round(session, runs, chosen.get(null) ?? [], new Set(dueIn(jobs)));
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
