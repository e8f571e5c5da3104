import { replacing } from '../access/administer.ts';
import type { ItemDetail } from '../agenda/read-occurrence.ts';
import { directoryRecord, sameName } from '../directory/directory.ts';
import { readOwnEmail } from '../directory/look-up.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { momentAt } from '../time/moment.ts';
import { isoDate } from '../time/plain-date.ts';
import { dateOf, isoTime, timeOf } from '../time/wall-time.ts';
import { PreconditionViolation, Violations, violationsOf } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { untilDate } from './fields/read-rule.ts';
import { pickTime } from './finder/find-times.ts';
import { asksToFind, type MeetingInput, readRequest } from './finder/request.ts';
import { Search } from './finder/search.ts';
import { noteDoubts } from './note-doubts.ts';
import { buildItem, placeItem } from './schedule-item.ts';

const ACTION = 'schedule the meeting';

/** The workspace of an organiser who has just given their address, which the draft then keeps. */
async function withAddress(
  ws: Workspace,
  draft: Draft,
  text: string | undefined,
  violations: Violations,
): Promise<Workspace> {
  const report = violations.at('email');
  if (text === undefined || (ws.user.email !== null && sameName(ws.user.email, text.trim()))) return ws;
  if (ws.user.email !== null) {
    report('not-allowed', `Your address is ${ws.user.email} already. "caltool admin user change" changes it.`);
    return ws;
  }
  // A faulty address stands in until the plan is refused, so that it is not reported as missing too.
  const user = { ...ws.user, email: readOwnEmail(ws.directory, text, ws.user, report) ?? '?' };
  const directory = { ...ws.directory, users: replacing(ws.directory.users, ws.user, user) };
  await draft.setRecord(directoryRecord(), directory);
  draft.notice(`Your email address is now ${user.email}.`);
  return { ...ws, user, directory };
}

/** The input with the picked time and its room in the place of the search, which is made again. */
async function withPickedTime(
  workspace: Workspace,
  input: MeetingInput,
  violations: Violations,
): Promise<MeetingInput> {
  const search = await Search.open(
    workspace,
    violations.require(await readRequest(workspace, input, violations), ACTION),
  );
  const time = violations.require(await pickTime(workspace, search, input.pick ?? '', violations), ACTION);
  const { rule, zone } = search.request;
  const start = momentAt(time.start, zone);
  return {
    ...input,
    date: isoDate(dateOf(start.wall)),
    time: isoTime(timeOf(start.wall)),
    // "fri" was read from the first day of the range.
    until: input.until && rule?.until ? isoDate(untilDate(rule.until, start)) : input.until,
    room: time.room ?? undefined,
    anyRoom: false,
  };
}

/**
 * Books a meeting: at its date and time even if someone is busy, or at the time that `pick` names of a search.
 * Precondition: every field is valid; someone is invited, and all have an address; the room is free; a picked time is
 * still possible; no occurrence is a duplicate.
 * Effect: in one step, the organiser's calendar has the meeting, every registered attendee's has it as not yet
 * answered, and the room is booked.
 */
export async function planScheduleMeeting(given: Workspace, input: MeetingInput): Promise<Plan<ItemDetail>> {
  const violations = new Violations();
  const draft = await Draft.begin(given);
  const workspace = await withAddress(given, draft, input.email, violations);
  const fixed = asksToFind(input) ? await withPickedTime(workspace, input, violations) : input;
  const item = await buildItem(workspace, draft, 'meeting', { ...fixed, attendees: fixed.attendees ?? '' }, violations);
  const detail = violations.require(await placeItem(workspace, draft, item, input.calendar, violations), ACTION);
  noteDoubts(workspace, draft, input, detail.occurrence.title);
  return draft.plan(`Schedule ${quoted(detail.occurrence.title ?? '')}`, detail);
}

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
