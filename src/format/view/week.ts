import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import { weekNumber } from '../../model/agenda/period.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import { dateParts, type PlainDate, startOfWeek, weekdayOf } from '../../model/time/plain-date.ts';
import { DAY, HOUR, type TimeOfDay, timeOf, wallTime } from '../../model/time/wall-time.ts';
import { instantOf, wallTimeAt, type Zone } from '../../model/time/zone.ts';
import { sideBySide } from '../layout/side-by-side.ts';
import { dayHours, onRows, rowAt, type TimeRow, timeRows, wallBlocks } from '../layout/time-rows.ts';
import { isBar, weekLines } from '../layout/week-lines.ts';
import type { Look } from '../look.ts';
import { markedTitle, placeOf } from '../occurrence/occurrence-line.ts';
import { painterOf } from '../occurrence/occurrence-style.ts';
import { fit, pad, spaces, truncate, widest, width, wrap } from '../text/cells.ts';
import { weekdayName } from '../words/calendar-names.ts';
import {
  formatDate,
  formatDateRange,
  formatTime,
  formatTimeOfDay,
  formatTimeSpan,
  zoneName,
} from '../words/time-words.ts';
import { type AgendaSection, dayLines, drawSections, tasksBelow } from './agenda-lines.ts';
import { type BlockText, drawBlocks } from './blocks.ts';
import { briefTime, type Grid, gridLine, gridRule, ROOMY, stretchLine } from './grid.ts';
import { aside, heading, paragraphs, todayMark } from './heading.ts';
import { weekdayInitials } from './weekday-initials.ts';

const STEP = HOUR / 2;
const HALF_HOURS = Array.from({ length: DAY / STEP }, (_, index) => index * STEP);
const LEAST_LANE = 5;
const LEAST_COLUMN = 6;
const MOST_BARS = 8;

export function weekHeading(agenda: Agenda, caption: string, look: Look): string[] {
  const number = look.options['week-numbers'] && weekNumber(startOfWeek(agenda.from, look.conventions.firstDay));
  return heading(formatDateRange(agenda, look), [number !== false && `week ${number}`, caption], look);
}

/** A day with overlaps gets more of the width, and an empty one less. */
export function columnWidths(lanes: readonly number[], room: number): number[] {
  const least = Math.max(2, Math.min(LEAST_COLUMN, Math.floor(room / lanes.length)));
  const weights = lanes.map((count) => [1, 3, 6][count] ?? 9);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const spare = Math.max(0, room - least * lanes.length);
  let sum = 0;
  // Rounding the edges, not the widths, uses every cell.
  const edges = weights.map((weight) => {
    sum += weight;
    return Math.round((spare * sum) / total);
  });
  return edges.map((edge, index) => least + edge - (edges[index - 1] ?? 0));
}

function dayHeader(date: PlainDate, cells: number, look: Look): string {
  const isToday = date === look.today;
  const { day } = dateParts(date);
  const short = weekdayName(weekdayOf(date), look.conventions, 'short');
  const names = [`${short} ${day}`, `${weekdayInitials(date, look.conventions)}${day}`];
  const name = names.find((one) => width(one) + (isToday ? 2 : 0) <= cells) ?? String(day);
  return fit(isToday ? todayMark(name, look) : look.paint.bold(name), cells, 'center');
}

export function blockText(date: PlainDate, look: Look): BlockText {
  return ({ occurrence }, cells, rows) => {
    const { when } = occurrence;
    if (when.type === 'undated') return [];
    const painter = painterOf(occurrence, look);
    const title = (when.first < date ? '◂' : '') + markedTitle(occurrence);
    const start = briefTime(when.start, look);
    if (rows === 1 && cells >= ROOMY) return [`${look.paint.dim(start)} ${painter(title)}`];
    // A word that is cut reads better than one that is broken over two lines.
    const fits = title.split(' ').every((word) => width(word) <= cells || width(word) > word.length);
    const lines = fits ? wrap(title, cells, rows) : [truncate(title, cells)];
    const time = [formatTimeSpan(when.start, when.end, look), start].find((one) => one.length <= cells);
    const remarks = [time, placeOf(occurrence)].flatMap((remark) => (remark ? look.paint.dim(remark) : []));
    return [...lines.map((line) => painter(line)), ...remarks];
  };
}

/** What the clocks of another zone show at this time of this day. */
function timeThere(date: PlainDate, time: number, zone: Zone, look: Look): string {
  return formatTime(instantOf(wallTime(date, time as TimeOfDay), look.zone), { ...look, zone });
}

