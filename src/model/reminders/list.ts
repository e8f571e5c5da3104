import { type RangeInput, readRange } from '../agenda/range-input.ts';
import { openCalendars } from '../calendar/open-calendars.ts';
import { readLimit } from '../list/list-shape.ts';
import { windowOf } from '../storage/slot.ts';
import type { Instant } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { type OutstandingAlarm, readOutstanding } from './outstanding.ts';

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
