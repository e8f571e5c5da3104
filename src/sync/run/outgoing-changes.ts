import { isUtf8 } from 'node:buffer';
import type { CalendarReport, NamedItem } from '../../model/calendar/sync-report.ts';
import { sameBytes } from '../../model/storage/change-set.ts';
import type { Codec } from '../../model/storage/store.ts';
import { named, type Outgoing, obstacleTo } from '../decide/outgoing.ts';
import { type Dispatch, dispatchOf, type Sending } from '../meetings/dispatch.ts';
import type { Pair, Pairs } from '../state/pairs.ts';
import type { Observation } from './observe.ts';

/** One write to the server, ready to go. */
export interface OutgoingChange extends NamedItem {
  readonly type: Outgoing['type'];
  /** As it was when the write was decided. */
  readonly pair: Pair;
  /** The address of the calendar. */
  readonly url: string;
  /** Null for a deletion. */
  readonly body: { readonly content: Buffer; readonly version: string } | null;
  /** Equal for writes that the server would answer alike. */
  readonly attempt: string;
  /** Null unless it is a meeting on a server that schedules. */
  readonly dispatch: Dispatch | null;
}

export interface Packing extends Pick<Observation, 'remote' | 'naming' | 'scheduler'> {
  readonly pairs: Pairs;
  readonly codec: Codec;
  readonly refused: ReadonlyMap<string, string>;
  readonly place: Pick<Sending, 'store' | 'calendar' | 'isFirst'>;
  contentOf(file: string): Uint8Array | null;
}

const MOST_SENT_KEPT = 4;

/** The file as it is, unless another program left it in a form that no server takes (RFC 4791, 4.1). */
function sendable(content: Buffer, codec: Codec): Buffer {
  const text = content.toString('latin1');
  const isFit =
    isUtf8(content) && text.startsWith('BEGIN:VCALENDAR') && /^UID[:;]/m.test(text) && !/^METHOD:/im.test(text);
  return isFit ? content : Buffer.from(codec.write(codec.read(content)));
}

/** Notes in the pairs what is about to be sent, so that a sync which is cut off can tell afterwards what arrived. */
export async function packOutgoing(
  outgoing: readonly Outgoing[],
  { remote, naming, pairs, codec, refused, scheduler, place, contentOf }: Packing,
): Promise<{ outgoingChanges: OutgoingChange[]; rejected: CalendarReport['rejected'] }> {
  const outgoingChanges: OutgoingChange[] = [];
  const rejected: CalendarReport['rejected'] = [];
  for (const change of outgoing) {
    const { type, uid, local } = change;
    const known = pairs.byUid.get(uid);
    const { base, sent } = pairs.texts(uid);
    const content = local ? contentOf(local.file) : base;
    const move = type === 'updated' ? undefined : scheduler?.moves.get(uid);
    if (!content || move === null) continue;
    const read = codec.read(content);
    const item = named(read);
    const attempt = JSON.stringify([uid, known?.etag ?? null, local?.version]);
    const body = local && { content: sendable(Buffer.from(content), codec), version: local.version };
    const sending = { ...place, codec, change, item: read, content: body?.content ?? null, base, form: known?.form };
    const obstacle = obstacleTo(change, remote) ?? move ?? refused.get(attempt);
    const dispatch = obstacle ?? (scheduler && (await dispatchOf(scheduler, sending)));
    if (typeof dispatch === 'string') {
      rejected.push({ ...item, reason: dispatch });
      if (known && (move || !obstacle)) pairs.set({ ...known, rejected: dispatch });
      continue;
    }
    const fresh = { uid, name: naming.newName(), etag: null, file: '', version: null, rejected: null };
    const form = type === 'added' && dispatch && { form: dispatch.form };
    const pair = { ...(known ?? fresh), ...(local && { file: local.file }), inDoubt: true, ...form };
    // What was rejected will most likely be again, and each sync would write the note only to take it back.
    const isNoted =
      !body || (pair.rejected !== null && sent.length === 0) || sameBytes(sent.at(-1) ?? null, body.content);
    pairs.set(pair, { base, sent: isNoted ? sent : [...sent, body.content].slice(-MOST_SENT_KEPT) });
    outgoingChanges.push({ ...item, type, pair, url: remote.url, body, attempt, dispatch });
  }
  return { outgoingChanges, rejected };
}
