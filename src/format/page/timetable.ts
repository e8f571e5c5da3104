import type { Agenda } from '../../model/agenda/agenda.ts';
import { dateParts, weekdayOf } from '../../model/time/plain-date.ts';
import { HOUR, MINUTE, type TimeOfDay } from '../../model/time/wall-time.ts';
import type { Display } from '../display.ts';
import { type Block, dayHours, type Placed, sideBySide, wallBlocks } from '../layout/time-rows.ts';
import { type Html, html } from '../text/printable.ts';
import { formatTimeOfDay, weekdayName } from '../words/time-words.ts';
import { barsOf, holidayHeight, holidayLabel, isWeekend } from './day-grid.ts';
import { type Depth, entry, type Label, labelOf } from './entries.ts';
import { BOLD, lineCount, type Size, sum, TYPE_SIZES, textHeight } from './style.ts';

/** Blocks begin and end on a grid of this step, and their labels give the exact times. */
const STEP = 15 * MINUTE;
const GUTTER = 13;
const NAMES_HEIGHT = 8;
const LEAST_STEP = 1;
const LEAST_LANE = 11;
/** Lists in larger type read better than a timetable in the smallest. */
const WEEK_TYPE_SIZES = TYPE_SIZES.filter((points) => points >= 6);
/** A single day has the width for larger type. */
const DAY_TYPE_SIZES = [11, 10, ...WEEK_TYPE_SIZES];
const PADDING = { across: 3.2, down: 1.4 };

type Labelled = Placed<Block> & { readonly column: number; readonly label: Label };

/** The height of each step: alike, but for those under a block whose text needs more. Null if they cannot fit. */
function stepHeights(blocks: readonly Labelled[], steps: number, room: Size, points: number): number[] | null {
  const needs = blocks
    .map(({ from, to, span, lanes, label }) => {
      const width = ((room.width * span) / lanes - PADDING.across) / BOLD;
      // A title that does not fit beside the time begins a line of its own.
      const head = `${label.time} ${label.title}`;
      const parts = [...(lineCount(head, width, points) === 1 ? [head] : [label.time, label.title]), label.note];
      return { from, to, height: sum(parts.map((part) => textHeight(part, width, points))) + PADDING.down };
    })
    .sort((a, b) => a.to - a.from - (b.to - b.from));
  // Large type is not worth hours of very unequal height.
  const least = points > 7.5 ? (0.85 * room.height) / steps : LEAST_STEP;
  for (let usual = room.height / steps; usual >= least; usual *= 0.98) {
    const heights: number[] = Array(steps).fill(usual);
    for (const { from, to, height } of needs) {
      const more = Math.max(0, height - sum(heights.slice(from, to))) / (to - from);
      for (let step = from; step < to; step++) heights[step] = (heights[step] ?? 0) + more;
    }
    if (sum(heights) <= room.height + 0.01) return heights;
  }
  return null;
}

/** A day or a week with its items at their times; null if they are too many to be read that way on one sheet. */
export function timetable({ days }: Agenda, depth: Depth, room: Size, display: Display): Html | null {
  const always = dayHours(display.options);
  const byDay = days.map((day) => wallBlocks(day, display.zone));
  const firstHour = Math.floor(byDay.flat().reduce((least, { from }) => Math.min(least, from), always.from) / HOUR);
  const hours = Math.ceil(byDay.flat().reduce((most, { to }) => Math.max(most, to), always.to) / HOUR) - firstHour;
  const perHour = HOUR / STEP;
  const onSteps = (block: Block): Block => {
    const stepAt = (time: number): number => Math.round(time / STEP) - firstHour * perHour;
    const from = Math.min(stepAt(block.from), hours * perHour - 1);
    return { ...block, from, to: Math.max(from + 1, stepAt(block.to)) };
  };
  const width = (room.width - GUTTER) / days.length;
  const layouts = byDay.map((blocks) => sideBySide(blocks.map(onSteps), Math.floor(width / LEAST_LANE)));
  if (layouts.some(({ leftOut }) => leftOut.length > 0)) return null;
  const blocks = days.flatMap(({ date }, column) =>
    (layouts[column]?.placed ?? []).map((one) => ({
      ...one,
      column,
      label: labelOf(one.occurrence, date, depth, display),
    })),
  );
  const bars = barsOf(days, depth, display);
  const namesHeight = days.length > 1 ? NAMES_HEIGHT : 0;

  for (const points of days.length > 1 ? WEEK_TYPE_SIZES : DAY_TYPE_SIZES) {
    const holidays = Math.max(...days.map((day) => holidayHeight(day, width, points)));
    const height = room.height - namesHeight - holidays - sum(bars.heights(width, points)) - 1;
    const heights = stepHeights(blocks, hours * perHour, { width, height }, points);
    if (heights === null) continue;
    const top = bars.lines + (holidays > 0 ? 4 : 3);
    const rows = `${namesHeight}mm ${'auto '.repeat(top - 3)}1mm ${heights.map((one) => `minmax(${one.toFixed(2)}mm,auto)`).join(' ')}`;
    const columns = days.map((day, index) => {
      const { date } = day;
      const holiday =
        day.holidays !== undefined &&
        html`<div class="lines" style="grid-area:2/${index + 2}">${holidayLabel(day)}</div>`;
      const name = html`<div class="name" style="grid-area:1/${index + 2}"><b>${dateParts(date).day}</b> ${weekdayName(weekdayOf(date), display.conventions)}</div>`;
      const shade = days.length > 1 && (isWeekend(date) || day.holidays !== undefined) && ' weekend';
      return html`${days.length > 1 && name}<div class="column${shade}" style="grid-area:2/${index + 2}/-1"></div>${holiday}\n`;
    });
    const lines = Array.from({ length: hours }, (_, hour) => {
      const time = formatTimeOfDay(((firstHour + hour) * HOUR) as TimeOfDay, display);
      return html`<div class="hour" style="grid-area:${top + hour * perHour}/1/span ${perHour}/-1">${time}</div>\n`;
    });
    const drawn = blocks.map(({ occurrence, label, from, to, column, lane, span, lanes }) => {
      const share = (part: number): string => `${((100 * part) / lanes).toFixed(1)}%`;
      const place = `grid-area:${top + from}/${column + 2}/${top + to};--left:${share(lane)};--width:${share(span)}`;
      return entry('block', occurrence, label, display, place);
    });
    return html`<main class="timetable" style="font-size:${points}pt;grid-template:${rows}/${GUTTER}mm repeat(${days.length},minmax(0,1fr))">
${columns}${lines}${bars.draw(holidays > 0 ? 3 : 2, 2)}${drawn}</main>`;
  }
  return null;
}
