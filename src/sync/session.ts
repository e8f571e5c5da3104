import type { Account } from '../model/calendar/account.ts';
import type { Hold } from '../model/calendar/sync-report.ts';
import { Failure } from '../model/failure.ts';
import { takingTurns } from '../model/grouping.ts';
import type { Progress, SecretStore, Store } from '../model/storage/store.ts';
import { quoted } from '../model/wording.ts';
import type { WorkspaceSettings } from '../model/workspace.ts';
import { HttpClient, type Network } from '../net/client.ts';
import type { Surroundings } from '../net/run-program.ts';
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

/** A command is kept as a secret too, since it may hold the password, and no restored backup should bring one to run. */
export type PasswordSource = { readonly password: string } | { readonly command: string };

const secretKey = (id: string, kind: 'password' | 'command'): string => `accounts/${id}-${kind}`;

export async function readPasswordSource(store: SecretStore, { id }: Account): Promise<PasswordSource | null> {
  const command = await store.secret(secretKey(id, 'command'));
  if (command !== null) return { command };
  const password = await store.secret(secretKey(id, 'password'));
  return password === null ? null : { password };
}

/** Null forgets it. */
export async function keepPasswordSource(
  store: SecretStore,
  { id }: Account,
  source: PasswordSource | null,
): Promise<void> {
  await store.setSecret(secretKey(id, 'password'), source && 'password' in source ? source.password : null);
  await store.setSecret(secretKey(id, 'command'), source && 'command' in source ? source.command : null);
}

export async function passwordFrom(source: PasswordSource, surroundings: Surroundings): Promise<string> {
  if ('password' in source) return source.password;
  const { passwordFromCommand } = await import('../net/run-program.ts');
  return passwordFromCommand(source.command, surroundings);
}

/** Gives an account's password. Commands run one at a time, since each may ask for a passphrase, and once each. */
export function passwordsOf(store: SecretStore, surroundings: Surroundings): (account: Account) => Promise<string> {
  const known = new Map<string, string>();
  const inTurn = takingTurns();
  const find = async (account: Account): Promise<string> => {
    const source = await readPasswordSource(store, account);
    if (!source) {
      const fix = `Give it with "caltool server connect ${account.name}".`;
      throw new Failure('password-missing', `No password is stored for the account ${quoted(account.name)}. ${fix}`);
    }
    const key = JSON.stringify([account.id, source]);
    const password = known.get(key) ?? (await passwordFrom(source, surroundings));
    known.set(key, password);
    return password;
  };
  return (account) => inTurn(() => find(account));
}