export function rowLabels(rows: readonly TimeRow[], date: PlainDate, look: Look): string[] {
  const { secondZone } = look;
  const isLabelled = ({ at, isGap }: TimeRow, index: number): boolean =>
    !isGap && (at % HOUR === 0 || (rows[index - 1]?.isGap ?? true));
  const column = (label: (time: number) => string, gap: string): string[] => {
    const labels = rows.map((row, index) => (isLabelled(row, index) ? label(row.at) : row.isGap ? gap : ''));
    const brief = labels.map((text) => text.replace(/:00(?=[ap])/, ''));
    return brief.map((text) => pad(text, widest(brief), 'right'));
  };
  const own = column((time) => formatTimeOfDay(time as TimeOfDay, look), '┊  ');
  if (secondZone === null) return own;
  return column((time) => timeThere(date, time, secondZone, look), '').map(
    (text, index) => `${look.paint.dim(text)} ${own[index]}`,
  );
}

function zoneNote({ days }: Agenda, date: PlainDate, look: Look): string[] {
  const zone = look.secondZone;
  if (zone === null) return [];
  const noons = new Set(days.map((day) => timeThere(day.date, 12 * HOUR, zone, look)));
  const caveat = noons.size > 1 ? ` on ${formatDate(date, look, { year: false })}; the clocks change this week` : '';
  return aside(`The outer times are those of ${zoneName(zone)}${caveat}.`, look);
}

/** Whatever a timetable had no room for, so that it hides nothing. */
export function leftOutSection(days: readonly AgendaDay[], look: Look): string[][] {
  const sections = days
    .filter(({ items }) => items.length > 0)
    .map((day): AgendaSection => {
      const title = look.paint.bold(`Also on ${formatDate(day.date, look, { year: false })}`);
      return { title, lines: dayLines(day, look) };
    });
  return drawSections(sections, look);
}

/** A timetable by the half hour, with all-day items above it and overlaps side by side. */
export function formatTimetable(agenda: Agenda, caption: string, look: Look): string {
  const { paint, today } = look;
  const { days } = agenda;
  const timed = days.map((day) => wallBlocks(day, look.zone));
  const rows = timeRows(HALF_HOURS, dayHours(look.options), timed.flat());
  const blocks = timed.map((ofDay) => onRows(ofDay, rows));
  const bars = days.map(({ items }) => items.filter(isBar));
  const reference = days.some(({ date }) => date === today) ? today : agenda.from;
  const labels = rowLabels(rows, reference, look);
  const indent = spaces(widest(labels));

  const lanes = blocks.map((ofDay, index) =>
    sideBySide(ofDay).placed.reduce((most, one) => Math.max(most, one.lanes), bars[index]?.length ? 1 : 0),
  );
  const widths = columnWidths(lanes, look.width - indent.length - days.length - 1);
  const grid: Grid = { from: agenda.from, widths, look };
  const time = timeOf(wallTimeAt(look.now, look.zone));
  const nowRow = reference === today && time < (rows.at(-1)?.at ?? 0) + STEP ? rowAt(rows, time) : -1;

  const barLines = weekLines(bars, MOST_BARS);
  const columns = days.map(({ date, items }, index) => {
    const cells = widths[index] ?? 0;
    const { placed, leftOut } = sideBySide(blocks[index] ?? [], Math.max(1, Math.floor(cells / LEAST_LANE)));
    const drawn = drawBlocks(placed, { cells, rows: rows.length }, blockText(date, look), look);
    const empty = (row: number): string =>
      date === today && row === nowRow ? paint.red('─'.repeat(cells)) : spaces(cells);
    const shownBars = barLines.flat().filter(({ column, span }) => column <= index && index < column + span);
    const missing: Occurrence[] = [
      ...items.filter((item) => isBar(item) && !shownBars.some(({ content }) => content === item)),
      ...leftOut.map(({ occurrence }) => occurrence),
    ];
    const more = fit(leftOut.length > 0 ? `+${leftOut.length}${cells >= 9 ? ' more' : ''}` : '', cells);
    return { date, items: missing, more, lines: drawn.map((line, row) => line ?? empty(row)) };
  });

  const framed = (cells: readonly string[]): string => indent + gridLine(grid, cells);
  const table = [
    indent + gridRule(grid, 'top'),
    framed(days.map(({ date }, index) => dayHeader(date, widths[index] ?? 0, look))),
    ...barLines.map((stretches) => indent + stretchLine(grid, stretches)),
    indent + gridRule(grid, 'middle'),
    ...labels.map((label, row) => {
      const line = gridLine(
        grid,
        columns.map(({ lines }) => lines[row] ?? ''),
      );
      return label + (row === nowRow ? line.replace(paint.dim('│'), paint.red('▸')) : line);
    }),
    ...(columns.some(({ more }) => more.trim()) ? [framed(columns.map(({ more }) => paint.dim(more)))] : []),
    indent + gridRule(grid, 'bottom'),
    ...zoneNote(agenda, reference, look),
  ];
  return paragraphs([
    weekHeading(agenda, caption, look),
    table,
    ...leftOutSection(columns, look),
    ...tasksBelow(agenda, look),
  ]);
}
