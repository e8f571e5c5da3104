import type { Account, Trust } from '../../model/calendar/account.ts';
import { Failure } from '../../model/failure.ts';
import { quoted } from '../../model/wording.ts';
import type { Network } from '../../net/client.ts';
import type { Remote } from '../remote.ts';
import type { Credentials } from '../session.ts';

/** Opens a remote without asking it anything yet. The caller closes it. */
type Provider = (account: Account, network: Network, credentials: Credentials) => Promise<Remote>;

/** By the `kind` in an account's record. Each is loaded when it is first used. */
export const PROVIDERS: Record<string, Provider> = {
  caldav: async (...given) => (await import('./caldav/remote.ts')).openCalDav(...given),
};

export function openAccount(account: Account, network: Network, credentials: Credentials): Promise<Remote> {
  const { kind = 'caldav', name } = account;
  const provider = PROVIDERS[kind];
  if (provider) return provider(account, network, credentials);
  const message = `The account ${quoted(name)} is of a kind that this version of caltool lacks: ${quoted(kind)}.`;
  throw new Failure('provider-unknown', message);
}

/** A feed has no account. Its address is all that it takes, and holds any user name and password. */
export async function openFeed(address: string, trust: Trust, network: Network): Promise<Remote> {
  return (await import('./feed/remote.ts')).feedAt(address, trust, network);
}
