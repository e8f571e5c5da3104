import type { Entry, Item } from '../../model/item/item.ts';
import { type Codec, UnreadableItem } from '../../model/storage/store.ts';
import { LIMITS } from '../limits.ts';
import { personalize } from './entry/personal.ts';
import { readCalendar } from './read-calendar.ts';
import { calendarText } from './write-calendar.ts';

/** Anything that would be lost by writing the item back makes the file unreadable, so that it is left alone. */
function read(content: Uint8Array): Item {
  const reading = readCalendar(content, LIMITS.storedItemBytes / LIMITS.itemBytes);
  if (!reading.isCalendar) throw new UnreadableItem(content.length === 0 ? 'it is empty' : 'it is not iCalendar');
  if (reading.size > 1)
    throw new UnreadableItem(`it holds ${reading.size} items, where a calendar folder has one a file`);
  const others = reading.otherComponents();
  for (const finding of reading.findings()) {
    if ('skip' in finding) throw new UnreadableItem(`line ${finding.skip.line}: ${finding.skip.reason}`);
    if (!('item' in finding)) continue;
    const { item } = finding;
    const properties = [...item.envelope.properties, ...others.map(({ text }) => text)];
    return others.length === 0 ? item : { ...item, envelope: { ...item.envelope, properties } };
  }
  throw new UnreadableItem('it holds no event or task');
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
