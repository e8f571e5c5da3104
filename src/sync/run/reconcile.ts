import { begunRecord, type Link, lostFilesRecord, type RemoteCalendar, readLink } from '../../model/calendar/link.ts';
import type { CalendarReport, Hold } from '../../model/calendar/sync-report.ts';
import { dropLeftNotes } from '../../model/meetings/mail/left-to-server.ts';
import type { Calendar, CalendarRef } from '../../model/storage/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import { arrivalsOf } from '../decide/arrivals.ts';
import { decideIncoming, keepingAfterRestore, newRestore } from '../decide/incoming.ts';
import { decideOutgoing, holdFor } from '../decide/outgoing.ts';
import { convenerOf } from '../meetings/server-form.ts';
import { BOOKKEEPING, saveLink } from '../state/links.ts';
import { digestOfSide, type LocalSide, needsRestoring, readLocalSide } from '../state/local-side.ts';
import { Pairs } from '../state/pairs.ts';
import { IncomingBatch } from './incoming-batch.ts';
import { type Job, refetchesMissing } from './job.ts';
import type { Observation } from './observe.ts';
import { type OutgoingChange, packOutgoing } from './outgoing-changes.ts';

interface RoundState extends Pick<Observation, 'remote' | 'skipped' | 'marks' | 'restore'> {
  readonly pairs: Pairs;
  /** With the server's news taken in. */
  readonly local: LocalSide;
  /** Nothing waits to be sent. */
  readonly isDone: boolean;
}

/** Effect: the draft holds all the calendar's sync state, as the round leaves it. */
async function saveRound(draft: Draft, calendar: CalendarRef, link: Link, state: RoundState): Promise<void> {
  const { remote, skipped, marks, pairs, local, isDone } = state;
  for (const pair of [...pairs.byUid.values()]) {
    const file = local.items.get(pair.uid)?.file;
    if (file && file !== pair.file && !local.lost.has(pair.file)) pairs.set({ ...pair, file });
  }
  const all = [...pairs.byUid.values()];
  const lost = all.map(({ file }) => file).filter((file) => local.lost.has(file));
  await draft.setRecord(lostFilesRecord(calendar), lost.length > 0 ? lost : null, BOOKKEEPING);
  const lacksAny = all.some(({ uid, version }) => version !== null && !local.items.has(uid));
  if (!local.hasBegun && !lacksAny) await draft.setRecord(begunRecord(calendar), true);

  const isOpen = all.some((pair) => pair.inDoubt || needsRestoring(pair, local)) || skipped.some(({ etag }) => !etag);
  const settled = marks && isDone && !isOpen ? { ctag: marks.ctag, files: digestOfSide(local) } : null;
  const restore = marks && state.restore;
  const now = { ...link, remote, skipped, settled, syncToken: marks?.syncToken ?? null, ...(restore && { restore }) };
  await saveLink(draft, calendar, link, now, pairs);
}

export type Reconciled =
  /** Another sync, or another program, got in between. */
  | { readonly type: 'overtaken' }
  | { readonly type: 'held'; readonly hold: Hold }
  | {
      readonly type: 'drafted';
      readonly told: Pick<CalendarReport, 'changes' | 'conflicts' | 'revived' | 'rejected' | 'skipped' | 'unreached'>;
      readonly outgoingChanges: readonly OutgoingChange[];
    };

/** What the server changed of a calendar's name, colour and rights is taken over. The other way is `sendLabel`. */
function followSettings(draft: Draft, calendar: Calendar, was: RemoteCalendar, now: RemoteCalendar): void {
  const changed = (['displayName', 'color', 'readOnly'] as const).filter((key) => was[key] !== now[key]);
  draft.setCalendar(calendar, { ...calendar.settings, ...Object.fromEntries(changed.map((key) => [key, now[key]])) });
}

/**
 * Precondition: the caller holds the store's lock.
 * Effect: the draft holds the server's changes, merged with ours, the new sync state, and a note of each change that is
 * to be sent; or, if the result is not `drafted`, nothing of this calendar.
 */
