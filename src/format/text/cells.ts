import stringWidth from 'string-width';
import type { Surface } from '../display.ts';

export type Align = 'left' | 'right' | 'center';

/** Characters of one cell each: ASCII, the European alphabets, punctuation, arrows, and what the views draw with. */
const NARROW = /^[ -~\u00a0-\u00ac\u00ae-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u21ff\u2500-\u25fc☐✓✗]*$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape that begins a colour
const PAINT = /(\x1b\[[\d;]*m)/g;

// The next two patterns are inside functions, since their Unicode properties take a millisecond to look up.

/** ™ or ☀ without a variation selector: a terminal gives it one cell, where string-width counts two. */
function isTextSymbol(grapheme: string): boolean {
  return /^(?=\p{Emoji})(?!\p{Emoji_Presentation})[^\u3000-\u33ff]$/u.test(grapheme);
}

/** Wide are Chinese, Japanese and Korean as they are usually written, and emoji of one code point. */
function replaceWide(text: string, replacement: string): string {
  return text.replace(
    /[\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60]|(?![\p{RI}\p{EMod}])\p{EPres}/gu,
    replacement,
  );
}

let segmenter: Intl.Segmenter | undefined;
const widths = new Map<string, number>();

/** The text's characters as a reader counts them. */
export function graphemes(text: string): string[] {
  // Where no character can join another, Intl need not start.
  if (NARROW.test(text) || NARROW.test(replaceWide(text, ''))) return [...text];
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function graphemeWidth(grapheme: string): number {
  let cells = widths.get(grapheme);
  if (cells === undefined) {
    if (NARROW.test(grapheme) || isTextSymbol(grapheme)) cells = 1;
    else cells = replaceWide(grapheme, '') === '' ? 2 : stringWidth(grapheme);
    widths.set(grapheme, cells);
  }
  return cells;
}

export function unpainted(text: string): string {
  return text.replace(PAINT, '');
}

/** How many terminal cells one line takes. It may be painted. */
export function width(text: string): number {
  if (NARROW.test(text)) return text.length;
  const plain = unpainted(text);
  const narrow = NARROW.test(plain) ? plain : replaceWide(plain, '  ');
  if (NARROW.test(narrow)) return narrow.length;
  return graphemes(plain).reduce((sum, grapheme) => sum + graphemeWidth(grapheme), 0);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, width(text)), 0);
}

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count));
}

/** At least this many cells. */
export function pad(text: string, cells: number, align: Align = 'left'): string {
  const missing = cells - width(text);
  const before = align === 'left' ? 0 : align === 'right' ? missing : Math.floor(missing / 2);
  return missing > 0 ? spaces(before) + text + spaces(missing - before) : text;
}

/** The longest beginning of unpainted text that fits. */
function head(text: string, cells: number): string {
  if (NARROW.test(text)) return text.slice(0, Math.max(0, cells));
  let kept = '';
  let left = cells;
  // Segmenting is slow on long text, and no real character has more than 32 code units a cell.
  for (const grapheme of graphemes(text.slice(0, 32 * (Math.max(0, cells) + 1)))) {
    left -= graphemeWidth(grapheme);
    if (left < 0) break;
    kept += grapheme;
  }
  return kept;
}

/** At most this many cells, ending in … if it was cut. It may be painted. */
export function truncate(text: string, cells: number): string {
  if (width(text) <= cells) return text;
  if (cells < 1) return '';
  let left = cells - 1;
  const cut = (part: string, index: number): string => {
    if (index % 2 === 1) return part;
    if (left < 0) return '';
    const kept = head(part, left);
    left = kept === part ? left - width(kept) : -1;
    return kept === part ? kept : `${kept.trimEnd()}…`;
  };
  return text.split(PAINT).map(cut).join('');
}

/** Exactly this many cells. */
export function fit(text: string, cells: number, align: Align = 'left'): string {
  return pad(truncate(text, cells), cells, align);
}

/** One unpainted line as lines that fit, broken at spaces where it can be. The last of `maxLines` is truncated. */
export function wrap(text: string, cells: number, maxLines = Number.POSITIVE_INFINITY): string[] {
  const lines: string[] = [];
  let rest = text.trimEnd();
  while (lines.length < maxLines - 1) {
    const fitting = head(rest, cells) || (graphemes(rest.slice(0, 32))[0] ?? '');
    if (fitting === rest) return [...lines, rest];
    const space = rest.lastIndexOf(' ', fitting.length);
    const end = space > 0 && rest.slice(0, space).trim() !== '' ? space : fitting.length;
    lines.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  }
  return [...lines, truncate(rest, cells)];
}

/** Shrinks the widest columns until all fit in `room`, but none below its `least`. */
export function shareWidth(wanted: readonly number[], room: number, least: readonly number[]): number[] {
  const capped = (cap: number): number[] =>
    wanted.map((cells, index) => Math.min(cells, Math.max(cap, least[index] ?? 1)));
  const spare = (widths: readonly number[]): number => widths.reduce((left, cells) => left - cells, room);
  let cap = Math.min(room, Math.max(1, ...wanted));
  while (cap > 1 && spare(capped(cap)) < 0) cap--;
  return capped(cap);
}

/** Cut to the width of a terminal; whole in a pipe. */
export function fitted(line: string, { isTerminal, width }: Surface): string {
  return isTerminal ? truncate(line, width) : line;
}

/** Unpainted text on as many lines as a terminal needs, by default at its full width; one line in a pipe. */
export function wrapped(text: string, { isTerminal, width }: Surface, cells = width): string[] {
  return isTerminal ? wrap(text, cells) : [text];
}
