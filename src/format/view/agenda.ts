import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Display } from '../display.ts';
import { formatDateRange, formatDaysAway, formatNearDate } from '../words/time-words.ts';
import { type AgendaSection, dayLines, drawSections, taskSection, taskSections } from './agenda-lines.ts';
import { aside, heading, holidayPaint, holidayText, paragraphs } from './heading.ts';
import { restOfWeek, weekHeading } from './week.ts';

const MOST_TASKS = 10;
const MOST_LATER = 5;

function dayTitle(date: PlainDate, display: Display): string {
  const { bold, dim } = display.paint;
  const name = formatNearDate(date, display, { long: true });
  if (date === display.today) return `${bold.underline(name)}  ${bold('today')}`;
  return bold(name) + (Math.abs(date - display.today) === 1 ? `  ${dim(formatDaysAway(date, display.today))}` : '');
}

export function daySection(day: AgendaDay, display: Display): AgendaSection {
  return {
    title: [dayTitle(day.date, display), holidayPaint(holidayText(day), display)].filter(Boolean).join('  '),
    lines: dayLines(day, display),
    note: day.items.length === 0 && !day.holidays && 'nothing',
  };
}

/** Those of the overdue tasks that none of the days shows. */
export function overdueElsewhere({ overdue, from, to }: Agenda): Occurrence[] {
  return overdue.filter(({ when }) => when.type !== 'undated' && (when.first < from || when.first > to));
}

/** The days that hold something, and today; then the open tasks. */
export function formatAgenda(agenda: Agenda, caption: string, display: Display): string {
  const { paint } = display;
  const days = agenda.days.filter(
    ({ date, items, holidays }) => items.length > 0 || holidays || date === display.today,
  );
  const tasks = [
    ...taskSection(paint.bold.red('Overdue'), overdueElsewhere(agenda), MOST_TASKS, display),
    ...taskSection(paint.bold('Due later'), agenda.later, MOST_LATER, display),
    ...taskSection(paint.bold('No date'), agenda.undated, MOST_TASKS, display),
  ];
  const top = caption === '' ? [] : heading(formatDateRange(agenda, display), [caption], display);
  if (agenda.occurrences.length > 0 || days.some(({ holidays }) => holidays)) {
    return paragraphs([top, ...drawSections([...days.map((day) => daySection(day, display)), ...tasks], display)]);
  }
  const hints = [
    'Schedule something:  caltool add "Lunch fri 12:30"',
    'Bring in a calendar: caltool file import FILE.ics',
    'See every command:   caltool --help',
  ];
  const isNew = display.isTerminal && caption === '' && tasks.length === 0 && agenda.from === display.today;
  return paragraphs([
    [...heading(formatDateRange(agenda, display), [caption], display), 'Nothing is scheduled.'],
    isNew ? hints.flatMap((hint) => aside(hint, display)) : [],
    ...drawSections(tasks, display),
  ]);
}

/** A week as a list for each of its days. */
export function formatWeekLists(agenda: Agenda, caption: string, display: Display): string {
  const sections = [
    ...agenda.days.map((day) => daySection(day, display)),
    ...taskSections(agenda, MOST_TASKS, display),
  ];
  return paragraphs([
    weekHeading(agenda, caption, display),
    ...drawSections(sections, display),
    restOfWeek(agenda, display),
  ]);
}
