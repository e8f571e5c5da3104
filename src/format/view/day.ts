import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import { weekNumber } from '../../model/agenda/period.ts';
import { addDays, type PlainDate, startOfWeek } from '../../model/time/plain-date.ts';
import { DAY, HOUR, MINUTE, type TimeOfDay, timeOf, wallTime } from '../../model/time/wall-time.ts';
import { type Instant, instantOf, startOfDay, wallTimeAt } from '../../model/time/zone.ts';
import type { Display } from '../display.ts';
import {
  type Block,
  dayHours,
  type Extent,
  onRows,
  rowAt,
  sideBySide,
  type TimeRow,
  timedItems,
  timeRows,
} from '../layout/time-rows.ts';
import { isBar } from '../layout/week-lines.ts';
import { markedTitle, painterOf, remarksOf, shortId } from '../occurrence/occurrence-line.ts';
import { pad, truncate, widest, width, wrap } from '../text/cells.ts';
import {
  formatDate,
  formatDaysAway,
  formatDuration,
  formatTime,
  formatTimeSpan,
  zoneName,
} from '../words/time-words.ts';
import { dayLines, drawSections, tasksBelow } from './agenda-lines.ts';
import { type BlockText, drawBlocks } from './grid.ts';
import { heading, holidayText, paragraphs } from './heading.ts';
import { leftOutSection } from './week.ts';

const LEAST_LANE = 16;
const WIDEST = 140;
const QUARTER = 15 * MINUTE;

/** In instants, not on the wall clock, so that a day on which the clocks change has its 23 or 25 hours. */
function blocksOf(day: AgendaDay, whole: Extent): Block[] {
  return timedItems(day).flatMap((occurrence) => {
    const { when } = occurrence;
    if (when.type === 'undated') return [];
    const from = Math.max(whole.from, Math.floor(when.start / MINUTE) * MINUTE);
    return { occurrence, from, to: Math.min(whole.to, Math.max(from + 1, when.end)) };
  });
}

/** A row for each hour and each start, so that only what truly overlaps stands side by side. */
function rowsOf(date: PlainDate, whole: Extent, blocks: readonly Block[], display: Display): TimeRow[] {
  const times = new Set([whole.from, ...blocks.map(({ from }) => from)]);
  for (let at = whole.from; at < whole.to; at += QUARTER) {
    if (isOnTheHour(at, display)) times.add(at);
  }
  const hours = dayHours(display.options);
  const instantAt = (time: number): number => instantOf(wallTime(date, time as TimeOfDay), display.zone);
  const rising = [...times].sort((a, b) => a - b);
  return timeRows(rising, { from: instantAt(hours.from), to: instantAt(hours.to) }, blocks);
}

function isOnTheHour(at: number, display: Display): boolean {
  return timeOf(wallTimeAt(at as Instant, display.zone)) % HOUR === 0;
}

function blockText(date: PlainDate, display: Display): BlockText {
  const { dim } = display.paint;
  return ({ occurrence }, room, rows) => {
    const { when } = occurrence;
    if (when.type === 'undated') return [];
    const cells = room - 2;
    const painter = painterOf(occurrence, display);
    const title = (when.first < date ? '◂ ' : '') + markedTitle(occurrence) + (when.last > date ? ' ▸' : '');
    const facts = [
      formatTimeSpan(when.start, when.end, display),
      shortId(occurrence.id, display),
      remarksOf(occurrence, display),
    ];
    const rest = facts.filter(Boolean).join('  ');
    if (rows === 1 || width(`${title}  ${rest}`) <= cells)
      return [` ${truncate(`${painter(title)}  ${dim(rest)}`, cells)}`];
    const titles = wrap(title, cells, rows - 1);
    const lines = [
      ...titles.map((line) => painter(line)),
      ...wrap(rest, cells, rows - titles.length).map((line) => dim(line)),
    ];
    return lines.map((line) => ` ${line}`);
  };
}

/** Each row's time, after that of the second zone; and a line that names the zones if there are two. */
function labelsOf(rows: readonly TimeRow[], display: Display): { names: string[]; labels: string[] } {
  const { dim } = display.paint;
  const columns = [...(display.secondZone ? [display.secondZone] : []), display.zone].map((zone, _, zones) => {
    const times = rows.map(({ at, isGap }) => (isGap ? '┊  ' : formatTime(at as Instant, { ...display, zone })));
    const name = zones.length > 1 ? truncate(zoneName(zone), 10) : '';
    const cells = widest([name, ...times]);
    return { name: pad(name, cells, 'right'), times: times.map((time) => pad(time, cells, 'right')) };
  });
  const labels = rows.map((_, row) =>
    columns.map(({ times }, index) => (index < columns.length - 1 ? dim(times[row]) : times[row])).join('  '),
  );
  return { names: display.secondZone ? [dim(columns.map(({ name }) => name).join('  '))] : [], labels };
}

/** A timeline, with the all-day items above it. */
export function formatDay(agenda: Agenda, caption: string, display: Display): string {
  const { paint, zone, now } = display;
  const day = agenda.days[0] ?? { date: agenda.from, items: [] };
  const { date } = day;
  const whole = { from: startOfDay(date, zone), to: startOfDay(addDays(date, 1), zone) };
  const blocks = blocksOf(day, whole);
  const rows = rowsOf(date, whole, blocks, display);
  const { names, labels } = labelsOf(rows, display);
  const cells = Math.max(LEAST_LANE, Math.min(display.width, WIDEST) - widest(labels) - 3);
  const { placed, leftOut } = sideBySide(onRows(blocks, rows), Math.floor(cells / LEAST_LANE));
  const drawn = drawBlocks(placed, { cells, rows: rows.length }, blockText(date, display), display);
  const nowRow = date === display.today && now < (rows.at(-1)?.at ?? 0) + HOUR ? rowAt(rows, now) : -1;
  const timeline = labels.map((label, row) => {
    if (row !== nowRow) return `${label} ${paint.dim('│')} ${drawn[row] ?? ''}`;
    return `${label} ${paint.red.bold('▸')} ${drawn[row] ?? paint.red(`now, ${formatTime(now, display)}`)}`;
  });

  const length = whole.to - whole.from;
  const remarks = [
    holidayText(day),
    formatDaysAway(date, display.today),
    display.options['week-numbers'] && `week ${weekNumber(startOfWeek(date, display.conventions.firstDay))}`,
    length !== DAY && `the clocks go ${length < DAY ? 'forward' : 'back'} ${formatDuration((length - DAY) / MINUTE)}`,
    caption,
  ];
  return paragraphs([
    heading(formatDate(date, display, { long: true }), remarks, display),
    ...drawSections([{ title: '', lines: dayLines({ date, items: day.items.filter(isBar) }, display) }], display),
    [...names, ...timeline],
    ...leftOutSection([{ date, items: leftOut.map(({ occurrence }) => occurrence) }], display),
    ...tasksBelow(agenda, display),
  ]);
}
