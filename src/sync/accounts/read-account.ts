import { freeCalendarName } from '../../model/calendar/calendar-name.ts';
import type { Account, Trust } from '../../model/sync/account.ts';
import type { Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import { sameUrl } from '../dav/spelling.ts';
import { readUrl } from '../http/trust.ts';
import { newId } from '../state/new-id.ts';

export interface AccountInput extends Trust {
  /** An address, or the name of an account that is connected already. */
  readonly address: string;
  readonly username: string | undefined;
  readonly name: string | undefined;
}

export function accountNamed(accounts: readonly Account[], text: string): Account | undefined {
  return accounts.find(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
}

/**
 * The account to connect to: a known one with what the input changes, or a new one of which nothing is discovered yet.
 * Reports `url-missing`, `url-invalid`, `url-insecure`, `username-missing`, `username-invalid`, `name-empty`, `name-taken`.
 */
export function readAccount(accounts: readonly Account[], input: AccountInput, violations: Violations): Account | null {
  const named = accountNamed(accounts, input.address);
  const report = violations.at('url');
  const allowHttp = input.allowHttp || (named?.allowHttp ?? false);
  let url = input.address.trim()
    ? readUrl(named?.url ?? input.address, allowHttp, report)
    : report('url-missing', 'Give the server’s address.');
  if (url?.username || url?.password) {
    url = report(
      'url-invalid',
      'The address holds a user name or password. Use --username, and let caltool ask for the password.',
    );
  }
  const username = (input.username ?? named?.username ?? '').trim();
  if (username === '') violations.at('username')('username-missing', 'Give the user name with --username.');
  if (/[:\p{Cc}]/u.test(username)) {
    violations.at('username')(
      'username-invalid',
      `${quoted(username)} cannot be sent as a user name: it has a colon or a control character.`,
    );
  }
  const href = url?.href;
  const known = accounts.find((one) => href && sameUrl(one.url, href) && one.username === username);
  const others = accounts.filter((one) => one !== known);
  const wished = input.name?.trim();
  if (wished === '') violations.at('name')('name-empty', 'The name is empty.');
  if (wished && accountNamed(others, wished))
    violations.at('name')('name-taken', `There is an account ${quoted(wished)} already.`);
  if (!url) return null;
  const taken = others.map(({ name }) => name);
  return {
    id: newId(),
    kind: 'caldav',
    homes: [],
    schedules: false,
    offered: [],
    ...known,
    name: wished ?? known?.name ?? freeCalendarName(url.hostname, taken),
    url: url.href,
    username,
    allowHttp,
    certificate: input.certificate ?? (known ?? named)?.certificate ?? null,
  };
}
