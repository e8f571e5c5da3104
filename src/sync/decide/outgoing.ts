import type { RemoteCalendar } from '../../model/calendar/link.ts';
import type { Hold, NamedItem } from '../../model/calendar/sync-report.ts';
import { type Item, leadEntry } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import { type LocalFile, type LocalSide, needsRestoring } from '../state/local-side.ts';
import type { Pair } from '../state/pairs.ts';

export const named = (item: Item): NamedItem => ({ id: itemId(item.uid), title: leadEntry(item).title });

/** A change here that the server does not have yet. */
export type Outgoing =
  | { readonly type: 'added' | 'updated'; readonly uid: string; readonly local: LocalFile }
  | { readonly type: 'deleted'; readonly uid: string; readonly local: null };

export function decideOutgoing(pairs: ReadonlyMap<string, Pair>, side: LocalSide): Outgoing[] {
  const outgoing: Outgoing[] = [];
  for (const pair of pairs.values()) {
    if (pair.version === null || needsRestoring(pair, side)) continue;
    const local = side.items.get(pair.uid);
    if (!local) outgoing.push({ type: 'deleted', uid: pair.uid, local: null });
    else if (local.version !== pair.version) outgoing.push({ type: 'updated', uid: pair.uid, local });
  }
  for (const [uid, local] of side.items) {
    if ((pairs.get(uid)?.version ?? null) === null) outgoing.push({ type: 'added', uid, local });
  }
  return outgoing;
}

/** Why the server need not even be asked, as a clause. */
export function obstacleTo({ local }: Outgoing, { readOnly, takesEvents, takesTasks }: RemoteCalendar): string | null {
  if (readOnly) return 'the calendar is read-only on the server';
  if (!local || (local.isTask ? takesTasks : takesEvents)) return null;
  return `that calendar takes no ${local.isTask ? 'tasks' : 'events'}, so move it to one that does`;
}

/** `keep` copies the items back to the side that lacks them. */
export type Verdict = 'delete' | 'keep';

const LEAST_HELD = 10;

/** `vanished` is for a side that is suddenly empty, with no word of any deletion: that is more likely a fault. */
export function holdFor(side: Hold['side'], count: number, total: number, vanished = false): Hold | null {
  const isMost = count >= LEAST_HELD && count * 2 > total;
  return isMost || (vanished && count > 0) ? { side, count, total } : null;
}
