import { HOUR, type WallTime } from '../time/wall-time.ts';
import { ianaZone, instantOf, type Zone } from '../time/zone.ts';
import { PreconditionViolation, type Report, violation } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';

/** The zone of this IANA name. Reports `zone-unknown`. */
export function readZone(text: string, report: Report): Zone | null {
  try {
    return requireZone(text.trim(), 'zone');
  } catch (error) {
    if (error instanceof PreconditionViolation) return report('zone-unknown', error.message);
    throw error;
  }
}

/** The zone of this name. Throws the violation `zone-unknown`. */
export function requireZone(name: string, field: string, find: (name: string) => Zone | null = ianaZone): Zone {
  const zone = find(name);
  if (zone) return zone;
  throw violation('zone-unknown', field, `${quoted(name)} is not a time zone.${zoneHint(name)}`);
}

/** What to write instead of a name that is no zone's, with a space in front. */
export function zoneHint(name: string): string {
  return didYouMean(name, Intl.supportedValuesOf('timeZone')) || ' Use a name such as Europe/Berlin.';
}

/** A zone, and the hours east of UTC if the abbreviation names just its winter or its summer. */
type Meaning = readonly [zone: string, hours?: number];

const [NEW_YORK, CHICAGO, DENVER] = ['America/New_York', 'America/Chicago', 'America/Denver'];
const [LOS_ANGELES, HALIFAX, SYDNEY] = ['America/Los_Angeles', 'America/Halifax', 'Australia/Sydney'];

/**
 * The most common meaning first. Intl is no help: it takes EST for a zone without summer time, and BST for Dhaka.
 * It is a function because every command loads this file, and few need the table.
 */
// biome-ignore format: a table
const abbreviations = (): Readonly<Record<string, readonly Meaning[]>> => ({
  ET: [[NEW_YORK]], EASTERN: [[NEW_YORK]], EST: [[NEW_YORK, -5]], EDT: [[NEW_YORK, -4]],
  CT: [[CHICAGO]], CENTRAL: [[CHICAGO]], CDT: [[CHICAGO, -5]],
  CST: [[CHICAGO, -6], ['Asia/Shanghai', 8], ['America/Mexico_City', -6], ['America/Havana', -5]],
  MT: [[DENVER]], MOUNTAIN: [[DENVER]], MST: [[DENVER, -7], ['America/Phoenix', -7]], MDT: [[DENVER, -6]],
  PT: [[LOS_ANGELES]], PACIFIC: [[LOS_ANGELES]], PST: [[LOS_ANGELES, -8]], PDT: [[LOS_ANGELES, -7]],
  AKST: [['America/Anchorage', -9]], AKDT: [['America/Anchorage', -8]], HST: [['Pacific/Honolulu']],
  AST: [[HALIFAX, -4], ['America/Puerto_Rico', -4], ['Asia/Riyadh', 3]], ADT: [[HALIFAX, -3]],
  NST: [['America/St_Johns', -3.5]], NDT: [['America/St_Johns', -2.5]],
  BRT: [['America/Sao_Paulo']], ART: [['America/Argentina/Buenos_Aires']],
  BST: [['Europe/London', 1], ['Asia/Dhaka', 6]], WET: [['Europe/Lisbon', 0]], WEST: [['Europe/Lisbon', 1]],
  CET: [['Europe/Paris', 1]], CEST: [['Europe/Paris', 2]], MEZ: [['Europe/Berlin', 1]], MESZ: [['Europe/Berlin', 2]],
  EET: [['Europe/Athens', 2]], EEST: [['Europe/Athens', 3]], MSK: [['Europe/Moscow']], TRT: [['Europe/Istanbul']],
  WAT: [['Africa/Lagos']], CAT: [['Africa/Maputo']], EAT: [['Africa/Nairobi']], SAST: [['Africa/Johannesburg']],
  IST: [['Asia/Kolkata', 5.5], ['Europe/Dublin', 1], ['Asia/Jerusalem', 2]], IDT: [['Asia/Jerusalem', 3]],
  GST: [['Asia/Dubai']], PKT: [['Asia/Karachi']], ICT: [['Asia/Bangkok']], WIB: [['Asia/Jakarta']],
  SGT: [['Asia/Singapore']], HKT: [['Asia/Hong_Kong']], PHT: [['Asia/Manila']], JST: [['Asia/Tokyo']], KST: [['Asia/Seoul']],
  AWST: [['Australia/Perth']], ACST: [['Australia/Adelaide', 9.5], ['Australia/Darwin', 9.5]], ACDT: [['Australia/Adelaide', 10.5]],
  AET: [[SYDNEY]], AEST: [[SYDNEY, 10], ['Australia/Brisbane', 10]], AEDT: [[SYDNEY, 11]],
  NZST: [['Pacific/Auckland', 12]], NZDT: [['Pacific/Auckland', 13]],
});

export const knownAbbreviations = (): string[] => Object.keys(abbreviations());

/** The zones that an abbreviation can mean, one for each offset. */
export function zonesAbbreviated(name: string): string[] {
  const meanings = abbreviations()[name.toUpperCase()] ?? [];
  return meanings
    .filter(([, hours], index) => meanings.findIndex((other) => other[1] === hours) === index)
    .map(([id]) => id);
}

export interface AbbreviatedZone {
  readonly zone: Zone;
  /** Seconds east of UTC, where the abbreviation says which of two hours a clock change repeats. */
  readonly offset?: number;
  /** Why this reading is a guess, as a clause that follows the abbreviation. */
  readonly doubt?: string;
}

/**
 * What an abbreviation such as EST means at this time of day; null if it is none that we know. Of several meanings,
 * one that is in season wins, and then one whose clock is the viewer's. People write EST in July as well, and mean
 * the clock of New York.
 */
export function abbreviatedZone(name: string, wall: WallTime, viewer: Zone): AbbreviatedZone | null {
  const offsetIn = (zone: Zone): number => zone.offsetAt(instantOf(wall, zone));
  const meanings = (abbreviations()[name.toUpperCase()] ?? []).flatMap(([id, hours]) => {
    const zone = ianaZone(id);
    if (!zone) return [];
    const offset = hours === undefined ? offsetIn(zone) : hours * HOUR;
    return { zone, offset, isInSeason: zone.offsetAt(instantOf(wall, { ...zone, offsetAt: () => offset })) === offset };
  });
  const chosen =
    meanings.find(({ zone }) => zone.iana === viewer.iana) ??
    meanings.find(({ offset, isInSeason }) => isInSeason && offset === offsetIn(viewer)) ??
    meanings[0];
  if (!chosen) return null;
  const { zone, offset, isInSeason } = chosen;
  if (!isInSeason) return { zone, doubt: 'is not in force there on that day' };
  return meanings.some((other) => other.offset !== offset)
    ? { zone, offset, doubt: 'has several meanings' }
    : { zone, offset };
}
