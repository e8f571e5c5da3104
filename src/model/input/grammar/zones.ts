import { foldText } from '../../item/search-text.ts';
import { ianaZone, type Zone } from '../../time/zone.ts';
import type { Report } from '../../violation.ts';
import { listed, quoted } from '../../wording.ts';
import { knownAbbreviations, readZone, zonesAbbreviated } from '../zone.ts';
import { after, either, map, maybe, type Parser, plainWords, rule, table, whole, word } from './parser.ts';

/** Countries, regions and large cities that give no zone its name, by their zone. */
// biome-ignore format: a table
const PLACES: Readonly<Record<string, string>> = {
  'America/New_York': 'eastern,us eastern,east coast,ny,nyc,boston,dc,washington,washington dc,miami,atlanta,philadelphia,florida',
  'America/Chicago': 'central,us central,dallas,houston,austin,texas,minneapolis,nashville,new orleans',
  'America/Denver': 'mountain,us mountain,colorado,utah,salt lake city',
  'America/Los_Angeles': 'pacific,us pacific,west coast,la,sf,san francisco,san diego,seattle,portland,california,las vegas,vegas',
  'America/Toronto': 'montreal,ottawa', 'America/Edmonton': 'calgary', 'America/Halifax': 'atlantic',
  'America/Phoenix': 'arizona', 'America/Anchorage': 'alaska', 'Pacific/Honolulu': 'hawaii,hawaiian',
  'America/Sao_Paulo': 'brazil,brasilia,rio', 'America/Mexico_City': 'mexico', 'America/Bogota': 'colombia',
  'America/Argentina/Buenos_Aires': 'argentina', 'America/Santiago': 'chile',
  'Europe/London': 'uk,british,britain,england,scotland,edinburgh,glasgow,manchester', 'Europe/Dublin': 'irish,ireland',
  'Europe/Paris': 'french,france,central european,central europe', 'Europe/Berlin': 'german,germany,munich,frankfurt,hamburg',
  'Europe/Madrid': 'spanish,spain,barcelona', 'Europe/Rome': 'italian,italy,milan', 'Europe/Zurich': 'swiss,switzerland,geneva',
  'Europe/Amsterdam': 'dutch,netherlands', 'Europe/Lisbon': 'portugal,western european', 'Europe/Warsaw': 'polish,poland',
  'Europe/Stockholm': 'swedish,sweden', 'Europe/Oslo': 'norway', 'Europe/Copenhagen': 'denmark', 'Europe/Helsinki': 'finland',
  'Europe/Vienna': 'austria', 'Europe/Athens': 'greek,greece,eastern european', 'Europe/Kyiv': 'kyiv,ukraine',
  'Europe/Istanbul': 'turkey', 'Africa/Cairo': 'egypt', 'Africa/Lagos': 'nigeria', 'Africa/Nairobi': 'kenya',
  'Africa/Johannesburg': 'south africa,cape town', 'Asia/Jerusalem': 'israel,tel aviv', 'Asia/Dubai': 'uae,gulf,abu dhabi',
  'Asia/Kolkata': 'india,indian,kolkata,delhi,new delhi,mumbai,bangalore,bengaluru,chennai,hyderabad,pune',
  'Asia/Karachi': 'pakistan', 'Asia/Kathmandu': 'kathmandu,nepal', 'Asia/Bangkok': 'thailand',
  'Asia/Ho_Chi_Minh': 'vietnam,hanoi', 'Asia/Shanghai': 'china,chinese,beijing,shenzhen', 'Asia/Hong_Kong': 'hk',
  'Asia/Taipei': 'taiwan', 'Asia/Manila': 'philippines', 'Asia/Tokyo': 'japan,japanese,osaka', 'Asia/Seoul': 'korea,korean',
  'Australia/Sydney': 'australian eastern,canberra', 'Pacific/Auckland': 'new zealand,nz,wellington',
  UTC: 'greenwich,greenwich mean,universal,coordinated universal,zulu',
};

let zonesByPlace: Map<string, string> | undefined;

