import { teamRecord } from '../../model/admin/teams.ts';
import { type Account, accountRecord, chooseAccount, readAccounts, readFeed } from '../../model/calendar/account.ts';
import { begunRecord, type Link, linkRecord } from '../../model/calendar/link.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import type { CalendarStatus, SyncStatus } from '../../model/calendar/sync-report.ts';
import { leadEntry } from '../../model/item/item.ts';
import { comingOf } from '../../model/meetings/versions.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import { Draft, type Plan } from '../../model/storage/draft.ts';
import { CONFLICT_MARK, CONFLICT_UID } from '../../model/transfer/merge-item.ts';
import { Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { decideOutgoing, named, obstacleTo } from '../decide/outgoing.ts';
import { BOOKKEEPING, readLastSync, readLinked } from '../state/links.ts';
import { readLocalSide } from '../state/local-side.ts';
import { Pairs } from '../state/pairs.ts';

/** What the next sync would send, the conflict copies to look at, and whom the coming meetings have not reached. */
async function readPending(
  { store, now }: Workspace,
  calendar: Calendar,
  link: Link,
): Promise<Pick<CalendarStatus, 'waiting' | 'conflicts' | 'unreached'>> {
  const [pairs, codec] = [await Pairs.read(store, calendar), await store.codec()];
  const local = await readLocalSide(store, calendar, await store.files(calendar));
  const outgoing = decideOutgoing(pairs.byUid, local);
  const copies = [...local.items].filter(([uid]) => CONFLICT_UID.test(uid)).map(([, { file }]) => file);
  const names = [...outgoing.flatMap((change) => change.local?.file ?? []), ...copies];
  const contents = new Map((await store.read(calendar, names)).map(({ file, content }) => [file, content]));
  const waiting = outgoing.flatMap((change) => {
    const content = change.local ? contents.get(change.local.file) : pairs.texts(change.uid).base;
    const rejected = obstacleTo(change, link.remote) ?? pairs.byUid.get(change.uid)?.rejected ?? null;
    return content ? { ...named(codec.read(content)), change: change.type, rejected } : [];
  });
  const read = copies.flatMap((file) => contents.get(file) ?? []).map((content) => codec.read(content));
  const conflicts = read.filter((item) => leadEntry(item).title.endsWith(CONFLICT_MARK)).map(named);
  const unreached = [...pairs.byUid.values()].flatMap(({ uid, form }) => {
    const base = form?.unreached[0] && pairs.texts(uid).base;
    const item = base && codec.read(base);
    return item && comingOf(item, now, 1).length > 0 ? form.unreached.map((one) => ({ ...named(item), ...one })) : [];
  });
  return { waiting, conflicts, unreached };
}

/** Uses no network. */
export async function readStatus(workspace: Workspace): Promise<SyncStatus> {
  const { store, user } = workspace;
  const linked = await readLinked(workspace);
  const accounts: SyncStatus['accounts'][number][] = [];
  for (const { id, name, url, username, schedules } of await readAccounts(store, user.id)) {
    const calendars: CalendarStatus[] = [];
    for (const { calendar, link } of linked.filter(({ link }) => link.account === id)) {
      const last = await readLastSync(workspace, calendar);
      const pending = await readPending(workspace, calendar, link);
      calendars.push({ calendar: calendar.name, readOnly: link.remote.readOnly, ...last, ...pending });
    }
    accounts.push({ name, url, username, schedules, calendars });
  }
  const subscriptions: SyncStatus['subscriptions'][number][] = [];
  for (const calendar of await store.calendars(user.id)) {
    const feed = calendar.settings.subscription ? await readFeed(store, calendar) : null;
    if (feed)
      subscriptions.push({ calendar: calendar.name, host: feed.host, ...(await readLastSync(workspace, calendar)) });
  }
  return { accounts, subscriptions };
}

interface Disconnection {
  /** Null if only calendars were let go. The caller forgets its password. */
  readonly account: Account | null;
  readonly calendars: readonly string[];
  /** The changes that had not been sent. */
  readonly waiting: number;
}

/**
 * Precondition: the named calendars are synced (`calendar-unknown`, `calendar-not-synced`); without any, the account
 * exists or is the only one (`account-unknown`, `account-ambiguous`).
 * Effect: those calendars, or the account and all of its, are no longer synced. They stay as ordinary calendars, and
 * nothing changes on the server.
 */
export async function planDisconnect(
  workspace: Workspace,
  name: string | undefined,
  names: readonly string[],
): Promise<Plan<Disconnection>> {
  const { store, user } = workspace;
  const violations = new Violations();
  const accounts = await readAccounts(store, user.id);
  const account =
    names.length > 0 && name === undefined ? null : chooseAccount(accounts, name, violations.at('account'));
  let linked = (await readLinked(workspace)).filter(
    (one) => one.account && (!account || one.account.id === account.id),
  );
  if (names.length > 0) {
    const report = violations.at('calendar');
    linked = (await shownCalendars(workspace, names, report)).flatMap(
      (wanted) =>
        linked.find(({ calendar }) => calendar.name === wanted.name) ??
        report(
          'calendar-not-synced',
          `The calendar ${quoted(wanted.name)} is not synced${account ? ` with ${account.name}` : ''}.`,
        ) ??
        [],
    );
  }
  violations.check('disconnect');

  const draft = await Draft.begin(workspace);
  let waiting = 0;
  for (const { calendar, link } of linked) {
    waiting += (await readPending(workspace, calendar, link)).waiting.length;
    if (link.remote.readOnly) draft.setCalendar(calendar, { ...calendar.settings, readOnly: false });
    await draft.setRecord(
      linkRecord(calendar),
      { ...link, account: '', revision: link.revision + 1, settled: null },
      BOOKKEEPING,
    );
    // What is deleted from now on is nothing that the server should hear of, if the calendar is ever connected again.
    await draft.setRecord(begunRecord(calendar), null, BOOKKEEPING);
  }
  const forgotten = names.length === 0 ? account : null;
  if (forgotten) {
    await draft.setRecord(accountRecord(user.id, forgotten.id), null, BOOKKEEPING);
    await draft.setRecord(teamRecord(user.id, forgotten.id), null, BOOKKEEPING);
  }
  const calendars = linked.map(({ calendar }) => calendar.name);
  return draft.plan('Disconnect', { account: forgotten, calendars, waiting }, 'unlisted');
}
