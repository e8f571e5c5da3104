import type { Workspace } from '../workspace.ts';
import type { ChangeSet } from './change-set.ts';

/** What a model method would do, as plain data. Committing it, previewing it and undoing it all take this. */
export interface Plan<T> {
  readonly changeSet: ChangeSet;
  readonly result: T;
  readonly notices: readonly string[];
}

export type Planner<T> = (workspace: Workspace) => Promise<Plan<T>>;
