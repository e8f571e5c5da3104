import { sideBySide } from '../../format/layout/side-by-side.ts';
import { type Block, onRows, wallBlocks } from '../../format/layout/time-rows.ts';
import { fit, unpainted } from '../../format/text/cells.ts';
import { type BlockText, drawBlocks } from '../../format/view/blocks.ts';
import { blockText } from '../../format/view/week.ts';
import { sameOccurrence } from '../../model/occurrence/same-occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Session } from '../session/session.ts';
import { highlight } from './box.ts';
import type { Hours } from './hours.ts';

const LEAST_LANE = { day: 10, week: 5 };

/** One person's day. */
export interface Track {
  readonly blocks: readonly Block[];
  readonly selected: Block | undefined;
}

export interface DrawnTrack {
  readonly cells: number;
  /** Null where a row is empty. */
  readonly lines: readonly (string | null)[];
  /** How many of its items are out of sight. */
  readonly hidden: number;
}

export function tracksOf(date: PlainDate, session: Session): Track[] {
  const day = session.weeks.day(date);
  const row = date === session.date && session.focus !== 'tasks' ? session.agenda.selected : undefined;
  return [day?.items ?? [], ...(session.snapshot.beside ? [day?.beside ?? []] : [])].map((items, index) => {
    const blocks = wallBlocks({ date, items }, session.look.zone);
    const isHere = row !== undefined && Number(row.isBeside ?? false) === index;
    return {
      blocks,
      selected: isHere ? blocks.find(({ occurrence }) => sameOccurrence(occurrence, row.occurrence)) : undefined,
    };
  });
}

export function drawTrack(
  { blocks, selected }: Track,
  date: PlainDate,
  cells: number,
  hours: Hours,
  session: Session,
): DrawnTrack {
  const { look } = session;
  const inSight = blocks
    .filter(({ from, to }) => from < hours.to && to > hours.from)
    .map((block) => ({ ...block, from: Math.max(block.from, hours.from) }));
  const all = onRows(inSight, hours.rows);
  const isSelected = ({ occurrence }: Block): boolean => occurrence === selected?.occurrence;
  const lanes = Math.max(1, Math.floor(cells / LEAST_LANE[session.period === 'day' ? 'day' : 'week']));
  const first = sideBySide(all, lanes);
  // The selected item is never the one that is left out: those in its way are.
  const lost = first.leftOut.find(isSelected);
  const clears = (block: Block): boolean => !lost || block === lost || block.to <= lost.from || block.from >= lost.to;
  const { placed } = lost ? sideBySide(all.filter(clears), lanes) : first;

  const usual = blockText(date, look);
  const text: BlockText = (block, room, rows) => {
    const lines = usual(block, room, rows);
    if (!isSelected(block)) return lines;
    const plain = Array.from({ length: rows }, (_, row) => unpainted(lines[row] ?? ''));
    if (look.paint.level === 0) return plain.map((line, row) => (row === 0 ? `▸${line}` : line));
    return plain.map((line) => highlight(look, session.focus === 'calendar')(fit(line, room)));
  };
  const lines = drawBlocks(placed, { cells, rows: hours.rows.length }, text, look);
  return { cells, lines, hidden: blocks.length - placed.length };
}
