import { DOMParser, type Element, onErrorStopParsing, XMLSerializer } from '@xmldom/xmldom';
import { decodeText, plainBytes } from '../../../interchange/decode.ts';
import { counted } from '../../../model/wording.ts';
import { badRequest } from '../../refusal.ts';
import { nameIn } from './names.ts';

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
