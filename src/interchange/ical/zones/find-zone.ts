import { remembering } from '../../../model/remembering.ts';
import { ianaZone, type Zone } from '../../../model/time/zone.ts';
import { parseComponent } from '../syntax/component.ts';
import type { FindZone } from '../syntax/time-values.ts';
import { definedZone } from './defined-zone.ts';
import { GENERATED } from './write-zone.ts';
import { canonicalZone, namedZone } from './zone-names.ts';

/** By definition or name: every file of a calendar repeats the same few. */
const known = new Map<string, Zone | null>();
const MOST_KNOWN = 1000;

function remembered(key: string, find: () => Zone | null): Zone | null {
  if (known.size > MOST_KNOWN) known.clear();
  if (!known.has(key)) known.set(key, find());
  return known.get(key) ?? null;
}

/** Outlook and Lotus call British time GMT, so these names mean UTC only where no definition gives them an offset. */
const UTC_NAME = /^(UTC|GMT|Z)$/i;
const HAS_OFFSET = /^TZOFFSETTO:.*[1-9]/m;

/** A TZID is an IANA Area/City name, else what the file defines, else another known name. */
export function zoneFinder(definitions: ReadonlyMap<string, string>): FindZone {
  return remembering((tzid: string): Zone | null => {
    const text = definitions.get(tzid);
    const defined = (): Zone | null =>
      text ? remembered(`${tzid}\n${text}`, () => definedZone(tzid, parseComponent(text))) : null;
    const named = (): Zone | null => remembered(tzid, () => namedZone(tzid));
    if (UTC_NAME.test(tzid) && !HAS_OFFSET.test(text ?? '')) return ianaZone(tzid);
    // A definition that we made from a name is only as new as the zone data of that day.
    return canonicalZone(tzid) ?? (text?.includes(GENERATED) ? (named() ?? defined()) : (defined() ?? named()));
  }, Number.POSITIVE_INFINITY);
}
