import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Instant } from '../../model/time/zone.ts';
import { isBar, type Stretch } from '../layout/week-lines.ts';
import type { Look } from '../look.ts';
import { markedTitle } from '../occurrence/occurrence-line.ts';
import { painterOf } from '../occurrence/occurrence-style.ts';
import { fit, pad, spaces, truncate, width } from '../text/cells.ts';
import { formatTime } from '../words/time-words.ts';

/** Columns of days in a frame. */
export interface Grid {
  /** The date of the first column. */
  readonly from: PlainDate;
  readonly widths: readonly number[];
  readonly look: Look;
}

/** From this width on, a cell has room for a time before a title. */
export const ROOMY = 15;

const CORNERS = { top: '╭┬╮', middle: '├┼┤', bottom: '╰┴╯' } as const;

export function gridRule({ widths, look }: Grid, place: keyof typeof CORNERS): string {
  const [left, joint, right] = CORNERS[place];
  return look.paint.dim(left + widths.map((cells) => '─'.repeat(cells)).join(joint) + right);
}

/** Cells that already have their widths, between upright lines. */
export function gridLine({ look }: Grid, cells: readonly string[]): string {
  const upright = look.paint.dim('│');
  return upright + cells.join(upright) + upright;
}

/** 09:30, or as short as a 12 hour clock allows: 9am. */
export function briefTime(instant: Instant, look: Look): string {
  return formatTime(instant, look).replace(/:00(?=[ap])/, '');
}

/** "Trip ━━━━▸": an arrow says that it goes on beyond this stretch. */
function barText(occurrence: Occurrence, first: number, last: number, cells: number, look: Look): string {
  const { when } = occurrence;
  const title = markedTitle(occurrence);
  if (when.type === 'undated' || when.first === when.last) return fit(title, cells);
  const timed = when.type === 'timed' && cells >= ROOMY;
  const before = when.first < first ? '◂ ' : timed ? `${briefTime(when.start, look)} ` : '';
  const after = when.last > last ? '▸' : timed && cells >= 2 * ROOMY ? ` ${briefTime(when.end, look)}` : '';
  const text = truncate(before + title, cells - after.length);
  const rest = cells - width(text) - after.length;
  return text + (rest > 1 ? ` ${'━'.repeat(rest - 1)}` : spaces(rest)) + after;
}

function stretchText({ column, span, content }: Stretch, cells: number, { from, look }: Grid): string {
  if (content === null) return spaces(cells);
  if (typeof content === 'number') {
    const words = `+${content} more`;
    return look.paint.dim(fit(words.length <= cells ? words : `+${content}`, cells));
  }
  const { when } = content;
  const painter = painterOf(content, look);
  const date = from + column;
  if (when.type !== 'timed' || isBar(content)) {
    const text = painter(barText(content, date, date + span - 1, cells, look));
    return content.kind === 'task' ? text : look.paint.bold(text);
  }
  const time = when.first < date ? '◂ ' : cells >= ROOMY ? `${briefTime(when.start, look)} ` : '';
  return pad(look.paint.dim(time) + painter(truncate(markedTitle(content), cells - time.length)), cells);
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
