import type { Agenda } from '../../model/agenda/agenda.ts';
import { periodRange, weekNumber, weekStarts } from '../../model/agenda/period.ts';
import { addDays, addMonths, dateParts, type PlainDate } from '../../model/time/plain-date.ts';
import { counted } from '../../model/wording.ts';
import { BUSY_LEVELS, busyness } from '../layout/busyness.ts';
import type { Look } from '../look.ts';
import { fit, pad, spaces } from '../text/cells.ts';
import { fitted } from '../text/surface-lines.ts';
import { monthName } from '../words/calendar-names.ts';
import { tasksBelow } from './agenda-lines.ts';
import { heading, paragraphs } from './heading.ts';
import { weekdayInitials } from './weekday-initials.ts';

const CELL = 3;
const WEEK = Array.from({ length: 7 }, (_, index) => index);
const SHADES = [' ', '·', '░', '▒', '█'];
/** Ink and ground from the 256-colour palette. They grow louder on a light terminal and on a dark one. */
const HEAT = [null, [33], [231, 24], [231, 33], [16, 214]] as const;

/** Two cells of text and one more, shaded by a background where there are colours enough, else by that last cell. */
export function shaded(text: string, level: number, isToday: boolean, { paint }: Look): string {
  const heat = HEAT[level];
  if (isToday) return paint.inverse.bold(`${text}◂`);
  if (paint.level < 2 || !heat) return text + paint.blueBright(SHADES[level]);
  const [ink, ground] = heat;
  return (ground === undefined ? paint.bold : paint.bgAnsi256(ground)).ansi256(ink)(`${text} `);
}

/** Gives a day's three cells, from its number in two. */
export type DrawDay = (date: PlainDate, number: string) => string;

export function smallMonth(first: PlainDate, drawDay: DrawDay, gutter: number, look: Look): string[] {
  const { paint, conventions } = look;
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

export function legend(step: number, hasToday: boolean, look: Look): string {
  const keys = Array.from({ length: BUSY_LEVELS }, (_, index) => {
    const least = index * step + 1;
    const amount = index === BUSY_LEVELS - 1 ? `${least}+` : step === 1 ? least : `${least}–${least + step - 1}`;
    return shaded(` ${amount}`, index + 1, false, look);
  });
  const today = hasToday ? [shaded(' today', 0, true, look)] : [];
  return fitted([look.paint.dim('Items a day:'), ...keys, ...today].join(' '), look);
}

/** Twelve small months, each day shaded by how much it holds. */
export function formatYear(agenda: Agenda, caption: string, look: Look): string {
  const { levels, step } = busyness(agenda.days);
  const gutter = look.options['week-numbers'] ? 3 : 0;
  const cells = gutter + 7 * CELL;
  const across = [6, 4, 3, 2].find((count) => count * (cells + 2) - 2 <= look.width) ?? 1;
  const gap = spaces(Math.min(4, Math.floor((look.width - across * cells) / Math.max(1, across - 1))));
  const drawDay: DrawDay = (date, number) => shaded(number, levels[date - agenda.from] ?? 0, date === look.today, look);
  const months = Array.from({ length: 12 }, (_, index) =>
    smallMonth(addMonths(agenda.from, index), drawDay, gutter, look),
  );
  const bands = Array.from({ length: 12 / across }, (_, band) => {
    const beside = months.slice(band * across, (band + 1) * across);
    const height = Math.max(...beside.map((lines) => lines.length));
    return Array.from({ length: height }, (_, line) => beside.map((lines) => pad(lines[line] ?? '', cells)).join(gap));
  });
  const title = heading(
    String(dateParts(agenda.from).year),
    [counted(agenda.occurrences.length, 'item'), caption],
    look,
  );
  const hasToday = look.today >= agenda.from && look.today <= agenda.to;
  return paragraphs([title, ...bands, [legend(step, hasToday, look)], ...tasksBelow(agenda, look)]);
}
