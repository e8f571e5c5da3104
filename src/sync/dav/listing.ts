import { escapeMarkup } from '../../format/page/markup.ts';
import type { RemoteCalendar } from '../../model/sync/link.ts';
import type { HttpClient } from '../http/client.ts';
import type { Response } from '../http/exchange.ts';
import { statusFailure } from '../http/failures.ts';
import { lastStep, nameKey, pathKey } from './spelling.ts';
import {
  failsItself,
  propfind,
  propList,
  type Resource,
  readMultistatus,
  sendXml,
  textOf,
  xmlDocument,
} from './xml.ts';

export interface Member {
  /** The last step of its URL, as the server spells it. */
  readonly name: string;
  readonly etag: string | null;
}

export interface Listing {
  /** Whether it lists everything, and not only what changed. */
  readonly isFull: boolean;
  /** By `nameKey`. Null for what the server says was removed. */
  readonly members: ReadonlyMap<string, Member | null>;
  readonly syncToken: string | null;
}

const ETAG = propList(['d:getetag']);
const CUT_SHORT = 507;

function addMembers(members: Map<string, Member | null>, resources: readonly Resource[], collection: URL): void {
  const own = pathKey(collection);
  for (const { url, status, property } of resources) {
    if (url.pathname.endsWith('/') || pathKey(url) === own) continue;
    const name = lastStep(url);
    members.set(nameKey(name), status === 404 ? null : { name, etag: textOf(property('d:getetag')) });
  }
}

function wholeListIn(response: Response): readonly Resource[] | null {
  const answer = readMultistatus(response);
  if (!answer || failsItself(answer, response.url)) return null;
  return answer.resources.some(({ status }) => status === CUT_SHORT) ? null : answer.resources;
}

/** RFC 6578. Null if the server does not know the report, or the token. */
async function byToken(client: HttpClient, url: string, since: string | null): Promise<Listing | null> {
  const members = new Map<string, Member | null>();
  for (let token = since; ; ) {
    const query = `<d:sync-token>${escapeMarkup(token ?? '')}</d:sync-token><d:sync-level>1</d:sync-level>${ETAG}`;
    const response = await sendXml(client, 'REPORT', url, 0, xmlDocument('d:sync-collection', query));
    const answer = readMultistatus(response);
    if (!answer?.syncToken) return null;
    const isWhole = answer.resources.every(({ status }) => status !== CUT_SHORT);
    if (isWhole && failsItself(answer, response.url)) return null;
    const before = members.size;
    addMembers(members, answer.resources, response.url);
    if (isWhole) return { isFull: since === null, members, syncToken: answer.syncToken };
    // Pages that bring nothing new might never end.
    if (answer.syncToken === token || members.size === before) return null;
    token = answer.syncToken;
  }
}

/** Events and tasks apart, since some servers answer nothing to a query for both. */
async function byQuery(client: HttpClient, { url, takesEvents, takesTasks }: RemoteCalendar): Promise<Listing | null> {
  const members = new Map<string, Member | null>();
  for (const kind of [...(takesEvents ? ['VEVENT'] : []), ...(takesTasks ? ['VTODO'] : [])]) {
    const filter = `<c:filter><c:comp-filter name="VCALENDAR"><c:comp-filter name="${kind}"/></c:comp-filter></c:filter>`;
    const response = await sendXml(client, 'REPORT', url, 1, xmlDocument('c:calendar-query', ETAG + filter));
    const resources = wholeListIn(response);
    if (!resources) return null;
    addMembers(members, resources, response.url);
  }
  return { isFull: true, members, syncToken: null };
}

/** The plainest listing, which every server has. Throws a `Failure` unless it is whole. */
export async function byPropfind(client: HttpClient, url: string): Promise<Listing> {
  const response = await propfind(client, url, 1, ['d:getetag']);
  const resources = wholeListIn(response);
  if (!resources) throw statusFailure(response, 'list a calendar');
  const members = new Map<string, Member | null>();
  addMembers(members, resources, response.url);
  return { isFull: true, members, syncToken: null };
}

/** What changed since the token; or, where the server cannot tell, everything. */
export async function listItems(client: HttpClient, remote: RemoteCalendar, token: string | null): Promise<Listing> {
  return (
    (token === null ? null : await byToken(client, remote.url, token)) ??
    (await byToken(client, remote.url, null)) ??
    (await byQuery(client, remote)) ??
    byPropfind(client, remote.url)
  );
}
