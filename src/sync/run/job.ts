import type { Calendar } from '../../model/calendar/calendar.ts';
import type { RemoteCalendar } from '../../model/sync/link.ts';
import type { CalendarReport, Side } from '../../model/sync/report.ts';
import type { Verdict } from '../decide/guard.ts';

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

/** Whether an item that is missing here is fetched again, where it would otherwise be deleted on the server. */
export function refetchesMissing({ verdicts }: Job, remote: RemoteCalendar): boolean {
  return verdicts.server === 'keep' || remote.readOnly;
}
