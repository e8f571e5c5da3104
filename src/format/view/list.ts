import { isOverdue } from '../../model/agenda/agenda.ts';
import type { List } from '../../model/agenda/list.ts';
import { type Column, type TreeRow, taskTree } from '../../model/agenda/list-shape.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { foldSeries } from '../layout/week-lines.ts';
import { markedTitle, painterOf, shortId } from '../occurrence/occurrence-line.ts';
import { fit, pad, shareWidth, truncate, widest, width } from '../text/cells.ts';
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

function cellTexts(column: Column, rows: readonly TreeRow[], display: Display): string[] {
  const textOf = COLUMN_TEXT[column];
  const texts = rows.map((row) => (column === 'title' ? branchOf(row) : '') + textOf(row.occurrence, display));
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

function painted(column: Column, text: string, occurrence: Occurrence, display: Display): string {
  if (column === 'title' || column === 'category') return painterOf(occurrence, display)(text);
  if (column === 'id' || column === 'remarks') return display.paint.dim(text);
  return (column === 'date' || column === 'time') && isOverdue(occurrence, display) ? display.paint.red(text) : text;
}

/** The usual columns: remarks follow each title directly, and give way to it. A date may be said once. */
function usualLines(rows: readonly TreeRow[], saysDateOnce: boolean, display: Display): string[] {
  const { dim, red } = display.paint;
  const dates = rows.map(({ occurrence }) => COLUMN_TEXT.date(occurrence, display));
  const times = rows.map(({ occurrence }) => alignedTime(COLUMN_TEXT.time(occurrence, display)));
  const dateWidth = widest([...new Set(dates)]);
  const timeWidth = widest([...new Set(times)]);
  const room = display.width - display.idLength - dateWidth - timeWidth - GAP.length * (timeWidth > 0 ? 3 : 2);
  return rows.map((row, index) => {
    const { occurrence } = row;
    const date = saysDateOnce && dates[index] === dates[index - 1] ? '' : dates[index];
    const when = pad(date ?? '', dateWidth) + (timeWidth > 0 ? GAP + (times[index] ?? '').padEnd(timeWidth) : '');
    const title = truncate(branchOf(row) + markedTitle(occurrence), room);
    const remarks = truncate(COLUMN_TEXT.remarks(occurrence, display), room - width(title) - GAP.length);
    return (
      dim(shortId(occurrence.id, display).padEnd(display.idLength)) +
      GAP +
      (isOverdue(occurrence, display) ? red(when) : when) +
      GAP +
      painterOf(occurrence, display)(title) +
      (remarks === '' ? '' : GAP + dim(remarks))
    );
  });
}

function alignedIf(column: Column, text: string): string {
  return column === 'time' ? alignedTime(text) : text;
}

function chosenLines(rows: readonly TreeRow[], columns: readonly Column[], display: Display): string[] {
  const texts = columns.map((column) => cellTexts(column, rows, display).map((text) => alignedIf(column, text)));
  const wanted = columns.map((column, index) => Math.max(column.length, widest(texts[index] ?? [])));
  const least = columns.map((column) => (KEPT_WHOLE.includes(column) ? display.width : LEAST_WIDTH));
  const widths = shareWidth(wanted, display.width - GAP.length * (columns.length - 1), least);
  const line = (cell: (column: Column, index: number) => string): string =>
    truncate(columns.map(cell).join(GAP), display.width);
  return [
    line((column, index) => display.paint.dim.underline(fit(column.toUpperCase(), widths[index] ?? 0))),
    ...rows.map(({ occurrence }, row) =>
      line((column, index) => painted(column, fit(texts[index]?.[row] ?? '', widths[index] ?? 0), occurrence, display)),
    ),
  ];
}

/**
 * Columns that fit a terminal, under `title` or else the range. In a pipe, one whole line an occurrence with tabs
 * between the columns, and nothing else.
 */
export function formatList(list: List, title: string, display: Display): string {
  const { range, shape, total } = list;
  const isByStart = shape.sort.length === 0;
  const shown = display.isTerminal && isByStart ? foldedByDay(list.rows) : list.rows;
  // A list of days keeps its order; one without bounds in time hangs subtasks from their parents.
  const rows = range === null ? taskTree(shown) : shown.map((occurrence) => ({ occurrence, path: [] }));
  if (!display.isTerminal) {
    const cells = (shape.columns ?? USUAL_COLUMNS).map((column) => cellTexts(column, rows, display));
    return rows.map((_, row) => cells.map((texts) => texts[row]).join('\t')).join('\n');
  }
  const count =
    total === 0 ? 'nothing' : `${list.rows.length < total ? `${list.rows.length} of ` : ''}${counted(total, 'item')}`;
  const lines = shape.columns
    ? chosenLines(rows, shape.columns, display)
    : usualLines(rows, range !== null && isByStart, display);
  return paragraphs([
    heading(
      range ? formatDateRange(range, display) : printable(title),
      [count, captionOf(list, range ? '' : title)],
      display,
    ),
    rows.length > 0 ? lines : [],
    ...tasksBelow(list, display),
  ]);
}
