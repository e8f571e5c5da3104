import type { Hosts, Team } from '../../model/directory/team.ts';
import { violation } from '../../model/violation.ts';
import { listed, quoted } from '../../model/wording.ts';
import type { Context } from '../context.ts';

/** The host whose directory is meant; null for the local one. Throws `account-unknown`, `account-ambiguous`. */
export function requireTeam({ flags, account }: Context, hosts: Hosts | undefined): Team | null {
  if (!hosts || flags.local) return null;
  if (hosts.chosen) return hosts.chosen;
  const names = hosts.teams.map(({ name }) => quoted(name));
  if (account === undefined) {
    const fix = `Name one with --account (${listed(names, 'or')}), or add --local.`;
    throw violation('account-ambiguous', 'account', `You are connected to several caltool hosts. ${fix}`);
  }
  const fix = names.length > 0 ? `Name ${listed(names, 'or')}.` : '"caltool server connect URL" connects one.';
  throw violation('account-unknown', 'account', `${quoted(account)} is no account on a caltool host. ${fix}`);
}
