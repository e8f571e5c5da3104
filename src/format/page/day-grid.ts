import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import { weekNumber, weekStarts } from '../../model/agenda/period.ts';
import { addDays, dateParts, FIRST_DATE, LAST_DATE, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import type { Display } from '../display.ts';
import { timedItems } from '../layout/time-rows.ts';
import { isBar, weekLines } from '../layout/week-lines.ts';
import { type Html, html } from '../text/printable.ts';
import { holidayText } from '../view/heading.ts';
import { weekdayName } from '../words/time-words.ts';
import { type Depth, entry, labelOf, labelText } from './entries.ts';
import { BOLD, type Size, sum, TYPE_SIZES, textHeight, USUAL_TYPE } from './style.ts';

const PADDING = { across: 4, down: 1.3 };

/** What lasts whole days, as lines of a grid that has a column for each day. */
interface Bars {
  readonly lines: number;
  /** How many lines there are down to the last that has something in this column. */
  depthAt(column: number): number;
  /** Of each line. */
  heights(columnWidth: number, points: number): number[];
  /** Given the grid's row for the first line, and its column for the first day. */
  draw(row: number, column: number): Html[];
}

export function barsOf(days: readonly AgendaDay[], depth: Depth, display: Display): Bars {
  const columns = days.map(({ items }) => items.filter(isBar));
  const lines = weekLines(columns, Number.POSITIVE_INFINITY).map((stretches) =>
    stretches.flatMap(({ column, span, content }) => {
      const date = days[column]?.date;
      if (content === null || typeof content === 'number' || date === undefined) return [];
      const { when } = content;
      const label = labelOf(content, date, depth, display);
      const before = when.type !== 'undated' && when.first < date ? '‹ ' : '';
      const after = when.type !== 'undated' && when.last >= date + span ? ' ›' : '';
      return { column, span, occurrence: content, label: { ...label, title: before + label.title + after } };
    }),
  );
  return {
    lines: lines.length,
    depthAt: (day) =>
      lines.findLastIndex((bars) => bars.some(({ column, span }) => column <= day && day < column + span)) + 1,
    heights: (width, points) =>
      lines.map((bars) =>
        bars.reduce(
          (most, { span, label }) =>
            Math.max(most, textHeight(labelText(label), (span * width - PADDING.across) / BOLD, points) + PADDING.down),
          0,
        ),
      ),
    draw: (row, first) =>
      lines.flatMap((bars, line) =>
        bars.map(({ column, span, occurrence, label }) =>
          entry('bar', occurrence, label, display, `grid-area:${row + line}/${first + column}/auto/span ${span}`),
        ),
      ),
  };
}

const WEEKDAYS_HEIGHT = 6;
const NUMBER_HEIGHT = 5.8;
const LEAST_WEEK = 14;
const LINE_PADDING = { across: 4.6, down: 0.4 };

export function isWeekend(date: PlainDate): boolean {
  return weekdayOf(date) % 6 === 0;
}

export function holidayLabel(day: AgendaDay): Html | false {
  return day.holidays !== undefined && html`<div class="holiday">${holidayText(day)}</div>`;
}

/** The height of that label in a column of this width. */
export function holidayHeight(day: AgendaDay, width: number, points: number): number {
  return day.holidays ? textHeight(holidayText(day), width - LINE_PADDING.across, points) + LINE_PADDING.down : 0;
}

interface Row {
  height(columnWidth: number, points: number): number;
  /** `named`: each day says which weekday it is, as it must on a sheet without the headings. */
  draw(height: number, named: boolean): Html;
}

function rowOf(days: readonly AgendaDay[], agenda: Agenda, depth: Depth, display: Display): Row {
  const bars = barsOf(days, depth, display);
  const lists = days.map((day) =>
    timedItems(day).map((item) => ({ item, label: labelOf(item, day.date, depth, display) })),
  );
  const cell = (day: AgendaDay, index: number, named: boolean): Html => {
    const { date } = day;
    const shade =
      date < agenda.from || date > agenda.to ? ' outside' : isWeekend(date) || day.holidays ? ' weekend' : '';
    const number = date >= FIRST_DATE && date <= LAST_DATE && dateParts(date).day;
    const remarks = [
      named && weekdayName(weekdayOf(date), display.conventions, 'short'),
      index === 0 && agenda.days.length > 7 && display.options['week-numbers'] && `W${weekNumber(date)}`,
    ];
    const lines = (lists[index] ?? []).map(({ item, label }) => entry('line', item, label, display));
    return html`<div class="cell${shade}" style="grid-area:1/${index + 1}/-1"></div>
<div class="number${shade}" style="grid-area:1/${index + 1}">${number}<small>${remarks.filter(Boolean).join(' · ')}</small></div>
<div class="lines" style="grid-area:${bars.depthAt(index) + 2}/${index + 1}/-1">${holidayLabel(day)}${lines}</div>\n`;
  };
  return {
    height(width, points) {
      const heights = lists.map((list) =>
        sum(
          list.map(
            ({ label }) => textHeight(labelText(label), width - LINE_PADDING.across, points) + LINE_PADDING.down,
          ),
        ),
      );
      const above = bars.heights(width, points);
      const columns = days.map(
        (day, index) =>
          sum(above.slice(0, bars.depthAt(index))) + holidayHeight(day, width, points) + (heights[index] ?? 0),
      );
      return Math.max(LEAST_WEEK, NUMBER_HEIGHT + Math.max(...columns));
    },
    draw: (height, named) =>
      html`<section class="week" style="min-height:${height.toFixed(1)}mm;grid-template:repeat(${bars.lines + 1},auto) 1fr/repeat(${days.length},minmax(0,1fr))">
${days.map((day, index) => cell(day, index, named))}${bars.draw(2, 1)}</section>\n`,
  };
}

/** The height that rows are raised to, so that they fill the room as evenly as their contents allow. */
function level(heights: readonly number[], room: number): number {
  const falling = heights.toSorted((a, b) => b - a);
  const shares = falling.map((_, taller) => (room - sum(falling.slice(0, taller))) / (falling.length - taller));
  return shares.find((share, index) => share >= (falling[index] ?? 0)) ?? 0;
}

/** A box for each day with its items as lines: a month, or a week or a day as lists. */
export function dayGrid(agenda: Agenda, depth: Depth, room: Size, display: Display): Html {
  const weekFrom = (from: PlainDate): AgendaDay[] =>
    Array.from(
      { length: 7 },
      (_, index) => agenda.days[from + index - agenda.from] ?? { date: addDays(from, index), items: [] },
    );
  const weeks = agenda.days.length > 7 ? weekStarts(agenda, display.conventions.firstDay).map(weekFrom) : [agenda.days];
  const [first = []] = weeks;
  const rows = weeks.map((days) => rowOf(days, agenda, depth, display));
  const free = room.height - WEEKDAYS_HEIGHT;
  const heightsAt = (points: number): number[] => rows.map((row) => row.height(room.width / first.length, points));
  const points = TYPE_SIZES.find((size) => sum(heightsAt(size)) <= free);
  const heights = points === undefined ? [] : heightsAt(points);
  const least = level(heights, free);
  const names = first.map(({ date }) => html`<span>${weekdayName(weekdayOf(date), display.conventions)}</span>`);
  return html`<main style="font-size:${points ?? USUAL_TYPE}pt"><div class="weekdays">${names}</div>
${rows.map((row, index) => row.draw(Math.max(least, heights[index] ?? LEAST_WEEK), points === undefined))}</main>`;
}
