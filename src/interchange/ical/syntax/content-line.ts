import { checkLineCount } from '../../limits.ts';

/** One property (RFC 5545, 3.1). `text` is the unfolded line, which is written back as it came. */
export interface Line {
  readonly name: string;
  /** By name in upper case, as written: with any quotes. */
  readonly params: Readonly<Record<string, string>>;
  readonly value: string;
  readonly text: string;
}

const NO_PARAMS: Line['params'] = {};
const NAME = /^ *([\w.-]+) *([:;])/;
/** Nearly every line: a name in upper case, and at most one parameter, which has no quotes. */
const PLAIN = /^([A-Z-]+)(?:;([A-Z-]+)=([^\s";:][^";:]*))?:/;
const MOST_PARAMS = 100;
const PARAM_NAME = /^[\w-]*$/;

export function newLine(name: string, value: string, params: Line['params'] = NO_PARAMS): Line {
  let text = name;
  for (const key in params) text += `;${key}=${params[key]}`;
  return { name, params, value, text: `${text}:${value}` };
}

/** Where the parameter that begins here ends, at a ";" or ":" outside quotes; -1 if it does not. */
function paramEnd(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (character === ';' || character === ':') return at;
    // A quotation mark that is never closed is an ordinary character.
    if (character === '"') at = Math.max(at, text.indexOf('"', at + 1));
  }
  const rest = text.slice(from).search(/[;:]/);
  return rest < 0 ? -1 : from + rest;
}

/** Null if the text is no property. Stray spaces and lower-case names are mended. */
export function parseLine(text: string): Line | null {
  const plain = PLAIN.exec(text);
  if (plain?.[1]) {
    const params: Record<string, string> = plain[2] ? {} : NO_PARAMS;
    if (plain[2]) params[plain[2]] = plain[3] ?? '';
    return { name: plain[1], params, value: text.slice(plain[0].length), text };
  }
  const head = NAME.exec(text);
  if (!head?.[1]) return null;
  const name = head[1].toUpperCase();
  let tidy = head[0].length === name.length + 1 && head[1] === name;
  let at = head[0].length;
  const found: Record<string, string> | null = head[2] === ';' ? {} : null;
  for (let count = 0; found && text[at - 1] === ';'; count++) {
    const end = paramEnd(text, at);
    if (end < 0 || count > MOST_PARAMS) return null;
    const whole = text.slice(at, end);
    const equals = whole.indexOf('=');
    const key = (equals < 0 ? whole : whole.slice(0, equals)).trim().toUpperCase();
    const value = equals < 0 ? '' : whole.slice(equals + 1).trimStart();
    if (!PARAM_NAME.test(key)) return null;
    if (key !== '') found[key] = value;
    tidy &&= whole.length === key.length + value.length + 1 && key !== '';
    at = end + 1;
  }
  const params = found ?? NO_PARAMS;
  return tidy ? { name, params, value: text.slice(at), text } : newLine(name, text.slice(at), params);
}

/** A parameter without its quotes and escapes (RFC 6868). */
export function param(line: Line, name: string): string | null {
  const value = line.params[name]?.trim() ?? null;
  if (value === null || !/["^]/.test(value)) return value;
  return value.replaceAll('"', '').replace(/\^([n^'])/g, (_, code) => (code === 'n' ? '\n' : code === "'" ? '"' : '^'));
}

export function paramText(value: string): string {
  const escaped = value.replace(/\r\n?|[\n^"]/g, (found) => (found === '^' ? '^^' : found === '"' ? "^'" : '^n'));
  return /[:;,]/.test(escaped) ? `"${escaped}"` : escaped;
}

export function unescapeText(value: string): string {
  if (!value.includes('\\')) return value;
  return value.replace(/\\([\\;,nN])/g, (_, code: string) => (code === 'n' || code === 'N' ? '\n' : code));
}

export function escapeText(text: string): string {
  return text.replace(/[\\;,]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
}

/** Throws `UnreadableItem` if it is longer than any real list. */
export function splitTextList(value: string): string[] {
  const parts: string[] = [];
  for (let [start, at] = [0, 0]; start < value.length; at++) {
    if (value[at] === '\\') at++;
    else if (value[at] === ',' || at >= value.length) {
      checkLineCount(parts.push(value.slice(start, at)), 'value');
      start = at + 1;
    }
  }
  return parts.map((part) => unescapeText(part).trim()).filter(Boolean);
}

const FOLD_AT = 75;
const MAY_FOLD = new RegExp(`(?:^|\\n)[^\\n]{${FOLD_AT + 1}}|[^\\n -~]`);

/** Lines of at most 75 bytes, never cut inside a character. */
export function fold(text: string): string {
  if (text.length * 3 <= FOLD_AT || (text.length <= FOLD_AT && Buffer.byteLength(text) <= FOLD_AT)) return text;
  const pieces: string[] = [];
  let [start, bytes] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) ?? 0;
    const size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (bytes + size > FOLD_AT) {
      pieces.push(text.slice(start, index));
      [start, bytes] = [index, 1];
    }
    bytes += size;
    if (size === 4) index++;
  }
  return [...pieces, text.slice(start)].join('\r\n ');
}

/** Text of unfolded lines, as a file has it. */
export function foldAll(text: string): string {
  // Most items have no line to fold.
  if (!MAY_FOLD.test(text)) return `${text.replaceAll('\n', '\r\n')}\r\n`;
  return `${text.split('\n').map(fold).join('\r\n')}\r\n`;
}
