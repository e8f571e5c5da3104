import { badRequest } from '../../refusal.ts';
import type { Exchange } from '../exchange.ts';
import { type CalendarData, calendarDataFor } from '../query/calendar-data.ts';
import { pathOf, type Resource } from '../resources/resource.ts';
import { element, escaped, propstat, response, status, type XmlNode } from '../xml.ts';
import { LIVE } from './live.ts';
import { languageOf, storedProperties } from './settings.ts';
import { floatingZone } from './time-zone.ts';

export const MOST_PROPERTIES = 200;
const CALENDAR_DATA = 'c:calendar-data';
const FROM_CONTENT = [CALENDAR_DATA, 'd:getcontentlength', 'c:schedule-tag'];
/** What `allprop` gives besides a client's own properties, of which CalDAV's are left out too. The RFCs keep the others out of it. */
const USUAL = [
  'd:resourcetype',
  'd:displayname',
  'd:getetag',
  'd:getcontenttype',
  'd:getcontentlength',
  'd:current-user-principal',
  'cs:getctag',
  'a:calendar-color',
];

/** Which properties a request asks for. */
export interface Wanted {
  readonly mode: 'named' | 'all' | 'names';
  readonly names: readonly string[];
  readonly needsContent: boolean;
  readonly data: CalendarData;
}

/** From a PROPFIND or a report. One that names none asks for all. */
export function readWanted(root: XmlNode | null): Wanted {
  const prop = root?.one('d:prop');
  const names = [...new Set((prop ?? root?.one('d:include'))?.all().map(({ name }) => name))];
  if (names.length > MOST_PROPERTIES) throw badRequest(`A request may ask for ${MOST_PROPERTIES} properties at most.`);
  return {
    mode: prop ? 'named' : root?.one('d:propname') ? 'names' : 'all',
    names,
    needsContent: !prop || names.some((name) => FROM_CONTENT.includes(name)),
    data: calendarDataFor(prop?.one(CALENDAR_DATA)),
  };
}

/** What clients have set is for the owner alone, since no security level speaks for it. */
const ownProperties = (resource: Resource): ReadonlyMap<string, string> | null =>
  resource.type === 'calendar' && resource.rights.read ? storedProperties(resource.calendar.settings) : null;

/** The content of one property as XML; null if the resource lacks it. */
export async function propertyOf(exchange: Exchange, resource: Resource, name: string): Promise<string | null> {
  const live = LIVE.get(name);
  const value = live ? await live(resource, exchange) : (ownProperties(resource)?.get(name) ?? null);
  return typeof value === 'object' ? (value?.join('') ?? null) : value;
}

/** One `response` of a multistatus, with a 404 for each named property that the resource lacks. */
export async function describe(
  exchange: Exchange,
  resource: Resource,
  wanted: Wanted,
  path: string = pathOf(resource),
): Promise<string> {
  const { mode, names } = wanted;
  const stored = mode === 'named' ? [] : [...(ownProperties(resource)?.keys() ?? [])];
  const own = stored.filter((name) => mode === 'names' || !name.startsWith('c:'));
  const all = mode === 'named' ? names : new Set([...(mode === 'all' ? USUAL : LIVE.keys()), ...own, ...names]);
  const found: string[] = [];
  const missing: string[] = [];
  for (const name of all) {
    const value =
      name === CALENDAR_DATA && 'member' in resource && resource.member.content
        ? escaped(wanted.data(resource.member.content, () => floatingZone(exchange.workspace, resource)))
        : await propertyOf(exchange, resource, name);
    const language = resource.type === 'calendar' ? languageOf(resource.calendar.settings, name) : null;
    if (value !== null) found.push(element(name, mode === 'names' ? '' : value, language));
    else if (names.includes(name)) missing.push(element(name));
  }
  return response(path, propstat(200, found) + propstat(404, missing) || status(200));
}

export async function describeAll(
  exchange: Exchange,
  resources: readonly Resource[],
  wanted: Wanted,
): Promise<string[]> {
  const responses: string[] = [];
  for (const resource of resources) responses.push(await describe(exchange, resource, wanted));
  return responses;
}
