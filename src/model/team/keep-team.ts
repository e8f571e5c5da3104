import { replacing } from '../directory/administer.ts';
import { addressesOf, DIRECTORY_KEY, userByEmail, userById } from '../directory/directory.ts';
import { teamKey } from '../directory/team.ts';
import { newsKey } from '../meeting/news.ts';
import { Draft } from '../storage/draft.ts';
import type { Plan } from '../storage/plan.ts';
import { accountKey } from '../sync/account.ts';
import { listed } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { TeamRecord } from './read-teams.ts';

const BOOKKEEPING = { bookkeeping: true };

/** Meetings know people by address. With the host's, the user can answer and change their meetings while offline. */
async function adoptAddresses({ directory, user }: Workspace, draft: Draft, record: TeamRecord): Promise<void> {
  const there = userById(record.directory, record.login);
  const wanted = (there ? addressesOf(there) : []).filter((address) => userByEmail(directory, address)?.id !== user.id);
  const free = wanted.filter((address) => !userByEmail(directory, address));
  for (const address of wanted.filter((one) => !free.includes(one))) {
    const other = userByEmail(directory, address)?.id;
    draft.notice(`Your address on the host, ${address}, is that of ${other} here, so you cannot answer while offline.`);
  }
  if (free.length === 0) return;
  const [email = null, ...aliases] = [...(user.email === null ? [] : [user.email]), ...user.aliases, ...free];
  const users = replacing(directory.users, user, { ...user, email, aliases });
  await draft.setRecord(DIRECTORY_KEY, { ...directory, users }, BOOKKEEPING);
  draft.notice(`Meetings know you as ${listed(free)}.`);
}

/**
 * Precondition: none.
 * Effect: unless the account is gone, the copy of its host's directory is this one, its news shows with their own, and the user has here the addresses
 * that they have there. No history lists this.
 */
export async function planKeepTeam(workspace: Workspace, account: string, record: TeamRecord): Promise<Plan<null>> {
  const { store, user } = workspace;
  const draft = await Draft.begin(workspace);
  if (await store.record(accountKey(user.id, account))) {
    await draft.setRecord(teamKey(user.id, account), record, BOOKKEEPING);
    await draft.setRecord(
      newsKey(user.id, `host-${account}`),
      record.news.length > 0 ? record.news : null,
      BOOKKEEPING,
    );
    await adoptAddresses(workspace, draft, record);
  }
  return draft.plan('Copy a host’s directory', null, 'unlisted');
}
