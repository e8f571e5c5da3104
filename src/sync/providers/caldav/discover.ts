import { unescape as percentDecoded } from 'node:querystring';
import type { Account } from '../../../model/calendar/account.ts';
import { Failure } from '../../../model/failure.ts';
import type { HttpClient } from '../../../net/client.ts';
import { statusFailure } from '../../../net/failures.ts';
import type { Discovery, Scheduling } from '../../remote.ts';
import { calendarAt, collectionUrl, listCalendars } from './calendars.ts';
import { children, hrefsIn, propfind, readMultistatus, webHrefsIn } from './xml.ts';

interface Signpost {
  readonly homes: readonly URL[];
  readonly principal: URL | undefined;
  readonly isCalendar: boolean;
  readonly url: URL;
}

async function signpostAt(client: HttpClient, url: string): Promise<Signpost | null> {
  const response = await propfind(client, url, 0, [
    'd:current-user-principal',
    'c:calendar-home-set',
    'd:resourcetype',
  ]);
  if (response.status >= 500 && response.status !== 501) throw statusFailure(response, 'name the account');
  const property = readMultistatus(response)?.resources[0]?.property;
  if (!property) return null;
  return {
    homes: webHrefsIn(property('c:calendar-home-set'), response.url),
    principal: webHrefsIn(property('d:current-user-principal'), response.url)[0],
    isCalendar: children(property('d:resourcetype'), 'c:calendar').length > 0,
    url: response.url,
  };
}

async function homesFrom(client: HttpClient, signpost: Signpost | null): Promise<string[]> {
  const asksPrincipal = signpost?.homes.length === 0 && signpost.principal;
  const owner = asksPrincipal ? await signpostAt(client, asksPrincipal.href) : signpost;
  return owner?.homes.map(collectionUrl) ?? [];
}

async function schedulesItself(client: HttpClient, url: string): Promise<boolean> {
  const { headers } = await client.send({ method: 'OPTIONS', url });
  if (headers.dav !== undefined) return /\bcalendar-auto-schedule\b/i.test(String(headers.dav));
  // A proxy has answered in the server's place. To take that for a no would have everyone invited twice.
  const principal = (await signpostAt(client, url))?.principal;
  const answer = principal && readMultistatus(await propfind(client, principal.href, 0, ['c:schedule-outbox-URL']));
  return children(answer?.resources[0]?.property('c:schedule-outbox-URL'), 'd:href').length > 0;
}

async function findAccount(client: HttpClient, url: string): Promise<Discovery & Pick<Account, 'homes'>> {
  // A site's front page may redirect anywhere, while its well-known address still leads to the calendars.
  let detour: unknown;
  const given = await signpostAt(client, url).catch((error: unknown) => {
    if (!(error instanceof Failure) || !['redirect-refused', 'server-failed'].includes(error.code)) throw error;
    detour = error;
    return null;
  });
  let homes = await homesFrom(client, given);
  const single = given?.isCalendar ? await calendarAt(client, given.url.href) : null;
  if (single) return { homes, calendars: [single.remote], schedules: await schedulesItself(client, single.remote.url) };
  if (homes.length === 0) {
    homes = await homesFrom(client, await signpostAt(client, new URL('/.well-known/caldav', url).href));
  }
  const places = homes.length === 0 && given ? [collectionUrl(given.url)] : homes;
  const calendars = (await listCalendars(client, places)).map(({ remote }) => remote);
  const [place] = places;
  if (!place || (homes.length === 0 && calendars.length === 0)) {
    const fix = 'Check the address and the user name. For a link to an .ics file, use "caltool file subscribe".';
    throw detour ?? new Failure('caldav-missing', `No CalDAV account was found at ${new URL(url).host}. ${fix}`);
  }
  return { homes: places, calendars, schedules: await schedulesItself(client, calendars[0]?.url ?? place) };
}

/** The calendars of the account at an address: a server's, a principal's, or that of a single calendar (RFC 6764). */
export async function discover(client: HttpClient, url: string): Promise<Discovery> {
  const { homes, ...found } = await client.evenUnasked(() => findAccount(client, url));
  return { ...found, accountChanges: { homes, wantsBasic: client.wantsBasic } };
}

/** How the server sends invitations (RFC 6638). The standard has no way to delete a meeting without cancelling it. */
export async function readScheduling(client: HttpClient, url: string): Promise<Scheduling> {
  const first = await propfind(client, url, 0, ['d:current-user-principal']);
  const [principal] = hrefsIn(readMultistatus(first)?.resources[0]?.property('d:current-user-principal'), first.url);
  const second = principal && (await propfind(client, principal.href, 0, ['c:calendar-user-address-set']));
  const set = second && readMultistatus(second)?.resources[0]?.property('c:calendar-user-address-set');
  const addresses = hrefsIn(set, first.url).flatMap(({ protocol, pathname }) =>
    protocol === 'mailto:' && pathname.includes('@') ? percentDecoded(pathname) : [],
  );
  // Cyrus names itself only in answer to OPTIONS.
  const { server, 'x-davical-version': davical } = (await client.send({ method: 'OPTIONS', url: first.url.href }))
    .headers;
  const deletesQuietly = davical !== undefined || /\bCyrus-HTTP\b/.test(String(server));
  return { addresses, deletesQuietly };
}
