import type { Item } from '../../model/item/item.ts';
import { sameBytes } from '../../model/storage/change-set.ts';
import type { Codec, StoredItem } from '../../model/storage/store.ts';
import { conflictCopy, mergeItem, sameItem } from '../../model/transfer/merge-item.ts';
import type { Naming } from '../remote.ts';
import type { Pair, Texts } from '../state/pairs.ts';
import type { RemoteItem } from './arrivals.ts';
import { mergeSources } from './merge-sources.ts';

/** One item of which the server has news. */
export interface Situation {
  readonly pair: Pair | null;
  readonly texts: Texts;
  readonly ours: StoredItem | null;
  /** Null if it is gone. */
  readonly theirs: RemoteItem | null;
  /** Ours is missing or incomplete, although nobody deleted or edited it. */
  readonly isDamaged: boolean;
  readonly naming: Naming;
}

export type Incoming =
  /** The server's item is as it was: what we changed, if anything, is still to be sent. */
  | { readonly type: 'unchanged' }
  /** Both sides say the same. */
  | { readonly type: 'agree' }
  /** The server's item has a new tag and says the same. Our deletion is still to be sent. */
  | { readonly type: 'retag' }
  /** `revived` if we had deleted it. */
  | { readonly type: 'take'; readonly revived: boolean }
  | { readonly type: 'merge'; readonly item: Item }
  | { readonly type: 'conflict'; readonly copy: Item; readonly fields: readonly string[] }
  | { readonly type: 'delete' }
  /** It is not on the server, although nobody deleted it there. It is sent again under the same name. */
  | { readonly type: 'resend' }
  /** It is not on the server. `revived` if it was deleted there, and is sent again for having been edited here. */
  | { readonly type: 'unpair'; readonly revived: boolean };

/** The version that the server's comes from: one that we sent, if it arrived although no answer came back. */
function ancestorOf({ pair, texts, naming }: Situation, theirs: RemoteItem, codec: Codec): Item | null {
  const sent = texts.sent.map((content) => codec.read(content));
  // The name of a new item is random, so whatever has that name began as something that we sent.
  const isOurs = pair !== null && naming.key(pair.name) === naming.key(theirs.name);
  let base = texts.base ? codec.read(texts.base) : isOurs ? (sent.shift() ?? null) : null;
  for (const version of sent) {
    if (base && mergeItem(base, version, theirs.item, mergeSources).type === 'theirs') base = version;
  }
  return base;
}

function whenGone({ pair, ours }: Situation): Incoming {
  if (pair?.version === null) return { type: 'unchanged' };
  // Only what the server has shown can have been deleted there. Without a tag, a write of ours is all that we know of.
  if (ours && pair && (pair.isUnseen || (pair.inDoubt && pair.etag === null))) return { type: 'resend' };
  if (ours && ours.version === pair?.version) return { type: 'delete' };
  return { type: 'unpair', revived: ours !== null };
}

/** What to do here about the server's news of one item. */
export function decideIncoming(situation: Situation, codec: Codec): Incoming {
  const { pair, texts, ours, theirs, isDamaged, naming } = situation;
  if (!theirs) return whenGone(situation);
  if (!ours && (!pair || isDamaged)) return { type: 'take', revived: false };
  if (ours && sameBytes(ours.content, theirs.content)) return { type: 'agree' };
  if (pair && !isDamaged && naming.sameTag(pair.etag, theirs.etag)) return { type: 'unchanged' };

  const base = isDamaged ? null : ancestorOf(situation, theirs, codec);
  if (!ours)
    return base && sameItem(base, theirs.item, mergeSources) ? { type: 'retag' } : { type: 'take', revived: true };
  // A server's own spelling of what we sent is no news.
  const mayBeEcho = !pair || pair.etag === null || texts.sent.length > 0;
  if (mayBeEcho && sameItem(ours.item, theirs.item, mergeSources)) return { type: 'agree' };
  if (base && sameItem(base, ours.item, mergeSources)) return { type: 'take', revived: false };
  if (base && sameItem(base, theirs.item, mergeSources)) return { type: 'merge', item: ours.item };

  const merge = mergeItem(base, ours.item, theirs.item, mergeSources);
  if (merge.type === 'theirs') return { type: 'take', revived: false };
  if (merge.type === 'merged') return { type: 'merge', item: merge.item };
  return { type: 'conflict', copy: conflictCopy(ours.item, ours.version), fields: merge.fields };
}
