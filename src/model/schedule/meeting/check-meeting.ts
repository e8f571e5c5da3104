import { PreconditionViolation, Violations, violationsOf } from '../../violation.ts';
import type { Workspace } from '../../workspace.ts';
import { asksToFind, type MeetingInput, readRequest } from '../finder/request.ts';
import { planScheduleMeeting } from './schedule-meeting.ts';

/**
 * For a form that is being filled in: throws what there is against the fields so far, without searching. The
 * organiser's address is left out, since it is asked for last. Effect: none.
 */
export async function checkMeeting(workspace: Workspace, input: MeetingInput): Promise<null> {
  const violations = new Violations();
  if (asksToFind(input)) await readRequest(workspace, input, violations);
  else violations.list.push(...(await violationsOf(planScheduleMeeting(workspace, input))));
  const faults = violations.list.filter(({ field, code }) => field !== 'email' && code !== 'already-scheduled');
  if (faults.length > 0) throw new PreconditionViolation(faults);
  return null;
}
