import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import { periodRange, weekNumber, weekStarts } from '../../model/agenda/period.ts';
import { addDays, addMonths, dateParts, type PlainDate } from '../../model/time/plain-date.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { foldSeries } from '../layout/week-lines.ts';
import { fit, fitted, pad, spaces } from '../text/cells.ts';
import { monthName } from '../words/time-words.ts';
import { tasksBelow } from './agenda-lines.ts';
import { heading, holidayPaint, holidaysBelow, paragraphs, weekdayInitials } from './heading.ts';

const BUSY_LEVELS = 4;

interface Busyness {
  /** For each day: 0 if it is empty, else 1 to `BUSY_LEVELS`. */
  readonly levels: readonly number[];
  /** How many items a level stands for. */
  readonly step: number;
}

/** By the number of items, on a scale that suits these days, so that a full calendar is not one solid shade. */
export function busyness(days: readonly AgendaDay[]): Busyness {
  const counts = days.map(({ items }) => foldSeries(items).length);
  const ranked = counts.filter((count) => count > 0).sort((a, b) => a - b);
  const high = ranked[Math.floor(ranked.length * 0.9)] ?? 1;
  const step = Math.max(1, Math.round(high / BUSY_LEVELS));
  return { step, levels: counts.map((count) => Math.min(BUSY_LEVELS, Math.ceil(count / step))) };
}

const CELL = 3;
const WEEK = Array.from({ length: 7 }, (_, index) => index);
const SHADES = [' ', '·', '░', '▒', '█'];
/** Ink and ground from the 256-colour palette. They grow louder on a light terminal and on a dark one. */
const HEAT = [null, [33], [231, 24], [231, 33], [16, 214]] as const;

/** Two cells of text and one more, shaded by a background where there are colours enough, else by that last cell. */
export function shaded(text: string, level: number, isToday: boolean, { paint }: Display): string {
  const heat = HEAT[level];
  if (isToday) return paint.inverse.bold(`${text}◂`);
  if (paint.level < 2 || !heat) return text + paint.blueBright(SHADES[level]);
  const [ink, ground] = heat;
  return (ground === undefined ? paint.bold : paint.bgAnsi256(ground)).ansi256(ink)(`${text} `);
}

export const HOLIDAY_MARK = '+';

/** A holiday's three cells. Its mark stands in the place of the shade. */
export function holidayCell(number: string, display: Display): string {
  return display.paint.bold(holidayPaint(number + HOLIDAY_MARK, display));
}

/** Gives a day's three cells, from its number in two. */
export type DrawDay = (date: PlainDate, number: string) => string;

export function smallMonth(first: PlainDate, drawDay: DrawDay, gutter: number, display: Display): string[] {
  const { paint, conventions } = display;
  const month = periodRange('month', first, conventions);
  const weeks = weekStarts(month, conventions.firstDay);
  const initials = WEEK.map((index) =>
    fit(weekdayInitials(addDays(weeks[0] ?? first, index), conventions), 2, 'right'),
  );
  const dayCell = (date: PlainDate): string => {
    if (date < month.from || date > month.to) return spaces(CELL);
    return drawDay(date, String(date - first + 1).padStart(2));
  };
  return [
    spaces(gutter) + paint.bold(fit(monthName(dateParts(first).month, conventions), 7 * CELL, 'center')),
    `${spaces(gutter)}${paint.dim(initials.join(' '))} `,
    ...weeks.map((from) => {
      const number = gutter > 0 ? paint.dim(`${String(weekNumber(from)).padStart(2)}│`) : '';
      return number + WEEK.map((index) => dayCell(addDays(from, index))).join('');
    }),
  ];
}

export function legend(step: number, hasToday: boolean, display: Display): string {
  const keys = Array.from({ length: BUSY_LEVELS }, (_, index) => {
    const least = index * step + 1;
    const amount = index === BUSY_LEVELS - 1 ? `${least}+` : step === 1 ? least : `${least}–${least + step - 1}`;
    return shaded(` ${amount}`, index + 1, false, display);
  });
  const today = hasToday ? [shaded(' today', 0, true, display)] : [];
  return fitted([display.paint.dim('Items a day:'), ...keys, ...today].join(' '), display);
}

/** Twelve small months, each day shaded by how much it holds. */
export function formatYear(agenda: Agenda, caption: string, display: Display): string {
  const { levels, step } = busyness(agenda.days);
  const gutter = display.options['week-numbers'] ? 3 : 0;
  const cells = gutter + 7 * CELL;
  const across = [6, 4, 3, 2].find((count) => count * (cells + 2) - 2 <= display.width) ?? 1;
  const gap = spaces(Math.min(4, Math.floor((display.width - across * cells) / Math.max(1, across - 1))));
  const drawDay: DrawDay = (date, number) =>
    agenda.days[date - agenda.from]?.holidays && date !== display.today
      ? holidayCell(number, display)
      : shaded(number, levels[date - agenda.from] ?? 0, date === display.today, display);
  const months = Array.from({ length: 12 }, (_, index) =>
    smallMonth(addMonths(agenda.from, index), drawDay, gutter, display),
  );
  const bands = Array.from({ length: 12 / across }, (_, band) => {
    const beside = months.slice(band * across, (band + 1) * across);
    const height = Math.max(...beside.map((lines) => lines.length));
    return Array.from({ length: height }, (_, line) => beside.map((lines) => pad(lines[line] ?? '', cells)).join(gap));
  });
  const title = heading(
    String(dateParts(agenda.from).year),
    [counted(agenda.occurrences.length, 'item'), caption],
    display,
  );
  const hasToday = display.today >= agenda.from && display.today <= agenda.to;
  const holidays = holidaysBelow(agenda.days, () => 0, display);
  const key = holidays.length > 0 ? [holidayCell('Holidays ', display), ...holidays] : [];
  return paragraphs([title, ...bands, [legend(step, hasToday, display)], key, ...tasksBelow(agenda, display)]);
}
