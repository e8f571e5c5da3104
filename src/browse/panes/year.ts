import { fit, pad, spaces, widest } from '../../format/text/cells.ts';
import { holidayPaint } from '../../format/view/heading.ts';
import {
  busyness,
  type DrawDay,
  HOLIDAY_MARK,
  holidayCell,
  legend,
  shaded,
  smallMonth,
} from '../../format/view/year.ts';
import { monthName } from '../../format/words/time-words.ts';
import { periodRange } from '../../model/agenda/period.ts';
import { addMonths, dateParts, datesOf, type PlainDate } from '../../model/time/plain-date.ts';
import type { Session } from '../session/session.ts';
import { drawBox, highlight, type Size } from './box.ts';

const SMALL = { columns: 21, rows: 8 };
const NAME_CELLS = 5;
const SHADES = '·░▒▓█';

/** How many small months stand side by side; null where twelve do not fit, and each month is one line instead. */
export function monthsAcross({ columns, rows }: Size): number | null {
  const fits = (across: number): boolean =>
    across * (SMALL.columns + 1) - 1 <= columns - 2 && (12 / across) * SMALL.rows <= rows - 2;
  return [4, 3, 6, 2].find(fits) ?? null;
}

type LevelOf = (date: PlainDate) => number;

function smallMonths(months: readonly PlainDate[], across: number, levelOf: LevelOf, size: Size, session: Session) {
  const { display } = session;
  const drawDay: DrawDay = (date, number) => {
    if (date === session.date) return highlight(display, session.focus === 'calendar')(`${number}◂`);
    if (date !== display.today && session.weeks.day(date)?.holidays) return holidayCell(number, display);
    return date === display.today
      ? display.paint.red.bold(`${number}*`)
      : shaded(number, levelOf(date), false, display);
  };
  const gap = spaces(Math.max(1, Math.floor((size.columns - across * SMALL.columns) / (across + 1))));
  const height = Math.min(SMALL.rows + 2, Math.floor(size.rows / (12 / across)));
  return Array.from({ length: 12 / across }, (_, band) => {
    const drawn = months
      .slice(band * across, (band + 1) * across)
      .map((first) => smallMonth(first, drawDay, 0, display));
    return Array.from({ length: height }, (_, row) =>
      drawn.map((lines) => pad(lines[row] ?? '', SMALL.columns)).join(gap),
    );
  }).flat();
}

function monthLines(months: readonly PlainDate[], levelOf: LevelOf, size: Size, session: Session): string[] {
  const { display } = session;
  const { paint, conventions } = display;
  const cells = Math.max(1, Math.min(3, Math.floor((size.columns - NAME_CELLS) / 31)));
  const dayCell = (date: PlainDate): string => {
    if (date === session.date) return highlight(display, session.focus === 'calendar')(pad('◆', cells, 'center'));
    if (date === display.today) return paint.red.bold(pad('*', cells, 'center'));
    if (session.weeks.day(date)?.holidays) return holidayPaint(pad(HOLIDAY_MARK, cells, 'center'), display);
    const level = levelOf(date);
    if (level === 0) return paint.dim(pad('·', cells, 'center'));
    return paint.blueBright(pad(SHADES.charAt(level).repeat(Math.max(1, cells - 1)), cells));
  };
  const scale = [1, 5, 10, 15, 20, 25, 30].reduce((line, day) => pad(line, (day - 1) * cells) + day, '');
  const lines = months.map((first) => {
    const month = periodRange('month', first, conventions);
    const name = fit(monthName(dateParts(first).month, conventions, 'short'), NAME_CELLS - 1);
    return `${paint.bold(name)} ${datesOf(month).map(dayCell).join('')}`;
  });
  const airy = size.rows > 24 ? lines.flatMap((line) => [line, '']) : lines;
  const all = [spaces(NAME_CELLS) + paint.dim(scale), ...airy];
  const selected = dateParts(session.date).month;
  return all.slice(all.length > size.rows ? Math.max(0, selected + 1 - size.rows) : 0);
}

/** The whole year, each day shaded by how much it holds. */
export function drawYear(session: Session, size: Size): string[] {
  const { display, weeks } = session;
  const year = periodRange('year', session.date, display.conventions);
  const days = datesOf(year).map((date) => weeks.day(date) ?? { date, items: [], beside: [] });
  const { levels, step } = busyness(days.map(({ date, items, beside }) => ({ date, items: items.concat(beside) })));
  const levelOf: LevelOf = (date) => levels[date - year.from] ?? 0;
  const months = Array.from({ length: 12 }, (_, index) => addMonths(year.from, index));
  const inner = { columns: size.columns - 2, rows: size.rows - 2 };
  const across = monthsAcross(size);
  const drawn = across
    ? smallMonths(months, across, levelOf, inner, session)
    : monthLines(months, levelOf, inner, session);

  const left = spaces((inner.columns - widest(drawn)) >> 1);
  const above = Array.from({ length: Math.max(0, (inner.rows - drawn.length) >> 1) }, () => '');
  const shades = `${display.paint.dim('quiet')} ${display.paint.blueBright(SHADES.slice(1))} ${display.paint.dim('busy')}`;
  const footer = across ? legend(step, false, display) : shades;
  return drawBox(
    { title: '', footer, isFocused: false, lines: [...above, ...drawn.map((line) => left + line)] },
    size,
    display,
  );
}
