/**
 * Controls, line and paragraph separators, and the marks that reverse the direction of the text after them. Spelled
 * out, since looking up a Unicode property costs each start half a millisecond.
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;
const BREAKS = /[\t\n\v\f\r\u0085\u2028\u2029]+/g;
const ALL_UNSAFE = new RegExp(UNSAFE, 'g');

/** A user's text as one line that a terminal shows and does not obey. Everything printed must pass through here. */
export function printable(text: string): string {
  return text !== '' && UNSAFE.test(text) ? text.replace(BREAKS, ' ').replace(ALL_UNSAFE, '\ufffd') : text;
}

/** Likewise for many. They are nearly always safe, and one look at them all is quicker than one at each. */
export function allPrintable(texts: string[]): string[] {
  return UNSAFE.test(texts.join('')) ? texts.map(printable) : texts;
}

/** Likewise, keeping the line breaks. */
export function printableLines(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).map(printable);
}

/** A piece of a file as a terminal may be given it. A line end that is cut between two pieces stays one. */
export function printablePiece(piece: string): string {
  return printableLines(piece.replace(/\r$/, '')).join('\n');
}

/** JSON in which no character could steer a terminal. It parses to the same value. */
export function printableJson(value: unknown, indented: boolean): string {
  const json = JSON.stringify(value, null, indented ? 2 : undefined);
  // Telling ASCII is several times quicker than searching it.
  if (Buffer.byteLength(json) === json.length && !json.includes('\x7f')) return json;
  return json.replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Small enough for V8's young generation, and for a pipe to take at once. */
const PIECE_LENGTH = 32_000;

function* listPieces(list: readonly unknown[]): Generator<string> {
  yield '[';
  for (let at = 0, count = 1; at < list.length; ) {
    const members = printableJson(list.slice(at, at + count), false).slice(1, -1);
    yield at > 0 ? `,${members}` : members;
    at += count;
    count = Math.ceil((count * PIECE_LENGTH) / members.length);
  }
  yield ']';
}

/** What `printableJson` gives on one line, in pieces: a megabyte in one string would be copied three times over. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (Array.isArray(value)) return yield* listPieces(value);
  const fields = value?.constructor === Object ? Object.entries(value).filter(([, field]) => field !== undefined) : [];
  if (fields.length === 0) return yield printableJson(value, false);
  for (const [index, [key, field]] of fields.entries()) {
    yield `${index === 0 ? '{' : ','}${printableJson(key, false)}:`;
    yield* Array.isArray(field) ? listPieces(field) : [printableJson(field, false)];
  }
  yield '}';
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Text as HTML and XML spell it, in an element or in a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '');
}

/** Markup that is known to be sound. Anything else that goes into a page is text. */
export interface Html {
  readonly markup: string;
}

export type Content = Html | string | number | false | null | readonly Content[];

function markupOf(content: Content): string {
  if (content === false || content === null) return '';
  if (typeof content !== 'object') return escapeMarkup(String(content));
  return 'markup' in content ? content.markup : content.map(markupOf).join('');
}

/** A template that escapes whatever is put into it, unless that came from such a template. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return { markup: parts.map((part, index) => part + markupOf(contents[index] ?? null)).join('') };
}
