import type { Conflicts } from '../../model/agenda/conflicts.ts';
import type { FreeTime } from '../../model/agenda/free-time.ts';
import type { TimeSpan } from '../../model/time/spans.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { dateAt, isoInstant, type Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { fitted } from '../text/cells.ts';
import { alignedLines } from '../text/table.ts';
import {
  formatDate,
  formatDateRange,
  formatDuration,
  formatNearDate,
  formatTimeOfDay,
  formatTimeSpan,
  zoneName,
} from '../words/time-words.ts';
import { type AgendaSection, alignedTime, dayLines, drawSections } from './agenda-lines.ts';
import { heading, paragraphs } from './heading.ts';

const MINUTES_A_CELL = 30;
const LONGEST_BAR = 24;

const minutesOf = ({ start, end }: TimeSpan): number => Math.round((end - start) / MINUTE);

export function spanJson(span: TimeSpan, zone: Zone): { start: string; end: string; durationMinutes: number } {
  return { start: isoInstant(span.start, zone), end: isoInstant(span.end, zone), durationMinutes: minutesOf(span) };
}

function hoursWords({ hours }: FreeTime, display: Display): string[] {
  if (hours === null) return ['in their working hours'];
  const times = `${formatTimeOfDay(hours.from, display)}–${formatTimeOfDay(hours.to, display)}`;
  return hours.days.length < 7 ? [times, 'working days'] : [times];
}

/** A gap a line, with a bar as long as it is. In a pipe: its date, time and length, with tabs between. */
export function formatFreeTime(free: FreeTime, display: Display): string {
  const { paint, secondZone } = display;
  const rows = free.spans.map((span) => ({
    span,
    date: (display.isTerminal ? formatNearDate : formatDate)(dateAt(span.start, display.zone), display),
    time: formatTimeSpan(span.start, span.end, display),
    length: formatDuration(minutesOf(span)),
  }));
  if (!display.isTerminal) return rows.map(({ date, time, length }) => [date, time, length].join('\t')).join('\n');

  const cells = rows.map(({ span, date, time, length }, index) => {
    const there =
      secondZone && `${formatTimeSpan(span.start, span.end, { ...display, zone: secondZone })} ${zoneName(secondZone)}`;
    const bar = '━'.repeat(Math.min(LONGEST_BAR, Math.ceil(minutesOf(span) / MINUTES_A_CELL)));
    const day = date === rows[index - 1]?.date ? '' : date;
    return [paint.bold(day), alignedTime(time), length, there ? paint.dim(there) : paint.green(bar)];
  });
  const lines = alignedLines(cells, ['left', 'left', 'right']).map((line) => fitted(line, display));
  const remarks = [free.label, formatDateRange(free, display), ...hoursWords(free, display)];
  const none = 'There is none. Try other hours with --earliest and --latest.';
  return paragraphs([heading('Free time', remarks, display), lines.length > 0 ? lines : [fitted(none, display)]]);
}

/** Each stretch of overlap, with what is on during it. In a pipe it is empty where there is none. */
export function formatConflicts(found: Conflicts, display: Display): string {
  const { bold, dim } = display.paint;
  const sections = found.conflicts.map(({ start, end, items }): AgendaSection => {
    const date = dateAt(start, display.zone);
    const title = bold(`${formatNearDate(date, display)}, ${formatTimeSpan(start, end, display)}`);
    return {
      title: `${title}  ${dim(formatDuration((end - start) / MINUTE))}`,
      lines: dayLines({ date, items }, display),
    };
  });
  const count = sections.length === 0 ? 'No conflicts' : counted(sections.length, 'conflict');
  const top = display.isTerminal ? heading(count, [formatDateRange(found, display), found.label], display) : [];
  return paragraphs([top, ...drawSections(sections, display)]);
}
