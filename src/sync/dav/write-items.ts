import { Failure } from '../../model/failure.ts';
import { sameBytes } from '../../model/storage/change-set.ts';
import type { HttpClient } from '../http/client.ts';
import type { Request, Response } from '../http/exchange.ts';
import { explanationIn, isWebPage, refusalIn, statusFailure } from '../http/failures.ts';
import { type Fetched, fetchOne } from './fetch-items.ts';
import { lastStep, sameTag, strongTag } from './spelling.ts';
import { readMultistatus } from './xml.ts';

export type Written =
  | { readonly type: 'done'; readonly etag: string | null }
  /** `outdated` if the server may hold another version than the one that was named. */
  | { readonly type: 'outdated' | 'rejected'; readonly reason: string };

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
async function outcome(response: Response, attempt: string, isMade: () => Promise<boolean>): Promise<Written> {
  const { status, headers } = response;
  // Without a strong tag, the server may have stored something else than it was sent (RFC 4791, 5.3.4).
  if (status === 201 || status === 204)
    return { type: 'done', etag: headers.etag && !headers.etag.startsWith('W/') ? headers.etag : null };
  if (status >= 400 || readMultistatus(response)?.resources.some((one) => one.status >= 300)) return refusal(response);
  if (status < 300 && !isWebPage(response) && (await isMade())) return { type: 'done', etag: null };
  throw statusFailure(response, attempt);
}

function lookUp(client: HttpClient, url: string): Promise<Fetched> {
  return fetchOne(client, new URL('.', url).href, { name: lastStep(new URL(url)), etag: null });
}

/** A weak tag matches nothing by the standard, so the strong one goes first; but some servers compare the text. */
async function ifUnchanged(client: HttpClient, request: Request, etag: string | null): Promise<Response> {
  const naming = (tag: string): Promise<Response> =>
    client.send({ ...request, headers: { ...request.headers, 'if-match': tag } });
  if (etag === null || /[^ -\xff]/.test(etag)) return naming('*');
  const response = await naming(strongTag(etag));
  const respelled = etag.includes('"') ? etag : `"${etag}"`;
  return response.status === 412 && respelled !== strongTag(etag) ? naming(respelled) : response;
}

type Headers = Request['headers'];

const put = (url: string, body: Uint8Array, headers: Headers): Request => ({
  method: 'PUT',
  url,
  body,
  headers: { 'content-type': 'text/calendar; charset=utf-8', ...headers },
});

export async function createItem(
  client: HttpClient,
  url: string,
  content: Uint8Array,
  headers: Headers = {},
): Promise<Written> {
  const request = put(url, content, headers);
  const response = await client.send({ ...request, headers: { ...request.headers, 'if-none-match': '*' } });
  return outcome(response, 'store an item', async () => (await lookUp(client, url)).type === 'found');
}

export async function updateItem(
  client: HttpClient,
  url: string,
  etag: string | null,
  content: Uint8Array,
  headers: Headers = {},
): Promise<Written> {
  return outcome(await ifUnchanged(client, put(url, content, headers), etag), 'store an item', async () => {
    const now = await lookUp(client, url);
    if (now.type !== 'found') return false;
    return sameBytes(now.content, content) || (etag !== null && now.etag !== null && !sameTag(etag, now.etag));
  });
}

export async function deleteItem(
  client: HttpClient,
  url: string,
  etag: string | null,
  headers: Headers = {},
): Promise<Written> {
  const response = await ifUnchanged(client, { method: 'DELETE', url, headers }, etag);
  const isGone = async (): Promise<boolean> => (await lookUp(client, url)).type === 'gone';
  if (response.status === 404 || response.status === 410) {
    if (await isGone()) return { type: 'done', etag: null };
    throw statusFailure(response, 'delete an item that it still has');
  }
  // Radicale confirms a deletion with 200 and a multistatus.
  return outcome(response, 'delete an item', async () => Boolean(readMultistatus(response)?.resources[0]) || isGone());
}

/** A move loses nobody's edit, so it names no version. */
export async function moveItem(client: HttpClient, from: string, to: string): Promise<Written> {
  const ask = (destination: string): Promise<Response> =>
    client.send({ method: 'MOVE', url: from, headers: { destination, overwrite: 'F' } });
  // Behind a gateway, a server may not know the host that we name, and answers 502 (RFC 4918, 9.9.4).
  const response = await ask(to).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.code !== 'server-busy') throw error;
    return ask(new URL(to).pathname);
  });
  const isThere = async (): Promise<boolean> => (await lookUp(client, to)).type === 'found';
  const written = await outcome(response, 'move an item', isThere);
  // A repeated request is refused although the first one moved it.
  return written.type === 'outdated' && (await isThere()) ? { type: 'done', etag: null } : written;
}
