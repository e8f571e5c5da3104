import type { Rule } from '../../item/rule.ts';
import {
  addDays,
  addMonths,
  addUnits,
  type DateRange,
  dateParts,
  isoDate,
  type PlainDate,
  plainDate,
  startOfWeek,
  unitAround,
  type Weekday,
  weekdayOf,
} from '../../time/plain-date.ts';
import { NoDate, nearestWeekday, type Search, type Today } from '../plain-spelling.ts';
import { calendarLength, type Length, wholeNumber } from './numbers.ts';
import { after, either, map, maybe, numbered, optional, type Parser, rule, table, word } from './parser.ts';

export type Unit = 'week' | 'weekend' | 'month' | 'quarter' | 'year';

/** One day or several. */
export interface Days extends DateRange {
  /** Set for a period, which names no day of its own. */
  readonly unit?: Unit;
  /** The day that stands for a period where one is needed, if not its first: "next week" is seven days from today. */
  readonly day?: PlainDate;
  /** What a series keeps of it: "the last friday of the month" is not always the 26th. Null if no rule can say it. */
  readonly pattern?: Partial<Rule> | null;
}

/** What words are read against. */
export interface Setting extends Today, Search {
  /** Something is due then, so a week ends on Friday. */
  readonly isDeadline?: boolean;
  /** Hears of each guess. */
  note(guess: string): void;
}

/** What words mean, once it is known from when to look. Throws `NoDate`. */
export type When = (setting: Setting) => Days;

export const oneDay = (date: PlainDate): Days => ({ from: date, to: date });
export const dayOf = (days: Days): PlainDate => days.day ?? days.from;
export const lookingFrom = (setting: Setting, from: PlainDate, direction: 1 | -1 = 1): Setting => ({
  ...setting,
  from,
  direction,
});

export const isWeekend = (date: PlainDate): boolean => weekdayOf(date) % 6 === 0;

/** Every count of business days asks this. */
export function isBusinessDay(date: PlainDate, { isHoliday }: Today): boolean {
  return !isWeekend(date) && !isHoliday?.(date);
}

const MOST_BUSINESS_DAYS = 5000;

/** The date so much later, or with a `sign` of -1 earlier. */
export function shifted(date: PlainDate, length: Length, sign: number, setting: Setting): PlainDate {
  if (length.guess) setting.note(length.guess);
  if (length.businessDays > MOST_BUSINESS_DAYS) throw new NoDate('that is too many business days to count');
  let found = addDays(addMonths(date, sign * length.months), sign * length.days);
  if (Number.isNaN(found)) throw new NoDate('years run from 1 to 9999');
  for (let left = length.businessDays; left > 0; left -= Number(isBusinessDay(found, setting))) {
    found = addDays(found, sign);
  }
  return found;
}

// biome-ignore format: a table
const WEEKDAYS = ['sun(?:day)?', 'mon(?:day)?', 'tue(?:s|sday)?', 'wed(?:s|n|nes|nesday)?', 'thu(?:rs?|rsday)?', 'fri(?:d|day)?', 'sat(?:ur|urday)?'];
// biome-ignore format: a table
const MONTHS = [
  'jan(?:uary)?', 'feb(?:r|ruary)?', 'mar(?:ch)?', 'apr(?:il)?', 'may', 'june?', 'july?', 'aug(?:ust)?',
  'sep(?:t|tem|tember)?', 'oct(?:ober)?', 'nov(?:em|ember)?', 'dec(?:em|ember)?',
];
export const ANY_WEEKDAY = `(?:${WEEKDAYS.join('|')})`;
export const ANY_MONTH = `(?:${MONTHS.join('|')})`;
export const THROUGH = "to|until|till?|'till?|through(?: to)?|thru|up (?:to|until)|->|-{1,2}|\\.\\.|→";

export const weekday = numbered(
  WEEKDAYS.map((name) => `${name}(?:\\.(?!\\.))?`),
  0,
) as Parser<Weekday>;
/** "Fridays". */
export const weekdays = numbered(
  WEEKDAYS.map((name) => `${name}(?<=day|mon|fri|sat|sun)s`),
  0,
) as Parser<Weekday>;
export const month: Parser<number> = numbered(
  MONTHS.map((name) => `${name}(?:\\.(?=\\d))?`),
  1,
);

