import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { calendarRecord } from '../../model/calendar/calendar-changes.ts';
import { sameValue } from '../../model/item/same-value.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import { defineRecord, isObject, readRecord } from '../../model/storage/records.ts';
import type { Store } from '../../model/storage/store.ts';
import type { ServerForm } from '../meetings/server-form.ts';

/** What we know of one item on the server, and of the file that it belongs with. */
export interface Pair {
  readonly uid: string;
  /** What the provider calls it. */
  readonly name: string;
  readonly etag: string | null;
  readonly file: string;
  /** The version that the file has while it says what the server's item says. Null until that is known to exist. */
  readonly version: string | null;
  /** The sync token does not vouch for it: we wrote it, or may have. The next sync asks for it by name. */
  readonly inDoubt: boolean;
  /** The server said that it stored this new item, and has not shown it yet. */
  readonly isUnseen?: true;
  /** Why the server last refused our change. */
  readonly rejected: string | null;
  /** Only for a meeting that the server has in another form than ours. */
  readonly form?: ServerForm;
}

/** The versions of an item that a merge starts from. */
export interface Texts {
  /** What the server has. */
  readonly base: Buffer | null;
  /** What we have tried to send since, oldest first. It is noted beforehand, in case the answer never comes. */
  readonly sent: readonly Buffer[];
}

interface ShardRecord {
  readonly pairs: readonly Pair[];
  /** Deflated JSON: by UID, its base and then what was sent, a character a byte. */
  readonly texts: string | undefined;
}

type PackedTexts = Map<string, [base: string | null, ...sent: string[]]>;

/** A change rewrites one record of so many, and a first sync still flushes few. Part of the stored format. */
const SHARDS = 32;

function shardOf(uid: string): number {
  let hash = 0;
  for (let index = 0; index < uid.length; index++) hash = (hash * 31 + uid.charCodeAt(index)) % 65_521;
  return hash % SHARDS;
}

const shardRecord = defineRecord({
  key: (calendar: CalendarRef, shard: number) => calendarRecord(calendar, `sync-items/${shard}`),
  version: 1,
  check: isObject<ShardRecord>,
});
const asBytes = (text: string): Buffer => Buffer.from(text, 'latin1');

/** The pairs of one calendar, by UID. Texts are unpacked only where they are asked for. */
export class Pairs {
  private readonly calendar: CalendarRef;
  private readonly records: readonly (ShardRecord | null)[];
  private readonly pairs: Map<string, Pair>;
  private readonly unpacked = new Map<number, PackedTexts>();
  private readonly rewritten = new Set<number>();

  private constructor(calendar: CalendarRef, records: readonly (ShardRecord | null)[]) {
    this.calendar = calendar;
    this.records = records;
    this.pairs = new Map(records.flatMap((record) => record?.pairs ?? []).map((pair) => [pair.uid, pair]));
  }

  static async read(store: Store, calendar: CalendarRef): Promise<Pairs> {
    const shards = Array.from({ length: SHARDS }, (_, shard) => readRecord(store, shardRecord(calendar, shard)));
    return new Pairs(calendar, await Promise.all(shards));
  }

  get byUid(): ReadonlyMap<string, Pair> {
    return this.pairs;
  }

  get isChanged(): boolean {
    return this.changedShards().length > 0;
  }

  texts(uid: string): Texts {
    const [base = null, ...sent] = this.pairs.has(uid) ? (this.unpack(shardOf(uid)).get(uid) ?? []) : [];
    return { base: base === null ? null : asBytes(base), sent: sent.map(asBytes) };
  }

  set(pair: Pair, texts?: Texts): void {
    const shard = shardOf(pair.uid);
    this.pairs.set(pair.uid, pair);
    if (!texts) return;
    const sent = texts.sent.map((content) => content.toString('latin1'));
    const packed: [string | null, ...string[]] = [texts.base?.toString('latin1') ?? null, ...sent];
    if (!sameValue(this.unpack(shard).get(pair.uid), packed)) this.rewritten.add(shard);
    this.unpack(shard).set(pair.uid, packed);
  }

  delete(uid: string): void {
    if (!this.pairs.delete(uid)) return;
    this.rewritten.add(shardOf(uid));
    this.unpack(shardOf(uid)).delete(uid);
  }

  async write(draft: Draft): Promise<void> {
    for (const [shard, pairs] of this.changedShards()) {
      const unpacked = this.rewritten.has(shard) && this.unpacked.get(shard);
      const texts = unpacked
        ? deflateRawSync(JSON.stringify([...unpacked])).toString('base64')
        : this.records[shard]?.texts;
      const record = pairs.length === 0 ? null : { pairs, texts };
      await draft.setRecord(shardRecord(this.calendar, shard), record, { bookkeeping: true });
    }
  }

  private changedShards(): [shard: number, pairs: Pair[]][] {
    const shards = Array.from({ length: SHARDS }, (): Pair[] => []);
    for (const pair of this.pairs.values()) shards[shardOf(pair.uid)]?.push(pair);
    return [...shards.entries()].filter(
      ([shard, pairs]) => this.rewritten.has(shard) || !sameValue(pairs, this.records[shard]?.pairs ?? []),
    );
  }

  private unpack(shard: number): PackedTexts {
    let texts = this.unpacked.get(shard);
    if (!texts) {
      const packed = this.records[shard]?.texts;
      texts = new Map(packed ? JSON.parse(inflateRawSync(Buffer.from(packed, 'base64')).toString()) : []);
      this.unpacked.set(shard, texts);
    }
    return texts;
  }
}
