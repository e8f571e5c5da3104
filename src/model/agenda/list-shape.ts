import { groupBy } from '../grouping.ts';
import { readChoice, readCount, splitValues } from '../input/choices.ts';
import { LATER_FIELDS } from '../item/fields.ts';
import { foldText } from '../item/search-text.ts';
import type { Report, Violations } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import type { Occurrence } from './occurrence.ts';

/** How a list is ordered and drawn, as the user typed it. */
export interface ShapeInput {
  /** Fields with commas between; a minus before one reverses it. */
  readonly sort?: string | undefined;
  readonly columns?: string | undefined;
  readonly limit?: string | undefined;
  readonly template?: string | undefined;
}

// biome-ignore format: a table
export const COLUMNS = [
  'id', 'date', 'time', 'start', 'end', 'duration', 'title', 'remarks', 'kind', 'category', 'location', 'priority',
  'status', 'security', 'calendar', 'owner', 'attendees', 'completed', 'details',
] as const;
export type Column = (typeof COLUMNS)[number];

type SortKey = (occurrence: Occurrence) => string | number | null;

const folded = (text: string | null | undefined): string | null => (text ? foldText(text) : null);
const start: SortKey = ({ when }) => (when.type === 'undated' ? null : when.start);
/** What must be done ranks after every numbered task, and what is optional after that. */
const RANKS = { must: Number.MAX_SAFE_INTEGER - 1, optional: Number.MAX_SAFE_INTEGER };

const SORT_KEYS = {
  start,
  date: start,
  due: start,
  end: ({ when }) => (when.type === 'undated' ? null : when.end),
  duration: ({ when, kind }) => (when.type === 'undated' || kind === 'task' ? null : when.end - when.start),
  title: ({ title }) => folded(title),
  kind: ({ kind }) => kind,
  category: ({ categories }) => folded(categories[0]),
  location: ({ room, location }) => folded(room ?? location),
  priority: ({ taskPriority, priority }) => taskPriority ?? (priority && RANKS[priority]),
  status: ({ status }) => status,
  security: ({ security }) => security,
  calendar: ({ calendar }) => folded(calendar),
  owner: ({ owner }) => owner,
  completed: ({ completedOn }) => completedOn,
  id: ({ id }) => id,
} satisfies Record<string, SortKey>;

export const SORT_FIELDS = Object.keys(SORT_KEYS) as (keyof typeof SORT_KEYS)[];

export interface ListShape {
  /** Empty: by start. */
  readonly sort: readonly { readonly field: keyof typeof SORT_KEYS; readonly descending: boolean }[];
  /** Null: the usual ones. */
  readonly columns: readonly Column[] | null;
  readonly limit: number | null;
}

/** Null for no limit. Reports `limit-invalid`. */
export function readLimit(text: string | undefined, report: Report): number | null {
  return text === undefined ? null : readCount(text, Number.POSITIVE_INFINITY, ['limit-invalid', 'a limit'], report);
}

/** Reports `sort-invalid`, `column-invalid` and `limit-invalid`. */
export function readShape(input: ShapeInput, violations: Violations): ListShape {
  const sort = splitValues(input.sort).flatMap((text) => {
    const name = text.replace(/^[-+]/, '');
    const field = readChoice(name, SORT_FIELDS, ['sort-invalid', 'a field to sort by'], violations.at('sort'));
    return field ? { field, descending: text.startsWith('-') } : [];
  });
  const columns = splitValues(input.columns).flatMap(
    (text) => readChoice(text, COLUMNS, ['column-invalid', 'a column'], violations.at('columns')) ?? [],
  );
  const limit = readLimit(input.limit, violations.at('limit'));
  return { sort, columns: columns.length > 0 ? columns : null, limit };
}

/** Sorted and cut to the limit. What lacks a field comes last either way, and ties keep their order. */
export function arranged(occurrences: readonly Occurrence[], { sort, limit }: ListShape): Occurrence[] {
  if (sort.length === 0) return occurrences.slice(0, limit ?? undefined);
  const rows = occurrences.map((one) => ({ one, keys: sort.map(({ field }) => SORT_KEYS[field](one)) }));
  rows.sort((a, b) => {
    for (const [index, { descending }] of sort.entries()) {
      const [x, y] = [a.keys[index] ?? null, b.keys[index] ?? null];
      if (x === y) continue;
      if (x === null || y === null) return x === null ? 1 : -1;
      return x < y === descending ? 1 : -1;
    }
    return 0;
  });
  return rows.slice(0, limit ?? undefined).map(({ one }) => one);
}

/** The fields of an occurrence's JSON, then the same facts as a view words them. */
// biome-ignore format: a table
export const TEMPLATE_FIELDS = [
  'id', 'ref', 'uid', 'occurrence', 'kind', 'owner', 'calendar', 'title', 'allDay', 'start', 'end', 'durationMinutes',
  'category', 'categories', 'location', 'room', 'details', 'security', 'priority', 'status', 'recurring', 'truncated',
  'taskPriority', 'completed', 'completedOn', 'parent', 'organizer', 'attendees', ...LATER_FIELDS,
  'shortId', 'date', 'weekday', 'time', 'startTime', 'endTime', 'when', 'duration', 'startsIn', 'mark', 'remarks',
] as const;
export type TemplateField = (typeof TEMPLATE_FIELDS)[number];

interface Placeholder {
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

export interface TreeRow {
  readonly occurrence: Occurrence;
  /** For each level below the top down to its own: whether that one is the last of its siblings. */
  readonly path: readonly boolean[];
}

/** In their order, but each subtask under its parent where that is among them. Each is given once, in a cycle too. */
export function taskTree(occurrences: readonly Occurrence[]): TreeRow[] {
  if (occurrences.every(({ parent }) => parent === null)) {
    return occurrences.map((occurrence) => ({ occurrence, path: [] }));
  }
  const ids = new Set(occurrences.map(({ id }) => id));
  const isChild = ({ parent }: Occurrence): boolean => parent !== null && ids.has(parent);
  const children = groupBy(occurrences.filter(isChild), ({ parent }) => parent);

  const rows = new Map<Occurrence, TreeRow>();
  // What is left after the true roots hangs in a cycle.
  for (const root of [...occurrences.filter((one) => !isChild(one)), ...occurrences]) {
    const waiting: TreeRow[] = rows.has(root) ? [] : [{ occurrence: root, path: [] }];
    for (let row = waiting.pop(); row; row = waiting.pop()) {
      const { occurrence, path } = row;
      rows.set(occurrence, row);
      const below = (children.get(occurrence.id) ?? []).filter((child) => !rows.has(child));
      children.delete(occurrence.id);
      for (const [index, child] of below.reverse().entries()) {
        waiting.push({ occurrence: child, path: [...path, index === 0] });
      }
    }
  }
  return [...rows.values()];
}