/** The weekdays from one to another, over the weekend if need be. */
export function weekdaysFrom(first: Weekday, last: Weekday): Weekday[] {
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => ((first + step) % 7) as Weekday);
}

export const step: Parser<number> = table({
  'this|current': 0,
  'next|(?:this )?(?:coming|upcoming)|following': 1,
  'last|previous|prev|prior|(?:this )?past': -1,
});

const fullYear = either(
  map(word('(?:19|2[01])\\d\\d(?![:.]\\d| ?(?:[ap]m|hrs|hours)\\b)'), Number),
  map(word("'\\d\\d"), (text) => 2000 + Number(text.slice(1))),
);

/** A year after a date: "2028", "of next year". */
export const year: Parser<(today: PlainDate) => number> = after(
  'of|in|',
  either(
    map(fullYear, (number) => () => number),
    rule([step, word('year|yr')], (count) => (today: PlainDate) => dateParts(today).year + count),
  ),
);

/** The period that holds the date. The weekend of a weekday is the one after it. */
export function around(date: PlainDate, unit: Unit, { conventions }: Today): Days {
  if (unit === 'weekend') {
    const from = addDays(startOfWeek(date, 1), 5);
    return { from, to: addDays(from, 1), unit };
  }
  if (unit !== 'quarter') return { ...unitAround(date, unit, conventions), unit };
  const parts = dateParts(date);
  const from = plainDate(parts.year, parts.month - ((parts.month - 1) % 3), 1);
  return { from, to: addDays(addMonths(from, 3), -1), unit };
}

function periodsOn(count: number, unit: Unit, setting: Setting): Days {
  const { today } = setting;
  const day =
    unit === 'quarter' ? addMonths(today, 3 * count) : addUnits(today, count, unit === 'weekend' ? 'week' : unit);
  return { ...around(day, unit, setting), ...(unit !== 'weekend' && unit !== 'quarter' && { day }) };
}

const unit: Parser<Unit> = table({
  'week|wk|work(?:ing)? ?week': 'week',
  'week-?end|wke?nd': 'weekend',
  'month|mth|mo': 'month',
  'quarter|qtr': 'quarter',
  'year|yr': 'year',
});

/** A weekend is counted as a weekday is: the next one is the first after today. */
function weekendsOn(count: number, setting: Setting): Days {
  const isAhead = count > 0 && !isWeekend(setting.today);
  return periodsOn(count - Number(isAhead), 'weekend', setting);
}

/** "next week", "the month after next", "this coming weekend". */
const relativePeriod: Parser<When> = after(
  'the|',
  either(
    rule(
      [word('next(?= week-?end| wke?nd)'), unit],
      (): When => (setting) => {
        const days = weekendsOn(1, setting);
        if (!isWeekend(setting.today))
          setting.note(`Took "next weekend" to mean the coming one, from ${isoDate(days.from)}.`);
        return days;
      },
    ),
    map(
      either(
        rule([step, unit], (count, which) => [count, which] as const),
        rule([unit, table({ 'after next': 2, 'before last': -2 })], (which, count) => [count, which] as const),
      ),
      ([count, which]): When =>
        (setting) =>
          which === 'weekend' ? weekendsOn(count, setting) : periodsOn(count, which, setting),
    ),
  ),
);

/** Something that comes once a year: in the year named, or else the nearest that is not over. */
export function yearly(inYear: (year: number) => Days, named?: (today: PlainDate) => number, count?: number): When {
  return (setting) => {
    if (named) return inYear(named(setting.today));
    const { from, direction } = count ? { from: setting.today, direction: count } : setting;
    const near = inYear(dateParts(from).year);
    const [start, end] = count ? [near.to + 1, near.from - 1] : [near.from, near.to];
    return (direction > 0 ? end >= from : start <= from) ? near : inYear(dateParts(from).year + direction);
  };
}

function monthsFrom(first: number, count: number, which: Unit): (year: number) => Days {
  return (number) => {
    const from = plainDate(number, first, 1);
    return {
      from,
      to: addDays(addMonths(from, count), -1),
      unit: which,
      pattern: count === 1 ? { byMonth: [first] } : {},
    };
  };
}

