import type { Envelope } from '../../model/item/item.ts';
import { remembering } from '../../model/remembering.ts';
import type { Zone } from '../../model/time/zone.ts';
import { ifReadable, LIMITS } from '../limits.ts';
import { componentText, firstLine, parseComponent, unfoldBytes } from './syntax/component.ts';
import { unescapeText } from './syntax/content-line.ts';
import type { ScannedCalendar } from './syntax/scan.ts';
import type { FindZone } from './syntax/time-values.ts';
import { zoneFinder } from './zones/find-zone.ts';
import { statedZone, ZONE_PROPERTIES } from './zones/version-one-zone.ts';

/** What the items of one VCALENDAR share. */
export interface Surroundings {
  readonly envelope: Envelope;
  readonly findZone: FindZone;
  readonly method: string | null;
  /** The zones that the calendar may be kept in, the likeliest first. */
  ownZones(): Zone[];
  /** How many times the limits an item may be. */
  readonly room: number;
}

export function methodOf({ properties }: ScannedCalendar): string | null {
  const line = properties.find(({ name }) => name === 'METHOD');
  return line?.value.trim().toUpperCase() ?? null;
}

/** Whether another program wrote the calendar. */
export function isForeign({ properties }: ScannedCalendar): boolean {
  return !properties.some(({ name, value }) => name === 'PRODID' && value.startsWith('-//caltool//'));
}

/** We state the first two ourselves. A stored item has no METHOD (RFC 4791, 4.1). */
const NOT_KEPT = ['VERSION', 'PRODID', 'METHOD'];
/** Each item's file repeats its calendar's properties. All those copies together take this much at most. */
const MOST_PROPERTY_BYTES = 256 * 1024 * 1024;

const MOST_ZONES_READ = 200;

/** By its bytes, as Latin-1: every file of a calendar repeats the same few. */
const readZone = remembering((bytes: string): [tzid: string, text: string][] => {
  const component = ifReadable(() => parseComponent(unfoldBytes(Buffer.from(bytes, 'latin1'))));
  const tzid = component && firstLine(component, 'TZID');
  return tzid ? [[unescapeText(tzid.value).replaceAll('"', '').trim(), componentText(component)]] : [];
}, MOST_ZONES_READ);

function zonesOf(bytes: Buffer, { blocks }: ScannedCalendar): [tzid: string, text: string][] {
  return blocks.flatMap(({ name, start, end }) =>
    name === 'VTIMEZONE' && end - start <= LIMITS.zoneBytes ? readZone(bytes.toString('latin1', start, end)) : [],
  );
}

/** A calendar's own zone definitions come first, then those of the file's other calendars. */
export function envelopesOf(
  bytes: Buffer,
  calendars: readonly ScannedCalendar[],
  room: number,
  onUnknownZone: (tzid: string) => void,
): (calendar: ScannedCalendar) => Surroundings {
  const ofFile = new Map(calendars.flatMap((calendar) => zonesOf(bytes, calendar)));
  return remembering((calendar: ScannedCalendar): Surroundings => {
    const zones = calendars.length === 1 ? ofFile : new Map(zonesOf(bytes, calendar));
    const stated = statedZone(calendar);
    if (stated) zones.set(stated.zone.id, stated.text);
    let left = MOST_PROPERTY_BYTES / calendar.blocks.length;
    const properties = calendar.properties.flatMap(({ name, text }) => {
      if (NOT_KEPT.includes(name) || (stated && ZONE_PROPERTIES.includes(name)) || text.length > left) return [];
      left -= text.length;
      return text;
    });
    const find = zoneFinder(zones);
    const findZone: FindZone = (tzid) => {
      const borrowed = zones.has(tzid) ? undefined : ofFile.get(tzid);
      if (borrowed) zones.set(tzid, borrowed);
      const zone = find(tzid);
      if (!zone) onUnknownZone(tzid);
      return zone;
    };
    const ownZones = (): Zone[] => {
      const named = calendar.properties.find(({ name }) => name === 'X-WR-TIMEZONE')?.value.trim();
      return (named ? [named] : zones.size === 1 ? [...zones.keys()] : []).flatMap((tzid) => find(tzid) ?? []);
    };
    return { envelope: { properties, zones }, findZone, ownZones, method: methodOf(calendar), room };
  }, Number.POSITIVE_INFINITY);
}
