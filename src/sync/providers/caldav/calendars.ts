import { randomBytes } from 'node:crypto';
import { escapeMarkup } from '../../../format/text/printable.ts';
import type { Label, RemoteCalendar } from '../../../model/calendar/link.ts';
import type { HttpClient } from '../../../net/client.ts';
import type { Response } from '../../../net/exchange.ts';
import { isWebPage, statusFailure } from '../../../net/failures.ts';
import { pathKey } from '../../../net/trust.ts';
import type { ListedCalendar } from '../../remote.ts';
import {
  children,
  failsItself,
  type Name,
  propfind,
  type Resource,
  readMultistatus,
  sendXml,
  textOf,
  xmlDocument,
} from './xml.ts';

export const collectionUrl = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/?$/, '/');

const PROPERTIES: readonly Name[] = [
  'd:resourcetype',
  'd:displayname',
  'a:calendar-color',
  'd:current-user-principal',
  'd:current-user-privilege-set',
  'c:supported-calendar-component-set',
];
const WRITING: readonly Name[] = ['d:all', 'd:write', 'd:write-content', 'd:bind'];

const ENTITIES: Readonly<Record<string, string>> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&#039;': "'",
};

/** DAViCal stores a name as XML, and escapes it once more when it is asked for. */
function titleIn({ property }: Resource, { headers }: Response): string | null {
  const title = textOf(property('d:displayname'))?.replace(/\s+/g, ' ') ?? null;
  if (title === null || headers['x-davical-version'] === undefined) return title;
  return title.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}

function readCalendar(resource: Resource, response: Response): ListedCalendar[] {
  const { url, property } = resource;
  if (children(property('d:resourcetype'), 'c:calendar').length === 0) return [];
  const components = children(property('c:supported-calendar-component-set'), 'c:comp');
  const takes = (name: string): boolean =>
    components.length === 0 || components.some((one) => one.getAttribute('name')?.toUpperCase() === name);
  const privileges = children(property('d:current-user-privilege-set'), 'd:privilege');
  const mayWrite = privileges.some((privilege) => WRITING.some((name) => children(privilege, name).length > 0));
  const title = titleIn(resource, response);
  const remote = {
    url: collectionUrl(url),
    // Radicale gives the path of a calendar that has no name.
    displayName: title?.includes('/') && pathKey(url).endsWith(`/${title}`) ? null : title,
    // Apple's colours end in an opacity.
    color: /^#[\da-f]{6}/i.exec(textOf(property('a:calendar-color')) ?? '')?.[0].toUpperCase() ?? null,
    readOnly: privileges.length > 0 && !mayWrite,
    takesEvents: takes('VEVENT'),
    takesTasks: takes('VTODO'),
  };
  return remote.takesEvents || remote.takesTasks ? [{ remote, ctag: textOf(property('cs:getctag')) }] : [];
}

/** The calendars in these collections, or that these collections are. For a ctag, a server may read every item. */
export async function listCalendars(
  client: HttpClient,
  homes: readonly string[],
  { withTags = false } = {},
): Promise<ListedCalendar[]> {
  const found = new Map<string, ListedCalendar>();
  for (const home of homes) {
    const response = await propfind(client, home, 1, withTags ? [...PROPERTIES, 'cs:getctag'] : PROPERTIES);
    const answer = readMultistatus(response);
    if (!answer || failsItself(answer, response.url)) throw statusFailure(response, 'list its calendars');
    for (const calendar of answer.resources.flatMap((one) => readCalendar(one, response)))
      found.set(calendar.remote.url, calendar);
  }
  return [...found.values()];
}

/** Null if there is no calendar at this URL. */
export async function calendarAt(client: HttpClient, url: string): Promise<ListedCalendar | null> {
  const response = await propfind(client, url, 0, PROPERTIES);
  const answer = readMultistatus(response);
  const own = answer?.resources[0];
  const isAbsent = [403, 404, 410].includes(own?.status ?? response.status);
  if (!isAbsent && !own?.property('d:resourcetype')) throw statusFailure(response, 'describe a calendar');
  return answer?.resources.flatMap((one) => readCalendar(one, response))[0] ?? null;
}

function setting({ displayName, color }: Partial<Label>): string {
  const stated = (name: Name, text?: string | null): string => (text ? `<${name}>${escapeMarkup(text)}</${name}>` : '');
  return `<d:set><d:prop>${stated('d:displayname', displayName)}${stated('a:calendar-color', color)}</d:prop></d:set>`;
}

/** Gives the calendar as it is afterwards, since a server may refuse in many ways, or agree and store nothing. */
export async function relabel(client: HttpClient, url: string, label: Partial<Label>): Promise<RemoteCalendar | null> {
  const response = await sendXml(client, 'PROPPATCH', url, 0, xmlDocument('d:propertyupdate', setting(label)));
  // These are no refusals: the request has not reached the calendar, and is to be made again.
  if ([202, 404].includes(response.status) || (response.status < 400 && isWebPage(response)))
    throw statusFailure(response, 'change a calendar');
  return (await calendarAt(client, url))?.remote ?? null;
}

export async function makeCalendar(
  client: HttpClient,
  home: string,
  name: string,
  label: Label,
): Promise<RemoteCalendar> {
  const stem = name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
  const url = `${home}${stem || 'calendar'}-${randomBytes(8).toString('hex')}/`;
  const response = await sendXml(client, 'MKCALENDAR', url, 0, xmlDocument('c:mkcalendar', setting(label)));
  // A repeated request is refused although the first one made the calendar, so look in any case.
  const made = await calendarAt(client, url);
  if (!made) throw statusFailure(response, 'make a calendar');
  if (made.remote.displayName === label.displayName && made.remote.color === label.color) return made.remote;
  // Xandikos, for one, takes a colour only once the calendar is there.
  return (await relabel(client, url, label)) ?? made.remote;
}
