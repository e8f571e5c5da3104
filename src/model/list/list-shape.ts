import { readChoice, readCount, splitValues } from '../input/choices.ts';
import { foldText } from '../item/search-text.ts';
import type { Occurrence } from '../occurrence/occurrence.ts';
import type { Report, Violations } from '../violation.ts';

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
