import type { FreeTime } from '../../model/agenda/free-time.ts';
import type { TimeSpan } from '../../model/time/spans.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { dateAt, isoInstant, type Zone } from '../../model/time/zone.ts';
import type { Look } from '../look.ts';
import { pad, widest } from '../text/cells.ts';
import { fitted } from '../text/surface-lines.ts';
import {
  formatDate,
  formatDateRange,
  formatDuration,
  formatNearDate,
  formatTimeOfDay,
  formatTimeSpan,
  zoneName,
} from '../words/time-words.ts';
import { alignedTime } from './agenda-lines.ts';
import { heading, paragraphs } from './heading.ts';

const MINUTES_A_CELL = 30;
const LONGEST_BAR = 24;

const minutesOf = ({ start, end }: TimeSpan): number => Math.round((end - start) / MINUTE);

export function spanJson(span: TimeSpan, zone: Zone): { start: string; end: string; durationMinutes: number } {
  return { start: isoInstant(span.start, zone), end: isoInstant(span.end, zone), durationMinutes: minutesOf(span) };
}

function hoursWords({ hours }: FreeTime, look: Look): string[] {
  if (hours === null) return ['in their working hours'];
  const times = `${formatTimeOfDay(hours.from, look)}–${formatTimeOfDay(hours.to, look)}`;
  return hours.days.length < 7 ? [times, 'working days'] : [times];
}

/** A gap a line, with a bar as long as it is. In a pipe: its date, time and length, with tabs between. */
export function formatFreeTime(free: FreeTime, look: Look): string {
  const { paint, secondZone } = look;
  const rows = free.spans.map((span) => ({
    span,
    date: (look.isTerminal ? formatNearDate : formatDate)(dateAt(span.start, look.zone), look),
    time: formatTimeSpan(span.start, span.end, look),
    length: formatDuration(minutesOf(span)),
  }));
  if (!look.isTerminal) return rows.map(({ date, time, length }) => [date, time, length].join('\t')).join('\n');

  const dateWidth = widest(rows.map(({ date }) => date));
  const timeWidth = widest(rows.map(({ time }) => alignedTime(time)));
  const lengthWidth = widest(rows.map(({ length }) => length));
  const lines = rows.map(({ span, date, time, length }, index) => {
    const there =
      secondZone && `${formatTimeSpan(span.start, span.end, { ...look, zone: secondZone })} ${zoneName(secondZone)}`;
    const cells = [
      paint.bold(pad(date === rows[index - 1]?.date ? '' : date, dateWidth)),
      pad(alignedTime(time), timeWidth),
      pad(length, lengthWidth, 'right'),
      there
        ? paint.dim(there)
        : paint.green('━'.repeat(Math.min(LONGEST_BAR, Math.ceil(minutesOf(span) / MINUTES_A_CELL)))),
    ];
    return fitted(cells.join('  '), look);
  });
  const remarks = [free.label, formatDateRange(free, look), ...hoursWords(free, look)];
  const none = 'There is none. Try other hours with --earliest and --latest.';
  return paragraphs([heading('Free time', remarks, look), lines.length > 0 ? lines : [fitted(none, look)]]);
}
