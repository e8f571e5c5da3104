import type { Frequency, Rule, RuleDay } from '../../item/rule.ts';
import type { Weekday } from '../../time/plain-date.ts';
import { WORKING_DAYS } from '../repeat-days.ts';
import { type DayPart, dayPart } from './clock.ts';
import { day } from './days.ts';
import { ANY_NAMED_DAY } from './named-days.ts';
import { BUSINESS_DAY, ordinal, position, wholeNumber } from './numbers.ts';
import { after, either, listOf, map, maybe, optional, type Parser, rule, table, word } from './parser.ts';
import { ANY_MONTH, month, THROUGH, type When, weekday, weekdays, weekdaysFrom } from './periods.ts';

/** What some words say of a series. Each part may stand anywhere in a line. */
export interface Repeat {
  readonly often?: Often;
  readonly days?: Partial<Pick<Rule, 'byDay' | 'byMonthDay' | 'bySetPos'>>;
  readonly months?: readonly number[];
  readonly exceptDays?: readonly Weekday[];
  readonly exceptMonths?: readonly number[];
  /** "Twice a week" needs that many days to be named. */
  readonly timesEach?: number;
  readonly onBusinessDays?: boolean;
  readonly date?: When;
  readonly dayPart?: DayPart;
  /** A notice, for words that have another common meaning. */
  readonly guess?: string;
}

interface Often {
  readonly frequency: Frequency;
  readonly interval: number;
}

const often = (frequency: Frequency, interval = 1): Often => ({ frequency, interval });
export const eachOf = (list: readonly Weekday[]): RuleDay[] =>
  [...new Set(list)].map((one) => ({ weekday: one, ordinal: 0 }));

const unit = table<Often>({
  'minutes?|mins?': often('MINUTELY'),
  'half[ -](?:an )?hour': often('MINUTELY', 30),
  'hours?|hrs?|h': often('HOURLY'),
  'days?|d': often('DAILY'),
  'weeks?|wks?|w': often('WEEKLY'),
  'fortnights?': often('WEEKLY', 2),
  'months?|mos?|mths?': often('MONTHLY'),
  'quarters?': often('MONTHLY', 3),
  'half[ -](?:a )?year': often('MONTHLY', 6),
  'years?|yrs?|y': often('YEARLY'),
});

const EVERY = '(?:once )?(?:every|each)(?: and every| single)?|ev';
const other = table({ 'other|alternate|alternating': 2 });
const everyOther = either(after(EVERY, other), table({ 'alternate|alternating|alt': 2 }));

const everyUnit = either<Often>(
  rule(
    [word(EVERY), optional(either(other, wholeNumber, ordinal, table({ 'couple(?: of)?': 2 }))), unit],
    (_, count, one) => often(one.frequency, one.interval * (count ?? 1)),
  ),
  rule([everyOther, unit], (count, one) => often(one.frequency, one.interval * count)),
);

const frequency = either<Repeat>(
  map(everyUnit, (found) => ({ often: found })),
  map(
    table({
      hourly: often('HOURLY'),
      'daily|everyday': often('DAILY'),
      weekly: often('WEEKLY'),
      'bi-?weekly|fortnightly': often('WEEKLY', 2),
      monthly: often('MONTHLY'),
      quarterly: often('MONTHLY', 3),
      '(?:semi|bi)[ -]?annually|half[ -]yearly|twice (?:a year|yearly)': often('MONTHLY', 6),
      'yearly|annually': often('YEARLY'),
      biennially: often('YEARLY', 2),
    }),
    (found) => ({ often: found }),
  ),
  table<Repeat>({
    nightly: { often: often('DAILY'), dayPart: 'night' },
    'bi-?monthly': { often: often('MONTHLY', 2), guess: 'Took "bimonthly" to mean every 2 months.' },
    'twice daily': { often: often('DAILY'), timesEach: 2 },
    'twice weekly': { often: often('WEEKLY'), timesEach: 2 },
    'twice monthly|semi-?monthly': { often: often('MONTHLY'), timesEach: 2 },
  }),
  rule(
    [
      either(
        table({ once: 1, twice: 2, thrice: 3 }),
        rule([wholeNumber, word('times|x|days')], (count) => count),
      ),
      after('an?|per|each|every|/', unit),
    ],
    (timesEach, found) => ({ often: found, timesEach }),
  ),
);

const LETTERS = ['su|u', 'mo?', 'tu|t(?!h)', 'we?', 'th|r', 'fr?', 'sa|s(?!u)'];
const IN_LETTERS = new RegExp(`^${[1, 2, 3, 4, 5, 6, 0].map((index) => `(?:(${LETTERS[index]})/?)?`).join('')}$`);

