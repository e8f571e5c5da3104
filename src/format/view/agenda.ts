import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Look } from '../look.ts';
import { formatDateRange, formatDaysAway, formatNearDate } from '../words/time-words.ts';
import { type AgendaSection, dayLines, drawSections, taskSection, taskSections } from './agenda-lines.ts';
import { aside, heading, paragraphs } from './heading.ts';
import { weekHeading } from './week.ts';

const MOST_TASKS = 10;
const MOST_LATER = 5;

function dayTitle(date: PlainDate, look: Look): string {
  const { bold, dim } = look.paint;
  const name = formatNearDate(date, look, { long: true });
  if (date === look.today) return `${bold.underline(name)}  ${bold('today')}`;
  return bold(name) + (Math.abs(date - look.today) === 1 ? `  ${dim(formatDaysAway(date, look.today))}` : '');
}

function daySection(day: AgendaDay, look: Look): AgendaSection {
  return { title: dayTitle(day.date, look), lines: dayLines(day, look), note: day.items.length === 0 && 'nothing' };
}

/** Those of the overdue tasks that none of the days shows. */
function overdueElsewhere({ overdue, from, to }: Agenda): Occurrence[] {
  return overdue.filter(({ when }) => when.type !== 'undated' && (when.first < from || when.first > to));
}

/** The days that hold something, and today; then the open tasks. */
export function formatAgenda(agenda: Agenda, caption: string, look: Look): string {
  const { paint } = look;
  const days = agenda.days.filter(({ date, items }) => items.length > 0 || date === look.today);
  const tasks = [
    ...taskSection(paint.bold.red('Overdue'), overdueElsewhere(agenda), MOST_TASKS, look),
    ...taskSection(paint.bold('Due later'), agenda.later, MOST_LATER, look),
    ...taskSection(paint.bold('No date'), agenda.undated, MOST_TASKS, look),
  ];
  const top = caption === '' ? [] : heading(formatDateRange(agenda, look), [caption], look);
  if (agenda.occurrences.length > 0) {
    return paragraphs([top, ...drawSections([...days.map((day) => daySection(day, look)), ...tasks], look)]);
  }
  const hints = [
    'Schedule something:  caltool add "Lunch fri 12:30"',
    'Bring in a calendar: caltool file import FILE.ics',
    'See every command:   caltool --help',
  ];
  const isNew = look.isTerminal && caption === '' && tasks.length === 0 && agenda.from === look.today;
  return paragraphs([
    [...heading(formatDateRange(agenda, look), [caption], look), 'Nothing is scheduled.'],
    isNew ? hints.flatMap((hint) => aside(hint, look)) : [],
    ...drawSections(tasks, look),
  ]);
}

/** A week as a list for each of its days. */
export function formatWeekLists(agenda: Agenda, caption: string, look: Look): string {
  const sections = [...agenda.days.map((day) => daySection(day, look)), ...taskSections(agenda, MOST_TASKS, look)];
  return paragraphs([weekHeading(agenda, caption, look), ...drawSections(sections, look)]);
}