export async function reconcile(draft: Draft, job: Job, seen: Observation): Promise<Reconciled> {
  const { store, codec } = draft;
  const { verdicts, refused } = job;
  const calendar = (await store.calendars(job.calendar.owner)).find(({ name }) => name === job.calendar.name);
  const link = calendar && (await readLink(store, calendar));
  if (!link || link.revision !== seen.revision) return { type: 'overtaken' };
  const { remote, naming, scheduler } = seen;
  const pairs = await Pairs.read(store, calendar);
  const local = await readLocalSide(store, calendar, await store.files(calendar));
  const total = [...pairs.byUid.values()].filter(({ version }) => version !== null).length;
  const arrivals = arrivalsOf(seen, pairs.byUid, naming);
  const concerned = [...arrivals.byUid.keys(), ...decideOutgoing(pairs.byUid, local).map(({ uid }) => uid)];
  const damaged = [...local.unreadable].filter((file) => local.others.get(file) !== '');
  const listed = concerned.flatMap((uid) => local.items.get(uid) ?? []);
  const files = await store.read(calendar, [...listed.map(({ file }) => file), ...damaged]);
  const read = new Map(files.map((stored) => [stored.file, stored]));
  if (listed.some(({ file, version }) => read.get(file)?.version !== version)) return { type: 'overtaken' };

  const restore = newRestore(link, remote, seen.restore);
  let endangered = 0;
  const incomingBatch = new IncomingBatch(draft, pairs, local);
  for (const pair of seen.confirmed.flatMap((uid) => pairs.byUid.get(uid) ?? [])) incomingBatch.confirm(pair, false);
  for (const [uid, theirs] of arrivals.byUid) {
    const pair = pairs.byUid.get(uid) ?? null;
    const stored = read.get(local.items.get(uid)?.file ?? '');
    const ours = stored ? { ...stored, item: codec.read(stored.content) } : null;
    const isDamaged = pair !== null && (needsRestoring(pair, local) || (!ours && refetchesMissing(job, remote)));
    const situation = { pair, texts: pairs.texts(uid), ours, theirs, isDamaged, naming };
    const action = decideIncoming(situation, codec);
    const keeping =
      restore && verdicts.here !== 'delete' ? keepingAfterRestore(action, situation, restore, codec) : null;
    if (keeping) {
      endangered++;
      incomingBatch.carryOut(keeping, situation);
      // The attendees heard of this version before the restore, so it goes to the host as a copy.
      const kept = keeping.type !== 'conflict' && ours && convenerOf(ours.item) && pairs.byUid.get(uid);
      if (kept)
        pairs.set({ ...kept, form: { renamed: null, unreached: [], ...kept.form, isCopy: true, isRestored: true } });
    } else if (action.type === 'delete' && verdicts.here === 'keep') pairs.delete(uid);
    else incomingBatch.carryOut(action, situation);
  }
  if (endangered > 0 && !verdicts.here)
    return { type: 'held', hold: { side: 'here', count: endangered, total, restored: true } };
  const after = incomingBatch.local;
  const outgoing = decideOutgoing(pairs.byUid, after);

  const goneHere = incomingBatch.told.changes.filter(({ change }) => change === 'deleted').length;
  const goneThere = outgoing.filter(({ type, uid }) => type === 'deleted' && !scheduler?.moves.has(uid)).length;
  // A folder that is used in place may be on a drive that is not mounted.
  const isUnmounted = calendar.settings.folder !== null && local.items.size === 0;
  const hold =
    (verdicts.here ? null : holdFor('here', goneHere, total, seen.isEmpty && goneHere > 1)) ??
    (verdicts.server === 'delete' ? null : holdFor('server', goneThere, total, isUnmounted));
  if (hold) return { type: 'held', hold };

  const contentOf = (file: string): Uint8Array | null =>
    incomingBatch.written.get(file) ?? read.get(file)?.content ?? null;
  const place = { store, calendar, isFirst: !local.hasBegun };
  const packing = { remote, naming, scheduler, place, pairs, codec, refused, contentOf };
  const { outgoingChanges, rejected } = await packOutgoing(seen.marks ? outgoing : [], packing);
  const waiting = new Set(outgoing.map(({ uid }) => uid));
  if (scheduler) await dropLeftNotes(draft, calendar, (uid) => pairs.byUid.has(uid) && !waiting.has(uid));
  incomingBatch.addTo(draft, calendar, read);
  followSettings(draft, calendar, link.remote, remote);

  const { skipped } = arrivals;
  await saveRound(draft, calendar, link, { ...seen, skipped, pairs, local: after, isDone: outgoing.length === 0 });

  const isNew = ({ name }: { name: string }): boolean => !link.skipped.some((old) => old.name === name);
  const newlySkipped = skipped.filter(isNew).map(({ name, reason }) => ({ name, reason }));
  return { type: 'drafted', told: { ...incomingBatch.told, rejected, skipped: newlySkipped }, outgoingChanges };
}
