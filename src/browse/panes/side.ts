import type { Look } from '../../format/look.ts';
import { shortId } from '../../format/occurrence/occurrence-line.ts';
import { painterOf } from '../../format/occurrence/occurrence-style.ts';
import { fit, pad, spaces, widest } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { formatDate, formatDaysAway, formatNearDate } from '../../format/words/time-words.ts';
import { isOverdue } from '../../model/agenda/agenda.ts';
import { capitalized, grouped } from '../../model/wording.ts';
import type { Row } from '../session/rows.ts';
import type { Session } from '../session/session.ts';
import { accent, type Box, drawBox, highlight, type Size, scrollFor } from './box.ts';
import { detailLines } from './details.ts';

/** From this width on, a row has room for when it ends. */
const SPANS_FROM = 34;

export type Emphasis = 'none' | 'selected' | 'focused';

/** A row of a list, with its time in a column of `timeCells`. */
export function drawRow(row: Row, timeCells: number, cells: number, emphasis: Emphasis, look: Look): string {
  const { paint } = look;
  const { occurrence, branch, title, remarks } = row;
  const time = row.time === '' && timeCells === 0 ? '' : `${pad(row.time, timeCells)} `;
  const mark = emphasis === 'none' ? ' ' : '▸';
  if (emphasis === 'focused')
    return highlight(look, true)(fit(`${mark}${time}${branch}${title} ${remarks}`.trimEnd(), cells));
  const when = isOverdue(occurrence, look)
    ? paint.red(paint.level === 0 ? time.replace(/ $/, '!') : time)
    : paint.dim(time);
  const name = painterOf(occurrence, look)(title);
  const text = `${accent(look)(mark)}${when}${paint.dim(branch)}${name}`;
  const whole = `${text} ${paint.dim(remarks)}`;
  return fit(widest([whole]) <= cells ? whole : text, cells);
}

function listBox(pane: 'agenda' | 'tasks', timeOf: (row: Row) => string, size: Size, session: Session) {
  const { look, focus } = session;
  const { rows, index } = session[pane];
  const cells = size.columns - 2;
  const divide = rows.findIndex(({ isBeside }) => isBeside);
  const height = size.rows - 2 - Number(divide >= 0);
  const top = scrollFor(index, rows.length, height);
  const shown = rows.slice(top, top + Math.max(1, height)).map((row) => ({ ...row, time: timeOf(row) }));
  const timeCells = widest(shown.map(({ time }) => time));
  const selected: Emphasis = focus === pane ? 'focused' : session.list === session[pane] ? 'selected' : 'none';
  const lines = shown.flatMap((row, at) => {
    const line = drawRow(row, timeCells, cells, top + at === index ? selected : 'none', look);
    const name = printable(session.snapshot.beside?.label ?? '');
    return height > 0 && row.isBeside && !shown[at - 1]?.isBeside ? [look.paint.bold(` ${name}`), line] : line;
  });
  const footer = rows.length > shown.length ? look.paint.dim(`${grouped(index + 1)} of ${grouped(rows.length)}`) : '';
  const empty = look.paint.dim(
    pane === 'tasks' ? ' Nothing to do.' : session.weeks.day(session.date) ? ' Nothing planned.' : ' Reading…',
  );
  return { footer, isFocused: focus === pane, lines: rows.length > 0 ? lines : [empty] };
}

function agendaBox(session: Session, size: Size): Box {
  const { look, date } = session;
  const timeOf = ({ time }: Row): string => (size.columns >= SPANS_FROM ? time : time.replace(/–.*/, ''));
  const note = formatDaysAway(date, look.today);
  return { title: formatDate(date, look), note, ...listBox('agenda', timeOf, size, session) };
}

function tasksBox(session: Session, size: Size): Box {
  const { look } = session;
  const timeOf = ({ occurrence: { when } }: Row): string =>
    when.type === 'undated' ? '' : formatNearDate(when.first, look, { weekday: false });
  const overdue = session.snapshot.tasks.filter((task) => isOverdue(task, look)).length;
  const note = overdue > 0 ? `${grouped(overdue)} overdue` : '';
  return { title: 'Tasks', note, ...listBox('tasks', timeOf, size, session) };
}

function detailsBox({ detail, look }: Session, { columns, rows }: Size): Box {
  if (!detail) return { title: 'Details', isFocused: false, lines: [] };
  const { kind, id } = detail.occurrence;
  const lines = detailLines(detail, columns - 4, rows, look).map((line) => spaces(1) + line);
  const footer = lines.length > rows - 2 ? `${accent(look)('i')} ${look.paint.dim('more')}` : '';
  return {
    title: capitalized(kind),
    note: shortId(id, look),
    footer,
    isFocused: false,
    lines,
  };
}

/** The selected day, the selected item and the tasks, one above the other. Their heights depend on the screen alone. */
export function drawSide(session: Session, { columns, rows }: Size): string[] {
  const tasks = session.showsTasks ? Math.max(3, Math.round(rows * 0.27)) : 0;
  const details = rows - tasks >= 8 ? Math.floor((rows - tasks) * 0.48) : 0;
  const boxes = [
    [agendaBox, rows - tasks - details],
    [detailsBox, details],
    [tasksBox, tasks],
  ] as const;
  return boxes.flatMap(([boxOf, height]) => {
    const size = { columns, rows: height };
    return height > 0 ? drawBox(boxOf(session, size), size, session.look) : [];
  });
}
