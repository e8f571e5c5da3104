import { STATUS_CODES } from 'node:http';
import { NAMESPACES } from '../../../interchange/dav/namespaces.ts';
import { partsOf } from './names.ts';

export const XML_TYPE = 'application/xml; charset=utf-8';

const DECLARATIONS = Object.entries(NAMESPACES)
  .map(([prefix, namespace]) => ` xmlns:${prefix}="${namespace}"`)
  .join('');
/** A parser would turn a bare carriage return into a line feed. */
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML cannot hold
const FORBIDDEN = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

/** One character that XML cannot hold, even escaped, would cost a client the whole response. */
const wellFormed = (xml: string): string => xml.replace(FORBIDDEN, ' ');

export const escaped = (text: string): string => text.replace(/[&<>\r]/g, (found) => ESCAPES[found] ?? found);

const attribute = (text: string): string => `"${escaped(text).replaceAll('"', '&quot;')}"`;

/** `content` is XML already: text goes through `escaped`. */
export function element(
  name: string,
  content: string | readonly string[] = '',
  language: string | null = null,
): string {
  const inner = typeof content === 'string' ? content : content.join('');
  let [tag, declaration] = [name, ''];
  if (name.startsWith('{')) {
    const { namespace, local } = partsOf(name);
    tag = namespace === '' ? local : `x:${local}`;
    declaration = namespace === '' ? '' : ` xmlns:x=${attribute(namespace)}`;
  }
  if (language) declaration += ` xml:lang=${attribute(language)}`;
  return inner === '' ? `<${tag}${declaration}/>` : `<${tag}${declaration}>${inner}</${tag}>`;
}

export const href = (address: string): string => element('d:href', escaped(address));

export const status = (code: number): string => element('d:status', `HTTP/1.1 ${code} ${STATUS_CODES[code]}`);

/** Nothing, without properties. */
export function propstat(code: number, properties: readonly string[], more = ''): string {
  return properties.length === 0 ? '' : element('d:propstat', [element('d:prop', properties), status(code), more]);
}

export const response = (address: string, ...parts: string[]): string =>
  element('d:response', [href(address), ...parts]);

export function xmlDocument(root: string, parts: readonly string[]): string {
  return wellFormed(`<?xml version="1.0" encoding="utf-8"?>\n<${root}${DECLARATIONS}>${parts.join('\n')}</${root}>\n`);
}
