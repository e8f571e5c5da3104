import { isOverdue } from '../../model/agenda/agenda.ts';
import type { Column } from '../../model/agenda/list-shape.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { markedTitle, placeOf, remarksOf, shortId } from '../occurrence/occurrence-line.ts';
import { formatDate, formatDuration, formatInstant, formatNearDate, formatTimeSpan } from '../words/time-words.ts';
import { secondTime } from './agenda-lines.ts';

/** Raw text, which is empty where there is nothing to say. */
export type ColumnText = (occurrence: Occurrence, display: Display) => string;

/** A list says the same few dates many times. */
const datesSaid = new WeakMap<Display, Map<PlainDate, string>>();

/** A pipe is read later and elsewhere, so it always gets the year. */
function dateText(date: PlainDate, display: Display): string {
  const said = datesSaid.get(display) ?? new Map<PlainDate, string>();
  let text = said.get(date);
  if (text === undefined) {
    text = display.isTerminal ? formatNearDate(date, display) : formatDate(date, display);
    datesSaid.set(display, said.set(date, text));
  }
  return text;
}

const duration: ColumnText = ({ when, kind }) => {
  if (when.type === 'undated' || kind === 'task') return '';
  if (when.type === 'all-day') return counted(when.last - when.first + 1, 'day');
  return formatDuration((when.end - when.start) / MINUTE);
};

export const COLUMN_TEXT: Readonly<Record<Column, ColumnText>> = {
  id: ({ id }, display) => shortId(id, display),
  date: ({ when }, display) => (when.type === 'undated' ? 'no date' : dateText(when.first, display)),
  time(occurrence, display) {
    const { when, kind } = occurrence;
    if (when.type === 'undated') return '';
    const days = when.last - when.first;
    if (when.type === 'timed') return formatTimeSpan(when.start, when.end, display) + (days > 0 ? `+${days}` : '');
    return kind === 'task' ? '' : days > 0 ? duration(occurrence, display) : 'all day';
  },
  start: ({ when }, display) =>
    when.type === 'undated'
      ? ''
      : when.type === 'timed'
        ? formatInstant(when.start, display)
        : formatDate(when.first, display),
  end: ({ when }, display) =>
    when.type === 'undated'
      ? ''
      : when.type === 'timed'
        ? formatInstant(when.end, display)
        : formatDate(when.last, display),
  duration,
  title: markedTitle,
  remarks(occurrence, display) {
    const overdue = isOverdue(occurrence, display) ? ' (overdue)' : '';
    return `${secondTime(occurrence, display)}${overdue} ${remarksOf(occurrence, display)}`.trim();
  },
  kind: ({ kind }) => kind,
  category: ({ categories }) => categories.join(', '),
  location: placeOf,
  priority: ({ priority, taskPriority }) => String(taskPriority ?? priority ?? ''),
  status: ({ status }) => status,
  security: ({ security }) => security,
  calendar: ({ calendar }) => calendar ?? '',
  owner: ({ owner, login }) => login ?? owner,
  attendees: ({ attendees }) => (attendees ?? []).map(({ user, name, email }) => user ?? name ?? email).join(', '),
  completed: ({ completed, completedOn }, display) =>
    completedOn === null ? (completed ? 'yes' : '') : dateText(completedOn, display),
  details: ({ details }) => details ?? '',
};
