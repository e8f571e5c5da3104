import { ianaZone, type Zone } from '../time/zone.ts';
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
