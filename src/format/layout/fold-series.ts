import { groupBy } from '../../model/grouping.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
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
