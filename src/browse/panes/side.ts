import type { Display } from '../../format/display.ts';
import { markedTitle, painterOf, shortId } from '../../format/occurrence/occurrence-line.ts';
import { fit, pad, spaces, widest, wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { holidayPaint, holidayText } from '../../format/view/heading.ts';
import { itemFields } from '../../format/view/item.ts';
import { formatDate, formatDaysAway, formatNearDate } from '../../format/words/time-words.ts';
import { isOverdue } from '../../model/agenda/agenda.ts';
import type { ItemRelations } from '../../model/agenda/read-item.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import { capitalized, grouped } from '../../model/wording.ts';
import type { Session } from '../session/session.ts';
import type { Row } from '../session/snapshot.ts';
import { accent, type Box, drawBox, highlight, type Size, scrollFor } from './box.ts';

const LABELS_FROM = 36;
/** Without a column of labels, these say what they are by themselves. */
const PLAIN = new Set(['When', 'Details']);

/** The item's title and fields, in `most` lines at most. */
export function detailLines(
  detail: ItemDetail,
  cells: number,
  most: number,
  display: Display,
  relations?: ItemRelations,
): string[] {
  const { dim, bold } = display.paint;
  const { occurrence } = detail;
  const fields = itemFields(detail, display, relations);
  const labelCells = cells >= LABELS_FROM ? widest(fields.map(([label]) => label)) + 2 : 0;
  const lines = wrap(markedTitle(occurrence), cells, most).map((line) => bold(painterOf(occurrence, display)(line)));
  for (const [label, texts] of fields) {
    const lead = labelCells > 0 || PLAIN.has(label) ? '' : `${label} `;
    const wrapped = texts
      // A time that is too long breaks better after its date than inside its length.
      .flatMap((text) => (label === 'When' && text.length > cells - labelCells ? text.split(/, (?=\d+:)/) : text))
      .slice(0, most)
      .flatMap((text, index) => wrap((index === 0 ? lead : '') + printable(text), cells - labelCells, most));
    for (const [index, line] of wrapped.slice(0, most).entries()) {
      const first = dim(pad(labelCells > 0 ? label : lead, labelCells)) + line.slice(lead.length);
      lines.push(index === 0 ? first : pad('', labelCells) + line);
    }
  }
  return lines.slice(0, most);
}

/** From this width on, a row has room for when it ends. */
const SPANS_FROM = 34;

type Emphasis = 'none' | 'selected' | 'focused';

/** A row of a list, with its time in a column of `timeCells`. */
export function drawRow(row: Row, timeCells: number, cells: number, emphasis: Emphasis, display: Display): string {
  const { paint } = display;
  const { occurrence, branch, title, remarks } = row;
  const time = row.time === '' && timeCells === 0 ? '' : `${pad(row.time, timeCells)} `;
  const mark = emphasis === 'none' ? ' ' : '▸';
  if (emphasis === 'focused')
    return highlight(display, true)(fit(`${mark}${time}${branch}${title} ${remarks}`.trimEnd(), cells));
  const when = isOverdue(occurrence, display)
    ? paint.red(paint.level === 0 ? time.replace(/ $/, '!') : time)
    : paint.dim(time);
  const name = painterOf(occurrence, display)(title);
  const text = `${accent(display)(mark)}${when}${paint.dim(branch)}${name}`;
  const whole = `${text} ${paint.dim(remarks)}`;
  return fit(widest([whole]) <= cells ? whole : text, cells);
}

function listBox(pane: 'agenda' | 'tasks', timeOf: (row: Row) => string, size: Size, session: Session) {
  const { display, focus } = session;
  const { rows, index } = session[pane];
  const cells = size.columns - 2;
  const divide = rows.findIndex(({ isBeside }) => isBeside);
  const height = size.rows - 2 - Number(divide >= 0);
  const top = scrollFor(index, rows.length, height);
  const shown = rows.slice(top, top + Math.max(1, height)).map((row) => ({ ...row, time: timeOf(row) }));
  const timeCells = widest(shown.map(({ time }) => time));
  const selected: Emphasis = focus === pane ? 'focused' : session.list === session[pane] ? 'selected' : 'none';
  const lines = shown.flatMap((row, at) => {
    const line = drawRow(row, timeCells, cells, top + at === index ? selected : 'none', display);
    const name = printable(session.snapshot.beside?.label ?? '');
    return height > 0 && row.isBeside && !shown[at - 1]?.isBeside ? [display.paint.bold(` ${name}`), line] : line;
  });
  const footer =
    rows.length > shown.length ? display.paint.dim(`${grouped(index + 1)} of ${grouped(rows.length)}`) : '';
  const empty = display.paint.dim(
    pane === 'tasks' ? ' Nothing to do.' : session.weeks.day(session.date) ? ' Nothing planned.' : ' Reading…',
  );
  return { footer, isFocused: focus === pane, lines: rows.length > 0 ? lines : [empty] };
}

function agendaBox(session: Session, size: Size): Box {
  const { display, date } = session;
  const timeOf = ({ time }: Row): string => (size.columns >= SPANS_FROM ? time : time.replace(/–.*/, ''));
  const note = formatDaysAway(date, display.today);
  // The holiday gives way where the box has room for only one row.
  const holiday = size.rows > 3 ? holidayText(session.weeks.day(date)) : '';
  const above = holiday ? [fit(` ${holidayPaint(holiday, display)}`, size.columns - 2)] : [];
  const list = listBox('agenda', timeOf, { ...size, rows: size.rows - above.length }, session);
  return { title: formatDate(date, display), note, ...list, lines: [...above, ...list.lines] };
}

function tasksBox(session: Session, size: Size): Box {
  const { display } = session;
  const timeOf = ({ occurrence: { when } }: Row): string =>
    when.type === 'undated' ? '' : formatNearDate(when.first, display, { weekday: false });
  const overdue = session.snapshot.tasks.filter((task) => isOverdue(task, display)).length;
  const note = overdue > 0 ? `${grouped(overdue)} overdue` : '';
  return { title: 'Tasks', note, ...listBox('tasks', timeOf, size, session) };
}

function detailsBox({ detail, display }: Session, { columns, rows }: Size): Box {
  if (!detail) return { title: 'Details', isFocused: false, lines: [] };
  const { kind, id } = detail.occurrence;
  const lines = detailLines(detail, columns - 4, rows, display).map((line) => spaces(1) + line);
  const footer = lines.length > rows - 2 ? `${accent(display)('i')} ${display.paint.dim('more')}` : '';
  return {
    title: capitalized(kind),
    note: shortId(id, display),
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
    return height > 0 ? drawBox(boxOf(session, size), size, session.display) : [];
  });
}
