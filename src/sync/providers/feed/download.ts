import { unescape as percentDecoded } from 'node:querystring';
import type { Trust } from '../../../model/calendar/account.ts';
import { Failure } from '../../../model/failure.ts';
import type { Item } from '../../../model/item/item.ts';
import { HttpClient, keepsName, type Network } from '../../../net/client.ts';
import type { Response } from '../../../net/exchange.ts';
import { isWholeCalendar, statusFailure } from '../../../net/failures.ts';
import type { Listing } from '../../remote.ts';

/** For a conditional request. */
interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
}

export interface Download extends Validators, NonNullable<Listing['remarks']> {
  readonly items: readonly Item[];
}

/** The feed's items; null if it has not changed. Anything but a whole calendar is a `Failure`. */
export function download(
  address: string,
  { allowHttp, certificate }: Trust,
  network: Network,
  known: Validators | null,
): Promise<Download | null> {
  const url = new URL(address);
  const [username, password] = [percentDecoded(url.username), percentDecoded(url.password)];
  url.username = url.password = '';
  const credentials = username ? { username, password } : null;
  const client = new HttpClient({ url: url.href, allowHttp, certificate, credentials, isSecret: true }, network);
  return client.evenUnasked(async () => readFeed(await get(client, url, known), known)).finally(() => client.close());
}

async function get(client: HttpClient, url: URL, known: Validators | null): Promise<Response> {
  const headers = {
    accept: 'text/calendar, */*;q=0.5',
    ...(known?.etag && { 'if-none-match': known.etag }),
    ...(known?.lastModified && { 'if-modified-since': known.lastModified }),
  };
  const response = await client.send({ method: 'GET', url: url.href, headers });
  // A login page that we were redirected to has not been modified either.
  return known && response.status === 304 && !keepsName(url, response.url) ? get(client, url, null) : response;
}

async function readFeed(response: Response, known: Validators | null): Promise<Download | null> {
  if (response.status === 304 && known) return null;
  if (response.status === 401) {
    const fix = 'Put them into the address, as in https://USER:PASSWORD@HOST/PATH.';
    throw new Failure(
      'password-missing',
      `The feed from ${response.url.host} needs a user name and a password. ${fix}`,
    );
  }
  if (response.status !== 200) throw statusFailure(response, 'send the feed');
  const { body, headers, url } = response;
  const { readCalendar } = await import('../../../interchange/ical/read-calendar.ts');
  const reading = readCalendar(body);
  if (!reading.isCalendar) {
    const hint = 'It may be a web page, or want you to log in.';
    throw new Failure('feed-invalid', `What ${url.host} sent is not an iCalendar feed. ${hint}`);
  }
  if (!isWholeCalendar(body)) {
    throw new Failure('feed-invalid', `The feed from ${url.host} is cut off.`);
  }
  const [items, skipped]: [Item[], Download['skipped']] = [[], []];
  const notices: string[] = [];
  for (const finding of reading.findings()) {
    if ('notice' in finding && !finding.isOfFile) notices.push(finding.notice);
    if ('item' in finding) items.push(finding.item);
    if ('skip' in finding) {
      const { title, line, reason } = finding.skip;
      skipped.push({ name: title ?? `line ${line}`, reason });
    }
  }
  return { items, skipped, notices, etag: headers.etag ?? null, lastModified: headers['last-modified'] ?? null };
}
