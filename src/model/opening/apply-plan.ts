import type { Plan, Planner } from '../storage/plan.ts';
import type { Progress, Store } from '../storage/store.ts';
import type { WorkspaceSettings } from '../workspace.ts';
import { openWorkspace } from './open-workspace.ts';

export interface ApplyOptions {
  readonly dryRun?: boolean;
  readonly progress?: Progress;
}

/**
 * Plans and commits while nobody else can write, so that what the planner checked still holds. The planner must not
 * wait for a person or the network.
 */
export async function applyPlan<T>(
  store: Store,
  settings: WorkspaceSettings,
  planner: Planner<T>,
  { dryRun = false, progress }: ApplyOptions = {},
): Promise<Plan<T>> {
  const { withSpareFiles } = await import('./with-spare-files.ts');
  if (dryRun) return withSpareFiles(store, await planner(await openWorkspace(store, settings)));
  return store.exclusive(async (held) => {
    const plan = await withSpareFiles(held, await planner(await openWorkspace(held, settings)));
    if (plan.changeSet.changes.length > 0 || plan.changeSet.target !== null)
      await held.commit(plan.changeSet, progress);
    return plan;
  });
}
