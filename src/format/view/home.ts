import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { oneOffsFirst } from '../layout/week-lines.ts';
import { markedTitle, painterOf } from '../occurrence/occurrence-line.ts';
import { pad, truncate, unpainted, widest, width } from '../text/cells.ts';
import { formatNearDate } from '../words/time-words.ts';
import { daySection, formatAgenda, overdueElsewhere } from './agenda.ts';
import { type AgendaSection, drawSections, taskSection } from './agenda-lines.ts';
import { holidayPaint, holidayText, paragraphs } from './heading.ts';

const MOST_OVERDUE = 2;

const heightOf = (text: string): number => text.split('\n').length;

/** A line a day, with as many titles as fit, the one-offs first. */
function summaries(days: readonly AgendaDay[], agenda: Agenda, display: Display): string[] {
  const { bold, dim } = display.paint;
  const ranked = oneOffsFirst(
    agenda.days.map(({ items }) => items),
    0,
  );
  const names = days.map(({ date }) => formatNearDate(date, display));
  const room = display.width - widest(names) - 2;
  return days.map((day, index) => {
    const items = ranked[day.date - agenda.from] ?? [];
    const all = [
      ...(day.holidays ? [holidayPaint(holidayText(day), display)] : []),
      ...items.map((item) => painterOf(item, display)(markedTitle(item))),
    ];
    const titles = all.slice(0, room);
    const rest = (): string => (titles.length < all.length ? `  +${all.length - titles.length} more` : '');
    const line = (): string => titles.join(dim(' · '));
    while (titles.length > 1 && width(line()) + rest().length > room) titles.pop();
    return `${bold(pad(names[index] ?? '', widest(names)))}  ${truncate(line(), room - rest().length)}${dim(rest())}`;
  });
}

/** Today in so many lines below its title. What is over makes room first, and then what is furthest off. */
function shortened(section: AgendaSection, room: number, { now }: Display): AgendaSection {
  const { lines } = section;
  if (lines.length <= room) return section;
  const kept = Math.max(1, room - 1);
  const over = lines
    .filter(({ occurrence: { when, completed } }) => completed ?? (when.type === 'timed' && when.end <= now))
    .slice(0, lines.length - kept);
  const later = lines.length - over.length - kept;
  const counts = [over.length > 0 && `${over.length} earlier`, later > 0 && `${later} later`].filter(Boolean);
  return {
    ...section,
    lines: lines.filter((line) => !over.includes(line)).slice(0, kept),
    note: `+${counts.join(', ')}: caltool view day`,
  };
}

/**
 * The agenda from today on, in so many rows. Where the whole of it is longer, the tasks are counted and the last days
 * shrink to a line each. Today is the last to lose anything.
 */
export function formatHome(agenda: Agenda, caption: string, display: Display, rows: number): string {
  const whole = formatAgenda(agenda, caption, display);
  const [today, ...coming] = agenda.days;
  if (heightOf(whole) <= rows || !today) return whole;
  const { paint } = display;
  const days = coming.filter(({ items, holidays }) => items.length > 0 || holidays);
  const overdue = overdueElsewhere(agenda);
  const top = caption === '' ? [] : [paint.dim(truncate(caption, display.width))];

  const draw = (first: AgendaSection, inFull: number, inBrief: number, listsOverdue: boolean): string => {
    const sections = [first, ...days.slice(0, inFull).map((day) => daySection(day, display))];
    const tasks = listsOverdue ? taskSection(paint.red.bold('Overdue'), overdue, MOST_OVERDUE, display) : [];
    const left = days.length - inFull - inBrief;
    const counts = [
      left > 0 && counted(left, 'more day'),
      !listsOverdue && overdue.length > 0 && `${overdue.length} overdue`,
      agenda.later.length > 0 && `${agenda.later.length} due later`,
      agenda.undated.length > 0 && `${agenda.undated.length} undated`,
    ].filter(Boolean);
    const footer = `${counts.join(', ') || 'In full'}: caltool view agenda`;
    return paragraphs([
      top,
      ...drawSections(sections, display),
      summaries(days.slice(inFull, inFull + inBrief), agenda, display),
      [...drawSections(tasks, display).flat(), paint.dim(truncate(footer, display.width))],
    ]);
  };

  const first = daySection(today, display);
  const attempts = [
    ...days.map((_, brief) => () => draw(first, days.length - brief, brief, true)),
    () => draw(first, 0, days.length, true),
    ...days.map((_, dropped) => () => draw(first, 0, days.length - dropped, false)),
  ];
  for (const attempt of attempts) {
    const text = attempt();
    if (heightOf(text) <= rows) return text;
  }
  const others = heightOf(draw(first, 0, 0, false)) - first.lines.length;
  return draw(shortened(first, rows - others, display), 0, 0, false);
}

/** A grid marks today in inverse video, or without colour by brackets or an arrow. */
function marksToday(line: string): boolean {
  return line.includes('\x1b[7m') || /│ *\[\d+\]|\d◂/.test(unpainted(line));
}

/** The title, the gap below it, and the weekdays of a month. */
const HEAD_LINES = 3;

/** Any other view cut to so many rows, around today if that lies further down. `command` shows the whole of it. */
export function cutToScreen(text: string, command: string, { paint, width }: Display, rows: number): string {
  const lines = text.split('\n');
  if (lines.length <= rows) return text;
  const today = lines.findIndex(marksToday);
  const room = Math.max(HEAD_LINES + 2, rows - 1);
  // A month goes on at the rule above today's week, and a year at the gap above today's month.
  const start = today < room / 2 ? 0 : lines.slice(0, today).findLastIndex((line) => /^$|├/.test(line));
  const head = start > HEAD_LINES ? lines.slice(0, lines[start] === '' ? 1 : HEAD_LINES) : [];
  const shown = [...head, ...lines.slice(head.length > 0 ? start : 0)].slice(0, room);
  const note = `+${counted(lines.length - shown.length, 'more line')}: ${command}`;
  return [...shown, paint.dim(truncate(note, width))].join('\n');
}
