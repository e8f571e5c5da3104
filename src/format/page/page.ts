import type { Agenda } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { type Period, weekNumber } from '../../model/agenda/period.ts';
import type { Display } from '../display.ts';
import { colorOf, markedTitle } from '../occurrence/occurrence-line.ts';
import { type Html, html, printable } from '../text/printable.ts';
import { formatDate, formatNearDate, formatPeriod, zoneName } from '../words/time-words.ts';
import { dayGrid } from './day-grid.ts';
import { colorStyle, entry, type Label, labelText } from './entries.ts';
import { SHEETS, type Size, styleSheet, sum, textHeight } from './style.ts';
import { timetable } from './timetable.ts';
import { yearGrid } from './year.ts';

const POINTS = 7.5;
const COLUMN = 60;

/** A part of the page, with the height to keep free for it. */
interface Part {
  readonly content: Html | null;
  readonly height: number;
}

/** The overdue tasks and those without a date, in columns. */
function taskList({ overdue, undated }: Agenda, width: number, display: Display): Part {
  const labelOf = (task: Occurrence): Label => ({
    time: '',
    title: markedTitle(task),
    note:
      task.when.type === 'undated'
        ? ''
        : `overdue since ${formatNearDate(task.when.first, display, { weekday: false })}`,
  });
  const tasks = [...overdue, ...undated].map((task) => ({ task, label: labelOf(task) }));
  if (tasks.length === 0) return { content: null, height: 0 };
  const columns = Math.floor(width / COLUMN);
  const heights = tasks.map(({ label }) => textHeight(labelText(label), width / columns - 8, POINTS) + 0.4);
  const tallest = heights.reduce((most, height) => Math.max(most, height));
  const lines = tasks.map(({ task, label }) => entry('line', task, label, display));
  return {
    content: html`<aside style="font-size:${POINTS}pt"><h2>To do</h2><div style="columns:${columns}">${lines}</div></aside>`,
    height: 7 + sum(heights) / columns + (tallest * (columns - 1)) / columns,
  };
}

/** What the colours on the page mean, and when and for which zone it was made. */
function footer({ occurrences, overdue, undated }: Agenda, width: number, display: Display): Part {
  const meanings = new Map<string, { name: string; color: string }>();
  for (const item of [...occurrences, ...overdue, ...undated]) {
    const color = colorOf(item, display);
    const name =
      item.categories.find((category) => display.categoryColors.has(category.toLowerCase())) ?? item.calendar;
    if (color !== null && name !== null)
      meanings.set(`${name.toLowerCase()} ${color}`, { name: printable(name), color });
  }
  const keys = [...meanings.keys()].sort().flatMap((key) => meanings.get(key) ?? []);
  const made = `${zoneName(display.zone)} time · as of ${formatDate(display.today, display, { weekday: false })}`;
  const drawn = keys.map(({ name, color }) => html`<bdi style="${colorStyle(color)}"><i></i>${name}</bdi> `);
  return {
    content: html`<footer style="font-size:${POINTS}pt"><div>${drawn}</div><span>${made}</span></footer>`,
    height: 3 + textHeight(keys.map(({ name }) => `......${name}`).join(' ') || '.', width - 60, POINTS),
  };
}

/** In the head of every page, by which one is told from other files. */
export const GENERATOR: Html = html`<meta name="generator" content="caltool">`;

const HEADER_HEIGHT = 12;
/** Tasks that need more of the sheet than this follow on the next. */
const TASKS_SHARE: Readonly<Record<Period, number>> = { day: 0.3, week: 0.25, month: 0.2, year: 0.15 };

interface PageChoices {
  readonly period: Period;
  /** A day or a week as lists, rather than as a timetable. */
  readonly lists: boolean;
  /** Whose calendar it is, and what narrows it. */
  readonly caption: string;
}

function mainOf({ period, lists }: PageChoices, agenda: Agenda, room: Size, display: Display): Html {
  if (period === 'year') return yearGrid(agenda, room, display);
  if (period === 'month') return dayGrid(agenda, 'brief', room, display);
  const depth = period === 'day' ? 'detailed' : 'full';
  if (lists) return dayGrid(agenda, depth, room, display);
  // The length of a block shows when it ends, so a crowded week can do without the figures.
  const shorter = (): Html | null => (period === 'week' ? timetable(agenda, 'placed', room, display) : null);
  return timetable(agenda, depth, room, display) ?? shorter() ?? dayGrid(agenda, depth, room, display);
}

/** A whole HTML document that needs nothing else and runs nothing. */
export function formatPage(agenda: Agenda, choices: PageChoices, display: Display): string {
  const { period } = choices;
  const orientation = period === 'week' || period === 'month' ? 'landscape' : 'portrait';
  const { width, height } = SHEETS[orientation];
  const title = formatPeriod(period, agenda, display, { long: true });
  const week = period === 'week' && display.options['week-numbers'] && `Week ${weekNumber(agenda.from)}`;
  const caption = printable([week, choices.caption].filter(Boolean).join(' · '));
  const [tasks, foot] = [taskList(agenda, width, display), footer(agenda, width, display)];
  const tasksFit = tasks.height <= TASKS_SHARE[period] * height;
  const header = Math.max(HEADER_HEIGHT, 4 + textHeight(caption, width / 3, 9));
  const room = { width, height: height - header - foot.height - (tasksFit ? tasks.height : 0) };
  return html`<!DOCTYPE html>
<html lang="${display.conventions.locale ?? 'en'}">
<head>
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${styleSheet(orientation)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${caption}</p></header>
${mainOf(choices, agenda, room, display)}
${tasksFit ? [tasks.content, foot.content] : [foot.content, tasks.content]}
</body>
</html>
`.markup;
}
