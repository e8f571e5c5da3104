import { isOff, type Occurrence } from '../../model/agenda/occurrence.ts';
import { groupBy } from '../../model/grouping.ts';
import { DAY } from '../../model/time/wall-time.ts';
import { counted } from '../../model/wording.ts';
import { titleOf } from '../occurrence/occurrence-line.ts';

const USUAL_MOST = 12;

const isOfSeries = (item: Occurrence): boolean => item.recurring || item.truncated;
const seriesOf = (item: Occurrence): string => item.id ?? `${item.owner}\n${item.title}`;

function folded(first: Occurrence, run: readonly Occurrence[]): Occurrence {
  const last = (run.at(-1) ?? first).when;
  const when =
    first.when.type === 'undated' || last.type === 'undated' ? last : { ...first.when, last: last.last, end: last.end };
  return { ...first, when, title: `${titleOf(first)} (${counted(run.length, 'time')})` };
}

/** One day's items, with each series that has more than `most` of them drawn as one, so that it hides nothing else. */
export function foldSeries(items: readonly Occurrence[], most = USUAL_MOST): readonly Occurrence[] {
  const repeating = items.filter(isOfSeries);
  if (repeating.length <= most) return items;
  const runs = groupBy(repeating, seriesOf);
  if (runs.size > repeating.length - most) return items;
  return items.flatMap((item) => {
    const run = isOfSeries(item) && runs.get(seriesOf(item));
    if (!run || run.length <= most) return item;
    return run[0] === item ? folded(item, run) : [];
  });
}

/**
 * The items of some days, where a day that has more than `room` puts first what sets it apart: the one-offs, then each
 * series by how seldom it comes in these days, and last what is done or off.
 */
export function oneOffsFirst(days: readonly (readonly Occurrence[])[], room: number): (readonly Occurrence[])[] {
  if (days.every((items) => items.length <= room)) return [...days];
  const runs = groupBy(days.flat().filter(isOfSeries), seriesOf);
  const rank = (item: Occurrence): number => {
    if (item.completed || isOff(item)) return Number.MAX_SAFE_INTEGER;
    return isOfSeries(item) ? (runs.get(seriesOf(item))?.length ?? 0) : 0;
  };
  const ranked = (items: readonly Occurrence[]): Occurrence[] =>
    items
      .map((item) => ({ item, place: rank(item) }))
      .sort((a, b) => a.place - b.place)
      .map(({ item }) => item);
  return days.map((items) => (items.length > room ? ranked(items) : items));
}

/** What stands in one or more neighbouring columns of a line: an occurrence, a count of those left out, or nothing. */
export interface Stretch {
  readonly column: number;
  readonly span: number;
  readonly content: Occurrence | number | null;
}

/** Whether it is drawn as a bar across days rather than at a time. An overnight item is not. */
export function isBar({ when }: Occurrence): boolean {
  return when.type === 'all-day' || (when.type === 'timed' && when.first !== when.last && when.end - when.start >= DAY);
}

const spansDays = (item: Occurrence): boolean =>
  item.when.type !== 'undated' && item.when.first !== item.when.last && isBar(item);

/** Each column's items from the top down, with gaps so that a bar across days stays on one line. */
function stacked(columns: readonly (readonly Occurrence[])[]): (Occurrence | undefined)[][] {
  const lines = new Map<Occurrence, number>();
  const lastDay = ({ when }: Occurrence): number => (when.type === 'undated' ? 0 : when.last);
  return columns.map((items) => {
    const stack: (Occurrence | undefined)[] = [];
    const bars = items.filter(spansDays).sort((a, b) => lastDay(b) - lastDay(a));
    for (const bar of bars) {
      const line = lines.get(bar);
      if (line !== undefined) stack[line] = bar;
    }
    for (const bar of bars.filter((one) => !lines.has(one))) {
      let line = 0;
      while (stack[line]) line++;
      stack[line] = bar;
      lines.set(bar, line);
    }
    const others = bars.length === 0 ? items : items.filter((one) => !spansDays(one));
    let used = 0;
    return Array.from(stack, (bar) => bar ?? others[used++]).concat(others.slice(used));
  });
}

/**
 * One row of a month: the items of neighbouring days, as at most `maxLines` lines that each cover every column.
 * An item that lasts several days is one stretch. A day that has too many ends in the count of the rest.
 */
export function weekLines(columns: readonly (readonly Occurrence[])[], maxLines: number): Stretch[][] {
  const cells = stacked(columns).map((stack): (Occurrence | number | undefined)[] => {
    if (stack.length <= maxLines) return stack;
    const kept = Array.from({ length: maxLines - 1 }, (_, line) => stack[line]);
    const rest = stack.slice(maxLines - 1).filter(Boolean);
    return [...kept, rest.length === 1 ? rest[0] : rest.length];
  });
  const height = Math.max(0, ...cells.map((stack) => stack.length));
  return Array.from({ length: height }, (_, line) => {
    const stretches: { column: number; span: number; content: Stretch['content'] }[] = [];
    for (const [column, stack] of cells.entries()) {
      const content = stack[line] ?? null;
      const last = stretches.at(-1);
      if (content && typeof content === 'object' && last?.content === content && isBar(content)) last.span++;
      else stretches.push({ column, span: 1, content });
    }
    return stretches;
  });
}
