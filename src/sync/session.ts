import type { Account } from '../model/calendar/account.ts';
import type { Hold } from '../model/calendar/sync-report.ts';
import type { Progress, Store } from '../model/storage/store.ts';
import type { WorkspaceSettings } from '../model/workspace.ts';
import { HttpClient, type Network } from '../net/client.ts';
import type { Verdict } from './decide/outgoing.ts';

/** What a sync takes from the program around it. */
export interface Session {
  readonly store: Store;
  readonly settings: WorkspaceSettings;
  readonly network: Network;
  readonly dryRun: boolean;
  /** For the history, instead of "Sync" and the calendars' names. */
  readonly label?: string;
  password(account: Account): Promise<string>;
  progress(label: string): Progress;
  /** Hears of each account whose calendars have all been synced. */
  synced?(account: Account): Promise<void>;
  /** Null leaves the calendar unsynced. */
  judge(calendar: string, hold: Hold): Promise<Verdict | null>;
}

/** The proof of who the user is. A provider is handed it, and knows nothing of where it is kept. */
export interface Credentials {
  /** The password, or a token. It may be asked for again, as when a token has expired. */
  secret(): Promise<string>;
  /** A sentence on what to do if it is refused. */
  readonly fix?: string;
}

export function credentialsOf(session: Pick<Session, 'password'>, account: Account): Credentials {
  return { secret: () => session.password(account), fix: `"caltool server connect ${account.name}" takes a new one.` };
}

/** For a server that takes a user name and a password. */
export async function passwordClient(account: Account, network: Network, given: Credentials): Promise<HttpClient> {
  const credentials = { username: account.username, password: await given.secret() };
  return new HttpClient({ ...account, credentials, passwordFix: given.fix }, network);
}

export function clientFor(session: Pick<Session, 'password' | 'network'>, account: Account): Promise<HttpClient> {
  return passwordClient(account, session.network, credentialsOf(session, account));
}
