import { unescape as percentDecoded } from 'node:querystring';
import { type Account, accountRecord, readAccounts, type Trust } from '../../model/calendar/account.ts';
import { createCalendar, showCalendar } from '../../model/calendar/calendar-changes.ts';
import { linkRecord, type RemoteCalendar } from '../../model/calendar/link.ts';
import { freeCalendarName, sameCalendarName, spareCalendarColor } from '../../model/calendar/name-and-color.ts';
import type { Connection } from '../../model/calendar/sync-report.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import { Draft, type Plan } from '../../model/storage/draft.ts';
import { openRecord } from '../../model/storage/records.ts';
import { Violations } from '../../model/violation.ts';
import { fieldRef, listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { lastStep, readUrl, sameUrl } from '../../net/trust.ts';
import { type Discovery, openAccount } from '../remote.ts';
import type { Session } from '../session.ts';
import { BOOKKEEPING, type Linked, newId, readLinked, startLink } from '../state/links.ts';

interface AccountInput extends Trust {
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
      `The address holds a user name or password. Use ${fieldRef('username')}, and let caltool ask for the password.`,
    );
  }
  const username = (input.username ?? named?.username ?? '').trim();
  if (username === '')
    violations.at('username')('username-missing', `Give the user name with ${fieldRef('username')}.`);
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

/** Asks the account what it has, with a password that is not stored yet. */
export async function discover(account: Account, password: string, network: Session['network']): Promise<Discovery> {
  const remote = await openAccount(account, network, { secret: async () => password });
  return remote.discover().finally(() => remote.close());
}

export function remoteName({ displayName, url }: RemoteCalendar): string {
  return displayName ?? percentDecoded(lastStep(new URL(url)));
}

function linkedTo(linked: readonly Linked[], account: Account, { url }: RemoteCalendar): Linked | undefined {
  return linked.find(({ link }) => link.username === account.username && sameUrl(link.remote.url, url));
}

/** The account's calendars that are not synced yet. */
export async function calendarsOnOffer(
  workspace: Workspace,
  account: Account,
  found: Discovery,
): Promise<RemoteCalendar[]> {
  const synced = (await readLinked(workspace)).filter((one) => one.account !== null);
  return found.calendars.filter((remote) => !linkedTo(synced, account, remote));
}

/** The server's calendars of these names. Throws the violation `calendar-unknown`. */
export function pickCalendars({ calendars }: Discovery, names: readonly string[]): RemoteCalendar[] {
  const violations = new Violations();
  const picked = names.flatMap((name) => {
    const found = calendars.filter(
      (one) => sameCalendarName(remoteName(one), name) || remoteName({ ...one, displayName: null }) === name,
    );
    const has = listed(calendars.map((one) => quoted(remoteName(one)))) || 'none';
    if (found.length === 0)
      violations.at('calendar')('calendar-unknown', `The account has no calendar ${quoted(name)}. It has ${has}.`);
    return found;
  });
  violations.check('connect');
  return [...new Set(picked)];
}

/** A calendar of the same name is used only while it is empty: nobody has asked for its items to go to a server. */
async function isVacant(draft: Draft, calendar: Calendar): Promise<boolean> {
  const { folder, subscription } = calendar.settings;
  if (folder !== null || subscription || (await draft.record(linkRecord(calendar)))) return false;
  return (await draft.store.files(calendar)).length === 0;
}

async function homeFor(draft: Draft, owner: string, calendars: Calendar[], remote: RemoteCalendar): Promise<Calendar> {
  const { displayName, readOnly } = remote;
  const namesake = calendars.find(({ name }) => sameCalendarName(name, remoteName(remote)));
  if (namesake && !readOnly && (await isVacant(draft, namesake))) {
    draft.setCalendar(namesake, { ...namesake.settings, displayName, color: remote.color ?? namesake.settings.color });
    return namesake;
  }
  const name = freeCalendarName(
    remoteName(remote),
    calendars.map((calendar) => calendar.name),
  );
  const settings = { displayName, readOnly, color: remote.color ?? spareCalendarColor(calendars) };
  const made = await createCalendar(draft, { owner, name }, settings, 'open');
  calendars.push(made);
  return made;
}

/**
 * Precondition: none; `readAccount` and the server have checked the account.
 * Effect: the account is recorded, and each chosen calendar is open and linked. One that was synced before takes up
 * where it left off. No item changes before the next sync.
 */
export async function planConnect(
  workspace: Workspace,
  given: Account,
  found: Discovery,
  chosen: readonly RemoteCalendar[],
): Promise<Plan<Connection>> {
  const { store, user } = workspace;
  const draft = await Draft.begin(workspace);
  const account = {
    ...given,
    ...found.accountChanges,
    schedules: found.schedules,
    offered: found.calendars.map(({ url }) => url),
  };
  const isNew = !(await readAccounts(store, user.id)).some(({ id }) => id === account.id);
  await draft.setRecord(accountRecord(user.id, account.id), account, BOOKKEEPING);
  const [calendars, linked] = [await store.calendars(user.id), await readLinked(workspace)];
  const rows: Connection['calendars'][number][] = [];
  for (const remote of found.calendars) {
    const before = linkedTo(linked, account, remote);
    let calendar = before?.account ? before.calendar : null;
    if (!calendar && chosen.includes(remote)) {
      calendar = before?.calendar ?? (await homeFor(draft, user.id, calendars, remote));
      await showCalendar(draft, calendar, 'open');
      if (before) {
        draft.setCalendar(calendar, { ...calendar.settings, readOnly: remote.readOnly });
        await draft.setRecord(linkRecord(calendar), { ...before.link, account: account.id }, BOOKKEEPING);
      } else await startLink(draft, calendar, account, remote);
    }
    rows.push({ calendar: calendar?.name ?? null, ...remote, displayName: remoteName(remote) });
  }
  const { name, url, username, schedules } = account;
  const [current = null] = (await draft.record(openRecord(user.id))) ?? [];
  const isCurrentSynced = [
    ...rows.map((row) => row.calendar),
    ...linked.map((one) => one.account && one.calendar.name),
  ].includes(current);
  if (isNew && current !== null && !isCurrentSynced && chosen.length > 0) {
    draft.notice(`New items go to ${quoted(current)}, which is not synced. "caltool file open NAME" picks another.`);
  }
  const plan = draft.plan(`Connect ${quoted(name)}`, { account: name, url, username, schedules, calendars: rows });
  // A change of bookkeeping alone would be a step that an undo does nothing about.
  const isUndoable = plan.changeSet.changes.some((change) => change.type !== 'record' || !change.bookkeeping);
  return isUndoable ? plan : { ...plan, changeSet: { ...plan.changeSet, role: 'unlisted' } };
}
