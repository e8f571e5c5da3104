import { STATUS_CODES } from 'node:http';
import { DOMParser, type Element, onErrorStopParsing, XMLSerializer } from '@xmldom/xmldom';
import { NAMESPACES } from '../../interchange/dav-namespaces.ts';
import { decodeText, plainBytes } from '../../interchange/decode.ts';
import { counted } from '../../model/wording.ts';
import { badRequest } from '../refusal.ts';

// In this code a name is `d:getetag` in one of the usual namespaces, and `{namespace}name` in any other.

const PREFIXES = new Map(Object.entries(NAMESPACES).map(([prefix, namespace]) => [namespace, prefix]));

export function nameIn(namespace: string, local: string): string {
  const prefix = PREFIXES.get(namespace);
  return prefix ? `${prefix}:${local}` : `{${namespace}}${local}`;
}

export function partsOf(name: string): { namespace: string; local: string } {
  const isFull = name.startsWith('{');
  const at = name.lastIndexOf(isFull ? '}' : ':');
  return { namespace: isFull ? name.slice(1, at) : (NAMESPACES[name.slice(0, at)] ?? ''), local: name.slice(at + 1) };
}

const XML_LIMITS = { depth: 32, nodes: 250_000 } as const;

/** A comment, CDATA or an instruction, to its end; else a declaration; else a tag. */
const MARKUP = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<(!)|<(\/?)([^<]*)/gs;

/** An element of a request. */
export class XmlNode {
  readonly name: string;
  private readonly element: Element;

  constructor(element: Element) {
    this.element = element;
    this.name = nameIn(element.namespaceURI ?? '', element.localName ?? '');
  }

  get text(): string {
    return this.element.textContent ?? '';
  }

  /** What is inside it, as XML that declares its own namespaces. */
  get inner(): string {
    return Array.from(this.element.childNodes, (node) => new XMLSerializer().serializeToString(node)).join('');
  }

  /** Its `xml:lang`, which it may inherit. */
  get language(): string | null {
    const { parentNode } = this.element;
    const parent = parentNode?.nodeType === this.element.ELEMENT_NODE ? new XmlNode(parentNode as Element) : null;
    return this.attribute('xml:lang') ?? parent?.language ?? null;
  }

  /** Its child elements; with a name, those of that name. */
  all(name?: string): XmlNode[] {
    const found: XmlNode[] = [];
    for (let node = this.element.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === node.ELEMENT_NODE) found.push(new XmlNode(node as Element));
    }
    return name === undefined ? found : found.filter((child) => child.name === name);
  }

  one(name: string): XmlNode | undefined {
    return this.all(name)[0];
  }

  attribute(name: string): string | null {
    return this.element.getAttribute(name);
  }
}

/** Before the parser sees the text, since it has no limits of its own. */
function checkShape(text: string): void {
  let [depth, nodes] = [0, 0];
  for (const [, declares, closes, rest] of text.matchAll(MARKUP)) {
    if (declares) throw badRequest('XML with a DOCTYPE or entities is not accepted.');
    if (!closes) nodes++;
    if (rest !== undefined && closes) depth--;
    else if (rest !== undefined) {
      const unquoted = rest.replace(/"[^"]*"|'[^']*'|>.*/gs, (part) => (part.startsWith('>') ? '>' : ''));
      if (!unquoted.endsWith('/>')) depth++;
      nodes += unquoted.split('=', XML_LIMITS.nodes + 1).length - 1;
    }
    if (depth > XML_LIMITS.depth) throw badRequest(`The XML is nested more than ${XML_LIMITS.depth} deep.`);
    if (nodes > XML_LIMITS.nodes) throw badRequest(`The XML has more than ${counted(XML_LIMITS.nodes, 'node')}.`);
  }
}

/** As in XML 1.0. The parser's default follows 1.1, and would make line breaks of U+0085 and U+2028 too. */
const normalizeLineEndings = (text: string): string => text.replace(/\r\n?/g, '\n');

/** The root element; null for an empty body. With `root`, it must have that name. */
export function readXml(body: Buffer, root?: string): XmlNode | null {
  const text = decodeText(plainBytes(body)).trim();
  if (text === '') return null;
  checkShape(text);
  let node: XmlNode;
  try {
    const parser = new DOMParser({ onError: onErrorStopParsing, locator: false, normalizeLineEndings });
    const document = parser.parseFromString(text, 'text/xml');
    node = new XmlNode(document.documentElement as Element);
  } catch {
    throw badRequest('The body is not well-formed XML.');
  }
  if (root && node.name !== root) throw badRequest(`The body should be a ${root.replace(/^\w+:/, '')} element.`);
  return node;
}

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
