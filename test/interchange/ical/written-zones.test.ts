import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { zoneFinder } from '../../../src/interchange/ical/zones/find-zone.ts';
import { zoneDefinition } from '../../../src/interchange/ical/zones/write-zone.ts';
import { ianaZone } from '../../../src/model/time/zone.ts';

const AWKWARD = [
  'America/Sao_Paulo',
  'Pacific/Apia',
  'Asia/Kolkata',
  'Pacific/Chatham',
  'Australia/Lord_Howe',
  'Africa/Casablanca',
  'Asia/Jerusalem',
  'Africa/Cairo',
  'Europe/Dublin',
  'America/Santiago',
  'America/Nuuk',
  'Asia/Gaza',
  'America/New_York',
  'Europe/Moscow',
];
const ZONES = process.env.ALL_ZONES ? Intl.supportedValuesOf('timeZone') : AWKWARD;
const [HOUR, DAY] = [3600, 86_400];
const LAST_YEAR = 2130;

/** Instants from the year on: one a month, and one on either side of each clock change, clear of its doubtful hours. */
function samples(zone, year: number) {
  const found: number[] = [];
  const changes = (from: number, to: number) => zone.offsetAt(from) !== zone.offsetAt(to);
  for (let day = Date.UTC(year, 0, 2) / 1000, n = 0; day < Date.UTC(LAST_YEAR, 0, 1) / 1000; day += DAY, n++) {
    if (!changes(day, day + DAY)) {
      if (n % 30 === 0 && !changes(day - DAY, day + 2 * DAY)) found.push(day);
      continue;
    }
    const clear = Math.abs(zone.offsetAt(day) - zone.offsetAt(day + DAY)) + 1;
    let at = day;
    while (!changes(day, at)) at += HOUR / 4;
    found.push(at - HOUR / 4 - clear, at + clear);
  }
  return found;
}

describe.each(ZONES)('the definition that we write of %s', (name) => {
  it.each([1975, 2011, 2027, 2100])('gives ical.js and ourselves the right offsets from %i on', (year) => {
    const zone = ianaZone(name);
    const text = zoneDefinition(zone, 'Test', year);
    const theirs = new ICAL.Timezone(new ICAL.Component(ICAL.parse(text)));
    const ours = zoneFinder(new Map([['Test', text]]))('Test');
    // The latest first: ical.js expands its rules anew for each later year that it is asked about.
    const wrong = samples(zone, year)
      .reverse()
      .filter((instant) => {
        const offset = zone.offsetAt(instant);
        const wall = ICAL.Time.fromDateTimeString(new Date((instant + offset) * 1000).toISOString().slice(0, 19));
        return theirs.utcOffset(wall) !== offset || ours.offsetAt(instant) !== offset;
      });
    expect(wrong.slice(-4).map((instant) => new Date(instant * 1000).toISOString())).toEqual([]);
  });
});
