import type { CalendarReport, ItemChanged } from '../../model/calendar/sync-report.ts';
import type { Item } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import { sameValue } from '../../model/item/same-value.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import type { Draft } from '../../model/storage/draft.ts';
import type { StoredFile } from '../../model/storage/store.ts';
import { versionOf } from '../../store/derive/derive.ts';
import type { RemoteItem } from '../decide/arrivals.ts';
import type { Incoming, Situation } from '../decide/incoming.ts';
import { named } from '../decide/outgoing.ts';
import type { LocalFile, LocalSide } from '../state/local-side.ts';
import type { Pair, Pairs } from '../state/pairs.ts';

/** Carries out what was decided about the server's news, on a copy of one calendar's state. */
export class IncomingBatch {
  readonly told: Pick<CalendarReport, 'changes' | 'conflicts' | 'revived' | 'unreached'> = {
    changes: [],
    conflicts: [],
    revived: [],
    unreached: [],
  };
  /** By name, the new content of files. */
  readonly written = new Map<string, Uint8Array | null>();
  /** As it will be. */
  readonly local: LocalSide & { items: Map<string, LocalFile>; others: Map<string, string>; lost: Set<string> };
  private readonly pairs: Pairs;
  private readonly draft: Pick<Draft, 'codec' | 'fileFor'>;

  constructor(draft: Pick<Draft, 'codec' | 'fileFor'>, pairs: Pairs, local: LocalSide) {
    this.draft = draft;
    this.pairs = pairs;
    this.local = { ...local, items: new Map(local.items), others: new Map(local.others), lost: new Set(local.lost) };
  }

  carryOut(action: Incoming, { pair, ours, theirs }: Situation): void {
    if (action.type === 'unchanged') {
      if (pair && theirs) this.confirm({ ...pair, name: theirs.name }, theirs.inDoubt);
      else if (pair && !ours) this.pairs.delete(pair.uid);
      return;
    }
    if (pair) this.local.lost.delete(pair.file);
    if (pair && action.type === 'resend') {
      // If the server is only slow to show it, what it shows later began as one of these.
      const { base, sent } = this.pairs.texts(pair.uid);
      const { isUnseen: _, ...known } = pair;
      this.pairs.set({ ...known, etag: null, version: null }, { base: null, sent: base ? [base, ...sent] : sent });
      return;
    }
    if (!theirs) {
      if (pair) this.pairs.delete(pair.uid);
      if (ours && action.type === 'delete') this.remove(ours.item, ours.file);
      if (ours && action.type === 'unpair') this.told.revived.push({ ...named(ours.item), deletedOn: 'server' });
      return;
    }
    // A file that cannot even be opened cannot be replaced either.
    const replaces = pair && this.local.unreadable.has(pair.file) && this.local.others.get(pair.file) !== '';
    const file = ours?.file ?? (replaces ? pair.file : this.draft.fileFor(theirs.item.uid));
    this.pair(theirs, file, action.type === 'agree' && ours ? ours.version : versionOf(theirs.content));
    if (action.type === 'take' || action.type === 'conflict') {
      this.write(theirs.item, file, theirs.content, ours ? 'updated' : 'added');
    }
    if (action.type === 'take' && action.revived) this.told.revived.push({ ...named(theirs.item), deletedOn: 'here' });
    if (action.type === 'merge' && action.item !== ours?.item) {
      this.write(action.item, file, this.draft.codec.write(action.item), 'merged');
    }
    if (action.type === 'conflict') {
      const { copy, fields } = action;
      if (!this.local.items.has(copy.uid))
        this.write(copy, this.draft.fileFor(copy.uid), this.draft.codec.write(copy), 'added');
      this.told.conflicts.push({ ...named(theirs.item), copy: itemId(copy.uid), fields });
    }
  }

  /** The server's item is as the pair says. If ours is too, whatever we tried to send since is of no more account. */
  confirm(pair: Pair, inDoubt: boolean): void {
    const isInStep = this.local.items.get(pair.uid)?.version === pair.version;
    const texts = isInStep ? { ...this.pairs.texts(pair.uid), sent: [] } : undefined;
    const { isUnseen: _, ...seen } = pair;
    this.pairs.set({ ...seen, inDoubt, rejected: isInStep ? null : pair.rejected }, texts);
  }

  /** `read` has each file that was there before. */
  addTo(draft: Draft, calendar: CalendarRef, read: ReadonlyMap<string, StoredFile>): void {
    for (const [file, content] of this.written) draft.setFile(calendar, file, read.get(file)?.content ?? null, content);
  }

  private pair({ item, name, etag, inDoubt, content, form }: RemoteItem, file: string, version: string): void {
    // What went wrong before we first saw a meeting is no news.
    const known = this.pairs.byUid.get(item.uid);
    const news = known && form?.unreached.filter((one) => !known.form?.unreached.some((old) => sameValue(old, one)));
    this.told.unreached.push(...(news ?? []).map((one) => ({ ...named(item), ...one })));
    const pair = { uid: item.uid, name, etag, file, version, inDoubt, rejected: null, ...(form && { form }) };
    this.pairs.set(pair, { base: content, sent: [] });
  }

  private write(item: Item, file: string, content: Uint8Array, change: ItemChanged['change']): void {
    this.written.set(file, content);
    this.local.items.set(item.uid, { file, version: versionOf(content), isTask: item.isTask });
    this.local.others.delete(file);
    this.told.changes.push({ side: 'here', change, ...named(item) });
  }

  private remove(item: Item, file: string): void {
    this.written.set(file, null);
    this.local.items.delete(item.uid);
    this.told.changes.push({ side: 'here', change: 'deleted', ...named(item) });
  }
}