/** The zone of a city, a country or a region such as "pacific". */
export function zoneOfPlace(name: string): string | null {
  zonesByPlace ??= new Map([
    ...Intl.supportedValuesOf('timeZone')
      // "Christmas time" and "Easter time" are not those of the islands.
      .filter((id) => !/^Antarctica|\/(Christmas|Easter|Wake|Reunion|Center|Resolute|Midway)$/.test(id))
      .map((id) => [id.replace(/.*\//, '').replaceAll('_', ' ').toLowerCase(), id] as const),
    ...Object.entries(PLACES).flatMap(([id, names]) => names.split(',').map((one) => [one, id] as const)),
  ]);
  return zonesByPlace.get(foldText(name)) ?? null;
}

/** Zones that keep an offset of broken hours all year. */
// biome-ignore format: a table
const BROKEN_OFFSETS: Readonly<Record<string, string>> = {
  '+3:30': 'Asia/Tehran', '+4:30': 'Asia/Kabul', '+5:30': 'Asia/Kolkata', '+5:45': 'Asia/Kathmandu',
  '+6:30': 'Asia/Yangon', '+9:30': 'Australia/Darwin',
};

/** IANA's names for fixed offsets have the opposite sign: Etc/GMT-2 is two hours east. */
function zoneOfOffset(text: string): string {
  const [, sign, hours, minutes = '00'] = /([+-]) ?(\d\d?)(?::?(\d\d))?$/.exec(text) ?? [];
  if (minutes !== '00') return BROKEN_OFFSETS[`${sign}${Number(hours)}:${minutes}`] ?? text;
  return Number(hours) === 0 ? 'UTC' : `Etc/GMT${sign === '+' ? '-' : '+'}${Number(hours)}`;
}

const ZONE_WORD = '(?:(?:standard|daylight(?: savings?)?|summer|local) )?time(?: ?zone)?';
const place = either(...[0, 1, 2].map((more) => word(`[a-zà-ÿ]+(?: [a-zà-ÿ]+){${more}}(?= ${ZONE_WORD}\\b)`)));
const capitals = (id: string): string => id.replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());

/** The zone that is the user's own. */
export const OWN_ZONE = 'local';

/** A zone that can be nothing else: "Europe/London", "London time", "UTC+2". The value is its IANA name. */
export const namedZone: Parser<string> = after(
  'in|',
  either(
    map(word('(?:africa|america|antarctica|asia|atlantic|australia|europe|indian|pacific|us|etc)/[\\w/+-]+'), capitals),
    map(word('(?:utc|gmt) ?[+-] ?\\d\\d?(?::?\\d\\d)?'), zoneOfOffset),
    rule([place, word(ZONE_WORD)], zoneOfPlace),
    table({ '(?:my|our|local) time': OWN_ZONE }),
  ),
);

/** What is a zone only next to a time: "EST", "pacific", "+02:00". The value is an IANA name or an abbreviation. */
export const shortZone: Parser<string> = either(
  map(
    word('\\+\\d\\d:?\\d\\d|(?<=\\d:\\d\\d:\\d\\d ?|t\\d\\d:\\d\\d|[\\dm] )-(?:0\\d|1[01])(?::?00)(?<!\\d -\\d\\d:00)'),
    zoneOfOffset,
  ),
  table({ 'utc|gmt|zulu|(?<=\\d)z': 'UTC' }),
  map(word('(?:us )?(?:eastern|central|mountain|pacific)|uk'), zoneOfPlace),
  rule([word(knownAbbreviations().join('|').toLowerCase()), maybe('time')], (name) => name.toUpperCase()),
);

/** A zone by its IANA name, its city or region, its abbreviation or its offset. Reports `zone-unknown`. */
export function readSpokenZone(text: string, report: Report): Zone | null {
  const words = plainWords(text);
  const name = ianaZone(text.trim()) ? null : (zoneOfPlace(words) ?? whole(either(namedZone, shortZone), words));
  if (name === null) return readZone(text, report);
  const meanings = zonesAbbreviated(name);
  if (meanings.length > 1)
    return report('zone-unknown', `${quoted(text)} could be several zones: use ${listed(meanings, 'or')}.`);
  return ianaZone(meanings[0] ?? name) ?? readZone(text, report);
}
