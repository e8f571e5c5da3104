import { componentText, firstLine } from '../../../interchange/ical/syntax/component.ts';
import { unescapeText } from '../../../interchange/ical/syntax/content-line.ts';
import { zoneFinder } from '../../../interchange/ical/zones/find-zone.ts';
import type { User } from '../../../model/directory/directory.ts';
import { remembering } from '../../../model/remembering.ts';
import type { Calendar } from '../../../model/storage/calendar.ts';
import { UnreadableItem } from '../../../model/storage/store.ts';
import type { Zone } from '../../../model/time/zone.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { componentIn } from '../query/filter.ts';
import { readXml } from '../xml.ts';

export const TIME_ZONE = 'c:calendar-timezone';
const STORED_AS = '{urn:ietf:params:xml:ns:caldav}calendar-timezone';
const MOST_REMEMBERED = 100;

/** Null unless the text is an iCalendar object with exactly one VTIMEZONE, which can be read. */
export function zoneIn(text: string): Zone | null {
  try {
    // XML is often indented, and a line that begins with a space would continue the one before.
    const lines = /^[ \t]+END:VTIMEZONE/im.test(text) ? text.replace(/^[ \t]+/gm, '') : text;
    const [definition, ...more] = componentIn(Buffer.from(lines.trim())).children;
    if (definition?.name !== 'VTIMEZONE' || more.length > 0) return null;
    const tzid = unescapeText(firstLine(definition, 'TZID')?.value.trim() ?? '');
    return zoneFinder(new Map([[tzid, componentText(definition)]]))(tzid);
  } catch (error) {
    if (error instanceof UnreadableItem) return null;
    throw error;
  }
}

const storedZone = remembering(
  (xml: string) => zoneIn(readXml(Buffer.from(`<zone>${xml}</zone>`))?.text ?? ''),
  MOST_REMEMBERED,
);

/** The zone that a client has set for the calendar's dates and floating times (RFC 4791, 5.2.2), if any has. */
export function calendarZone({ settings }: Calendar): Zone | null {
  const xml = settings.properties[STORED_AS];
  return xml ? storedZone(xml) : null;
}

/** Where the dates and floating times of a resource lie: in its calendar's zone, or else in its owner's. */
export function floatingZone(workspace: Workspace, { owner, calendar }: { owner: User; calendar?: Calendar }): Zone {
  return (calendar && calendarZone(calendar)) ?? workspace.zoneOf(owner);
}
