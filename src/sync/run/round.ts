import { applyPlan } from '../../model/access/open-workspace.ts';
import { Draft, type Plan } from '../../model/storage/draft.ts';
import type { Store } from '../../model/storage/store.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Session } from '../session.ts';
import type { Job } from './job.ts';
import type { OutgoingChange } from './outgoing-changes.ts';
import type { Reconciled } from './reconcile.ts';

/** News of one calendar that has come over the network, and how to put it into a draft. */
export interface Delivery {
  readonly job: Job;
  draft(store: Store, draft: Draft): Promise<Reconciled>;
}

async function planAll(
  workspace: Workspace,
  deliveries: readonly Delivery[],
  label?: string,
): Promise<Plan<[Job, Reconciled][]>> {
  const draft = await Draft.begin(workspace);
  const results: [Job, Reconciled][] = [];
  for (const delivery of deliveries) results.push([delivery.job, await delivery.draft(workspace.store, draft)]);
  const changed = results.filter(([, result]) => result.type === 'drafted' && result.told.changes.length > 0);
  const usual = `Sync ${changed.map(([job]) => job.calendar.name).join(', ')}`;
  return draft.plan(label ?? usual.trim(), results, changed.length > 0 ? 'do' : 'unlisted');
}

/**
 * Takes in the news of all calendars as one change, which one undo takes back, and gives what is to be sent for each.
 * Sets `again` on a job that has to look once more.
 */
export async function takeIn(
  session: Session,
  deliveries: readonly Delivery[],
): Promise<Map<Job, readonly OutgoingChange[]>> {
  const outbox = new Map<Job, readonly OutgoingChange[]>();
  if (deliveries.length === 0) return outbox;
  const { store, settings, dryRun } = session;
  const options = { dryRun, progress: session.progress('Saving') };
  const results = await applyPlan(
    store,
    settings,
    (workspace) => planAll(workspace, deliveries, session.label),
    options,
  ).then(
    ({ result }) => result,
    (error: unknown) => {
      if (!(error instanceof PreconditionViolation) || error.violations[0]?.code !== 'changed-meanwhile') throw error;
      return deliveries.map(({ job }): [Job, Reconciled] => [job, { type: 'overtaken' }]);
    },
  );
  for (const [job, result] of results) {
    const { report } = job;
    if (result.type === 'overtaken') job.again = true;
    else if (result.type === 'held') {
      const verdict = job.verdicts[result.hold.side] ? null : await session.judge(report.calendar, result.hold);
      if (verdict) job.verdicts[result.hold.side] = verdict;
      job.again = verdict !== null;
      report.held = verdict ? null : result.hold;
    } else {
      for (const key of ['changes', 'conflicts', 'revived', 'skipped', 'unreached'] as const) {
        Object.assign(report, { [key]: [...report[key], ...result.told[key]] });
      }
      report.rejected = result.told.rejected;
      const unsent = new Set(report.rejected.map(({ id }) => id));
      report.changes = report.changes.filter(
        ({ side, change, id }) => side === 'here' || change !== 'added' || !unsent.has(id),
      );
      outbox.set(job, result.outgoingChanges);
    }
  }
  return outbox;
}
