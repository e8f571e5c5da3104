import type { RemoteCalendar } from '../../model/calendar/link.ts';
import type { CalendarReport, Side } from '../../model/calendar/sync-report.ts';
import { Failure } from '../../model/failure.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import type { Verdict } from '../decide/outgoing.ts';
import type { Reconciled } from './reconcile.ts';

/** One calendar in one sync, through all its rounds. */
export interface Job {
  readonly calendar: Calendar;
  readonly report: CalendarReport;
  readonly verdicts: Partial<Record<Side, Verdict>>;
  /** The writes that the server has refused in this sync, with its reason. They are not tried again. */
  readonly refused: Map<string, string>;
  /** Whether another round has something to do. */
  again: boolean;
}

/** News of one calendar that has come over the network, and how to put it into a draft. */
export interface Delivery {
  readonly job: Job;
  draft(draft: Draft): Promise<Reconciled>;
}

/** Whether an item that is missing here is fetched again, where it would otherwise be deleted on the server. */
export function refetchesMissing({ verdicts }: Job, remote: RemoteCalendar): boolean {
  return verdicts.server === 'keep' || remote.readOnly;
}

export function emptyReport(calendar: string, account: string | null): CalendarReport {
  return {
    calendar,
    account,
    changes: [],
    conflicts: [],
    revived: [],
    rejected: [],
    skipped: [],
    unreached: [],
    copied: [],
    held: null,
    error: null,
  };
}

/** Runs the work, and notes a failure in the reports of these jobs, so that other calendars go on. */
export async function noting<T>(jobs: readonly Job[], work: () => Promise<T>): Promise<T | null> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const { report } of jobs) report.error ??= { code: error.code, message: error.message };
    return null;
  }
}
