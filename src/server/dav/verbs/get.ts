import { CalendarWriter } from '../../../interchange/ical/write-calendar.ts';
import { type Answer, CALENDAR_TYPE, type Exchange, etagOf, listsVersion, preconditionFailed } from '../exchange.ts';
import { calendarToken, itemIn, type Place, readMembers } from '../resources/members.ts';
import { lookUp } from '../resources/resource.ts';
import { scheduleTagHeader } from '../scheduling/status.ts';

const GREETING = 'This is a caltool server. Give its address to a calendar program as a CalDAV account.\n';

/** A whole calendar as one file, to download or subscribe to. */
async function wholeCalendar(exchange: Exchange, place: Place): Promise<string> {
  const writer = new CalendarWriter();
  const parts: string[] = [];
  for await (const { content } of readMembers(exchange, place, await exchange.workspace.store.files(place.calendar))) {
    const item = itemIn(content);
    if (item) parts.push(writer.add(item));
  }
  return writer.head() + parts.join('') + writer.tail();
}

export async function get(exchange: Exchange): Promise<Answer> {
  const { workspace, header } = exchange;
  const resource = await lookUp(exchange);
  if (resource.type !== 'calendar' && !('member' in resource))
    return { status: 200, headers: { 'content-type': 'text/plain; charset=utf-8' }, body: GREETING };
  const version = resource.type === 'calendar' ? await calendarToken(workspace, resource) : resource.member.version;
  const etag = etagOf(version);
  if (!listsVersion(header('if-match') ?? '*', version)) throw preconditionFailed('It has changed since you read it.');
  if (listsVersion(header('if-none-match') ?? '', version)) return { status: 304, headers: { etag } };
  const headers = { etag, 'content-type': CALENDAR_TYPE };
  if (resource.type === 'calendar') return { status: 200, headers, body: await wholeCalendar(exchange, resource) };
  const body = resource.member.content ?? Buffer.alloc(0);
  return { status: 200, headers: { ...headers, ...scheduleTagHeader(workspace, body) }, body };
}
