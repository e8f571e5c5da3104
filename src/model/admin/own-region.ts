import { replacing } from '../access/administer.ts';
import { directoryRecord } from '../directory/directory.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

/**
 * A user's options are on their own computer, where the searches of others cannot see them. So their option `holidays`
 * is copied to their record in a directory that is shared.
 * Precondition: the region is known (`option-invalid`).
 * Effect: the acting user's record has this region, or with null none of its own. No history lists this.
 */
export async function planOwnRegion(workspace: Workspace, region: string | null): Promise<Plan<null>> {
  const { directory, user } = workspace;
  const violations = new Violations();
  if (region !== null) (await import('../options/holiday-data.ts')).checkRegion(region, violations.at('region'));
  violations.check('set the holidays');
  const draft = await Draft.begin(workspace);
  const { holidays = null, ...without } = user;
  if (holidays !== region) {
    const users = replacing(directory.users, user, region === null ? without : { ...without, holidays: region });
    await draft.setRecord(directoryRecord(), { ...directory, users }, { bookkeeping: true });
  }
  return draft.plan(`Note the holidays of ${user.id}`, null, 'unlisted');
}
