import { foldSeries, oneOffsFirst, type Stretch, weekLines } from '../../format/layout/week-lines.ts';
import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { fit, pad, spaces, truncate, width } from '../../format/text/cells.ts';
import { type Grid, gridLine, gridRule, stretchLine } from '../../format/view/grid.ts';
import { holidayPaint, holidayText } from '../../format/view/heading.ts';
import { weekdayName } from '../../format/words/time-words.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { periodRange, weekNumber, weekStarts } from '../../model/agenda/period.ts';
import { addDays, dateParts, FIRST_DATE, LAST_DATE, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import type { Session } from '../session/session.ts';
import { highlight, type Size } from './box.ts';

interface DayName {
  readonly date: PlainDate;
  /** Longest first. The first that fits is used. */
  readonly names: readonly string[];
  /** Goes on the right, if there is room. */
  readonly note?: string;
  readonly isFaint?: boolean;
  /** Follows the name, as far as there is room. */
  readonly holiday?: string;
}

/** The head of a day's cell. Without colour, the selected day is in brackets and today has a star. */
export function dayHead(
  { date, names, note = '', isFaint, holiday = '' }: DayName,
  cells: number,
  session: Session,
): string {
  const { paint, today } = session.display;
  const isSelected = date === session.date;
  const marked = names.map((name) => {
    const text = date === today && (paint.level === 0 || isSelected) ? `${name}*` : name;
    return isSelected && paint.level === 0 ? `[${text}]` : text;
  });
  const name = marked.find((one) => width(one) <= cells) ?? marked.at(-1)?.replace('*', '') ?? '';
  const room = cells - width(name) - (note ? note.length + 1 : 0);
  const label = holiday && room > 2 ? truncate(` ${holiday}`, room) : '';
  const gap = cells - width(name + label) - note.length;
  const rest = gap > 0 ? spaces(gap) + note : spaces(cells - width(name + label));
  if (isSelected) return highlight(session.display, session.focus === 'calendar')(fit(name + label + rest, cells));
  const painter = date === today ? paint.red.bold.underline : isFaint ? paint.dim : paint.bold;
  return fit(painter(name) + holidayPaint(label, session.display) + paint.dim(rest), cells);
}

const WEEK_NUMBERS_FROM = 70;

/** So many whole numbers that add up to the total, and differ by one at most. */
function shares(total: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => Math.floor((total + count - 1 - index) / count));
}

/** Each day's items: the user's own, and then the other person's under their name. */
export function itemsOn(dates: readonly PlainDate[], { weeks }: Session): Occurrence[][] {
  // An item of several days must stay one object, to be drawn as one bar.
  const renamed = new Map<Occurrence, Occurrence>();
  const named = (one: Occurrence): Occurrence => {
    const known = renamed.get(one) ?? { ...one, title: `${one.owner}: ${titleOf(one)}` };
    renamed.set(one, known);
    return known;
  };
  return dates.map((date) => [...(weeks.day(date)?.items ?? []), ...(weeks.day(date)?.beside.map(named) ?? [])]);
}

function weekRows(grid: Grid, height: number, isInMonth: (date: PlainDate) => boolean, session: Session): string[] {
  const dates = grid.widths.map((_, column) => addDays(grid.from, column));
  const room = Math.max(1, height - 1);
  const columns = oneOffsFirst(
    itemsOn(dates, session).map((items) => foldSeries(items, room)),
    room,
  );
  // What has no line is counted beside the day's number, which leaves every line to a title.
  const lines = weekLines(columns, height + 1).slice(0, height - 1);
  const empty = dates.map((_, column): Stretch => ({ column, span: 1, content: null }));
  const heads = dates.map((date, index) => {
    const cells = grid.widths[index] ?? 0;
    if (date < FIRST_DATE || date > LAST_DATE) return spaces(cells);
    const shown = lines
      .flat()
      .filter(({ column, span, content }) => content && column <= index && index < column + span);
    const left = (columns[index]?.length ?? 0) - shown.length;
    const note = left > 0 ? `+${left}` : '';
    const holiday = holidayText(session.weeks.day(date));
    return dayHead(
      { date, names: [String(dateParts(date).day)], note, holiday, isFaint: !isInMonth(date) },
      cells,
      session,
    );
  });
  const body = Array.from({ length: height - 1 }, (_, line) => stretchLine(grid, lines[line] ?? empty));
  return [gridLine(grid, heads), ...body];
}

/** The month's grid, stretched to fill the pane. */
export function drawMonth(session: Session, { columns, rows }: Size): string[] {
  const { display } = session;
  const { paint, conventions } = display;
  const month = periodRange('month', session.date, conventions);
  const starts = weekStarts(month, conventions.firstDay);
  const gutter = display.options['week-numbers'] && columns >= WEEK_NUMBERS_FROM ? 2 : 0;
  const widths = shares(columns - gutter - 8, 7);
  const hasRules = rows >= 2 * starts.length + 2;
  const heights = shares(rows - (hasRules ? starts.length + 2 : 3), starts.length);

  const weekdays = widths.map((_, column) => weekdayOf(addDays(starts[0] ?? month.from, column)));
  const length = weekdays.every((day) => width(weekdayName(day, conventions)) <= (widths[6] ?? 0)) ? 'long' : 'short';
  const names = weekdays.map((day, column) => ` ${fit(weekdayName(day, conventions, length), widths[column] ?? 0)}`);
  const lines = [spaces(gutter) + paint.dim(names.join(''))];
  for (const [index, from] of starts.entries()) {
    const grid: Grid = { from, widths, display };
    const number = gutter > 0 ? paint.dim(pad(String(weekNumber(from)), gutter, 'right')) : '';
    if (index === 0 || hasRules) lines.push(spaces(gutter) + gridRule(grid, index === 0 ? 'top' : 'middle'));
    const week = weekRows(grid, heights[index] ?? 1, (date) => date >= month.from && date <= month.to, session);
    lines.push(...week.map((line, row) => (row === 0 ? number : spaces(gutter)) + line));
  }
  return [...lines, spaces(gutter) + gridRule({ from: month.from, widths, display }, 'bottom')];
}
