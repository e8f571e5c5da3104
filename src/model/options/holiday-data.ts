// The one file that loads date-holidays, which takes far longer than a view does. Reach it through `await import()`.
import Holidays from 'date-holidays';
import { addDays, dateParts, type PlainDate, plainDate } from '../time/plain-date.ts';
import { type TimeOfDay, timeOfDay } from '../time/wall-time.ts';
import type { Report } from '../violation.ts';
import { listed, nearest, quoted } from '../wording.ts';
import { NO_HOLIDAYS } from './table.ts';

/** One day of a public holiday. */
export interface Holiday {
  readonly date: PlainDate;
  readonly name: string;
  /** When it begins: 0, unless only the afternoon or the evening is off. */
  readonly from: TimeOfDay;
}

interface Region {
  /** A country, a state of it, or a part of that: DE, DE-BY or DE-BY-A. */
  readonly code: string;
  readonly name: string;
}

let regions: Region[] | undefined;

export function allRegions(): readonly Region[] {
  if (regions) return regions;
  const data = new Holidays();
  const below = (path: readonly string[]): Region[] => {
    const [country, state] = path;
    const parts =
      country === undefined
        ? data.getCountries('en')
        : state === undefined
          ? data.getStates(country, 'en')
          : data.getRegions(country, state, 'en');
    return Object.entries(parts ?? {}).flatMap(([part, name]) => [
      { code: [...path, part].join('-').toUpperCase(), name },
      ...(path.length < 2 ? below([...path, part]) : []),
    ]);
  };
  regions = below([]);
  return regions;
}

/** The codes of the regions one step within this one. */
export function regionsWithin(code: string): string[] {
  const depth = code.split('-').length + 1;
  return allRegions()
    .map((region) => region.code)
    .filter((other) => other.startsWith(`${code}-`) && other.split('-').length === depth);
}

const isRegion = (code: string): boolean => allRegions().some((region) => region.code === code);

/** What people write for a region whose code or name in the data is another. */
const OTHER_NAMES = new Map([
  ['UK', 'GB'],
  ['USA', 'US'],
  ['UAE', 'AE'],
  ['BAVARIA', 'DE-BY'],
]);

function suggestion(typed: string): string {
  const all = allRegions();
  const [country = '', ...rest] = typed.split('-');
  const isKnown = isRegion(country);
  const near = isKnown ? all.filter(({ code }) => code.startsWith(`${country}-`)) : all;
  const words = (isKnown ? rest : [country, ...rest]).join(' ');
  const names = near.map(({ name }) => name);
  const name = words.length > 3 ? nearest(words, names) : null;
  const code =
    OTHER_NAMES.get(words) ??
    near.find((region) => region.name === name)?.code ??
    // A locale, such as en-GB, ends in its country.
    (rest.length === 1 && !isKnown && isRegion(rest.join()) ? rest.join() : undefined) ??
    nearest(
      [OTHER_NAMES.get(country) ?? country, ...rest].join('-'),
      near.map((region) => region.code),
    );
  const meant = all.find((region) => region.code === code);
  const guess = meant ? ` Did you mean ${quoted(meant.code)} (${meant.name})?` : '';
  if (!isKnown) return guess || ' Give a country’s code, such as US, or a region’s, such as DE-BY.';
  const within = regionsWithin(country);
  return `${guess} ${within.length > 0 ? `${country} has ${listed(within)}.` : `${country} has no regions: give ${country}.`}`;
}

/** The code, if its holidays are known or it asks for none. Reports `option-invalid`. */
export function checkRegion(code: string, report: Report): string | null {
  if (code === NO_HOLIDAYS || isRegion(code)) return code;
  return report('option-invalid', `There are no holidays for ${quoted(code)}.${suggestion(code)}`);
}

const HOUR_MS = 3_600_000;

/** The region's public holidays in a year, by date. Null if there is no such region. */
export function holidaysOfYear(code: string, year: number, language: string): Holiday[] | null {
  if (!isRegion(code)) return null;
  const [country = '', state = '', part = ''] = code.split('-');
  const data = new Holidays(country, state, part, { types: ['public'] });
  data.setLanguages([language, 'en']);
  // A holiday of several days may begin in the year before.
  const days = [year - 1, year].flatMap((one) =>
    data.getHolidays(one).flatMap(({ date, start, end, name }) => {
      const [y = 0, month = 0, day = 0, hour = 0, minute = 0] = date.split(/[- :]/).map(Number);
      // One that runs from sunset to sunset is dated by its first daylight. The added hour allows for a clock change.
      const length = Math.max(1, Math.floor(((end.getTime() - start.getTime()) / HOUR_MS + 1) / 24));
      return Array.from({ length }, (_, index) => ({
        date: addDays(plainDate(y, month, day), index),
        name,
        from: index === 0 ? timeOfDay(hour, minute) : timeOfDay(0),
      }));
    }),
  );
  const once = new Map(days.map((day) => [`${day.date} ${day.name}`, day]));
  return [...once.values()].filter(({ date }) => dateParts(date).year === year).sort((a, b) => a.date - b.date);
}
