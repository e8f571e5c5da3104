import type { Team } from '../calendar/team.ts';
import type { ChangeSet } from '../storage/change-set.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { decodeRecord, defineRecord, isObject, userRecord } from '../storage/records.ts';
import type { Violation } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

interface HostStep {
  readonly host: string;
  readonly count: number;
}

const stepRecord = defineRecord({
  key: (user: string) => userRecord(user, 'host-step'),
  version: 1,
  check: isObject<HostStep>,
});

/**
 * Precondition: none.
 * Effect: the history has a step for a change to a host's directory. Without one, an undo that was meant for that
 * change would take back whatever was done here before it.
 */
export async function planHostStep(workspace: Workspace, { name }: Team, label: string): Promise<Plan<null>> {
  const draft = await Draft.begin(workspace);
  const record = stepRecord(workspace.user.id);
  const step: HostStep = { host: name, count: ((await draft.record(record))?.count ?? 0) + 1 };
  await draft.setRecord(record, step);
  return draft.plan(label, null);
}

/** Why the step cannot be undone, if it stands for a change to a host's directory. */
export function madeOnHost({ changes, user }: ChangeSet): Violation | null {
  const [change, ...others] = changes;
  const record = stepRecord(user);
  if (change?.type !== 'record' || change.key !== record.key || others.length > 0) return null;
  const step = decodeRecord(record, change.after);
  if (!step) return null;
  const message = `That changed the directory of ${step.host}. Change it back with an admin command, or undo it on the host itself.`;
  return { code: 'made-on-host', field: null, message };
}
