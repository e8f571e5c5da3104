import { groupBy } from '../grouping.ts';
import type { Occurrence } from '../occurrence/occurrence.ts';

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
