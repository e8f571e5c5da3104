import type { Change } from '../../model/storage/change-set.ts';
import type { HistoryStore } from '../../model/storage/store.ts';

/** Something that `file check` found. The kinds are public. */
export interface Problem {
  readonly kind:
    | 'unreadable-file'
    | 'duplicate-uid'
    | 'stale-index'
    | 'damaged-record'
    | 'damaged-history'
    | 'leftover-file'
    | 'missing-folder';
  /** Where it is: a path below the config dir, or an absolute one. */
  readonly path: string;
  /** What is wrong, as a sentence. */
  readonly message: string;
  /** Null where only the user can mend it. */
  readonly repair: Repair | null;
}

export interface Repair {
  /** What it does, as an instruction: "Move it aside". */
  readonly action: string;
  /** Content to keep under set-aside/, by path, before anything changes. */
  readonly keep?: Readonly<Record<string, Uint8Array>>;
  readonly changes?: readonly Change[];
  /** For what no change set can do. It is handed the folder in which to set things aside. */
  run?(setAside: string): void;
}

/** Gives what we last wrote to a thing, as far back as the history goes. */
export type LastGood = (isIt: (change: Change) => boolean) => Promise<Uint8Array | null>;

export function lastGoodIn(store: HistoryStore): LastGood {
  const newestFirst: (readonly Change[])[] = [];
  let unread: number[] | undefined;
  return async (isIt) => {
    unread ??= (await store.history()).map(({ number }) => number);
    for (let age = 0; age < newestFirst.length || unread.length > 0; age++) {
      newestFirst[age] ??= (await store.changeSet(unread.pop() ?? 0))?.changes ?? [];
      const change = newestFirst[age]?.find(isIt);
      if (change) return change.type === 'calendar' ? null : change.after;
    }
    return null;
  };
}
