import type { Calendar } from '../../model/calendar/calendar.ts';
import { leadEntry } from '../../model/item/item.ts';
import { comingOf } from '../../model/meeting/versions.ts';
import { CONFLICT_MARK, CONFLICT_UID } from '../../model/merge/conflict-copy.ts';
import type { Store } from '../../model/storage/store.ts';
import { readAccounts } from '../../model/sync/account.ts';
import { readFeed } from '../../model/sync/feed.ts';
import type { Link } from '../../model/sync/link.ts';
import type { CalendarStatus, SyncStatus } from '../../model/sync/report.ts';
import type { Workspace } from '../../model/workspace.ts';
import { named } from '../decide/named-item.ts';
import { decideOutgoing, obstacleTo } from '../decide/outgoing.ts';
import { readLastSync } from '../state/last-sync.ts';
import { readLinked } from '../state/linked.ts';
import { readLocalSide } from '../state/local-side.ts';
import { Pairs } from '../state/pairs.ts';

/** What the next sync would send, and the conflict copies that the user has yet to look at. */
export async function readPending(
  store: Store,
  calendar: Calendar,
  link: Link,
): Promise<Pick<CalendarStatus, 'waiting' | 'conflicts'>> {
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
  const conflicts = copies.flatMap((file) => contents.get(file) ?? []).map((content) => codec.read(content));
  return { waiting, conflicts: conflicts.filter((item) => leadEntry(item).title.endsWith(CONFLICT_MARK)).map(named) };
}

/** Of the meetings that are still to come. */
async function readUnreached({ store, now }: Workspace, calendar: Calendar): Promise<CalendarStatus['unreached']> {
  const [pairs, codec] = [await Pairs.read(store, calendar), await store.codec()];
  return [...pairs.byUid.values()].flatMap(({ uid, form }) => {
    const base = form?.unreached[0] && pairs.texts(uid).base;
    const item = base && codec.read(base);
    return item && comingOf(item, now, 1).length > 0 ? form.unreached.map((one) => ({ ...named(item), ...one })) : [];
  });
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
      calendars.push({
        calendar: calendar.name,
        readOnly: link.remote.readOnly,
        ...last,
        ...(await readPending(store, calendar, link)),
        unreached: await readUnreached(workspace, calendar),
      });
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
