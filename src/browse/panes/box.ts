import type { Display } from '../../format/display.ts';
import type { Painter } from '../../format/occurrence/occurrence-line.ts';
import { fit, spaces, truncate, width } from '../../format/text/cells.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface Box {
  readonly title: string;
  /** Set into the top edge, on the right. */
  readonly note?: string;
  /** Set into the bottom edge. Painted. */
  readonly footer?: string;
  readonly isFocused: boolean;
  readonly lines: readonly string[];
}

/** The terminal's own cyan, which no category has and every theme keeps legible. */
export function accent({ paint }: Display): Painter {
  return paint.cyan;
}

/** What is selected: loud in the pane that has the keys, and quieter elsewhere. Text without colours of its own. */
export function highlight({ paint }: Display, isFocused: boolean): Painter {
  return isFocused ? paint.cyan.inverse.bold : paint.inverse;
}

/** Exactly so many lines, of exactly so many cells. */
export function filled(lines: readonly string[], { columns, rows }: Size): string[] {
  return Array.from({ length: rows }, (_, row) => fit(lines[row] ?? '', columns));
}

/** The first row to show so that the selected one is in sight. It moves by whole pages, which keeps a list still. */
export function scrollFor(selected: number, total: number, rows: number): number {
  const page = Math.max(1, rows);
  return Math.max(0, Math.min(Math.floor(selected / page) * page, total - page));
}

/** The lines in a frame. Without colour, the frame that has the keys is a heavy one. */
export function drawBox(
  { title, note = '', footer = '', isFocused, lines }: Box,
  size: Size,
  display: Display,
): string[] {
  const { paint } = display;
  const edge = isFocused ? accent(display) : paint.dim;
  const [across = '', upright = '', ...corners] = isFocused && paint.level === 0 ? '━┃┏┓┗┛' : '─│╭╮╰╯';
  const inner = size.columns - 2;
  const set = (text: string, cells: number): string =>
    text === '' || cells < 3 ? '' : ` ${truncate(text, cells - 2)} `;
  const rule = (left: string, right: string, [first, last]: readonly string[]): string =>
    edge(first + across) +
    left +
    edge(across.repeat(Math.max(0, inner - 2 - width(left + right)))) +
    right +
    edge(across + last);

  const name = set(title, inner - 2);
  const remark = width(name) + note.length + 4 <= inner ? set(note, inner) : '';
  const side = edge(upright);
  return [
    rule(paint.bold(isFocused ? edge(name) : name), paint.dim(remark), corners),
    ...filled(lines, { columns: inner, rows: size.rows - 2 }).map((line) => side + line + side),
    rule(set(footer, inner - 2), '', corners.slice(2)),
  ];
}

/** "a add  e change": as many pairs as fit. */
export function keyHints(pairs: readonly (readonly [string, string])[], cells: number, display: Display): string {
  const drawn = pairs.map(([key, word]) => `${accent(display)(key)} ${display.paint.dim(word)}`);
  while (drawn.length > 1 && width(drawn.join(spaces(2))) > cells) drawn.pop();
  return drawn.join(spaces(2));
}
