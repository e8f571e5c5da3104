import type { Agenda } from '../../model/agenda/agenda.ts';
import { weekNumber, weekStarts } from '../../model/agenda/period.ts';
import { addDays, dateParts, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import type { Display } from '../display.ts';
import { foldSeries, oneOffsFirst, weekLines } from '../layout/week-lines.ts';
import { fit, pad, spaces, width } from '../text/cells.ts';
import { formatMonth, monthName, weekdayName } from '../words/time-words.ts';
import { tasksBelow } from './agenda-lines.ts';
import { type Grid, gridLine, gridRule, ROOMY, stretchLine } from './grid.ts';
import { heading, holidayPaint, holidaysBelow, holidayText, paragraphs, todayMark } from './heading.ts';

const LEAST_CELL = 4;
const LINES = { least: 4, most: 10 };
/** The heading, the weekdays, the last rule, and the prompt after it. */
const OTHER_LINES = 5;

function dayNumber(date: PlainDate, agenda: Agenda, cells: number, margin: number, display: Display): string {
  // A number would promise that the cell shows all of that day.
  if (!agenda.around.some((day) => day.date === date)) return spaces(cells);
  const number = String(dateParts(date).day);
  if (date < agenda.from || date > agenda.to) {
    const named = `${number} ${monthName(dateParts(date).month, display.conventions, 'short')}`;
    const text = width(named) + margin + 2 <= cells ? named : number;
    return fit(
      date === display.today ? todayMark(text, display) : spaces(margin) + display.paint.dim(`(${text})`),
      cells,
    );
  }
  const holiday = holidayText(agenda.days[date - agenda.from]);
  if (holiday) {
    const head = date === display.today ? todayMark(number, display) : spaces(margin) + display.paint.bold(number);
    return fit(`${head} ${holidayPaint(holiday, display)}`, cells);
  }
  if (date !== display.today) return pad(spaces(margin) + display.paint.bold(number), cells);
  return pad(todayMark(number, display) + (cells >= 10 ? display.paint.bold(' today') : ''), cells);
}

/** A grid with the titles in it. On a terminal of more than a few `rows`, a day shows as many as there is room for. */
export function formatMonthGrid(agenda: Agenda, caption: string, display: Display, rows = 0): string {
  const { paint, conventions } = display;
  const gutter = display.options['week-numbers'] ? 2 : 0;
  const cells = Math.max(LEAST_CELL, Math.floor((display.width - gutter - 8) / 7));
  const margin = cells >= ROOMY + 5 ? 1 : 0;
  const weeks = weekStarts(agenda, conventions.firstDay);
  const fitting = Math.floor((rows - OTHER_LINES) / weeks.length) - 2;
  const maxLines = Math.min(LINES.most, Math.max(LINES.least, fitting));
  const widths = Array.from({ length: 7 }, () => cells);
  const datesFrom = (from: PlainDate): PlainDate[] => widths.map((_, column) => addDays(from, column));

  const weekdays = datesFrom(weeks[0] ?? agenda.from).map(weekdayOf);
  const isLong = weekdays.every((day) => width(weekdayName(day, conventions)) <= cells - margin);
  const names = weekdays.map((day) => fit(weekdayName(day, conventions, isLong ? 'long' : 'short'), cells - margin));
  const lines = [spaces(gutter) + names.map((name) => spaces(1 + margin) + name).join('')];
  const ranked = oneOffsFirst(
    agenda.around.map(({ items }) => foldSeries(items, maxLines)),
    maxLines,
  );
  const first = agenda.around[0]?.date ?? agenda.from;
  for (const from of weeks) {
    const grid: Grid = { from, widths, display };
    const dates = datesFrom(from);
    const columns = dates.map((date) => ranked[date - first] ?? []);
    const body = weekLines(columns, maxLines).map((stretches) => stretchLine(grid, stretches, margin));
    const numbers = dates.map((date) => dayNumber(date, agenda, cells, margin, display));
    lines.push(
      spaces(gutter) + gridRule(grid, from === weeks[0] ? 'top' : 'middle'),
      (gutter > 0 ? paint.dim(pad(String(weekNumber(from)), gutter, 'right')) : '') + gridLine(grid, numbers),
      ...(body.length > 0 ? body : [gridLine(grid, widths.map(spaces))]).map((line) => spaces(gutter) + line),
    );
    if (from === weeks.at(-1)) lines.push(spaces(gutter) + gridRule(grid, 'bottom'));
  }
  return paragraphs([
    heading(formatMonth(agenda.from, display), [caption], display),
    [...lines, ...holidaysBelow(agenda.days, ({ date }) => cells - (date === display.today ? 5 : 3 + margin), display)],
    ...tasksBelow(agenda, display),
  ]);
}
