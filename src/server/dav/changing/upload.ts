import { icalCodec } from '../../../interchange/ical/codec.ts';
import { firstLine } from '../../../interchange/ical/syntax/component.ts';
import type { Item } from '../../../model/item/item.ts';
import { UnreadableItem } from '../../../model/storage/store.ts';
import { type Exchange, unmet } from '../exchange.ts';
import { componentIn } from '../query/match-filter.ts';

/** The item that a PUT brings (RFC 4791, 5.3.2.1), with the bytes to store: the client's own, unless they state a METHOD. */
export function readUpload({ body }: Exchange): { item: Item; content: Uint8Array } {
  try {
    const calendar = componentIn(body);
    const parts = calendar.children.filter(({ name }) => name !== 'VTIMEZONE');
    if (calendar.name !== 'VCALENDAR') throw new UnreadableItem('it is not iCalendar');
    if (parts.some(({ name }) => name === 'VJOURNAL' || name === 'VFREEBUSY'))
      throw unmet('c:supported-calendar-component', 'A calendar here holds events and tasks alone.');
    const items = parts.filter(({ name }) => name === 'VEVENT' || name === 'VTODO');
    const uids = new Set(items.map((part) => firstLine(part, 'UID')?.value.trim() ?? ''));
    if (uids.size > 1 || uids.has('') || new Set(items.map(({ name }) => name)).size > 1)
      throw unmet('c:valid-calendar-object-resource', 'A resource is one event or one task, with one UID.');
    const item = icalCodec.read(body);
    return { item, content: firstLine(calendar, 'METHOD') ? icalCodec.write(item) : body };
  } catch (error) {
    if (!(error instanceof UnreadableItem)) throw error;
    throw unmet('c:valid-calendar-data', `The item cannot be read: ${error.message}.`);
  }
}
