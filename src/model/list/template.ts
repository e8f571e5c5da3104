import type { Report } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';

/** The fields of an occurrence's JSON, then the same facts as a view words them. */
// biome-ignore format: a table
export const TEMPLATE_FIELDS = [
  'id', 'uid', 'occurrence', 'kind', 'owner', 'calendar', 'title', 'allDay', 'start', 'end', 'durationMinutes',
  'category', 'categories', 'location', 'room', 'details', 'security', 'priority', 'status', 'recurring', 'truncated',
  'taskPriority', 'completed', 'completedOn', 'parent', 'organizer', 'attendees',
  'shortId', 'date', 'weekday', 'time', 'startTime', 'endTime', 'when', 'duration', 'startsIn', 'mark', 'remarks',
] as const;
export type TemplateField = (typeof TEMPLATE_FIELDS)[number];

export interface Placeholder {
  readonly field: TemplateField;
  /** In cells; the value is padded or cut to it. */
  readonly width: number | null;
  readonly alignRight: boolean;
}

export type Template = readonly (string | Placeholder)[];

const ESCAPES: Readonly<Record<string, string>> = { '{{': '{', '}}': '}', '\\n': '\n', '\\t': '\t', '\\\\': '\\' };

function readPlaceholder(text: string, report: Report): Placeholder | null {
  const invalid = (why: string): null => report('template-invalid', `The template has ${quoted(text)}, ${why}`);
  const [, name, right, width] = /^\{\s*([\w-]+)\s*(?::(>)?(\d{1,3}))?\}$/.exec(text) ?? [];
  if (!name) return invalid('but a field is written {title}, {title:20} or {title:>20}, and a brace {{ or }}.');
  const field = TEMPLATE_FIELDS.find((known) => known.toLowerCase() === name.replace(/[-_]/g, '').toLowerCase());
  if (field) return { field, width: width ? Number(width) : null, alignRight: right !== undefined };
  return invalid(`which is no field.${didYouMean(name, TEMPLATE_FIELDS) || ` Use ${TEMPLATE_FIELDS.join(', ')}.`}`);
}

/** "{time} {title:20}". `\n` and `\t` are a line break and a tab. Reports `template-invalid`. */
export function readTemplate(text: string, report: Report): Template {
  return text.split(/(\{\{|\}\}|\\[nt\\]|\{[^{}]*\}?)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return ESCAPES[part] ?? readPlaceholder(part, report) ?? '';
  });
}
