import type { Directory } from '../directory/directory.ts';
import { type Team, teamKey } from '../directory/team.ts';
import { Failure } from '../failure.ts';
import type { Security } from '../item/item.ts';
import type { News } from '../meeting/news.ts';
import { resolveOptions } from '../options/resolve.ts';
import { readRecord } from '../storage/records.ts';
import { type Account, readAccounts } from '../sync/account.ts';
import { readLink } from '../sync/link.ts';
import type { Workspace } from '../workspace.ts';

/** The copy of a host's directory, as it is stored. */
export interface TeamRecord {
  readonly login: string;
  readonly news: readonly News[];
  readonly defaultSecurity?: Security | undefined;
  readonly version: string;
  readonly directory: Directory;
}

type Owner = Pick<Workspace, 'store' | 'user'>;

const NOBODY: Directory = { defaultUser: '', users: [], groups: [], rooms: [], options: {} };

/** Null unless the account is on a caltool host. A damaged copy reads as an empty one, which the next sync replaces. */
export async function readTeamRecord({ store, user }: Owner, account: Account): Promise<TeamRecord | null> {
  return readRecord<TeamRecord>(store, teamKey(user.id, account.id)).catch((error: unknown) => {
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
      calendars: new Map(synced),
    });
  }
  return teams;
}
