import type { Calendar } from '../../model/calendar/calendar.ts';
import { dropLeftNotes } from '../../model/invitations/left-to-server.ts';
import type { Draft } from '../../model/storage/draft.ts';
import type { Store, StoredFile } from '../../model/storage/store.ts';
import { type Link, type RemoteCalendar, readLink } from '../../model/sync/link.ts';
import type { CalendarReport, Hold } from '../../model/sync/report.ts';
import { keepingAfterRestore, newRestore } from '../decide/after-restore.ts';
import { arrivalsOf } from '../decide/arrivals.ts';
import { holdFor } from '../decide/guard.ts';
import { decideIncoming } from '../decide/incoming.ts';
import { decideOutgoing } from '../decide/outgoing.ts';
import { convenerOf } from '../meetings/scheduler.ts';
import { needsRestoring, readLocalSide } from '../state/local-side.ts';
import { Pairs } from '../state/pairs.ts';
import { Intake } from './intake.ts';
import { type Job, refetchesMissing } from './job.ts';
import type { Observation } from './observe.ts';
import { type Parcel, packParcels } from './parcels.ts';
import { saveRound } from './save-round.ts';

export type Reconciled =
  /** Another sync, or another program, got in between. */
  | { readonly type: 'overtaken' }
  | { readonly type: 'held'; readonly hold: Hold }
  | {
      readonly type: 'drafted';
      readonly told: Pick<CalendarReport, 'changes' | 'conflicts' | 'revived' | 'rejected' | 'skipped' | 'unreached'>;
      readonly parcels: readonly Parcel[];
    };

/** What the server changed of a calendar's name, colour and rights is taken over. The other way is `sendLabel`. */
function followSettings(draft: Draft, calendar: Calendar, was: RemoteCalendar, now: RemoteCalendar): void {
  const changed = (['displayName', 'color', 'readOnly'] as const).filter((key) => was[key] !== now[key]);
  draft.setCalendar(calendar, { ...calendar.settings, ...Object.fromEntries(changed.map((key) => [key, now[key]])) });
}

async function readFiles(store: Store, calendar: Calendar, names: readonly string[]): Promise<Map<string, StoredFile>> {
  return new Map((await store.read(calendar, names)).map((stored) => [stored.file, stored]));
}

async function draftRound(store: Store, draft: Draft, job: Job, link: Link, seen: Observation): Promise<Reconciled> {
  const { calendar, verdicts, refused } = job;
  const { codec } = draft;
  const pairs = await Pairs.read(store, calendar);
  const local = await readLocalSide(store, calendar, await store.files(calendar));
  const total = [...pairs.byUid.values()].filter(({ version }) => version !== null).length;
  const arrivals = arrivalsOf(seen, pairs.byUid);
  const concerned = [...arrivals.byUid.keys(), ...decideOutgoing(pairs.byUid, local).map(({ uid }) => uid)];
  const damaged = [...local.unreadable].filter((file) => local.others.get(file) !== '');
  const read = await readFiles(store, calendar, [
    ...concerned.flatMap((uid) => local.items.get(uid)?.file ?? []),
    ...damaged,
  ]);
  const listed = concerned.flatMap((uid) => local.items.get(uid) ?? []);
  if (listed.some(({ file, version }) => read.get(file)?.version !== version)) return { type: 'overtaken' };

  const restore = newRestore(link, seen.remote, seen.restore);
  let endangered = 0;
  const intake = new Intake(draft, pairs, local);
  for (const pair of seen.confirmed.flatMap((uid) => pairs.byUid.get(uid) ?? [])) intake.confirm(pair, false);
  for (const [uid, theirs] of arrivals.byUid) {
    const pair = pairs.byUid.get(uid) ?? null;
    const stored = read.get(local.items.get(uid)?.file ?? '');
    const ours = stored ? { ...stored, item: codec.read(stored.content) } : null;
    const isDamaged = pair !== null && (needsRestoring(pair, local) || (!ours && refetchesMissing(job, seen.remote)));
    const situation = { pair, texts: pairs.texts(uid), ours, theirs, isDamaged };
    const action = decideIncoming(situation, codec);
    const keeping =
      restore && verdicts.here !== 'delete' ? keepingAfterRestore(action, situation, restore, codec) : null;
    if (keeping) {
      endangered++;
      intake.carryOut(keeping, situation);
      // The attendees heard of this version before the restore, so it goes to the host as a copy.
      const kept = keeping.type !== 'conflict' && ours && convenerOf(ours.item) && pairs.byUid.get(uid);
      if (kept)
        pairs.set({ ...kept, form: { renamed: null, unreached: [], ...kept.form, isCopy: true, isRestored: true } });
    } else if (action.type === 'delete' && verdicts.here === 'keep') pairs.delete(uid);
    else intake.carryOut(action, situation);
  }
  if (endangered > 0 && !verdicts.here)
    return { type: 'held', hold: { side: 'here', count: endangered, total, restored: true } };
  const after = intake.local;
  const outgoing = decideOutgoing(pairs.byUid, after);

  const goneHere = intake.told.changes.filter(({ change }) => change === 'deleted').length;
  const goneThere = outgoing.filter(({ type, uid }) => type === 'deleted' && !seen.scheduler?.moves.has(uid)).length;
  // A folder that is used in place may be on a drive that is not mounted.
  const isUnmounted = calendar.settings.folder !== null && local.items.size === 0;
  const hold =
    (verdicts.here ? null : holdFor('here', goneHere, total, seen.isEmpty && goneHere > 1)) ??
    (verdicts.server === 'delete' ? null : holdFor('server', goneThere, total, isUnmounted));
  if (hold) return { type: 'held', hold };

  const contentOf = (file: string): Uint8Array | null => intake.written.get(file) ?? read.get(file)?.content ?? null;
  const place = { store, calendar, isFirst: !local.hasBegun };
  const packing = { remote: seen.remote, scheduler: seen.scheduler, place, pairs, codec, refused, contentOf };
  const { parcels, rejected } = await packParcels(seen.marks ? outgoing : [], packing);
  const waiting = new Set(outgoing.map(({ uid }) => uid));
  if (seen.scheduler) await dropLeftNotes(draft, calendar, (uid) => pairs.byUid.has(uid) && !waiting.has(uid));
  intake.addTo(draft, calendar, read);
  followSettings(draft, calendar, link.remote, seen.remote);

  const { skipped } = arrivals;
  await saveRound(draft, calendar, link, {
    seen: { ...seen, skipped },
    pairs,
    local: after,
    isDone: outgoing.length === 0,
  });

  const isNew = ({ name }: { name: string }): boolean => !link.skipped.some((old) => old.name === name);
  const newlySkipped = skipped.filter(isNew).map(({ name, reason }) => ({ name, reason }));
  return { type: 'drafted', told: { ...intake.told, rejected, skipped: newlySkipped }, parcels };
}

/**
 * Precondition: the caller holds the store's lock.
 * Effect: the draft holds the server's changes, merged with ours, the new sync state, and a note of each parcel that is
 * to be sent; or, if the result is not `drafted`, nothing of this calendar.
 */
export async function reconcile(store: Store, draft: Draft, job: Job, seen: Observation): Promise<Reconciled> {
  const calendar = (await store.calendars(job.calendar.owner)).find(({ name }) => name === job.calendar.name);
  const link = calendar && (await readLink(store, calendar));
  if (!link || link.revision !== seen.revision) return { type: 'overtaken' };
  return draftRound(store, draft, { ...job, calendar }, link, seen);
}
