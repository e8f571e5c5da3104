import { replacing } from '../access/administer.ts';
import { newsRecord } from '../agenda/invitations.ts';
import { type Account, accountRecord, readAccounts } from '../calendar/account.ts';
import { readLink } from '../calendar/link.ts';
import { type Team, teamKey } from '../calendar/team.ts';
import { addressesOf, type Directory, directoryRecord, userByEmail, userById } from '../directory/directory.ts';
import { Failure } from '../failure.ts';
import { resolveOptions } from '../options/values.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { defineRecord, isObject, readRecord } from '../storage/records.ts';
import { listed } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { SharedDirectory } from './shared-with-members.ts';

/** The copy of a host's directory, as it is stored. */
export interface TeamRecord extends SharedDirectory {
  readonly directory: Directory;
}

export const teamRecord = defineRecord({
  key: (user: string, account: string) => teamKey(user, account),
  version: 1,
  check: isObject<TeamRecord>,
});

type Owner = Pick<Workspace, 'store' | 'user'>;

const NOBODY: Directory = { defaultUser: '', users: [], groups: [], rooms: [], options: {} };

/** Null unless the account is on a caltool host. A damaged copy reads as an empty one, which the next sync replaces. */
export async function readTeamRecord({ store, user }: Owner, account: Account): Promise<TeamRecord | null> {
  return readRecord(store, teamRecord(user.id, account.id)).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.code !== 'record-damaged') throw error;
    return { login: account.username, news: [], version: '', directory: NOBODY };
  });
}

const nameIn = (url: string): string => decodeURIComponent(url.split('/').at(-2) ?? '');

/** The caltool hosts that the user is connected to, by the name of the account. Effect: none. */
export async function readTeams(workspace: Owner): Promise<Team[]> {
  const { store, user } = workspace;
  const calendars = await store.calendars(user.id);
  const links = await Promise.all(calendars.map(async (one) => [one.name, await readLink(store, one)] as const));
  const teams: Team[] = [];
  for (const account of await readAccounts(store, user.id)) {
    const record = await readTeamRecord(workspace, account);
    if (!record) continue;
    const synced = links.flatMap(([name, link]) =>
      link?.account === account.id ? [[name, nameIn(link.remote.url)] as const] : [],
    );
    const { login, directory } = record;
    teams.push({
      account: account.id,
      name: account.name,
      owner: user.id,
      login,
      directory,
      defaultSecurity: record.defaultSecurity ?? resolveOptions({}, directory.options)['default-security'],
      holidays: record.holidays,
      calendars: new Map(synced),
    });
  }
  return teams;
}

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
  await draft.setRecord(directoryRecord(), { ...directory, users }, BOOKKEEPING);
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
  if (await store.record(accountRecord(user.id, account).key)) {
    await draft.setRecord(teamRecord(user.id, account), record, BOOKKEEPING);
    const news = record.news.length > 0 ? record.news : null;
    await draft.setRecord(newsRecord(user.id, `host-${account}`), news, BOOKKEEPING);
    await adoptAddresses(workspace, draft, record);
  }
  return draft.plan('Copy a host’s directory', null, 'unlisted');
}
