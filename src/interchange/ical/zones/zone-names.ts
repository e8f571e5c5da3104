import { WINDOWS_TO_IANA_MAP } from 'windows-iana';
import { HOUR, MINUTE } from '../../../model/time/wall-time.ts';
import { type Instant, ianaZone, type Zone } from '../../../model/time/zone.ts';
import { fixedZone } from './defined-zone.ts';

const AREA_AND_CITY = /^(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc)\//i;
const STATED_OFFSET = /^\(?(?:GMT|UTC) ?(?:([+-])(\d\d?)[:.]?(\d\d)?)?\)?/i;
/** 1 January and 1 July 2024. */
const SEASONS = [1_704_067_200, 1_719_792_000] as Instant[];

/** A name that means one zone whatever the file defines under it. */
export function canonicalZone(tzid: string): Zone | null {
  return AREA_AND_CITY.test(tzid) ? ianaZone(tzid) : null;
}

const LONGEST_NAME = 200;

/** IANA names by Windows name and by city, in lower case. */
let tables: Record<'windows' | 'cities', Map<string, string>> | undefined;

function lookUp(table: 'windows' | 'cities', name: string): string | undefined {
  tables ??= {
    windows: new Map(
      WINDOWS_TO_IANA_MAP.filter(({ territory }) => territory === '001').map((row) => [
        row.windowsName.toLowerCase(),
        row.iana[0],
      ]),
    ),
    cities: new Map(
      WINDOWS_TO_IANA_MAP.flatMap(({ iana }) => iana as readonly string[])
        .reverse()
        .map((zone) => [zone.slice(zone.lastIndexOf('/') + 1).toLowerCase(), zone]),
    ),
  };
  return tables[table].get(name.toLowerCase());
}

function windowsZone(name: string): Zone | null {
  const iana = lookUp('windows', name);
  return iana ? ianaZone(iana) : null;
}

/** /mozilla.org/20070129_1/America/New_York */
function prefixedZone(tzid: string): Zone | null {
  const steps = tzid.split('/');
  return [3, 2].reduce<Zone | null>((zone, count) => zone ?? canonicalZone(steps.slice(-count).join('/')), null);
}

/** What Outlook shows: "(UTC+10:00) Canberra, Melbourne, Sydney" or "Eastern Time (US & Canada)". */
function displayedZone(tzid: string): Zone | null {
  const [prefix = '', sign, hours = 0, minutes = 0] = STATED_OFFSET.exec(tzid) ?? [];
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  const places = tzid
    .slice(prefix.length)
    .split(/[,:(]/)
    .slice(0, 12)
    .map((place) => place.trim());
  for (const place of places.filter(Boolean)) {
    const city = lookUp('cities', place.replaceAll(' ', '_'));
    const zone =
      windowsZone(place.replace(/( Daylight| Summer)? Time$/i, ' Standard Time')) ??
      (city ? canonicalZone(city) : null);
    if (zone && (!sign || SEASONS.some((instant) => zone.offsetAt(instant) === offset))) return zone;
  }
  return sign && Math.abs(offset) <= 14 * HOUR ? fixedZone(tzid, offset) : null;
}

/** A Windows, vendor-prefixed or other IANA name. The zone keeps the TZID as its id. */
export function namedZone(tzid: string): Zone | null {
  if (tzid.length > LONGEST_NAME) return null;
  const zone = windowsZone(tzid) ?? prefixedZone(tzid) ?? ianaZone(tzid.replace(/^\//, '')) ?? displayedZone(tzid);
  return zone && { ...zone, id: tzid };
}
