import { escapeMarkup } from '../../format/page/markup.ts';
import { batches } from '../../model/grouping.ts';
import { type HttpClient, keepsName } from '../http/client.ts';
import { isWebPage, isWholeCalendar, refusalIn, statusFailure } from '../http/failures.ts';
import { inParallel } from '../http/in-parallel.ts';
import { byPropfind, type Listing, type Member } from './listing.ts';
import { lastStep, nameKey } from './spelling.ts';
import { propList, readMultistatus, sendXml, textOf, xmlDocument } from './xml.ts';

/** What the server answered when asked for one item. */
export type Fetched =
  | (Member & { readonly type: 'found'; readonly content: Buffer })
  | { readonly type: 'gone'; readonly name: string }
  | { readonly type: 'withheld'; readonly name: string; readonly reason: string };

const BATCH = 200;
const WANTED = propList(['d:getetag', 'c:calendar-data']);

/** XML does not keep the carriage returns that iCalendar has. */
const asFile = (text: string): Buffer => Buffer.from(`${text.replace(/\r*\n/g, '\r\n')}\r\n`);

async function fetchBatch(client: HttpClient, url: string, members: readonly Member[]): Promise<Map<string, Fetched>> {
  const { pathname } = new URL(url);
  const hrefs = members.map(({ name }) => `<d:href>${escapeMarkup(pathname + name)}</d:href>`).join('');
  const response = await sendXml(client, 'REPORT', url, 1, xmlDocument('c:calendar-multiget', WANTED + hrefs));
  const answers = new Map<string, Fetched>();
  for (const { url: href, status, property } of readMultistatus(response)?.resources ?? []) {
    const [name, data] = [lastStep(href), textOf(property('c:calendar-data'))];
    const etag = textOf(property('d:getetag'));
    if (data) answers.set(nameKey(name), { type: 'found', name, etag, content: asFile(data) });
    else if (status === 404) answers.set(nameKey(name), { type: 'gone', name });
  }
  return answers;
}

/** Asks for one item. `listing` gives the calendar's members, and is called only if the item seems to be gone. */
export async function fetchOne(
  client: HttpClient,
  url: string,
  { name, etag }: Member,
  listing: () => Promise<Listing> = () => byPropfind(client, url),
): Promise<Fetched> {
  const response = await client.send({ method: 'GET', url: url + name, headers: { 'cache-control': 'no-cache' } });
  const { status, headers, body } = response;
  const withheld = (reason: string): Fetched => ({ type: 'withheld', name, reason });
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
  receive: (fetched: Fetched) => void,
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
