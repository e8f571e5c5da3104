import {
  type Block,
  dayHours,
  type Extent,
  onRows,
  rowAt,
  sideBySide,
  type TimeRow,
  wallBlocks,
} from '../../format/layout/time-rows.ts';
import { isBar, weekLines } from '../../format/layout/week-lines.ts';
import { fit, pad, spaces, truncate, unpainted, widest } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { type BlockText, drawBlocks, type Grid, gridLine, gridRule, stretchLine } from '../../format/view/grid.ts';
import { weekdayInitials } from '../../format/view/heading.ts';
import { blockText, columnWidths, holidayLine, rowLabels } from '../../format/view/week.ts';
import { weekdayName } from '../../format/words/time-words.ts';
import { sameOccurrence } from '../../model/agenda/occurrence.ts';
import { periodRange } from '../../model/agenda/period.ts';
import { dateParts, datesOf, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import { DAY, HOUR, MINUTE, timeOf } from '../../model/time/wall-time.ts';
import { wallTimeAt } from '../../model/time/zone.ts';
import type { Session } from '../session/session.ts';
import { highlight, type Size } from './box.ts';
import { dayHead, itemsOn } from './month.ts';

const STEPS = [15 * MINUTE, 30 * MINUTE, HOUR];

interface Hours extends Extent {
  readonly step: number;
  readonly rows: readonly TimeRow[];
}

/**
 * The part of the day that so many rows show: all that is `wanted`, in the finest steps that fit. Where not even hours
 * do, it scrolls as far as the `selected` item needs.
 */
function hoursFor(wanted: readonly Extent[], selected: Extent | undefined, height: number): Hours {
  const first = Math.floor(wanted.reduce((least, { from }) => Math.min(least, from), DAY) / HOUR) * HOUR;
  const last = wanted.reduce((most, { to }) => Math.max(most, to), 0);
  const step = STEPS.find((one) => height * one >= last - first) ?? HOUR;
  const length = Math.min(DAY, height * step);
  const spare = Math.max(0, Math.floor((length - (last - first)) / 2 / HOUR) * HOUR);
  const scrolled = selected ? Math.min(selected.from, Math.ceil(selected.to / step) * step - length) : 0;
  const from = Math.max(0, Math.min(DAY - length, Math.max(first - spare, Math.floor(scrolled / step) * step)));
  const rows = Array.from({ length: length / step }, (_, row) => ({ at: from + row * step, isGap: false }));
  return { from, to: from + length, step, rows };
}

const DAYTIME: Extent = { from: 5 * HOUR, to: 23 * HOUR };

const isAtNight = ({ from, to }: Extent): boolean => from < DAYTIME.from || to > DAYTIME.to;

/**
 * The rows that the days of a week share. Where showing the night would make the steps coarser or push the day out of sight, the
 * hours before and after the day fold into one row each.
 */
function weekHours(always: Extent, blocks: readonly Extent[], selected: Extent | undefined, height: number): Hours {
  const whole = hoursFor([always, ...blocks], selected, height);
  const daytime = [always, ...blocks.filter((block) => !isAtNight(block))];
  const night = blocks.filter(isAtNight);
  const early = night.some(({ from }) => daytime.every((one) => from < one.from));
  const late = night.some(({ to }) => daytime.every((one) => to > one.to));
  const room = height - Number(early) - Number(late);
  if (room === height || room < 1) return whole;
  const day = hoursFor(daytime, selected && !isAtNight(selected) ? selected : undefined, room);
  if (whole.step <= day.step && blocks.every(({ from, to }) => from >= whole.from && to <= whole.to)) return whole;
  const before = early && day.from > 0 ? [{ at: 0, isGap: true }] : [];
  const after = late && day.to < DAY ? [{ at: day.to, isGap: true }] : [];
  return { ...day, rows: [...before, ...day.rows, ...after] };
}

const LEAST_LANE = { day: 10, week: 5 };

/** One person's day. */
interface Track {
  readonly blocks: readonly Block[];
  readonly selected: Block | undefined;
}

interface DrawnTrack {
  readonly cells: number;
  /** Null where a row is empty. */
  readonly lines: readonly (string | null)[];
  /** How many of its items are out of sight. */
  readonly hidden: number;
}

function tracksOf(date: PlainDate, session: Session): Track[] {
  const day = session.weeks.day(date);
  const row = date === session.date && session.focus !== 'tasks' ? session.agenda.selected : undefined;
  return [day?.items ?? [], ...(session.snapshot.beside ? [day?.beside ?? []] : [])].map((items, index) => {
    const blocks = wallBlocks({ date, items }, session.display.zone);
    const isHere = row !== undefined && Number(row.isBeside ?? false) === index;
    return {
      blocks,
      selected: isHere ? blocks.find(({ occurrence }) => sameOccurrence(occurrence, row.occurrence)) : undefined,
    };
  });
}

function drawTrack(
  { blocks, selected }: Track,
  date: PlainDate,
  cells: number,
  hours: Hours,
  session: Session,
): DrawnTrack {
  const { display } = session;
  const first = hours.rows[0]?.at ?? 0;
  const last = hours.rows.at(-1)?.isGap ? DAY : hours.to;
  const inSight = blocks
    .filter(({ from, to }) => from < last && to > first)
    .map((block) => ({ ...block, from: Math.max(block.from, first) }));
  const all = onRows(inSight, hours.rows);
  const isSelected = ({ occurrence }: Block): boolean => occurrence === selected?.occurrence;
  const lanes = Math.max(1, Math.floor(cells / LEAST_LANE[session.period === 'day' ? 'day' : 'week']));
  const fitted = sideBySide(all, lanes);
  // The selected item is never the one that is left out: those in its way are.
  const lost = fitted.leftOut.find(isSelected);
  const clears = (block: Block): boolean => !lost || block === lost || block.to <= lost.from || block.from >= lost.to;
  const { placed } = lost ? sideBySide(all.filter(clears), lanes) : fitted;

  const usual = blockText(date, display);
  const text: BlockText = (block, room, rows) => {
    const lines = usual(block, room, rows);
    if (!isSelected(block)) return lines;
    const plain = Array.from({ length: rows }, (_, row) => unpainted(lines[row] ?? ''));
    if (display.paint.level === 0) return plain.map((line, row) => (row === 0 ? `▸${line}` : line));
    return plain.map((line) => highlight(display, session.focus === 'calendar')(fit(line, room)));
  };
  const lines = drawBlocks(placed, { cells, rows: hours.rows.length }, text, display);
  return { cells, lines, hidden: blocks.length - placed.length };
}

/** The three rules and the days' names. */
const OTHER_ROWS = 4;

/** Judged by a number of two digits, so that the days of a week are named alike. */
function namesOf(date: PlainDate, cells: number, { display }: Session): string[] {
  const { day } = dateParts(date);
  const [long, short] = [
    weekdayName(weekdayOf(date), display.conventions),
    weekdayName(weekdayOf(date), display.conventions, 'short'),
  ];
  const initials = weekdayInitials(date, display.conventions);
  const leads = [`${long} `, `${short} `, `${initials} `, initials];
  const fitting = leads.slice(cells < 14 ? 1 : 0).filter((lead) => widest([lead]) + 2 <= cells);
  return [...fitting, ''].map((lead) => lead + day);
}

/** A day or a week by the clock, with all-day items above it. Another person's items stand right of the user's own. */
export function drawTimetable(session: Session, { columns, rows }: Size): string[] {
  const { display, snapshot } = session;
  const { paint, today } = display;
  const dates = datesOf(periodRange(session.period, session.date, display.conventions));
  const tracks = dates.map((date) => tracksOf(date, session));
  const bars = weekLines(
    itemsOn(dates, session).map((items) => items.filter(isBar)),
    Math.max(1, Math.floor(rows / 8)),
  );
  const people = snapshot.beside && dates.length === 1 ? [display.user, snapshot.beside.label ?? ''] : [];
  const known = dates.map((date) => session.weeks.day(date));
  const holidayRows = Number(known.some((day) => day?.holidays));
  const always = dayHours(display.options);
  const blocks = tracks.flat().flatMap((track) => track.blocks);
  const selected = tracks.flat().find((track) => track.selected)?.selected;
  const height = Math.max(1, rows - OTHER_ROWS - holidayRows - bars.length - Math.sign(people.length));
  const hours =
    dates.length > 1 ? weekHours(always, blocks, selected, height) : hoursFor([always, ...blocks], selected, height);
  const labels = rowLabels(hours.rows, session.date, display);
  const indent = spaces(widest(labels));
  // Where seven columns are too narrow to read, the selected one takes the room.
  const room = columns - indent.length - dates.length - 1;
  const isCramped = room < 10 * dates.length * (snapshot.beside ? 2 : 1);
  const widths = columnWidths(
    dates.map((date) => (!isCramped ? 1 : date === session.date ? 3 : 0)),
    room,
  );
  const grid: Grid = { from: dates[0] ?? session.date, widths, display };

  const time = timeOf(wallTimeAt(display.now, display.zone));
  const nowRow = dates.includes(today) && (time < hours.to || hours.rows.at(-1)?.isGap) ? rowAt(hours.rows, time) : -1;
  const divider = paint.dim('┊');
  const halves = (cells: number): number[] => (snapshot.beside ? [cells >> 1, (cells - 1) >> 1] : [cells]);
  const days = dates.map((date, index) => {
    const cells = widths[index] ?? 0;
    const drawn = (tracks[index] ?? []).map((one, side) =>
      drawTrack(one, date, halves(cells)[side] ?? 0, hours, session),
    );
    const empty = (size: number, row: number): string =>
      date === today && row === nowRow ? paint.red('─'.repeat(size)) : spaces(size);
    const hidden = drawn.reduce((sum, one) => sum + one.hidden, 0);
    return {
      head: dayHead({ date, names: namesOf(date, cells, session) }, cells, session),
      foot: truncate(hidden > 0 ? `+${hidden}` : '', cells),
      lines: labels.map((_, row) => drawn.map((one) => one.lines[row] ?? empty(one.cells, row)).join(divider)),
    };
  });

  const whose = people.map((name, side) => paint.bold(fit(printable(name), halves(room)[side] ?? 0, 'center')));
  return [
    indent + gridRule(grid, 'top'),
    indent +
      gridLine(
        grid,
        days.map(({ head }) => head),
      ),
    ...holidayLine(grid, known).map((line) => indent + line),
    ...bars.map((stretches) => indent + stretchLine(grid, stretches)),
    indent + gridRule(grid, 'middle'),
    ...(whose.length > 0 ? [indent + gridLine(grid, [whose.join(divider)])] : []),
    ...labels.map((label, row) => {
      const line = gridLine(
        grid,
        days.map(({ lines }) => lines[row] ?? ''),
      );
      return pad(label, indent.length) + (row === nowRow ? line.replace(paint.dim('│'), paint.red('▸')) : line);
    }),
    indent + paint.dim(`╰${days.map(({ foot }, index) => foot.padEnd(widths[index] ?? 0, '─')).join('┴')}╯`),
  ];
}
