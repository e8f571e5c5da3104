import { type Entry, type Item, isRecurring } from '../../model/item/item.ts';
import { placeOf, seriesOf } from '../../model/recurrence/overrides.ts';
import { inTermsOf } from '../../model/recurrence/series.ts';
import { anchorOf, laterBy } from '../../model/recurrence/timing.ts';
import { type Codec, UnreadableItem } from '../../model/storage/store.ts';
import { pointOf } from '../../model/time/moment.ts';
import { DAY } from '../../model/time/wall-time.ts';
import { LIMITS } from '../limits.ts';
import { personalize } from './entry/scheduling.ts';
import { readCalendar } from './read-calendar.ts';
import { calendarText } from './write-calendar.ts';

/**
 * A file of a folder or a server stands for one item. Of several items that share its UID, a series or else the first
 * is the main entry, and each other one is an occurrence of its own beside it.
 */
function asOneItem(uid: string, items: readonly Item[]): Item {
  const host = items.find(isRecurring) ?? items[0];
  const hostAnchor = host?.main && anchorOf(host.main);
  const series = host && seriesOf(host);
  const refuse = (): never => {
    throw new UnreadableItem(
      `it holds ${items.length} items with the same UID, where a calendar folder has one a file`,
    );
  };
  if (!host || !hostAnchor || !series) return refuse();
  const taken = new Set(host.overrides.map((entry) => placeOf(series, entry)));
  const extras = items.flatMap((item) => {
    if (item === host) return [];
    const anchor = item.main && anchorOf(item.main);
    if (!item.main || !anchor || isRecurring(item) || item.overrides.length > 0) return refuse();
    // Two may start at once, but each needs an original start of its own.
    let id = inTermsOf(hostAnchor, anchor);
    for (let tries = 0; ; tries++, id = laterBy(id, id.type === 'date' ? DAY : 1)) {
      const point = pointOf(id);
      if (!taken.has(point.seconds) && !series.has(point) && !series.excludes(point)) break;
      if (tries > MOST_AT_ONCE) return refuse();
    }
    taken.add(pointOf(id).seconds);
    return { ...item.main, recurrenceId: id, sequence: Math.max(item.main.sequence, host.main?.sequence ?? 0) };
  });
  return { ...host, uid, overrides: [...host.overrides, ...extras] };
}

const MOST_AT_ONCE = 100;

/** Anything that would be lost by writing the item back makes the file unreadable, so that it is left alone. */
function read(content: Uint8Array, { strict = false } = {}): Item {
  const reading = readCalendar(content, LIMITS.storedItemBytes / LIMITS.itemBytes);
  if (!reading.isCalendar) throw new UnreadableItem(content.length === 0 ? 'it is empty' : 'it is not iCalendar');
  if (reading.size > 1)
    throw new UnreadableItem(`it holds ${reading.size} items, where a calendar folder has one a file`);
  const items: Item[] = [];
  const notices: string[] = [];
  let sharedUid: string | undefined;
  for (const finding of reading.findings()) {
    if ('item' in finding) items.push(finding.item);
    else if ('notice' in finding) {
      if (strict && finding.refusal) throw new UnreadableItem(finding.refusal);
      sharedUid ??= finding.sharedUid;
      if (!finding.isOfFile) notices.push(finding.notice);
      // The skips that follow the item are its other components, which are kept.
    } else if (items.length === 0) throw new UnreadableItem(`line ${finding.skip.line}: ${finding.skip.reason}`);
  }
  let item = sharedUid === undefined ? items[0] : asOneItem(sharedUid, items);
  if (!item) throw new UnreadableItem('it holds no event or task');
  const others = reading.otherComponents().map(({ text }) => text);
  if (others.length > 0)
    item = { ...item, envelope: { ...item.envelope, properties: [...item.envelope.properties, ...others] } };
  return notices.length > 0 && (strict || reading.isForeign) ? { ...item, notices } : item;
}

function statesSecurity({ security, isPublicByChoice, source }: Entry): boolean {
  return isPublicByChoice ?? (security !== 'public' || /^CLASS(;.*)?:[ \t]*\S/im.test(source ?? ''));
}

/** One item a file, as a vdir and a CalDAV server keep them. */
export const icalCodec: Codec = {
  read,
  write: (item) => Buffer.from(calendarText([item])),
  statesSecurity,
  personalize,
};
