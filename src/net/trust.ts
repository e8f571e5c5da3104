import { unescape as percentDecoded } from 'node:querystring';
import type { Report } from '../model/violation.ts';

/** The same for every spelling of one path: `/a@b` and `/a%40b/`. */
export const pathKey = (url: string | URL): string => percentDecoded(new URL(url).pathname).replace(/\/+$/, '');

export const sameUrl = (a: string, b: string): boolean =>
  new URL(a).origin === new URL(b).origin && pathKey(a) === pathKey(b);

/** The last step of the path, as it is spelled. */
export const lastStep = ({ pathname }: URL): string => pathname.replace(/\/+$/, '').replace(/^.*\//, '');

export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || /^127(\.\d+){3}$/.test(hostname);
}

export function isSafeTransport(url: URL, allowHttp: boolean): boolean {
  return url.protocol === 'https:' || (url.protocol === 'http:' && (allowHttp || isLoopback(url)));
}

/** Credentials that were given for `home` go to its own origin, and over TLS within its registered domain. */
export async function maySendCredentials(home: URL, target: URL): Promise<boolean> {
  if (target.origin === home.origin) return true;
  if (target.protocol !== 'https:') return false;
  if (target.hostname === home.hostname) return true;
  const { getDomain } = await import('tldts');
  // With private suffixes, two customers of one hosting service are strangers to each other.
  const [ours, theirs] = [home, target].map(({ hostname }) => getDomain(hostname, { allowPrivateDomains: true }));
  return ours !== null && ours === theirs;
}

/** A bare host name means https. Reports `url-invalid` and `url-insecure`, without the text, which may be a secret. */
export function readUrl(text: string, allowHttp: boolean, report: Report): URL | null {
  const given = text.trim();
  const spelled = /^[a-z][\w+.-]*:\/\//i.test(given) ? given : `https://${given}`;
  const url = URL.canParse(spelled) && !/^[/.]/.test(given) ? new URL(spelled) : null;
  if (!url || !/^https?:$/.test(url.protocol)) {
    return report('url-invalid', 'That is not a web address, such as https://dav.example.org/.');
  }
  url.hash = '';
  if (isSafeTransport(url, allowHttp)) return url;
  return report(
    'url-insecure',
    `Plain HTTP to ${url.host} can be read by anyone on the way. Use https://, or give --allow-http.`,
  );
}
