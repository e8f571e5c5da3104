import type { CalendarRef } from '../../model/calendar/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import { begunKey, type Link, lostFilesKey } from '../../model/sync/link.ts';
import { digestOfSide, type LocalSide, needsRestoring } from '../state/local-side.ts';
import type { Pairs } from '../state/pairs.ts';
import { BOOKKEEPING, saveLink } from '../state/save-link.ts';
import type { Observation } from './observe.ts';

export interface RoundState {
  readonly seen: Observation;
  readonly pairs: Pairs;
  /** With the server's news taken in. */
  readonly local: LocalSide;
  /** Nothing waits to be sent. */
  readonly isDone: boolean;
}

/** Effect: the draft holds all the calendar's sync state, as the round leaves it. */
export async function saveRound(draft: Draft, calendar: CalendarRef, link: Link, state: RoundState): Promise<void> {
  const { seen, pairs, local, isDone } = state;
  for (const pair of [...pairs.byUid.values()]) {
    const file = local.items.get(pair.uid)?.file;
    if (file && file !== pair.file && !local.lost.has(pair.file)) pairs.set({ ...pair, file });
  }
  const all = [...pairs.byUid.values()];
  const lost = all.map(({ file }) => file).filter((file) => local.lost.has(file));
  await draft.setRecord(lostFilesKey(calendar), lost.length > 0 ? lost : null, BOOKKEEPING);
  const lacksAny = all.some(({ uid, version }) => version !== null && !local.items.has(uid));
  if (!local.hasBegun && !lacksAny) await draft.setRecord(begunKey(calendar), true);

  const { remote, skipped, marks } = seen;
  const isOpen = all.some((pair) => pair.inDoubt || needsRestoring(pair, local)) || skipped.some(({ etag }) => !etag);
  const settled = marks && isDone && !isOpen ? { ctag: marks.ctag, files: digestOfSide(local) } : null;
  const restore = marks && seen.restore;
  await saveLink(
    draft,
    calendar,
    link,
    { ...link, remote, skipped, settled, syncToken: marks?.syncToken ?? null, ...(restore && { restore }) },
    pairs,
  );
}
