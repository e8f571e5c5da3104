import { applyPlan } from '../../model/access/open-workspace.ts';
import type { Account } from '../../model/calendar/account.ts';
import type { Link } from '../../model/calendar/link.ts';
import type { Item } from '../../model/item/item.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import { Draft, type Plan } from '../../model/storage/draft.ts';
import { counted, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { decideOutgoing, named, type Outgoing, obstacleTo } from '../decide/outgoing.ts';
import type { Naming, Place, Remote } from '../remote.ts';
import type { Job } from '../run/job.ts';
import type { Session } from '../session.ts';
import { readLinked, saveLink } from '../state/links.ts';
import { digestOf, readLocalSide } from '../state/local-side.ts';
import { Pairs } from '../state/pairs.ts';
import { wouldCancel } from './dispatch.ts';
import { convenerOf, type Scheduler, type ServerForm } from './server-form.ts';

interface End {
  readonly calendar: string;
  readonly place: Place;
}

/** A meeting that has left one calendar of an account for another here, and not yet on the server. */
interface Move {
  readonly item: Item;
  readonly form: ServerForm | undefined;
  readonly from: End;
  readonly to: End;
  /** Why the server need not even be asked, as a clause. */
  readonly obstacle: string | null;
}

interface Changed {
  readonly calendar: Calendar;
  readonly link: Link;
  readonly pairs: Pairs;
  readonly outgoing: readonly Outgoing[];
}

/** The account's calendars that have changed here, if there are enough of them for a move. */
async function changedCalendars(workspace: Workspace, account: Account): Promise<Changed[]> {
  const { store } = workspace;
  const linked = (await readLinked(workspace)).filter(({ link }) => link.account === account.id);
  const changed: Changed[] = [];
  for (const { calendar, link } of linked.length > 1 ? linked : []) {
    const files = await store.files(calendar);
    if (link.settled?.files === digestOf(files)) continue;
    const pairs = await Pairs.read(store, calendar);
    const outgoing = decideOutgoing(pairs.byUid, await readLocalSide(store, calendar, files));
    changed.push({ calendar, link, pairs, outgoing });
  }
  return changed.length > 1 ? changed : [];
}

/**
 * Effect: the calendar that each meeting goes to knows its coming name, and the version that a merge starts from. So
 * nothing has to be recorded after the move: a sync finds the meeting gone from one calendar and present in the other,
 * and merges what either side has changed.
 */
async function planMoves(workspace: Workspace, account: Account, naming: Naming): Promise<Plan<Move[]>> {
  const draft = await Draft.begin(workspace);
  const changed = await changedCalendars(workspace, account);
  const leaving = new Map(
    changed.flatMap((source) =>
      source.outgoing.filter(({ type }) => type === 'deleted').map((change) => [change.uid, { source, change }]),
    ),
  );
  const moves: Move[] = [];
  for (const { calendar, link, pairs, outgoing } of changed) {
    for (const arrival of outgoing) {
      const { uid } = arrival;
      const left = leaving.get(uid);
      const [old, base] = [left?.source.pairs.byUid.get(uid), left?.source.pairs.texts(uid).base];
      if (arrival.type !== 'added' || !left || !old || !base) continue;
      const item = draft.codec.read(base);
      if (!convenerOf(item)) continue;
      leaving.delete(uid);
      const { source, change } = left;
      const name = pairs.byUid.get(uid)?.name ?? naming.newName();
      const pair = { ...old, name, file: arrival.local.file, etag: null, version: null, inDoubt: true, rejected: null };
      pairs.set(pair, { base, sent: pairs.texts(uid).sent });
      moves.push({
        item,
        form: old.form,
        from: { calendar: source.calendar.name, place: { calendar: source.link.remote.url, name: old.name } },
        to: { calendar: calendar.name, place: { calendar: link.remote.url, name } },
        obstacle: obstacleTo(change, source.link.remote) ?? obstacleTo(arrival, link.remote),
      });
    }
    if (pairs.isChanged) await saveLink(draft, calendar, link, { ...link, settled: null }, pairs);
  }
  return draft.plan('Sync', moves, 'unlisted');
}

/**
 * Has the server move the meetings, which tells nobody (RFC 6638, 3.2.3). One that it refuses to move is left to be
 * deleted and stored again if that can be done quietly, and otherwise waits. It looks at all the account's calendars,
 * since syncing only one end of a move must not cancel the meeting either.
 */
export async function moveMeetings(
  { store, settings, dryRun }: Session,
  { workspace, account }: Pick<Scheduler, 'workspace' | 'account'>,
  remote: Remote,
  jobs: readonly Job[],
  askScheduler: () => Promise<Scheduler | null>,
): Promise<void> {
  if ((await changedCalendars(workspace, account)).length === 0) return;
  const plan = await applyPlan(store, settings, (held) => planMoves(held, account, remote.naming), { dryRun });
  const scheduler = plan.result.length > 0 && (await askScheduler());
  if (!scheduler) return;
  const changesIn = ({ calendar }: End) => jobs.find((job) => job.calendar.name === calendar)?.report.changes;
  const moved: Item[] = [];
  for (const { item, form, from, to, obstacle } of plan.result) {
    if (obstacle) {
      scheduler.moves.set(item.uid, obstacle);
      continue;
    }
    const written = dryRun ? null : await remote.move(from.place, to.place);
    if (!written || written.type === 'done') {
      scheduler.moves.set(item.uid, null);
      moved.push(item);
      changesIn(from)?.push({ side: 'server', change: 'deleted', ...named(item) });
      changesIn(to)?.push({ side: 'server', change: 'added', ...named(item) });
    } else if (wouldCancel(scheduler, item, form)) {
      const why = `it cannot be moved on the server (${written.reason}), and deleting it there would cancel it`;
      scheduler.moves.set(item.uid, `${why}, so move it back to ${from.calendar}`);
    }
  }
  // The summary counts a move as a deletion and a new item, which looks like a cancellation and an invitation.
  const [first] = moved;
  if (!first) return;
  const what = moved.length === 1 ? quoted(named(first).title) : counted(moved.length, 'meeting');
  settings.notify?.(`${dryRun ? 'Would move' : 'Moved'} ${what} between calendars on the server, which tells nobody.`);
}
