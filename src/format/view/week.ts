import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { weekNumber } from '../../model/agenda/period.ts';
import { dateParts, type PlainDate, startOfWeek, weekdayOf } from '../../model/time/plain-date.ts';
import { DAY, HOUR, type TimeOfDay, timeOf, wallTime } from '../../model/time/wall-time.ts';
import { instantOf, wallTimeAt, type Zone } from '../../model/time/zone.ts';
import { counted, listed } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { dayHours, onRows, rowAt, sideBySide, type TimeRow, timeRows, wallBlocks } from '../layout/time-rows.ts';
import { isBar, weekLines } from '../layout/week-lines.ts';
import { markedTitle, painterOf, placeOf } from '../occurrence/occurrence-line.ts';
import { fit, pad, spaces, truncate, widest, width, wrap } from '../text/cells.ts';
import {
  formatDate,
  formatDateRange,
  formatTime,
  formatTimeOfDay,
  formatTimeSpan,
  weekdayName,
  zoneName,
} from '../words/time-words.ts';
import { type AgendaSection, dayLines, drawSections, tasksBelow } from './agenda-lines.ts';
import { type BlockText, briefTime, drawBlocks, type Grid, gridLine, gridRule, ROOMY, stretchLine } from './grid.ts';
import {
  aside,
  heading,
  holidayPaint,
  holidaysBelow,
  holidayText,
  paragraphs,
  todayMark,
  weekdayInitials,
} from './heading.ts';

const STEP = HOUR / 2;
const HALF_HOURS = Array.from({ length: DAY / STEP }, (_, index) => index * STEP);
const LEAST_LANE = 5;
const LEAST_COLUMN = 6;
const MOST_BARS = 8;

export function weekHeading(agenda: Agenda, caption: string, display: Display): string[] {
  const number = display.options['week-numbers'] && weekNumber(startOfWeek(agenda.from, display.conventions.firstDay));
  return heading(formatDateRange(agenda, display), [number !== false && `week ${number}`, caption], display);
}

