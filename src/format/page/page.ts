import type { Agenda } from '../../model/agenda/agenda.ts';
import { type Period, weekNumber } from '../../model/agenda/period.ts';
import type { Look } from '../look.ts';
import { printable } from '../text/printable.ts';
import { formatPeriod } from '../words/period-title.ts';
import { footer, taskList } from './below.ts';
import { dayGrid } from './day-grid.ts';
import { SHEETS, type Size, textHeight } from './fit.ts';
import { type Html, html } from './markup.ts';
import { styleSheet } from './style.ts';
import { timetable } from './timetable.ts';
import { yearGrid } from './year.ts';

/** In the head of every page, by which one is told from other files. */
export const GENERATOR: Html = html`<meta name="generator" content="caltool">`;

const HEADER_HEIGHT = 12;
/** Tasks that need more of the sheet than this follow on the next. */
const TASKS_SHARE: Readonly<Record<Period, number>> = { day: 0.3, week: 0.25, month: 0.2, year: 0.15 };

export interface PageChoices {
  readonly period: Period;
  /** A day or a week as lists, rather than as a timetable. */
  readonly lists: boolean;
  /** Whose calendar it is, and what narrows it. */
  readonly caption: string;
}

function mainOf({ period, lists }: PageChoices, agenda: Agenda, room: Size, look: Look): Html {
  if (period === 'year') return yearGrid(agenda, room, look);
  if (period === 'month') return dayGrid(agenda, 'brief', room, look);
  const depth = period === 'day' ? 'detailed' : 'full';
  if (lists) return dayGrid(agenda, depth, room, look);
  // The length of a block shows when it ends, so a crowded week can do without the figures.
  const shorter = (): Html | null => (period === 'week' ? timetable(agenda, 'placed', room, look) : null);
  return timetable(agenda, depth, room, look) ?? shorter() ?? dayGrid(agenda, depth, room, look);
}

/** A whole HTML document that needs nothing else and runs nothing. */
export function formatPage(agenda: Agenda, choices: PageChoices, look: Look): string {
  const { period } = choices;
  const orientation = period === 'week' || period === 'month' ? 'landscape' : 'portrait';
  const { width, height } = SHEETS[orientation];
  const title = formatPeriod(period, agenda, look, { long: true });
  const week = period === 'week' && look.options['week-numbers'] && `Week ${weekNumber(agenda.from)}`;
  const caption = printable([week, choices.caption].filter(Boolean).join(' · '));
  const [tasks, foot] = [taskList(agenda, width, look), footer(agenda, width, look)];
  const tasksFit = tasks.height <= TASKS_SHARE[period] * height;
  const header = Math.max(HEADER_HEIGHT, 4 + textHeight(caption, width / 3, 9));
  const room = { width, height: height - header - foot.height - (tasksFit ? tasks.height : 0) };
  return html`<!DOCTYPE html>
<html lang="${look.conventions.locale ?? 'en'}">
<head>
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${styleSheet(orientation)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${caption}</p></header>
${mainOf(choices, agenda, room, look)}
${tasksFit ? [tasks.content, foot.content] : [foot.content, tasks.content]}
</body>
</html>
`.markup;
}
