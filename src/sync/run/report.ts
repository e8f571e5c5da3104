import { Failure } from '../../model/failure.ts';
import type { CalendarReport } from '../../model/sync/report.ts';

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

/** Runs the work, and notes a failure in the reports that it concerns, so that other calendars go on. */
export async function noting<T>(reports: readonly CalendarReport[], work: () => Promise<T>): Promise<T | null> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const report of reports) report.error ??= { code: error.code, message: error.message };
    return null;
  }
}
