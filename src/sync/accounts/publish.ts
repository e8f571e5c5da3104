import { openWorkspace } from '../../model/access/open-workspace.ts';
import { type Account, accountRecord, chooseAccount, readAccounts } from '../../model/calendar/account.ts';
import { accountOf, type RemoteCalendar } from '../../model/calendar/link.ts';
import { sameCalendarName } from '../../model/calendar/name-and-color.ts';
import { namedCalendar, targetCalendar } from '../../model/calendar/open-calendars.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import { entriesOf, type Item } from '../../model/item/item.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import { Violations, violation } from '../../model/violation.ts';
import { asFlag, fieldRef, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { sameUrl } from '../../net/trust.ts';
import { named } from '../decide/outgoing.ts';
import { openAccount, type Remote } from '../remote.ts';
import { emptyReport } from '../run/job.ts';
import { credentialsOf, type Session } from '../session.ts';
import { BOOKKEEPING, keepBooks, readLinked, startLink } from '../state/links.ts';
import { remoteName } from './connect.ts';

export interface PublishInput {
  /** By default the current one. */
  readonly calendar: string | undefined;
  /** By default the only one. */
  readonly account: string | undefined;
  /** The name of a calendar that the account has, to merge with. */
  readonly into: string | undefined;
}

export interface Publication {
  readonly calendar: Calendar;
  readonly account: Account;
}

/**
 * Precondition: the calendar exists, is no subscription and is not synced (`calendar-unknown`, `calendar-read-only`,
 * `calendar-synced`), and the account is known (`account-unknown`, `account-ambiguous`).
 */
export async function readPublication(workspace: Workspace, input: PublishInput): Promise<Publication> {
  const { store, user } = workspace;
  const violations = new Violations();
  const report = violations.at('calendar');
  const calendar = await (input.calendar === undefined
    ? targetCalendar(workspace, undefined, report)
    : namedCalendar(workspace, input.calendar, report));
  const account = chooseAccount(await readAccounts(store, user.id), input.account, violations.at('account'));
  const syncedWith = calendar && (await accountOf(store, calendar));
  if (calendar && syncedWith)
    report('calendar-synced', `The calendar ${quoted(calendar.name)} is synced with ${syncedWith.name} already.`);
  if (calendar?.settings.subscription) {
    report(
      'calendar-read-only',
      `${quoted(calendar.name)} is a subscription. "caltool file save-as" makes a copy to publish.`,
    );
  }
  return { calendar: violations.require(calendar, 'publish the calendar'), account: violations.require(account) };
}

async function itemsIn({ store }: Workspace, calendar: Calendar): Promise<Item[]> {
  return (await store.itemsById([calendar], '')).map(({ item }) => item);
}

/** How many items have attendees, whom a server that schedules may invite on receiving them. */
export async function meetingsIn(workspace: Workspace, calendar: Calendar): Promise<number> {
  const items = await itemsIn(workspace, calendar);
  return items.filter((item) => entriesOf(item).some(({ attendees }) => attendees.length > 0)).length;
}

/** What the first sync would send. */
export async function previewPublication(
  workspace: Workspace,
  { calendar, account }: Publication,
): Promise<CalendarReport> {
  const items = await itemsIn(workspace, calendar);
  const changes = items.map((item) => ({ side: 'server', change: 'added', ...named(item) }) as const);
  return { ...emptyReport(calendar.name, account.name), changes };
}

/** The server's calendar to use, if it has one. An empty namesake may be what an earlier attempt left. */
async function existing(
  workspace: Workspace,
  server: Remote,
  { calendar, account }: Publication,
  into: string | undefined,
): Promise<RemoteCalendar | null> {
  const wish = into ?? calendar.settings.displayName ?? calendar.name;
  const all = (await server.calendars()).map(({ remote }) => remote);
  const remote = all.find((one) => sameCalendarName(remoteName(one), wish));
  if (!remote && into === undefined) return null;
  if (!remote) throw violation('calendar-unknown', 'into', `${account.name} has no calendar ${quoted(wish)}.`);
  const twin = (await readLinked(workspace)).find((one) => one.account && sameUrl(one.link.remote.url, remote.url));
  const has = `${account.name} has a calendar ${quoted(wish)}`;
  const rename = `give yours another name with "caltool file change NAME ${asFlag('displayName')} TEXT"`;
  if (twin)
    throw violation(
      'name-taken',
      'calendar',
      `${has}, which is synced with ${quoted(twin.calendar.name)}. To publish both, ${rename}.`,
    );
  if (remote.readOnly)
    throw violation('calendar-read-only', 'calendar', `${has}, which is read-only. To publish beside it, ${rename}.`);
  if (into === undefined && (await server.changes(remote, null)).members.size > 0) {
    throw violation(
      'name-taken',
      'calendar',
      `${has} with items in it. Merge the two with ${fieldRef('into')} ${quoted(wish)}, or ${rename}.`,
    );
  }
  return remote;
}

async function newCalendar(server: Remote, { calendar, account }: Publication): Promise<RemoteCalendar> {
  const { displayName, color } = calendar.settings;
  const made = await server.makeCalendar(calendar.name, { displayName: displayName ?? calendar.name, color });
  if (made) return made;
  throw violation('account-unknown', 'account', `${account.name} is a single calendar, and has no place for another.`);
}

/**
 * Precondition: as for `readPublication`; and the account has no other calendar of that name in use (`name-taken`).
 * Effect: the account has a calendar for this one, and the two are linked. The next sync sends the items.
 */
export async function publish(session: Session, input: PublishInput): Promise<Publication> {
  const workspace = await openWorkspace(session.store, session.settings);
  const publication = await readPublication(workspace, input);
  const server = await openAccount(publication.account, session.network, credentialsOf(session, publication.account));
  try {
    const found = await existing(workspace, server, publication, input.into);
    if (session.dryRun) return publication;
    const remote = found ?? (await newCalendar(server, publication));
    const link = async (draft: Draft, held: Workspace): Promise<void> => {
      const { calendar, account } = await readPublication(held, { ...input, calendar: publication.calendar.name });
      await startLink(draft, calendar, account, remote);
      const offered = [...account.offered, remote.url];
      await draft.setRecord(accountRecord(held.user.id, account.id), { ...account, offered }, BOOKKEEPING);
    };
    await keepBooks(session, link, 'Publish');
    return publication;
  } finally {
    await server.close();
  }
}
