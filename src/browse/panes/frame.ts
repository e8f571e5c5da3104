import { fit, graphemes, spaces, truncate, unpainted, width, wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { formatPeriod } from '../../format/words/time-words.ts';
import { ownersAnswer } from '../../model/agenda/occurrence.ts';
import { PERIODS, periodRange, weekNumber } from '../../model/agenda/period.ts';
import type { Dialog, Place } from '../dialogs/dialog.ts';
import type { Session } from '../session/session.ts';
import { accent, drawBox, filled, keyHints, type Size } from './box.ts';
import { drawMonth } from './month.ts';
import { drawSide } from './side.ts';
import { drawTimetable } from './timetable.ts';
import { drawYear } from './year.ts';

const MOST_MESSAGE_ROWS = 5;

/** What is shown and what narrows it, and the four views with their keys. */
function topBar(session: Session): string {
  const { display, period, snapshot, size } = session;
  const { paint } = display;
  const { calendars } = snapshot.choice;
  const range = periodRange(period, session.date, display.conventions);
  const week = period === 'week' && display.options['week-numbers'];
  const remarks = [
    session.isIncomplete && 'reading…',
    session.context.flags.dryRun && 'dry run',
    calendars && (calendars.join(', ') || 'no calendar'),
    snapshot.beside && `beside ${snapshot.beside.label}`,
    snapshot.caption,
    week && `week ${weekNumber(range.from)}`,
  ];
  const tabs = PERIODS.map((name, index) => {
    if (name !== period) return paint.dim(` ${index + 1} ${name} `);
    return paint.level === 0 ? `[${index + 1} ${name}]` : paint.bold(accent(display)(` ${index + 1} ${name} `));
  }).join('');
  const left = ` ${paint.bold(formatPeriod(period, range, display))}  ${paint.dim(printable(remarks.filter(Boolean).join(' · ')))}`;
  const gap = size.columns - width(left) - width(tabs);
  return gap >= 0 ? left + spaces(gap) + tabs : truncate(left, size.columns);
}

function hintsOf({ list, focus }: Session): [string, string][] {
  const item = list.selected?.isBeside ? undefined : list.selected?.occurrence;
  const hints: ([string, string] | false | undefined)[] = [
    ['?', 'help'],
    ['q', 'quit'],
    item && ownersAnswer(item) === 'needs-action' && ['r', 'reply'],
    item?.kind === 'task' && ['space', item.completed ? 'reopen' : 'done'],
    ['a', 'add'],
    item && ['e', 'change'],
    item && ['m', 'move'],
    item && ['d', 'delete'],
    ['tab', 'pane'],
    focus !== 'calendar' && ['esc', 'back'],
    ['t', 'today'],
    ['g', 'go to'],
    ['/', 'search'],
    ['[ ]', 'page'],
    ['u', 'undo'],
    ['c', 'calendars'],
    ['z', 'zoom'],
  ];
  return hints.flatMap((hint) => (hint ? [hint] : []));
}

/** What the last key did, on as many rows as that takes; or else the keys that are of use now. */
function statusBar(session: Session): string[] {
  const { display, messages, size, dialog } = session;
  const { green, yellow, red } = display.paint;
  const painters = { done: green, notice: yellow, error: red };
  const lines = messages
    .toSorted((a, b) => Number(a.tone === 'notice') - Number(b.tone === 'notice'))
    .flatMap(({ tone, text }) =>
      wrap(printable(text), size.columns - 2, MOST_MESSAGE_ROWS).map((line) => painters[tone](line)),
    );
  const hints = dialog ? '' : keyHints(hintsOf(session), size.columns - 2, display);
  return (lines.length > 0 ? lines.slice(0, MOST_MESSAGE_ROWS) : [hints]).map((line) => ` ${line}`);
}

/** The whole screen: a line for each row, each exactly as wide as the screen. */
export interface Frame {
  readonly lines: readonly string[];
  readonly cursor: Place | null;
}

const LEAST: Size = { columns: 40, rows: 12 };
const SIDE = { from: 70, least: 30, most: 52, share: 0.3 };
const CALENDARS = { day: drawTimetable, week: drawTimetable, month: drawMonth, year: drawYear };

/** A narrow screen shows the calendar or the side panes, whichever has the keys. */
export function calendarSize({ size: { columns, rows }, isZoomed, focus }: Session): Size {
  const side = Math.max(SIDE.least, Math.min(SIDE.most, Math.round(columns * SIDE.share)));
  if (columns >= SIDE.from && !isZoomed) return { columns: columns - side, rows: rows - 2 };
  return { columns: focus === 'calendar' ? columns : 0, rows: rows - 2 };
}

/** The cells from one column up to another of unpainted text. A wide character that an edge cuts becomes a space. */
function between(text: string, from: number, to: number): string {
  let [column, kept] = [0, ''];
  for (const character of graphemes(text)) {
    const next = column + width(character);
    kept += column >= from && next <= to ? character : spaces(Math.min(next, to) - Math.max(column, from));
    column = next;
  }
  return kept;
}

function withDialog(lines: readonly string[], dialog: Dialog, { display, size }: Session): Frame {
  const columns = Math.min(dialog.columns + 4, size.columns - 2);
  const rendering = dialog.draw({ columns: columns - 4, rows: size.rows - 4 }, display);
  const rows = Math.min(rendering.lines.length + 2, size.rows - 2);
  const footer = keyHints(rendering.hints, columns - 6, display);
  const inside = rendering.lines.map((line) => ` ${line}`);
  const box = drawBox({ title: dialog.title, footer, isFocused: true, lines: inside }, { columns, rows }, display);
  // The top stays where it is as the dialog grows, for as long as there is room below.
  const top = Math.max(1, Math.min(Math.floor(size.rows / 6), size.rows - 1 - rows));
  const left = (size.columns - columns) >> 1;
  const { dim } = display.paint;
  const covered = lines.map((line, row) => {
    const [plain, over] = [unpainted(line), box[row - top]];
    if (over === undefined) return dim(plain);
    return `${dim(between(plain, 0, left - 1))} ${over} ${dim(between(plain, left + columns + 1, size.columns))}`;
  });
  const { cursor } = rendering;
  return { lines: covered, cursor: cursor ? { row: top + 1 + cursor.row, column: left + 2 + cursor.column } : null };
}

export function drawFrame(session: Session): Frame {
  const { size, dialog } = session;
  if (size.columns < LEAST.columns || size.rows < LEAST.rows) {
    const text = `The calendar needs ${LEAST.columns} columns and ${LEAST.rows} rows. Press q to quit.`;
    return { lines: filled(wrap(text, size.columns), size), cursor: null };
  }
  const main = calendarSize(session);
  const side = { columns: size.columns - main.columns, rows: main.rows };
  const left = filled(main.columns > 0 ? CALENDARS[session.period](session, main) : [], main);
  const right = side.columns > 0 ? drawSide(session, side) : [];
  const lines = [fit(topBar(session), size.columns), ...left.map((line, row) => line + (right[row] ?? ''))];
  const frame = dialog ? withDialog(lines, dialog, session) : { lines, cursor: null };
  const status = statusBar(session).map((line) => fit(line, size.columns));
  return { ...frame, lines: [...frame.lines.slice(0, size.rows - status.length), ...status] };
}
