import { PROPERTY_GROUPS } from '../../interchange/ical/entry/properties.ts';
import { standardName } from '../../interchange/ical/entry/twins.ts';
import { type Component, componentText, parseComponent } from '../../interchange/ical/syntax/component.ts';
import { type Line, param, unescapeText } from '../../interchange/ical/syntax/content-line.ts';
import { type Link, type RemoteCalendar, restoredAt, restoreIn } from '../../model/calendar/link.ts';
import { groupBy } from '../../model/grouping.ts';
import { entriesOf, type Item } from '../../model/item/item.ts';
import { sameBytes } from '../../model/storage/change-set.ts';
import type { Codec, StoredItem } from '../../model/storage/store.ts';
import { conflictCopy, type MergeSources, mapVersions, mergeItem, sameItem } from '../../model/transfer/merge-item.ts';
import type { Naming } from '../remote.ts';
import type { Pair, Texts } from '../state/pairs.ts';
import type { RemoteItem } from './arrivals.ts';

/** These change with every save, or the model merges their members. Theirs stand, for the writer to bring up to date. */
const PASSED_OVER = /^(DTSTAMP|LAST-MODIFIED|CREATED|SEQUENCE|CATEGORIES|EXDATE|RDATE|X-MOZ-GENERATION)$/;
/** A field covers only some of their values. */
const PARTLY_READ = /^(PERCENT-COMPLETE|PRIORITY|STATUS|ATTACH|CONFERENCE)$/;

/** A twin goes with the property that it repeats, so that one side's twin never stands beside the other's value. */
function keyOf({ name, value }: Line): string {
  if (name === 'ATTENDEE') return `${name}:${value.toLowerCase()}`;
  return name === 'DUE' || name === 'DURATION' ? 'DTEND' : standardName(name);
}

/** The same however a server orders, quotes and escapes it. */
function meaningOf({ lines, children }: Pick<Component, 'lines' | 'children'>): string {
  const spelled = lines.map((line) => {
    const params = Object.keys(line.params).filter((name) => name !== 'VALUE' && name !== 'SCHEDULE-STATUS');
    const value = line.name === 'RRULE' ? line.value.split(';').sort() : unescapeText(line.value);
    return JSON.stringify([line.name, params.sort().map((name) => [name, param(line, name)]), value]);
  });
  return [...spelled, ...children.map(meaningOf)].sort().join();
}

/** Null where the model's own fields tell whether it is a clash, and for alarms that each side has dismissed. */
function clashName(line: Line | undefined): string | null {
  if (!line || line.name.startsWith('X-MOZ-')) return null;
  const name = standardName(line.name);
  return PROPERTY_GROUPS.some(({ owns }) => owns({ ...line, name })) && !PARTLY_READ.test(name) ? null : name;
}

/** Merges an entry's text property by property, so that what we do not understand merges as well. */
export const mergeSources: MergeSources = (sources, merging) => {
  const components = mapVersions(sources, (source) => parseComponent(source ?? ''));
  const lines = merging.members(
    mapVersions(components, (component) => [...groupBy(component.lines, keyOf)]),
    ([key]) => key,
    (versions, key) =>
      PASSED_OVER.test(key)
        ? versions.theirs
        : merging.choose(
            clashName((versions.theirs ?? versions.ours)?.[1][0]),
            versions,
            (group) => group && meaningOf({ lines: group[1], children: [] }),
          ),
  );
  const children = merging.members(
    mapVersions(components, (component) => [...groupBy(component.children, ({ name }) => name)]),
    ([name]) => name,
    (versions, name) =>
      merging.choose(name === 'VALARM' ? null : name, versions, (group) => group?.[1].map(meaningOf).sort()),
  );
  return componentText({
    name: components.theirs.name,
    lines: lines.flatMap(([, members]) => members),
    children: children.flatMap(([, members]) => members),
  });
};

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

/** The mark of a restore on the host that this calendar has not come to terms with. A read-only one just follows. */
export function newRestore(link: Link, remote: RemoteCalendar, mark: string | null): string | null {
  return remote.readOnly || mark === (link.restore ?? restoreIn(link.syncToken)) ? null : mark;
}

/** By how many seconds a device's clock may be behind the host's. */
const CLOCK_ERROR = 15 * 60;

const highest = (item: Item, field: 'stamp' | 'sequence'): number =>
  entriesOf(item).reduce((most, entry) => Math.max(most, entry[field] ?? 0), 0);

/**
 * What to do instead of `action` to keep something that the restore took from the host; null if `action` loses nothing.
 * A merge assumes that the server's version comes from the one that we last saw, but after a restore it may be older.
 */
export function keepingAfterRestore(
  action: Incoming,
  { texts, ours, theirs }: Situation,
  mark: string,
  codec: Codec,
): Incoming | null {
  if (action.type === 'delete') return { type: 'resend' };
  if (!ours || !theirs || !texts.base || !['take', 'merge', 'conflict'].includes(action.type)) return null;
  const base = codec.read(texts.base);
  if (sameItem(base, theirs.item, mergeSources) || sameItem(ours.item, theirs.item, mergeSources)) return null;
  const stamp = highest(theirs.item, 'stamp');
  if (stamp <= highest(base, 'stamp'))
    return highest(theirs.item, 'sequence') > highest(base, 'sequence') ? null : { type: 'merge', item: ours.item };
  // It is newer than ours, and was so in the backup already.
  if (stamp < restoredAt(mark) - CLOCK_ERROR) return null;
  // Someone has edited the restored version, so nothing tells which side's fields are newer.
  const merge = mergeItem(null, ours.item, theirs.item, mergeSources);
  if (merge.type === 'theirs') return null;
  if (merge.type === 'merged') return { type: 'merge', item: merge.item };
  return { type: 'conflict', copy: conflictCopy(ours.item, ours.version), fields: merge.fields };
}
