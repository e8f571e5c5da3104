import { InvalidRule, parseRule, type Rule } from '../../../model/item/rule.ts';
import { ruleTimes } from '../../../model/recurrence/rule-times.ts';
import { ALL_TIME } from '../../../model/storage/slot.ts';
import { readCompactTime, zonedMoment } from '../../../model/time/moment.ts';
import { DAY, HOUR, MINUTE, type WallTime } from '../../../model/time/wall-time.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { allLines, type Component, firstLine, keyword } from '../syntax/component.ts';

interface Observance {
  readonly from: number;
  readonly to: number;
  readonly start: WallTime;
  readonly rules: readonly Rule[];
  /** Onsets that are listed, as instants. */
  readonly listed: readonly number[];
}

const CENTURY = 36_525 * DAY;
const LAST_HORIZON = 85 * CENTURY;
/** No real zone comes near this; a rule that does is cut short. */
const [MOST_ONSETS, MOST_IN_ALL, MOST_RULES] = [12_000, 500_000, 300];

export function fixedZone(id: string, offset: number): Zone {
  return { id, iana: null, offsetAt: () => offset };
}

export function readOffset(text: string): number | null {
  const [, sign, hours, minutes = 0, seconds = 0] = /^([+-]?)([01]\d|2[0-3]):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  if (hours === undefined) return null;
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds));
}

function readObservance(component: Component): Observance[] {
  const to = readOffset(keyword(component, 'TZOFFSETTO'));
  if (to === null) return [];
  const from = readOffset(keyword(component, 'TZOFFSETFROM')) ?? to;
  const start = (readCompactTime(firstLine(component, 'DTSTART')?.value.trim() ?? '')?.seconds ?? 0) as WallTime;
  const dates = allLines(component, 'RDATE').flatMap(({ value }) => value.split(','));
  const listed = dates
    .flatMap((date) => readCompactTime(date.trim()) ?? [])
    .map(({ type, seconds }) => (type === 'instant' ? seconds : seconds - from));
  const rules = allLines(component, 'RRULE').map(({ value }) => parseRule(value));
  return [{ from, to, start, rules, listed: [start - from, ...listed] }];
}

function onsetsUntil(observances: readonly Observance[], horizon: number): { at: number; observance: Observance }[] {
  const share = Math.min(MOST_ONSETS, MOST_IN_ALL / observances.filter(({ rules }) => rules.length > 0).length);
  const onsets = observances.flatMap((observance) => {
    const instants = [...observance.listed];
    const start = zonedMoment(observance.start, fixedZone('', observance.from));
    for (const rule of observance.rules) {
      for (const wall of ruleTimes(rule, start, { ...ALL_TIME, to: horizon + DAY })) {
        if (instants.push(wall - observance.from) > share) break;
      }
    }
    return instants.map((at) => ({ at, observance }));
  });
  return onsets.sort((a, b) => a.at - b.at);
}

/** The zone that a VTIMEZONE defines (RFC 5545, 3.6.5); null if it defines none. */
export function definedZone(id: string, component: Component): Zone | null {
  let observances: Observance[];
  try {
    observances = component.children.flatMap(readObservance);
  } catch (error) {
    if (error instanceof InvalidRule) return null;
    throw error;
  }
  if (observances.length === 0 || observances.flatMap(({ rules }) => rules).length > MOST_RULES) return null;
  let horizon = Number.NEGATIVE_INFINITY;
  let onsets: ReturnType<typeof onsetsUntil> = [];
  return {
    id,
    iana: null,
    offsetAt(instant) {
      if (instant > horizon && horizon < LAST_HORIZON) {
        horizon = Math.max(CENTURY, 2 * instant);
        onsets = onsetsUntil(observances, horizon);
      }
      let [low, high] = [0, onsets.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if ((onsets[middle]?.at ?? 0) <= instant) low = middle + 1;
        else high = middle;
      }
      return onsets[low - 1]?.observance.to ?? onsets[0]?.observance.from ?? 0;
    },
  };
}