/** A timetable's "MWF", "TuTh" or "M/W/F", and "M-F". Runs of these letters that are also words are left alone. */
const lettered = either<Weekday[]>(
  map(word('mwf|mtw\\w{0,3}|tth|ttr|tuth|mwth|mowefr|mw|twth|[mtwf][a-z]?(?:/[mtwrfs][a-z]?)+'), (text) => {
    const found = IN_LETTERS.exec(text)?.slice(1) ?? [];
    const days = found.flatMap((letters, index) => (letters ? [((index + 1) % 7) as Weekday] : []));
    return days.length > 1 ? days : null;
  }),
  table({ 'm-f': weekdaysFrom(1, 5), 'm-th': weekdaysFrom(1, 4) }),
);

const name = either(weekday, weekdays);
const someDays = either<Weekday[]>(
  // In "every tue until wed 30 june", the Wednesday is the end.
  rule(
    [
      name,
      after(`(?!until|till?)(?:${THROUGH})`, name),
      word(`(?!(?:the )?\\d\\w* (?:of )?${ANY_MONTH}\\b|${ANY_MONTH} \\d|the \\d)`),
    ],
    (first, last) => weekdaysFrom(first, last),
  ),
  map(name, (one) => [one]),
  table<Weekday[]>({ 'week ?days?': weekdaysFrom(1, 5), 'weekends?(?: days?)?': [6, 0] }),
  lettered,
);

/** "mon, wed and fri", "tue-thu", "weekends". */
export const weekdayList: Parser<Weekday[]> = map(listOf(after('(?<=\\band )(?:every|on)|', someDays)), (lists) =>
  lists.flat(),
);

const daysOfWeek = either<Repeat>(
  rule(
    [
      weekdayList,
      optional(
        either(
          dayPart,
          table<DayPart>({ mornings: 'morning', afternoons: 'afternoon', evenings: 'evening', nights: 'night' }),
        ),
      ),
    ],
    (list, part) => ({
      days: { byDay: eachOf(list) },
      ...(part && { dayPart: part }),
    }),
  ),
  table<Repeat>({
    [`${BUSINESS_DAY}s?`]: { days: { byDay: WORKING_DAYS }, onBusinessDays: true },
    'week ?nights?': { days: { byDay: WORKING_DAYS }, dayPart: 'evening' },
  }),
);

const places = listOf(after('the|', position));
const fits = (list: readonly number[], most: number): boolean =>
  list.every((place) => place !== 0 && Math.abs(place) <= most);

/** "1st and 15th", "last day", "first and third tuesday", "last business day". */
const daysOfMonth = either<Repeat>(
  map(
    listOf(
      rule([places, after('-|', name)], (list, one) =>
        fits(list, 5) ? list.map((place) => ({ weekday: one, ordinal: place })) : null,
      ),
    ),
    (lists) => ({ days: { byDay: lists.flat() } }),
  ),
  rule([places, word(`${BUSINESS_DAY}|week ?day`)], (bySetPos, kind) =>
    fits(bySetPos, 23) ? { days: { byDay: WORKING_DAYS, bySetPos }, onBusinessDays: !kind.startsWith('week') } : null,
  ),
  rule([places, maybe('days?')], (byMonthDay) => (fits(byMonthDay, 31) ? { days: { byMonthDay } } : null)),
  map(after('days?|(?<=\\bon )', listOf(after('(?=\\d\\d?(?:,| and| &| at| *$))', wholeNumber))), (byMonthDay) =>
    fits(byMonthDay, 31) ? { days: { byMonthDay } } : null,
  ),
  map(after('(?:at )?the|', table({ 'start|beginning': 1, 'end|month[ -]end': -1 })), (place) => ({
    days: { byMonthDay: [place] },
  })),
);

const monthList: Parser<number[]> = map(
  listOf(
    either(
      rule([month, after(THROUGH, month)], (first, last) =>
        Array.from({ length: ((last - first + 12) % 12) + 1 }, (_, index) => ((first - 1 + index) % 12) + 1),
      ),
      map(month, (one) => [one]),
    ),
  ),
  (lists) => lists.flat(),
);

/** Days of a quarter or a year are those of its first month, or if they count from the end, of its last. */
function ofEach(days: Repeat, found: Often): Repeat | null {
  const { byMonthDay = [], bySetPos = [], byDay = [] } = days.days ?? {};
  const isLate = [...byMonthDay, ...bySetPos, ...byDay.map((one) => one.ordinal)].some((place) => place < 0);
  if (found.frequency === 'YEARLY') return { ...days, often: found, months: [isLate ? 12 : 1] };
  if (found.frequency !== 'MONTHLY') return null;
  return { ...days, often: found };
}

