import { isOverdue } from '../../model/agenda/agenda.ts';
import type { List } from '../../model/list/list.ts';
import type { Column } from '../../model/list/list-shape.ts';
import { type TreeRow, taskTree } from '../../model/list/task-tree.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import { counted } from '../../model/wording.ts';
import { foldSeries } from '../layout/fold-series.ts';
import type { Look } from '../look.ts';
import { markedTitle, shortId } from '../occurrence/occurrence-line.ts';
import { painterOf } from '../occurrence/occurrence-style.ts';
import { fit, pad, truncate, widest, width } from '../text/cells.ts';
import { shareWidth } from '../text/column-widths.ts';
import { allPrintable, printable } from '../text/printable.ts';
import { formatDateRange } from '../words/time-words.ts';
import { alignedTime, branchOf, tasksBelow } from './agenda-lines.ts';
import { COLUMN_TEXT } from './columns.ts';
import { captionOf, heading, paragraphs } from './heading.ts';

const USUAL_COLUMNS: readonly Column[] = ['id', 'date', 'time', 'title', 'remarks'];
/** These are of no use once they are cut. */
const KEPT_WHOLE: readonly Column[] = ['id', 'date', 'time'];
const LEAST_WIDTH = 6;
const GAP = '  ';

function cellTexts(column: Column, rows: readonly TreeRow[], look: Look): string[] {
  const textOf = COLUMN_TEXT[column];
  const texts = rows.map((row) => (column === 'title' ? branchOf(row) : '') + textOf(row.occurrence, look));
  return allPrintable(texts);
}

/** Rows by start, with the series that flood a day folded. */
function foldedByDay(rows: readonly Occurrence[]): Occurrence[] {
  const days = new Map<number | null, Occurrence[]>();
  for (const row of rows) {
    const day = row.when.type === 'undated' ? null : row.when.first;
    const items = days.get(day);
    if (items) items.push(row);
    else days.set(day, [row]);
  }
  return [...days.values()].flatMap((items) => foldSeries(items));
}

function painted(column: Column, text: string, occurrence: Occurrence, look: Look): string {
  if (column === 'title' || column === 'category') return painterOf(occurrence, look)(text);
  if (column === 'id' || column === 'remarks') return look.paint.dim(text);
  return (column === 'date' || column === 'time') && isOverdue(occurrence, look) ? look.paint.red(text) : text;
}

/** The usual columns: remarks follow each title directly, and give way to it. A date may be said once. */
function usualLines(rows: readonly TreeRow[], saysDateOnce: boolean, look: Look): string[] {
  const { dim, red } = look.paint;
  const dates = rows.map(({ occurrence }) => COLUMN_TEXT.date(occurrence, look));
  const times = rows.map(({ occurrence }) => alignedTime(COLUMN_TEXT.time(occurrence, look)));
  const dateWidth = widest([...new Set(dates)]);
  const timeWidth = widest([...new Set(times)]);
  const room = look.width - look.idLength - dateWidth - timeWidth - GAP.length * (timeWidth > 0 ? 3 : 2);
  return rows.map((row, index) => {
    const { occurrence } = row;
    const date = saysDateOnce && dates[index] === dates[index - 1] ? '' : dates[index];
    const when = pad(date ?? '', dateWidth) + (timeWidth > 0 ? GAP + (times[index] ?? '').padEnd(timeWidth) : '');
    const title = truncate(branchOf(row) + markedTitle(occurrence), room);
    const remarks = truncate(COLUMN_TEXT.remarks(occurrence, look), room - width(title) - GAP.length);
    return (
      dim(shortId(occurrence.id, look).padEnd(look.idLength)) +
      GAP +
      (isOverdue(occurrence, look) ? red(when) : when) +
      GAP +
      painterOf(occurrence, look)(title) +
      (remarks === '' ? '' : GAP + dim(remarks))
    );
  });
}

function alignedIf(column: Column, text: string): string {
  return column === 'time' ? alignedTime(text) : text;
}

function chosenLines(rows: readonly TreeRow[], columns: readonly Column[], look: Look): string[] {
  const texts = columns.map((column) => cellTexts(column, rows, look).map((text) => alignedIf(column, text)));
  const wanted = columns.map((column, index) => Math.max(column.length, widest(texts[index] ?? [])));
  const least = columns.map((column) => (KEPT_WHOLE.includes(column) ? look.width : LEAST_WIDTH));
  const widths = shareWidth(wanted, look.width - GAP.length * (columns.length - 1), least);
  const line = (cell: (column: Column, index: number) => string): string =>
    truncate(columns.map(cell).join(GAP), look.width);
  return [
    line((column, index) => look.paint.dim.underline(fit(column.toUpperCase(), widths[index] ?? 0))),
    ...rows.map(({ occurrence }, row) =>
      line((column, index) => painted(column, fit(texts[index]?.[row] ?? '', widths[index] ?? 0), occurrence, look)),
    ),
  ];
}

/**
 * Columns that fit a terminal, under `title` or else the range. In a pipe, one whole line an occurrence with tabs
 * between the columns, and nothing else.
 */
export function formatList(list: List, title: string, look: Look): string {
  const { range, shape, total } = list;
  const isByStart = shape.sort.length === 0;
  const shown = look.isTerminal && isByStart ? foldedByDay(list.rows) : list.rows;
  // A list of days keeps its order; one without bounds in time hangs subtasks from their parents.
  const rows = range === null ? taskTree(shown) : shown.map((occurrence) => ({ occurrence, path: [] }));
  if (!look.isTerminal) {
    const cells = (shape.columns ?? USUAL_COLUMNS).map((column) => cellTexts(column, rows, look));
    return rows.map((_, row) => cells.map((texts) => texts[row]).join('\t')).join('\n');
  }
  const count =
    total === 0 ? 'nothing' : `${list.rows.length < total ? `${list.rows.length} of ` : ''}${counted(total, 'item')}`;
  const lines = shape.columns
    ? chosenLines(rows, shape.columns, look)
    : usualLines(rows, range !== null && isByStart, look);
  return paragraphs([
    heading(
      range ? formatDateRange(range, look) : printable(title),
      [count, captionOf(list, range ? '' : title)],
      look,
    ),
    rows.length > 0 ? lines : [],
    ...tasksBelow(list, look),
  ]);
}