const partOfYear = either(
  map(month, (number) => monthsFrom(number, 1, 'month')),
  map(
    numbered(
      ['first|1st', 'second|2nd', 'third|3rd', 'fourth|4th'].map(
        (nth, index) => `q${index + 1}|(?:the )?(?:${nth}) quarter`,
      ),
      0,
    ),
    (index) => monthsFrom(3 * index + 1, 3, 'quarter'),
  ),
  table({ h1: monthsFrom(1, 6, 'quarter'), h2: monthsFrom(7, 6, 'quarter') }),
);

function isoWeek(number: number): (year: number) => Days {
  return (inYear) => {
    // 4 January is always in week 1, and a week belongs to the year of its Thursday.
    const from = addDays(startOfWeek(plainDate(inYear, 1, 4), 1), 7 * (number - 1));
    if (dateParts(addDays(from, 3)).year !== inYear) throw new NoDate(`${inYear} has no week ${number}`);
    return { from, to: addDays(from, 6), unit: 'week' };
  };
}

/** A period with a name of its own: "next week", "april", "q2 2028", "week 12". */
export const namedPeriod: Parser<When> = either(
  relativePeriod,
  rule([optional(step), partOfYear, optional(year)], (count, inYear, named) => yearly(inYear, named, count)),
  rule([after('(?:calendar )?week|wk|cw|kw|w(?=\\d)', wholeNumber), optional(year)], (number, named) =>
    number >= 1 && number <= 53 ? yearly(isoWeek(number), named) : null,
  ),
);

export const wholeYear: Parser<When> = map(fullYear, (number) => () => monthsFrom(1, 12, 'year')(number));

/** "the month", or only "month" after "end of": the one that the search is in. */
export const presentPeriod: Parser<When> = map(
  after('the|', unit),
  (which) => (setting) => around(setting.from, which, setting),
);

/** "the next 3 days", "the last 2 weeks", "the rest of the month". Today is one of them. */
export const stretchFromToday: Parser<When> = either(
  rule([after('the|', step), calendarLength], (sign, length): When | null =>
    sign === 0
      ? null
      : (setting) => {
          const { today } = setting;
          const edge = addDays(shifted(today, length, sign, setting), -sign);
          return sign > 0 ? { from: today, to: edge } : { from: edge, to: today };
        },
  ),
  rule(
    [maybe('the'), word('(?:rest|remainder) of'), either(namedPeriod, presentPeriod)],
    (_, __, period): When =>
      (setting) => ({
        from: setting.today,
        to: period(setting).to,
      }),
  ),
  map(
    table<Unit>({ 'ytd|year to date': 'year', 'mtd|month to date': 'month' }),
    (which): When =>
      (setting) => ({
        from: around(setting.today, which, setting).from,
        to: setting.today,
      }),
  ),
);

/** That weekday in a period. A week that begins on Sunday has its Sunday first. */
export function weekdayIn(days: Days, which: Weekday): PlainDate {
  const from = days.unit === 'weekend' ? addDays(days.from, -2) : days.from;
  return nearestWeekday(which, { from, direction: 1 });
}

/** What the words would mean from elsewhere, to compare. Null if they mean nothing there, as "fri 5 march" in 2028. */
export function seenFrom(when: When, setting: Setting, from: PlainDate, direction: 1 | -1 = 1): Days | null {
  try {
    return when({ ...lookingFrom(setting, from, direction), note() {} });
  } catch (error) {
    if (error instanceof NoDate) return null;
    throw error;
  }
}

/** "3 jan" after a start in December is next year's, but "1 mar" after "4 mar" is a slip. */
const DAYS_TAKEN_FOR_A_SLIP = 60;

/** The days that end what starts on a date. Throws `NoDate` if they are before it. */
export function endingFrom(start: PlainDate, last: When, setting: Setting): Days {
  const later = last(lookingFrom(setting, start));
  const earlier = seenFrom(last, setting, start, -1) ?? later;
  const end =
    later.to - earlier.to >= 364 && !later.unit && start - earlier.to <= DAYS_TAKEN_FOR_A_SLIP ? earlier : later;
  if (end.to >= start) return end;
  throw new NoDate(`it ends on ${isoDate(end.to)}, before it starts on ${isoDate(start)}`, 'end-before-start');
}
