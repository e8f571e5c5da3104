import { unescape as percentDecoded } from 'node:querystring';

/** The same for every spelling of one name or path: `a@b` and `a%40b`. */
export const nameKey = (name: string): string => percentDecoded(name);

export const pathKey = (url: string | URL): string => nameKey(new URL(url).pathname).replace(/\/+$/, '');

export const sameUrl = (a: string, b: string): boolean =>
  new URL(a).origin === new URL(b).origin && pathKey(a) === pathKey(b);

export const collectionUrl = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/?$/, '/');

/** The last step of the path, as the server spells it. */
export const lastStep = ({ pathname }: URL): string => pathname.replace(/\/+$/, '').replace(/^.*\//, '');

/** Without the mark of weakness, which a compressing proxy adds to the server's own tag. */
export const strongTag = (etag: string): string => etag.replace(/^W\//, '');

/** An unknown tag equals none. Some servers quote a tag in a header and not in XML. */
export function sameTag(a: string | null, b: string | null): boolean {
  return a !== null && b !== null && strongTag(a).replaceAll('"', '') === strongTag(b).replaceAll('"', '');
}