/** Where only some days of a week are shown, how much the others hold. */
export function restOfWeek({ around, from, to }: Agenda, display: Display): string[] {
  const counts = around
    .filter(({ date, items }) => (date < from || date > to) && items.length > 0)
    .map(
      ({ date, items }) => `${counted(items.length, 'item')} on ${weekdayName(weekdayOf(date), display.conventions)}`,
    );
  return counts.length > 0 ? aside(`Not shown: ${listed(counts)}.`, display) : [];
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

function dayHeader(date: PlainDate, cells: number, display: Display): string {
  const isToday = date === display.today;
  const { day } = dateParts(date);
  const short = weekdayName(weekdayOf(date), display.conventions, 'short');
  const names = [`${short} ${day}`, `${weekdayInitials(date, display.conventions)}${day}`];
  const name = names.find((one) => width(one) + (isToday ? 2 : 0) <= cells) ?? String(day);
  return fit(isToday ? todayMark(name, display) : display.paint.bold(name), cells, 'center');
}

/** A line of the grid that names the holidays of these days, if they have any. */
export function holidayLine(grid: Grid, days: readonly (AgendaDay | undefined)[]): string[] {
  const names = days.map(holidayText);
  if (!names.some(Boolean)) return [];
  const cells = names.map((name, index) => fit(holidayPaint(name, grid.display), grid.widths[index] ?? 0, 'center'));
  return [gridLine(grid, cells)];
}

export function blockText(date: PlainDate, display: Display): BlockText {
  return ({ occurrence }, cells, rows) => {
    const { when } = occurrence;
    if (when.type === 'undated') return [];
    const painter = painterOf(occurrence, display);
    const title = (when.first < date ? '◂' : '') + markedTitle(occurrence);
    const start = briefTime(when.start, display);
    if (rows === 1 && cells >= ROOMY) return [`${display.paint.dim(start)} ${painter(title)}`];
    // A word that is cut reads better than one that is broken over two lines.
    const fits = title.split(' ').every((word) => width(word) <= cells || width(word) > word.length);
    const lines = fits ? wrap(title, cells, rows) : [truncate(title, cells)];
    const time = [formatTimeSpan(when.start, when.end, display), start].find((one) => one.length <= cells);
    const remarks = [time, placeOf(occurrence)].flatMap((remark) => (remark ? display.paint.dim(remark) : []));
    return [...lines.map((line) => painter(line)), ...remarks];
  };
}

/** What the clocks of another zone show at this time of this day. */
function timeThere(date: PlainDate, time: number, zone: Zone, display: Display): string {
  return formatTime(instantOf(wallTime(date, time as TimeOfDay), display.zone), { ...display, zone });
}

export function rowLabels(rows: readonly TimeRow[], date: PlainDate, display: Display): string[] {
  const { secondZone } = display;
  const isLabelled = ({ at, isGap }: TimeRow, index: number): boolean =>
    !isGap && (at % HOUR === 0 || (rows[index - 1]?.isGap ?? true));
  const column = (label: (time: number) => string, gap: string): string[] => {
    const labels = rows.map((row, index) => (isLabelled(row, index) ? label(row.at) : row.isGap ? gap : ''));
    const brief = labels.map((text) => text.replace(/:00(?=[ap])/, ''));
    return brief.map((text) => pad(text, widest(brief), 'right'));
  };
  const own = column((time) => formatTimeOfDay(time as TimeOfDay, display), '┊  ');
  if (secondZone === null) return own;
  return column((time) => timeThere(date, time, secondZone, display), '').map(
    (text, index) => `${display.paint.dim(text)} ${own[index]}`,
  );
}

function zoneNote({ days }: Agenda, date: PlainDate, display: Display): string[] {
  const zone = display.secondZone;
  if (zone === null) return [];
  const noons = new Set(days.map((day) => timeThere(day.date, 12 * HOUR, zone, display)));
  const caveat = noons.size > 1 ? ` on ${formatDate(date, display, { year: false })}; the clocks change this week` : '';
  return aside(`The outer times are those of ${zoneName(zone)}${caveat}.`, display);
}

/** Whatever a timetable had no room for, so that it hides nothing. */
export function leftOutSection(days: readonly AgendaDay[], display: Display): string[][] {
  const sections = days
    .filter(({ items }) => items.length > 0)
    .map((day): AgendaSection => {
      const title = display.paint.bold(`Also on ${formatDate(day.date, display, { year: false })}`);
      return { title, lines: dayLines(day, display) };
    });
  return drawSections(sections, display);
}

/** A timetable by the half hour, with all-day items above it and overlaps side by side. */
export function formatTimetable(agenda: Agenda, caption: string, display: Display): string {
  const { paint, today } = display;
  const { days } = agenda;
  const timed = days.map((day) => wallBlocks(day, display.zone));
  const rows = timeRows(HALF_HOURS, dayHours(display.options), timed.flat());
  const blocks = timed.map((ofDay) => onRows(ofDay, rows));
  const bars = days.map(({ items }) => items.filter(isBar));
  const reference = days.some(({ date }) => date === today) ? today : agenda.from;
  const labels = rowLabels(rows, reference, display);
  const indent = spaces(widest(labels));

  const lanes = blocks.map((ofDay, index) =>
    sideBySide(ofDay).placed.reduce((most, one) => Math.max(most, one.lanes), bars[index]?.length ? 1 : 0),
  );
  const widths = columnWidths(lanes, display.width - indent.length - days.length - 1);
  const grid: Grid = { from: agenda.from, widths, display };
  const time = timeOf(wallTimeAt(display.now, display.zone));
  const nowRow = reference === today && time < (rows.at(-1)?.at ?? 0) + STEP ? rowAt(rows, time) : -1;

  const barLines = weekLines(bars, MOST_BARS);
  const columns = days.map(({ date, items }, index) => {
    const cells = widths[index] ?? 0;
    const { placed, leftOut } = sideBySide(blocks[index] ?? [], Math.max(1, Math.floor(cells / LEAST_LANE)));
    const drawn = drawBlocks(placed, { cells, rows: rows.length }, blockText(date, display), display);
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
    framed(days.map(({ date }, index) => dayHeader(date, widths[index] ?? 0, display))),
    ...holidayLine(grid, days).map((line) => indent + line),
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
    ...holidaysBelow(days, (_, index) => widths[index] ?? 0, display),
    ...zoneNote(agenda, reference, display),
    ...restOfWeek(agenda, display),
  ];
  return paragraphs([
    weekHeading(agenda, caption, display),
    table,
    ...leftOutSection(columns, display),
    ...tasksBelow(agenda, display),
  ]);
}
