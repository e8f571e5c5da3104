import type { Template, TemplateField } from '../../model/list/template.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import { weekdayOf } from '../../model/time/plain-date.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import type { Look } from '../look.ts';
import { type OccurrenceJson, occurrenceJson } from '../occurrence/occurrence-json.ts';
import { markOf, titleOf } from '../occurrence/occurrence-line.ts';
import { fit } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { weekdayName } from '../words/calendar-names.ts';
import { formatDate, formatDuration, formatTime, formatWhen } from '../words/time-words.ts';
import { COLUMN_TEXT, type ColumnText } from './columns.ts';

type Worded = Exclude<TemplateField, keyof OccurrenceJson> | 'title' | 'categories' | 'organizer' | 'attendees';

const WORDED: Readonly<Record<Worded, ColumnText>> = {
  title: titleOf,
  categories: COLUMN_TEXT.category,
  organizer: ({ organizer }) => organizer?.user ?? organizer?.name ?? organizer?.email ?? '',
  attendees: COLUMN_TEXT.attendees,
  shortId: COLUMN_TEXT.id,
  date: ({ when }, look) => (when.type === 'undated' ? '' : formatDate(when.first, look)),
  weekday: ({ when }, look) => (when.type === 'undated' ? '' : weekdayName(weekdayOf(when.first), look.conventions)),
  time: COLUMN_TEXT.time,
  startTime: ({ when }, look) => (when.type === 'timed' ? formatTime(when.start, look) : ''),
  endTime: ({ when }, look) => (when.type === 'timed' ? formatTime(when.end, look) : ''),
  when: ({ when }, look) => formatWhen(when, look),
  duration: COLUMN_TEXT.duration,
  startsIn: ({ when }, { now }) =>
    when.type === 'undated' || when.start <= now ? '' : formatDuration(Math.ceil((when.start - now) / MINUTE)),
  mark: markOf,
  remarks: COLUMN_TEXT.remarks,
};

const isWorded = (field: TemplateField): field is Worded => Object.hasOwn(WORDED, field);

/** The template filled in for each occurrence, a line each. A field that is null is empty. */
export function formatTemplate(template: Template, occurrences: readonly Occurrence[], look: Look): string {
  const lines = occurrences.map((occurrence) => {
    const json = occurrenceJson(occurrence, look.zone);
    return template.map((part) => {
      if (typeof part === 'string') return part;
      const { field, width, alignRight } = part;
      const text = printable(isWorded(field) ? WORDED[field](occurrence, look) : String(json[field] ?? ''));
      return width === null ? text : fit(text, width, alignRight ? 'right' : 'left');
    });
  });
  return lines.map((parts) => parts.join('')).join('\n');
}
