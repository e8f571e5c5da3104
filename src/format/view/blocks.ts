import type { Placed } from '../layout/side-by-side.ts';
import type { Block } from '../layout/time-rows.ts';
import type { Look } from '../look.ts';
import { painterOf } from '../occurrence/occurrence-style.ts';
import { fit, spaces } from '../text/cells.ts';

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
  look: Look,
): (string | null)[] {
  const rows = Array.from({ length: size.rows }, () => ({ line: '', used: 0 }));
  for (const block of placed.toSorted((a, b) => a.lane - b.lane)) {
    const left = Math.round((size.cells * block.lane) / block.lanes);
    const right = Math.round((size.cells * (block.lane + block.span)) / block.lanes);
    const lines = text(block, right - left - 1, block.to - block.from);
    const painter = painterOf(block.occurrence, look);
    for (const [index, row] of rows.slice(block.from, block.to).entries()) {
      const edge = painter(edgeAt(block.from + index, block));
      row.line += spaces(left - row.used) + edge + fit(lines[index] ?? '', right - left - 1);
      row.used = right;
    }
  }
  return rows.map(({ line, used }) => (used === 0 ? null : line + spaces(size.cells - used)));
}
