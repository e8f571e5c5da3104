import Table, { type TableConstructorOptions } from 'cli-table3';
import type { Surface } from '../display.ts';
import { type Align, shareWidth, truncate, widest, width, wrap } from './cells.ts';
import { printable } from './printable.ts';

/** Raw text, which the table makes printable. `paint` colours it. */
export type TableCell = string | null | { readonly text: string; readonly paint: (text: string) => string };

export type TableColumn = string | { readonly title: string; readonly align: Align };

const LEAST_WIDTH = 4;
/** cli-table3 misjudges the width of newer emoji and of many scripts, so it lays out this in their place. */
const STAND_IN = '\ue000';

const PLAIN = { head: [], border: [], compact: true };
const ROUND_FRAME = { 'top-left': '╭', 'top-right': '╮', 'bottom-left': '╰', 'bottom-right': '╯' };
// biome-ignore format: a table
const NO_FRAME = {
  top: '', 'top-left': '', 'top-mid': '', 'top-right': '', left: '', middle: '  ', right: '',
  bottom: '', 'bottom-left': '', 'bottom-mid': '', 'bottom-right': '',
};

const textOf = (cell: TableCell | undefined): string => printable(typeof cell === 'string' ? cell : (cell?.text ?? ''));

/** Has cli-table3 size, pad and align the cells. A cell is its lines, which may be painted. */
function layOut(
  rows: readonly (readonly string[])[][],
  { head, ...options }: Omit<TableConstructorOptions, 'head'> & { head?: readonly string[] },
  paintFrame: (text: string) => string = String,
): string {
  const replaced: string[] = [];
  const needsStandIn = (line: string): boolean => /[^ -~]/.test(line) && width(line) > 0;
  const withStandIns = (row: readonly (readonly string[])[]): string[] => {
    // In the order in which they are drawn: line by line, and within a line from the left.
    for (let index = 0; row.some((lines) => index < lines.length); index++) {
      replaced.push(...row.map((lines) => lines[index] ?? '').filter(needsStandIn));
    }
    return row.map((lines) =>
      lines.map((line) => (needsStandIn(line) ? STAND_IN.repeat(width(line)) : line)).join('\n'),
    );
  };
  const table = new Table({ ...options, head: withStandIns((head ?? []).map((title) => [title])) });
  for (const row of rows) table.push(withStandIns(row));
  let next = 0;
  return table
    .toString()
    .replace(/(?<! ) +$/gm, '')
    .replace(/\ue000+|[─-╰]+/g, (run) => (run[0] === STAND_IN ? (replaced[next++] ?? '') : paintFrame(run)));
}

/** Columns two spaces apart, without a frame. A cell is printable text, which may be painted and have several lines. */
export function alignedLines(rows: readonly (readonly string[])[], colAligns: Align[] = []): string[] {
  if (rows.length === 0) return [];
  const cells = rows.map((row) => row.map((cell) => cell.split('\n')));
  const style = { ...PLAIN, 'padding-left': 0, 'padding-right': 0 };
  return layOut(cells, { colAligns, chars: NO_FRAME, style }).split('\n');
}

/**
 * Records in a frame that fits the width, with long cells wrapped. Piped, it is one line a record with tabs between
 * the fields and no heading. Without rows it is empty.
 */
export function recordTable(
  columns: readonly TableColumn[],
  rows: readonly (readonly TableCell[])[],
  { width: room, isTerminal, paint }: Surface,
): string {
  if (!isTerminal || rows.length === 0) return rows.map((row) => row.map(textOf).join('\t')).join('\n');
  const titles = columns.map((column) => (typeof column === 'string' ? column : column.title));
  const wanted = titles.map((title, index) => widest([title, ...rows.map((row) => textOf(row[index]))]));
  const least = wanted.map(() => LEAST_WIDTH);
  const widths = shareWidth(wanted, room - 3 * columns.length - 1, least);

  // The wrapping is ours, since cli-table3 cuts off a word that is wider than its column, such as a long address.
  const head = titles.map((title, index) => paint.bold(truncate(title, widths[index] ?? 0)));
  const body = rows.map((row) =>
    widths.map((cells, index) => {
      const cell = row[index];
      const lines = wrap(textOf(cell), cells);
      return cell && typeof cell === 'object' ? lines.map((line) => cell.paint(line)) : lines;
    }),
  );
  const colAligns = columns.map((column) => (typeof column === 'string' ? 'left' : column.align));
  return layOut(body, { head, colAligns, chars: ROUND_FRAME, style: PLAIN }, paint.dim);
}
