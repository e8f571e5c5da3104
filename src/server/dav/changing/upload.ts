import { decodeText, isLegacyText } from '../../../interchange/decode.ts';
import { icalCodec } from '../../../interchange/ical/codec.ts';
import { OWN_SECURITY } from '../../../interchange/ical/entry/own-properties.ts';
import { firstLine, keyword } from '../../../interchange/ical/syntax/component.ts';
import type { Entry, Item } from '../../../model/item/item.ts';
import { counterpart } from '../../../model/meeting/versions.ts';
import { type IsChosen, withDefaultSecurity } from '../../../model/saving/default-security.ts';
import { UnreadableItem } from '../../../model/storage/store.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { type Exchange, unmet } from '../exchange.ts';
import { componentIn } from '../query/match-filter.ts';

/** The item that a PUT brings, and the bytes to store for it. */
export interface Upload {
  readonly item: Item;
  readonly content: Uint8Array;
}

/** Another caltool sends the files of its folders as they are, and reads whatever this one can. */
const isFromCaltool = ({ header }: Exchange): boolean => /^caltool\b/.test(header('user-agent') ?? '');

/** Throws `UnreadableItem` if the body is not in the character set that it claims, which by default is UTF-8. */
function bodyInUtf8(exchange: Exchange): Buffer {
  const { body, header } = exchange;
  if (!isLegacyText(body) || isFromCaltool(exchange)) return body;
  const [, charset = 'utf-8'] = /;\s*charset="?([\w.:-]+)/i.exec(header('content-type') ?? '') ?? [];
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Node 20 decodes this code page wrongly, and Latin-1 is one of its names.
    return Buffer.from(decoder.encoding === 'windows-1252' ? decodeText(body) : decoder.decode(body));
  } catch {
    throw new UnreadableItem(`its text cannot be read as ${charset}`);
  }
}

/** RFC 4791, 5.3.2.1. The bytes are the client's own, unless they state a METHOD or are not UTF-8. */
export function readUpload(exchange: Exchange): Upload {
  try {
    // Clients are careless with Content-Type, so it counts only against a body that is no iCalendar.
    const claimsCalendar = /^text\/calendar\b/i.test(exchange.header('content-type') ?? 'text/calendar');
    if (!claimsCalendar && componentIn(exchange.body).name !== 'VCALENDAR')
      throw unmet('c:supported-calendar-data', 'A calendar holds text/calendar alone.');
    const body = bodyInUtf8(exchange);
    const calendar = componentIn(body);
    const parts = calendar.children.filter(({ name }) => name !== 'VTIMEZONE');
    if (calendar.name !== 'VCALENDAR') throw new UnreadableItem('it is not iCalendar');
    if (keyword(calendar, 'VERSION') === '1.0' && !isFromCaltool(exchange))
      throw unmet('c:supported-calendar-data', 'A calendar holds iCalendar 2.0, and this is vCalendar 1.0.');
    if (parts.some(({ name }) => name === 'VJOURNAL' || name === 'VFREEBUSY'))
      throw unmet('c:supported-calendar-component', 'A calendar here holds events and tasks alone.');
    const items = parts.filter(({ name }) => name === 'VEVENT' || name === 'VTODO');
    const uids = new Set(items.map((part) => firstLine(part, 'UID')?.value.trim() ?? ''));
    if (uids.size > 1 || uids.has('') || new Set(items.map(({ name }) => name)).size > 1)
      throw unmet('c:valid-calendar-object-resource', 'A resource is one event or one task, with one UID.');
    const item = icalCodec.read(body, { strict: true });
    return { item, content: firstLine(calendar, 'METHOD') ? icalCodec.write(item) : body };
  } catch (error) {
    if (!(error instanceof UnreadableItem)) throw error;
    throw unmet('c:valid-calendar-data', `The item cannot be read: ${error.message}.`);
  }
}

/** A client that drops the properties which it does not know sends a title-only entry back as a confidential one. */
function hasLostTitleOnly(entry: Entry, stored: Item | null): boolean {
  const isBare = entry.security === 'confidential' && !entry.source?.includes(OWN_SECURITY);
  return isBare && counterpart(stored, entry)?.entry.security === 'title-only';
}

/** Where the upload states no security level, it gets that of the item which it replaces, or the owner's default. */
export function withSecurity(exchange: Exchange, { options }: Workspace, upload: Upload, stored: Item | null): Upload {
  const isChosen: IsChosen = (entry) =>
    icalCodec.statesSecurity(entry) && (isFromCaltool(exchange) || !hasLostTitleOnly(entry, stored));
  const item = withDefaultSecurity(upload.item, stored, options['default-security'], isChosen);
  return item === upload.item ? upload : { item, content: icalCodec.write(item) };
}
