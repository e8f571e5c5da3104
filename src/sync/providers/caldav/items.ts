import { randomUUID } from 'node:crypto';
import { unescape as nameKey } from 'node:querystring';
import { escapeMarkup } from '../../../format/text/printable.ts';
import type { RemoteCalendar } from '../../../model/calendar/link.ts';
import { Failure } from '../../../model/failure.ts';
import { batches, inParallel } from '../../../model/grouping.ts';
import { sameBytes } from '../../../model/storage/change-set.ts';
import { type HttpClient, keepsName } from '../../../net/client.ts';
import type { Request, Response } from '../../../net/exchange.ts';
import { explanationIn, isWebPage, isWholeCalendar, refusalIn, statusFailure } from '../../../net/failures.ts';
import { lastStep, pathKey } from '../../../net/trust.ts';
import type { Listing, Manner, Member, Naming, Place, Remote, Written } from '../../remote.ts';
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

/** Without the mark of weakness, which a compressing proxy adds to the server's own tag. */
const strongTag = (etag: string): string => etag.replace(/^W\//, '');

/** Some servers quote a tag in a header and not in XML. */
function sameTag(a: string | null, b: string | null): boolean {
  return a !== null && b !== null && strongTag(a).replaceAll('"', '') === strongTag(b).replaceAll('"', '');
}

/** An item's name is the last step of its URL as the server spells it, which may be `a@b` or `a%40b`. */
export const naming: Naming = { key: (name) => nameKey(name), sameTag, newName: () => `${randomUUID()}.ics` };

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
async function byPropfind(client: HttpClient, url: string): Promise<Listing> {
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

/** What the server answered when asked for one item. */
export type Answer =
  | (Member & { readonly type: 'found'; readonly content: Buffer })
  | { readonly type: 'gone'; readonly name: string }
  | { readonly type: 'withheld'; readonly name: string; readonly reason: string };

const BATCH = 200;
const WANTED = propList(['d:getetag', 'c:calendar-data']);

/** XML does not keep the carriage returns that iCalendar has. */
const asFile = (text: string): Buffer => Buffer.from(`${text.replace(/\r*\n/g, '\r\n')}\r\n`);

async function fetchBatch(client: HttpClient, url: string, members: readonly Member[]): Promise<Map<string, Answer>> {
  const { pathname } = new URL(url);
  const hrefs = members.map(({ name }) => `<d:href>${escapeMarkup(pathname + name)}</d:href>`).join('');
  const response = await sendXml(client, 'REPORT', url, 1, xmlDocument('c:calendar-multiget', WANTED + hrefs));
  const answers = new Map<string, Answer>();
  for (const { url: href, status, property } of readMultistatus(response)?.resources ?? []) {
    const [name, data] = [lastStep(href), textOf(property('c:calendar-data'))];
    const etag = textOf(property('d:getetag'));
    if (data) answers.set(nameKey(name), { type: 'found', name, etag, content: asFile(data) });
    else if (status === 404) answers.set(nameKey(name), { type: 'gone', name });
  }
  return answers;
}

/** Asks for one item. `listing` gives the calendar's members, and is called only if the item seems to be gone. */
async function fetchOne(
  client: HttpClient,
  url: string,
  { name, etag }: Member,
  listing: () => Promise<Listing> = () => byPropfind(client, url),
): Promise<Answer> {
  const response = await client.send({ method: 'GET', url: url + name, headers: { 'cache-control': 'no-cache' } });
  const { status, headers, body } = response;
  const withheld = (reason: string): Answer => ({ type: 'withheld', name, reason });
  // The listing's tag first: a proxy may have changed the header, and a tag that is too old only costs a fetch.
  if (status === 200 && isWholeCalendar(body))
    return { type: 'found', name, etag: etag ?? headers.etag ?? null, content: body };
  const isPage = status < 300 && isWebPage(response);
  if (!keepsName(new URL(url + name), response.url) || (isPage && name.endsWith('.ics')))
    throw statusFailure(response, 'send an item');
  if (status === 200) return withheld('what the server sends is not a whole calendar file');
  // A proxy that has lost its server says 404 too, so the calendar itself has to bear that out.
  if ((status === 404 || status === 410) && !(await listing()).members.get(nameKey(name)))
    return { type: 'gone', name };
  return withheld(refusalIn(response));
}

/** In batches, and singly whatever a batch leaves out: one bad item can spoil a whole answer. */
export async function fetchItems(
  client: HttpClient,
  url: string,
  members: readonly Member[],
  receive: (fetched: Answer) => void,
): Promise<void> {
  let listing: Promise<Listing> | undefined;
  const listOnce = (): Promise<Listing> => (listing ??= byPropfind(client, url));
  await inParallel(batches(members, BATCH), async (batch) => {
    const answers = await fetchBatch(client, url, batch);
    for (const member of batch) {
      const answer = answers.get(nameKey(member.name)) ?? (await fetchOne(client, url, member, listOnce));
      receive(answer.type === 'found' ? { ...answer, etag: answer.etag ?? member.etag } : answer);
    }
  });
}

/** By the preconditions of RFC 4791, 5.3.2.1, and RFC 4331. */
const REASONS: Readonly<Record<string, string>> = {
  'no-uid-conflict': 'the account has an item with its UID already, perhaps in another calendar',
  'unique-scheduling-object-resource': 'the account has this meeting in another calendar already',
  'supported-calendar-component': 'that calendar does not take this kind of item',
  'valid-calendar-data': 'the server finds it invalid',
  'valid-calendar-object-resource': 'the server finds it invalid',
  'max-resource-size': 'it is too large for the server',
  'quota-not-exceeded': 'the account is full',
  'need-privileges': 'you may not write to that calendar',
};

function refusal(response: Response): Written {
  const inner = readMultistatus(response)?.resources.find(({ status }) => status >= 300);
  const text = response.body.toString();
  const known = Object.entries(REASONS).find(([condition]) => text.includes(condition))?.[1];
  const said = explanationIn(response);
  const status = inner?.status ?? response.status;
  const reason = known
    ? known + (said ? ` (${said})` : '')
    : (said ?? refusalIn({ ...response, status, body: Buffer.alloc(0) }));
  return { type: [404, 409, 412].includes(status) ? 'outdated' : 'rejected', reason };
}

/**
 * How a write ended. Only 201 and 204 say that it was made: a login page comes with 200, and 202 promises nothing.
 * After any other answer that is no refusal, `isMade` has to find the change on the server, or a `Failure` is thrown.
 */
async function outcome(
  response: Response,
  { name }: Place,
  attempt: string,
  isMade: () => Promise<boolean>,
): Promise<Written> {
  const { status, headers } = response;
  // Without a strong tag, the server may have stored something else than it was sent (RFC 4791, 5.3.4).
  if (status === 201 || status === 204)
    return { type: 'done', name, etag: headers.etag && !headers.etag.startsWith('W/') ? headers.etag : null };
  if (status >= 400 || readMultistatus(response)?.resources.some((one) => one.status >= 300)) return refusal(response);
  if (status < 300 && !isWebPage(response) && (await isMade())) return { type: 'done', name, etag: null };
  throw statusFailure(response, attempt);
}

const urlOf = ({ calendar, name }: Place): string => calendar + name;

function lookUp(client: HttpClient, { calendar, name }: Place): Promise<Answer> {
  return fetchOne(client, calendar, { name, etag: null });
}

/** A weak tag matches nothing by the standard, so the strong one goes first; but some servers compare the text. */
async function ifUnchanged(client: HttpClient, request: Request, etag: string | null): Promise<Response> {
  const ask = (tag: string): Promise<Response> =>
    client.send({ ...request, headers: { ...request.headers, 'if-match': tag } });
  if (etag === null || /[^ -\xff]/.test(etag)) return ask('*');
  const response = await ask(strongTag(etag));
  const respelled = etag.includes('"') ? etag : `"${etag}"`;
  return response.status === 412 && respelled !== strongTag(etag) ? ask(respelled) : response;
}

/** RFC 6638 has the first for an attendee's deletion. Cyrus takes the second for any write. */
const headersFor = ({ isQuiet }: Manner): Record<string, string> =>
  isQuiet ? { 'schedule-reply': 'F', 'scheduling-enabled': 'F' } : {};

const put = (place: Place, body: Uint8Array, manner: Manner): Request => ({
  method: 'PUT',
  url: urlOf(place),
  body,
  headers: { 'content-type': 'text/calendar; charset=utf-8', ...headersFor(manner) },
});

export const itemWrites = (client: HttpClient): Pick<Remote, 'create' | 'update' | 'delete' | 'move'> => ({
  async create(place, content, manner) {
    const request = put(place, content, manner);
    const response = await client.send({ ...request, headers: { ...request.headers, 'if-none-match': '*' } });
    return outcome(response, place, 'store an item', async () => (await lookUp(client, place)).type === 'found');
  },

  async update(place, etag, content, manner) {
    return outcome(await ifUnchanged(client, put(place, content, manner), etag), place, 'store an item', async () => {
      const now = await lookUp(client, place);
      if (now.type !== 'found') return false;
      return sameBytes(now.content, content) || (etag !== null && now.etag !== null && !sameTag(etag, now.etag));
    });
  },

  async delete(place, etag, manner) {
    const request = { method: 'DELETE', url: urlOf(place), headers: headersFor(manner) };
    const response = await ifUnchanged(client, request, etag);
    const isGone = async (): Promise<boolean> => (await lookUp(client, place)).type === 'gone';
    if (response.status === 404 || response.status === 410) {
      if (await isGone()) return { type: 'done', name: place.name, etag: null };
      throw statusFailure(response, 'delete an item that it still has');
    }
    // Radicale confirms a deletion with 200 and a multistatus.
    const isMade = async (): Promise<boolean> => Boolean(readMultistatus(response)?.resources[0]) || isGone();
    return outcome(response, place, 'delete an item', isMade);
  },

  // A move loses nobody's edit, so it names no version.
  async move(from, to) {
    const ask = (destination: string): Promise<Response> =>
      client.send({ method: 'MOVE', url: urlOf(from), headers: { destination, overwrite: 'F' } });
    // Behind a gateway, a server may not know the host that we name, and answers 502 (RFC 4918, 9.9.4).
    const response = await ask(urlOf(to)).catch((error: unknown) => {
      if (!(error instanceof Failure) || error.code !== 'server-busy') throw error;
      return ask(new URL(urlOf(to)).pathname);
    });
    const isThere = async (): Promise<boolean> => (await lookUp(client, to)).type === 'found';
    const written = await outcome(response, to, 'move an item', isThere);
    // A repeated request is refused although the first one moved it.
    return written.type === 'outdated' && (await isThere()) ? { type: 'done', name: to.name, etag: null } : written;
  },
});
