import type { AgendaDay, TaskSections } from '../../model/agenda/agenda.ts';
import { type TreeRow, taskTree } from '../../model/agenda/list-shape.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import { dateAt } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { foldSeries } from '../layout/week-lines.ts';
import { markedTitle, painterOf, remarksOf, shortId } from '../occurrence/occurrence-line.ts';
import { fitted, pad, widest } from '../text/cells.ts';
import { formatNearDate, formatTime, formatTimeSpan, zoneName } from '../words/time-words.ts';

/** One occurrence in a list, as printable text without colour. */
export interface AgendaLine {
  readonly occurrence: Occurrence;
  /** Its time on this day, or its date outside a day. */
  readonly time: string;
  /** The lines that hang a subtask from its parent. */
  readonly branch: string;
  readonly title: string;
  readonly remarks: string;
}

export interface AgendaSection {
  /** Painted. */
  readonly title: string;
  readonly lines: readonly AgendaLine[];
  /** A faint last line. */
  readonly note?: string | false;
}

const DEEPEST_DRAWN = 6;

export function branchOf({ path }: TreeRow): string {
  if (path.length === 0) return '';
  const drawn = path.slice(-DEEPEST_DRAWN);
  return drawn
    .map((isLast, depth) => (depth < drawn.length - 1 ? ['│ ', '  '] : ['├ ', '└ '])[Number(isLast)])
    .join('');
}

/** "03:30 New York", where a second zone is set. */
export function secondTime({ when }: Occurrence, display: Display): string {
  const zone = display.secondZone;
  if (zone === null || when.type !== 'timed') return '';
  const days = dateAt(when.start, zone) - when.first;
  return `${formatTime(when.start, { ...display, zone })}${days > 0 ? '+' : ''}${days || ''} ${zoneName(zone)}`;
}

/** On a 12 hour clock, lines 9:30am up under 10:30am. */
export function alignedTime(text: string): string {
  return /^\d:/.test(text) ? ` ${text}` : text;
}

/** The part of the occurrence that falls on this day: "09:30–10:15", "from 23:00", "until 01:00", "all day". */
function timeOnDay({ when, kind }: Occurrence, date: PlainDate, display: Display): string {
  if (when.type !== 'timed') return kind === 'task' ? '' : 'all day';
  if (when.first === when.last) return formatTimeSpan(when.start, when.end, display);
  if (date === when.first) return `from ${formatTime(when.start, display)}`;
  return date === when.last ? `until ${formatTime(when.end, display)}` : 'all day';
}

function lineOf(row: TreeRow, time: string, more: readonly (string | false)[], display: Display): AgendaLine {
  const { occurrence } = row;
  const remarks = [...more, remarksOf(occurrence, display)].filter(Boolean).join(' ');
  return { occurrence, time, branch: branchOf(row), title: markedTitle(occurrence), remarks };
}

export function dayLines({ date, items }: AgendaDay, display: Display): AgendaLine[] {
  return taskTree(foldSeries(items)).map((row) => {
    const { when } = row.occurrence;
    const [day, days] = when.type === 'undated' ? [1, 1] : [date - when.first + 1, when.last - when.first + 1];
    const more = [day === 1 && secondTime(row.occurrence, display), days > 1 && `(day ${day} of ${days})`];
    return lineOf(row, alignedTime(timeOnDay(row.occurrence, date, display)), more, display);
  });
}

/** Tasks under a title, as a tree. A terminal gets `most` of them, and a count of the rest. */
export function taskSection(
  title: string,
  tasks: readonly Occurrence[],
  most: number,
  display: Display,
): AgendaSection[] {
  if (tasks.length === 0) return [];
  const shown = display.isTerminal && tasks.length > most + 1 ? most : tasks.length;
  const lines = taskTree(tasks)
    .slice(0, shown)
    .map((row) => {
      const { when } = row.occurrence;
      const date = when.type === 'undated' ? '' : formatNearDate(when.first, display);
      return lineOf(row, date, [when.type === 'timed' && `at ${formatTime(when.start, display)}`], display);
    });
  const left = tasks.length - shown;
  return [{ title, lines, note: left > 0 && `+${counted(left, 'more', 'more')}: caltool view list tasks` }];
}

export function taskSections({ overdue, undated }: TaskSections, most: number, display: Display): AgendaSection[] {
  const { bold } = display.paint;
  return [
    ...taskSection(bold.red('Overdue'), overdue, most, display),
    ...taskSection(bold('No date'), undated, most, display),
  ];
}

/** Each section's lines, in columns that line up across them all. */
export function drawSections(sections: readonly AgendaSection[], display: Display): string[][] {
  const { dim } = display.paint;
  const timeWidth = widest(sections.flatMap(({ lines }) => lines.map(({ time }) => time)));
  return sections.map(({ title, lines, note }) => {
    const hasTimes = lines.some(({ time }) => time !== '');
    const drawn = lines.map((line) => {
      const id = dim(pad(shortId(line.occurrence.id, display), display.idLength));
      const name = dim(line.branch) + painterOf(line.occurrence, display)(line.title);
      const cells = [id, hasTimes && pad(line.time, timeWidth), name, dim(line.remarks)];
      return `  ${cells.filter(Boolean).join('  ')}`;
    });
    return [title, ...drawn, note && dim(`  ${note}`)].flatMap((line) => (line ? fitted(line, display) : []));
  });
}

const BELOW_A_GRID = 5;

/** The overdue and undated tasks, to go below a grid or a list. */
export function tasksBelow(sections: TaskSections, display: Display): string[][] {
  return drawSections(taskSections(sections, BELOW_A_GRID, display), display);
}
