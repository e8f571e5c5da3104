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

export async function clientFor(session: Pick<Session, 'password' | 'network'>, account: Account): Promise<HttpClient> {
  const credentials = { username: account.username, password: await session.password(account) };
  const passwordFix = `"caltool server connect ${account.name}" takes a new one.`;
  return new HttpClient({ ...account, credentials, passwordFix }, session.network);
}