function ofQuarter(days: Repeat): Repeat {
  const [first = 1] = ofEach(days, often('YEARLY'))?.months ?? [];
  return { ...days, often: often('MONTHLY'), months: first === 1 ? [1, 4, 7, 10] : [3, 6, 9, 12] };
}

const inMonths = (days: Repeat, months: number[]): Repeat => ({ ...days, months, often: often('YEARLY') });
const SECOND_IS_MONTHLY =
  'Took "every second" to mean the second of each month. For every 2 weeks, write "every other".';

const series = either<Repeat>(
  frequency,
  rule([frequency, after('on|every|', daysOfWeek)], (how, days) => ({ ...how, ...days })),
  rule(
    [
      frequency,
      after('on|at|every|', daysOfMonth),
      maybe('of (?:the|each|every) month'),
      optional(after('of|in', monthList)),
    ],
    (how, days, _, months) =>
      how.often?.frequency === 'MONTHLY' || (how.often?.frequency === 'YEARLY' && months)
        ? { ...how, ...days, ...(months && { months }) }
        : null,
  ),
  rule([everyOther, daysOfWeek], (interval, days) => ({ ...days, often: often('WEEKLY', interval) })),
  rule([after(EVERY, wholeNumber), weekdays], (interval, one) => ({
    days: { byDay: eachOf([one]) },
    often: often('WEEKLY', interval),
  })),
  after(EVERY, daysOfWeek),
  after(`(?=(?:\\S+ ){0,8}?(?:\\w+days|weekends|weeknights|mornings|afternoons|evenings|nights)\\b)`, daysOfWeek),
  map(lettered, (list) => ({ days: { byDay: eachOf(list) } })),
  rule(
    [
      either(
        everyOther,
        map(word(EVERY), () => 1),
      ),
      dayPart,
    ],
    (interval, part) => ({ often: often('DAILY', interval), dayPart: part }),
  ),
  rule([after(`${EVERY}|`, daysOfMonth), word('(?:of|in) (?:every|each) quarter')], (days) => ofQuarter(days)),
  rule([after(EVERY, daysOfMonth), word('(?:of|in) the quarter')], (days) => ofQuarter(days)),
  rule([after(`${EVERY}|`, daysOfMonth), after('of|in|', everyUnit)], (days, found) => ofEach(days, found)),
  rule([after(EVERY, daysOfMonth), after('(?:of|in)(?: the| a)?', unit)], (days, found) => ofEach(days, found)),
  rule([after(EVERY, daysOfMonth), after('of|in', monthList)], (days, months) => inMonths(days, months)),
  rule([daysOfMonth, after('(?:of|in) (?:every|each)', monthList)], (days, months) => inMonths(days, months)),
  rule([word(`(?:${EVERY})(?= second \\w+$| second \\w+ (?!of|in|and))`), daysOfMonth], (_, days) => ({
    ...days,
    guess: SECOND_IS_MONTHLY,
  })),
  after(
    `(?:${EVERY})(?! (?:start|beginning|end|days?|last|final)(?: |$)(?!\\w*day|mon|tue|wed|thu|fri|sat|sun|busi|work))`,
    daysOfMonth,
  ),
  rule([after('(?=(?:\\S+ ){0,5}?(?:and|&|\\w+days) )', daysOfMonth), word('of the month')], (days) => days),
  rule([word(`(?:${EVERY})(?= (?:(?:\\S+ ){0,2}${ANY_MONTH}|${ANY_NAMED_DAY}|\\d+/))`), day], (_, date) => ({
    often: often('YEARLY'),
    date,
  })),
  rule([after(EVERY, monthList), optional(after('on', daysOfMonth))], (months, days) =>
    inMonths(days ?? { days: { byMonthDay: [1] }, guess: 'Took it to be on the 1st of the month.' }, months),
  ),
);

/** "every other week", "quarterly", "MWF", "on the last business day of every month", "every 4 july". */
export const repeat: Parser<Repeat> = rule(
  [maybe('repeat(?:s|ing|ed)?|recurr?(?:s|ing)?'), after('on an?(?= \\w+ basis)|on|', series), maybe('basis')],
  (_, found) => found,
);

/** "except sundays", "but not in august". */
export const exception: Parser<Repeat> = after(
  'except(?: for)?|excluding|excl|but not|but|not|apart from|other than|skip(?:ping)?',
  either<Repeat>(
    map(after('on(?: the)?|the|', weekdayList), (exceptDays) => ({ exceptDays })),
    rule([after('in|during|', monthList), word('(?!(?:the )?\\d\\d?(?:st|nd|rd|th)?(?:,| |$))')], (exceptMonths) => ({
      exceptMonths,
    })),
  ),
);
