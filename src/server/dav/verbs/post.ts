import { readPerson } from '../../../interchange/ical/entry/properties.ts';
import { allLines, type Component, firstLine, keyword } from '../../../interchange/ical/syntax/component.ts';
import { busyTime, roomTime } from '../../../model/agenda/busy.ts';
import { roomByEmail, sameName, userByEmail } from '../../../model/directory/directory.ts';
import { isUser } from '../../../model/meetings/people.ts';
import type { Span } from '../../../model/storage/slot.ts';
import { UnreadableItem } from '../../../model/storage/store.ts';
import { readCompactTime } from '../../../model/time/moment.ts';
import type { TimeSpan } from '../../../model/time/spans.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { type Answer, type Exchange, requireWriter, unmet, xmlAnswer } from '../exchange.ts';
import { calendarZone } from '../properties/time-zone.ts';
import { componentIn } from '../query/filter.ts';
import { boundedSpan, freeBusyText } from '../reports/free-busy.ts';
import { element, escaped, href } from '../xml.ts';
import { notAllowed } from './options.ts';

const MOST_ATTENDEES = 500;

function readRequest(body: Buffer): { request: Component; span: Span } {
  let calendar: Component | undefined;
  try {
    calendar = componentIn(body);
  } catch (error) {
    if (!(error instanceof UnreadableItem)) throw error;
  }
  const request = calendar?.children.find(({ name }) => name === 'VFREEBUSY');
  const [from, to] = ['DTSTART', 'DTEND'].map((name) => request && readCompactTime(keyword(request, name))?.seconds);
  if (
    !calendar ||
    !request ||
    keyword(calendar, 'METHOD') !== 'REQUEST' ||
    from === undefined ||
    to === undefined ||
    to <= from
  ) {
    const message =
      'An outbox takes a VFREEBUSY request with a start and an end. To invite, save the meeting in a calendar.';
    throw unmet('c:valid-scheduling-message', message, { status: 400 });
  }
  return { request, span: { from, to } };
}

/** Null for an address that is neither a user's nor a room's. */
async function busyAt(
  workspace: Workspace,
  email: string,
  span: Span,
  ignored: Set<string>,
): Promise<TimeSpan[] | null> {
  const [user, room] = [userByEmail(workspace.directory, email), roomByEmail(workspace.directory, email)];
  return user ? busyTime(workspace, user, span, ignored, calendarZone) : room && roomTime(workspace, room, span);
}

/** When people and rooms are busy (RFC 6638, 5). */
export async function post({ workspace, target, body }: Exchange): Promise<Answer> {
  requireWriter(workspace, target);
  if (target.type !== 'outbox') throw notAllowed(target);
  const { request, span: asked } = readRequest(body);
  const organizer = firstLine(request, 'ORGANIZER');
  const { directory, user } = workspace;
  // Evolution gives the name that it logs in with, unless it has been told an address.
  if (!organizer || !(isUser(directory, readPerson(organizer), user) || sameName(readPerson(organizer).email, user.id)))
    throw unmet('c:valid-organizer', 'The ORGANIZER is not one of your addresses.');
  const attendees = allLines(request, 'ATTENDEE');
  if (attendees.length > MOST_ATTENDEES)
    throw unmet('c:max-attendees-per-instance', `Ask about ${MOST_ATTENDEES} attendees at most.`);
  const span = boundedSpan(asked, workspace.now);
  // The meeting that is being moved does not stand in its own way.
  const ignored = new Set(allLines(request, 'X-CALENDARSERVER-MASK-UID').map(({ value }) => value.trim()));
  const responses: string[] = [];
  for (const attendee of attendees) {
    const busy = await busyAt(workspace, readPerson(attendee).email, span, ignored);
    const replyTo = [...allLines(request, 'UID'), organizer, attendee].map(({ text }) => text);
    const data = busy && freeBusyText({ span, now: workspace.now, busy, replyTo });
    responses.push(
      element('c:response', [
        element('c:recipient', href(attendee.value.trim())),
        element('c:request-status', data ? '2.0;Success' : '3.7;Invalid calendar user'),
        data ? element('c:calendar-data', escaped(data)) : '',
      ]),
    );
  }
  return xmlAnswer(200, 'c:schedule-response', responses);
}
