import type { Account } from '../../model/calendar/account.ts';
import { Failure } from '../../model/failure.ts';
import type { SecretStore } from '../../model/storage/store.ts';
import { quoted } from '../../model/wording.ts';
import type { Surroundings } from '../../net/run-program.ts';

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
  const { passwordFromCommand } = await import('../../net/run-program.ts');
  return passwordFromCommand(source.command, surroundings);
}

/** Gives an account's password. Commands run one at a time, since each may ask for a passphrase, and once each. */
export function passwordsOf(store: SecretStore, surroundings: Surroundings): (account: Account) => Promise<string> {
  const known = new Map<string, string>();
  let turn: Promise<unknown> = Promise.resolve();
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
  return (account) => {
    const found = turn.then(() => find(account));
    turn = found.catch(() => {});
    return found;
  };
}
