import type { Template, TemplateField } from '../../model/agenda/list-shape.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { weekdayOf } from '../../model/time/plain-date.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import type { Display } from '../display.ts';
import { type OccurrenceJson, occurrenceJson } from '../occurrence/occurrence-json.ts';
import { markOf, titleOf } from '../occurrence/occurrence-line.ts';
import { fit } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatDate, formatDuration, formatTime, formatWhen, weekdayName } from '../words/time-words.ts';
import { COLUMN_TEXT, type ColumnText } from './columns.ts';

type Worded = Exclude<TemplateField, keyof OccurrenceJson> | 'title' | 'categories' | 'organizer' | 'attendees';

const WORDED: Readonly<Record<Worded, ColumnText>> = {
  title: titleOf,
  categories: COLUMN_TEXT.category,
  organizer: ({ organizer }) => organizer?.user ?? organizer?.name ?? organizer?.email ?? '',
  attendees: COLUMN_TEXT.attendees,
  shortId: COLUMN_TEXT.id,
  date: ({ when }, display) => (when.type === 'undated' ? '' : formatDate(when.first, display)),
  weekday: ({ when }, display) =>
    when.type === 'undated' ? '' : weekdayName(weekdayOf(when.first), display.conventions),
  time: COLUMN_TEXT.time,
  startTime: ({ when }, display) => (when.type === 'timed' ? formatTime(when.start, display) : ''),
  endTime: ({ when }, display) => (when.type === 'timed' ? formatTime(when.end, display) : ''),
  when: ({ when }, display) => formatWhen(when, display),
  duration: COLUMN_TEXT.duration,
  startsIn: ({ when }, { now }) =>
    when.type === 'undated' || when.start <= now ? '' : formatDuration(Math.ceil((when.start - now) / MINUTE)),
  mark: markOf,
  remarks: COLUMN_TEXT.remarks,
};

const isWorded = (field: TemplateField): field is Worded => Object.hasOwn(WORDED, field);

/** The template filled in for each occurrence, a line each. A field that is null is empty. */
export function formatTemplate(template: Template, occurrences: readonly Occurrence[], display: Display): string {
  const lines = occurrences.map((occurrence) => {
    const json = occurrenceJson(occurrence, display.zone);
    return template.map((part) => {
      if (typeof part === 'string') return part;
      const { field, width, alignRight } = part;
      const text = printable(isWorded(field) ? WORDED[field](occurrence, display) : String(json[field] ?? ''));
      return width === null ? text : fit(text, width, alignRight ? 'right' : 'left');
    });
  });
  return lines.map((parts) => parts.join('')).join('\n');
}
