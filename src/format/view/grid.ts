import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Instant } from '../../model/time/zone.ts';
import type { Display } from '../display.ts';
import type { Block, Placed } from '../layout/time-rows.ts';
import { isBar, type Stretch } from '../layout/week-lines.ts';
import { markedTitle, painterOf } from '../occurrence/occurrence-line.ts';
import { fit, pad, spaces, truncate, width } from '../text/cells.ts';
import { formatTime } from '../words/time-words.ts';

/** Columns of days in a frame. */
export interface Grid {
  /** The date of the first column. */
  readonly from: PlainDate;
  readonly widths: readonly number[];
  readonly display: Display;
}

/** From this width on, a cell has room for a time before a title. */
export const ROOMY = 15;

const CORNERS = { top: '╭┬╮', middle: '├┼┤', bottom: '╰┴╯' } as const;

export function gridRule({ widths, display }: Grid, place: keyof typeof CORNERS): string {
  const [left, joint, right] = CORNERS[place];
  return display.paint.dim(left + widths.map((cells) => '─'.repeat(cells)).join(joint) + right);
}

/** Cells that already have their widths, between upright lines. */
export function gridLine({ display }: Grid, cells: readonly string[]): string {
  const upright = display.paint.dim('│');
  return upright + cells.join(upright) + upright;
}

/** 09:30, or as short as a 12 hour clock allows: 9am. */
export function briefTime(instant: Instant, display: Display): string {
  return formatTime(instant, display).replace(/:00(?=[ap])/, '');
}

/** "Trip ━━━━▸": an arrow says that it goes on beyond this stretch. */
function barText(occurrence: Occurrence, first: number, last: number, cells: number, display: Display): string {
  const { when } = occurrence;
  const title = markedTitle(occurrence);
  if (when.type === 'undated' || when.first === when.last) return fit(title, cells);
  const timed = when.type === 'timed' && cells >= ROOMY;
  const before = when.first < first ? '◂ ' : timed ? `${briefTime(when.start, display)} ` : '';
  const after = when.last > last ? '▸' : timed && cells >= 2 * ROOMY ? ` ${briefTime(when.end, display)}` : '';
  const text = truncate(before + title, cells - after.length);
  const rest = cells - width(text) - after.length;
  return text + (rest > 1 ? ` ${'━'.repeat(rest - 1)}` : spaces(rest)) + after;
}

function stretchText({ column, span, content }: Stretch, cells: number, { from, display }: Grid): string {
  if (content === null) return spaces(cells);
  if (typeof content === 'number') {
    const words = `+${content} more`;
    return display.paint.dim(fit(words.length <= cells ? words : `+${content}`, cells));
  }
  const { when } = content;
  const painter = painterOf(content, display);
  const date = from + column;
  if (when.type !== 'timed' || isBar(content)) {
    const text = painter(barText(content, date, date + span - 1, cells, display));
    return content.kind === 'task' ? text : display.paint.bold(text);
  }
  const time = when.first < date ? '◂ ' : cells >= ROOMY ? `${briefTime(when.start, display)} ` : '';
  return pad(display.paint.dim(time) + painter(truncate(markedTitle(content), cells - time.length)), cells);
}

/** One of `weekLines`, drawn. `margin` is left free on each side of a cell. */
export function stretchLine(grid: Grid, stretches: readonly Stretch[], margin = 0): string {
  const cells = stretches.map((stretch) => {
    const covered = grid.widths.slice(stretch.column, stretch.column + stretch.span);
    const room = covered.reduce((sum, one) => sum + one + 1, -1) - 2 * margin;
    return spaces(margin) + stretchText(stretch, room, grid) + spaces(margin);
  });
  return gridLine(grid, cells);
}

/** The painted lines inside a block, given how many cells and rows it has. */
export type BlockText = (block: Block, cells: number, rows: number) => readonly string[];

/** A bracket shows where each block begins and ends, with colour or without. */
function edgeAt(row: number, { from, to }: Block): string {
  if (to - from === 1) return '•';
  return row === from ? '┏' : row === to - 1 ? '┗' : '┃';
}

/** One day of a timetable: each row exactly `cells` wide, or null where it is empty. */
export function drawBlocks(
  placed: readonly Placed<Block>[],
  size: { readonly cells: number; readonly rows: number },
  text: BlockText,
  display: Display,
): (string | null)[] {
  const rows = Array.from({ length: size.rows }, () => ({ line: '', used: 0 }));
  for (const block of placed.toSorted((a, b) => a.lane - b.lane)) {
    const left = Math.round((size.cells * block.lane) / block.lanes);
    const right = Math.round((size.cells * (block.lane + block.span)) / block.lanes);
    const lines = text(block, right - left - 1, block.to - block.from);
    const painter = painterOf(block.occurrence, display);
    for (const [index, row] of rows.slice(block.from, block.to).entries()) {
      const edge = painter(edgeAt(block.from + index, block));
      row.line += spaces(left - row.used) + edge + fit(lines[index] ?? '', right - left - 1);
      row.used = right;
    }
  }
  return rows.map(({ line, used }) => (used === 0 ? null : line + spaces(size.cells - used)));
}
