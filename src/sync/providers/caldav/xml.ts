import { isUtf8 } from 'node:buffer';
import { DOMParser, type Element } from '@xmldom/xmldom';
import { NAMESPACES } from '../../../interchange/dav-namespaces.ts';
import { decodeText, plainBytes } from '../../../interchange/decode.ts';
import type { HttpClient } from '../../../net/client.ts';
import type { Response } from '../../../net/exchange.ts';
import { pathKey } from '../../../net/trust.ts';

/** An element's name, with one of our own prefixes: `d:href`. */
export type Name = `${'d' | 'c' | 'cs' | 'a'}:${string}`;

/** What a multistatus says of one URL. */
export interface Resource {
  readonly url: URL;
  /** Of the resource as a whole; 200 where only its properties have one. */
  readonly status: number;
  /** A property that the server found. */
  property(name: Name): Element | undefined;
}

export interface Multistatus {
  readonly resources: readonly Resource[];
  readonly syncToken: string | null;
}

export function xmlDocument(root: Name, content: string): string {
  const declared = Object.entries(NAMESPACES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  return `<?xml version="1.0" encoding="utf-8"?><${root} ${declared.join(' ')}>${content}</${root}>`;
}

export const propList = (names: readonly Name[]): string =>
  `<d:prop>${names.map((name) => `<${name}/>`).join('')}</d:prop>`;

export function children(parent: Element | undefined, name: Name): Element[] {
  const [prefix = '', local] = name.split(':');
  const found: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.localName === local && node.namespaceURI === NAMESPACES[prefix]) found.push(node as Element);
  }
  return found;
}

export const textOf = (element: Element | undefined): string | null => element?.textContent?.trim() || null;

/** The URLs in an element's `href` children. */
export function hrefsIn(parent: Element | undefined, base: URL): URL[] {
  return children(parent, 'd:href').flatMap((element) => {
    const href = textOf(element);
    return href && URL.canParse(href, base.href) ? new URL(href, base) : [];
  });
}

/** Those that a request can go to. Any other, such as `urn:a`, names no resource. */
export const webHrefsIn = (parent: Element | undefined, base: URL): URL[] =>
  hrefsIn(parent, base).filter(({ protocol }) => /^https?:$/.test(protocol));

const statusIn = (parent: Element): number =>
  Number(/\b\d{3}\b/.exec(textOf(children(parent, 'd:status')[0]) ?? '')?.[0] ?? 200);

/** Null if it is not well-formed. */
export function parseXml(body: Buffer): Element | null {
  const parser = new DOMParser({
    locator: false,
    // The default follows XML 1.1, and would make line breaks of U+0085 and U+2028 in a title.
    normalizeLineEndings: (text) => text,
    onError(level, message) {
      if (level !== 'warning') throw new Error(message);
    },
  });
  try {
    return parser.parseFromString(decodeText(isUtf8(body) ? body : plainBytes(body)).trim(), 'text/xml')
      .documentElement;
  } catch {
    return null;
  }
}

/** Null if the answer is anything else. */
export function readMultistatus({ status, body, url: base }: Response): Multistatus | null {
  const root = status === 207 || status === 200 ? parseXml(body) : null;
  if (root?.localName !== 'multistatus') return null;
  const resources = children(root, 'd:response').flatMap((response) => {
    const found = children(response, 'd:propstat')
      .filter((propstat) => statusIn(propstat) < 300)
      .flatMap((propstat) => children(propstat, 'd:prop'));
    const property = (name: Name): Element | undefined => found.flatMap((prop) => children(prop, name))[0];
    return webHrefsIn(response, base).map((url) => ({ url, status: statusIn(response), property }));
  });
  return { resources, syncToken: textOf(children(root, 'd:sync-token')[0]) };
}

/** Whether a multistatus reports a failure of the very collection that was asked, so that it lists nothing for sure. */
export function failsItself({ resources }: Multistatus, collection: URL): boolean {
  return resources.some(({ url, status }) => status >= 400 && pathKey(url) === pathKey(collection));
}

export function sendXml(
  client: HttpClient,
  method: string,
  url: string,
  depth: 0 | 1,
  body: string,
): Promise<Response> {
  const headers = { 'content-type': 'application/xml; charset=utf-8', depth: String(depth) };
  return client.send({ method, url, headers, body });
}

/** A server may show a guest part of an account without asking for a login. It then names no principal (RFC 5397). */
export async function propfind(
  client: HttpClient,
  url: string,
  depth: 0 | 1,
  names: readonly Name[],
): Promise<Response> {
  const ask = (): Promise<Response> =>
    sendXml(client, 'PROPFIND', url, depth, xmlDocument('d:propfind', propList(names)));
  const response = await ask();
  const isGuest = response.status < 300 && /<([\w-]+:)?unauthenticated[\s/>]/.test(response.body.toString('latin1'));
  return isGuest && client.volunteerPassword() ? ask() : response;
}
