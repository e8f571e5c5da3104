import { checkAdmin } from '../access/administer.ts';
import { carryOptions } from '../directory/config.ts';
import { type Directory, directoryRecord, type User } from '../directory/directory.ts';
import { findUser } from '../directory/look-up.ts';
import { meetingsText, type Withdrawal, withdrawUser } from '../scheduling/edit/withdraw-meetings.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import type { Store } from '../storage/store.ts';
import { Violations } from '../violation.ts';
import { asFlag, counted, fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { checkNotLastAdmin, hasBelongings, moveBelongings, withUser } from './change-user.ts';
import { type UserRecord, userRecordOf } from './read-user.ts';

export interface DeletedUser extends UserRecord, Withdrawal {
  /** The owner under which their calendars are kept: a folder of `calendars/`. */
  readonly archive: string;
  readonly leaderlessGroups: readonly string[];
}

/** No id has a tilde, so an archive is never taken for a user. */
async function freeArchive(store: Store, id: string): Promise<string> {
  for (let number = 1; ; number++) {
    const owner = `${id}~archived${number > 1 ? `-${number}` : ''}`;
    if (!(await hasBelongings(store, owner))) return owner;
  }
}

function without({ directory, user: acting }: Workspace, user: User): Directory {
  const rest = withUser(directory, user, null);
  const heir = acting === user ? rest.users.find(({ admin }) => admin) : acting;
  return directory.defaultUser === user.id && heir ? { ...rest, defaultUser: heir.id } : rest;
}

/** In words that are as true before the deletion as after it. */
export function withdrawalNotices(id: string, { cancelledMeetings, declinedMeetings }: Withdrawal): string[] {
  return [
    ...(cancelledMeetings.length > 0 ? [`Deleting ${id} cancels ${meetingsText(cancelledMeetings)}.`] : []),
    ...(declinedMeetings > 0
      ? [`Deleting ${id} declines ${counted(declinedMeetings, 'meeting')} that others organise.`]
      : []),
  ];
}

/**
 * Precondition: the acting user is an administrator, the user exists, and is not the last administrator.
 * Effect: the user is in neither the directory nor any group, and their calendars and records are archived. Their coming
 * meetings are cancelled, or declined if another user organises them. Each group left without a leader is a notice.
 */
export async function planDeleteUser(workspace: Workspace, id: string): Promise<Plan<DeletedUser>> {
  const { store, directory } = workspace;
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const found = findUser(directory, id, violations.at('id'));
  if (found && workspace.user.admin) checkNotLastAdmin(directory, found, violations);
  const user = violations.require(found, 'delete the user');

  const draft = await Draft.begin(workspace);
  const next = without(workspace, user);
  const archive = await freeArchive(store, user.id);
  await draft.setRecord(directoryRecord(), next);
  const withdrawal = await withdrawUser(workspace, draft, user);
  for (const notice of withdrawalNotices(user.id, withdrawal)) draft.notice(notice);
  await moveBelongings(draft, user.id, archive, { leavesMail: true });
  await carryOptions(draft, user.id, null, directory, next);

  const leaderlessGroups = directory.groups.filter(({ leaders }) => leaders.join() === user.id).map(({ name }) => name);
  for (const name of leaderlessGroups) {
    draft.notice(
      `The group ${quoted(name)} has no leader now: name one with "caltool admin group change ${asFlag('leaders')}".`,
    );
  }
  if (next.defaultUser !== directory.defaultUser)
    draft.notice(`Without ${fieldRef('user')}, commands now act as ${next.defaultUser}.`);
  const result = { ...userRecordOf(directory, user), archive, leaderlessGroups, ...withdrawal };
  return draft.plan(`Delete the user ${quoted(user.id)}`, result);
}
