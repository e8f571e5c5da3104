import type { Team } from '../calendar/team.ts';
import type { ChangeSet } from '../storage/change-set.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { decodeRecord, userRecord } from '../storage/records.ts';
import type { Violation } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

interface HostStep {
  readonly host: string;
  readonly count: number;
}

const NAME = 'host-step';

/**
 * Precondition: none.
 * Effect: the history has a step for a change to a host's directory. Without one, an undo that was meant for that
 * change would take back whatever was done here before it.
 */
export async function planHostStep(workspace: Workspace, { name }: Team, label: string): Promise<Plan<null>> {
  const draft = await Draft.begin(workspace);
  const key = userRecord(workspace.user.id, NAME);
  const step: HostStep = { host: name, count: ((await draft.record<HostStep>(key))?.count ?? 0) + 1 };
  await draft.setRecord(key, step);
  return draft.plan(label, null);
}

/** Why the step cannot be undone, if it stands for a change to a host's directory. */
export function madeOnHost({ changes, user }: ChangeSet): Violation | null {
  const [change, ...others] = changes;
  if (change?.type !== 'record' || change.key !== userRecord(user, NAME) || !change.after || others.length > 0)
    return null;
  const { host } = decodeRecord<HostStep>(change.key, change.after);
  const message = `That changed the directory of ${host}. Change it back with an admin command, or undo it on the host itself.`;
  return { code: 'made-on-host', field: null, message };
}
