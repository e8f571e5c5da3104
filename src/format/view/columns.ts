import { isOverdue } from '../../model/agenda/agenda.ts';
import type { Column } from '../../model/list/list-shape.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { counted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { markedTitle, placeOf, remarksOf, shortId } from '../occurrence/occurrence-line.ts';
import { formatDate, formatDuration, formatInstant, formatNearDate, formatTimeSpan } from '../words/time-words.ts';
import { secondTime } from './agenda-lines.ts';

/** Raw text, which is empty where there is nothing to say. */
export type ColumnText = (occurrence: Occurrence, look: Look) => string;

/** A list says the same few dates many times. */
const datesSaid = new WeakMap<Look, Map<PlainDate, string>>();

/** A pipe is read later and elsewhere, so it always gets the year. */
function dateText(date: PlainDate, look: Look): string {
  const said = datesSaid.get(look) ?? new Map<PlainDate, string>();
  let text = said.get(date);
  if (text === undefined) {
    text = look.isTerminal ? formatNearDate(date, look) : formatDate(date, look);
    datesSaid.set(look, said.set(date, text));
  }
  return text;
}

const duration: ColumnText = ({ when, kind }) => {
  if (when.type === 'undated' || kind === 'task') return '';
  if (when.type === 'all-day') return counted(when.last - when.first + 1, 'day');
  return formatDuration((when.end - when.start) / MINUTE);
};

export const COLUMN_TEXT: Readonly<Record<Column, ColumnText>> = {
  id: ({ id }, look) => shortId(id, look),
  date: ({ when }, look) => (when.type === 'undated' ? 'no date' : dateText(when.first, look)),
  time(occurrence, look) {
    const { when, kind } = occurrence;
    if (when.type === 'undated') return '';
    const days = when.last - when.first;
    if (when.type === 'timed') return formatTimeSpan(when.start, when.end, look) + (days > 0 ? `+${days}` : '');
    return kind === 'task' ? '' : days > 0 ? duration(occurrence, look) : 'all day';
  },
  start: ({ when }, look) =>
    when.type === 'undated'
      ? ''
      : when.type === 'timed'
        ? formatInstant(when.start, look)
        : formatDate(when.first, look),
  end: ({ when }, look) =>
    when.type === 'undated' ? '' : when.type === 'timed' ? formatInstant(when.end, look) : formatDate(when.last, look),
  duration,
  title: markedTitle,
  remarks(occurrence, look) {
    const overdue = isOverdue(occurrence, look) ? ' (overdue)' : '';
    return `${secondTime(occurrence, look)}${overdue} ${remarksOf(occurrence, look)}`.trim();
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
  completed: ({ completed, completedOn }, look) =>
    completedOn === null ? (completed ? 'yes' : '') : dateText(completedOn, look),
  details: ({ details }) => details ?? '',
};
