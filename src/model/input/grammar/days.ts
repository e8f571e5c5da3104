import type { Rule } from '../../item/rule.ts';
import {
  addDays,
  addMonths,
  dateParts,
  datesOf,
  isoDate,
  type PlainDate,
  WEEKDAY_NAMES,
  type Weekday,
  weekdayOf,
} from '../../time/plain-date.ts';
import { type WrittenDate, writtenDates } from '../date-spelling.ts';
import { dateWritten, NoDate, nearestWeekday, nextWeekdayGuesses } from '../plain-spelling.ts';
import { WORKING_DAYS } from '../repeat-days.ts';
import { namedDay } from './named-days.ts';
import {
  BUSINESS_DAY,
  calendarLength,
  NO_LENGTH,
  oneUnit,
  ordinal,
  position,
  spokenNumber,
  wholeNumber,
} from './numbers.ts';
import { after, either, map, maybe, nested, optional, type Parser, rule, table, word } from './parser.ts';
import {
  ANY_MONTH,
  around,
  type Days,
  dayOf,
  isBusinessDay,
  isWeekend,
  lookingFrom,
  month,
  namedPeriod,
  oneDay,
  presentPeriod,
  type Setting,
  shifted,
  step,
  type Unit,
  type When,
  weekday,
  weekdayIn,
  weekdays,
  wholeYear,
  year,
} from './periods.ts';

const anyDay: Parser<When> = nested(() => day);
const anyPeriod: Parser<When> = nested(() => period);
/** What a day is counted from. */
const base = either(anyDay, anyPeriod, table<When>({ now: ({ today }) => oneDay(today) }));

const fromToday = map(
  table({
    'today|tdy|2day': 0,
    'tomorrow|tmrw?|tmw|tmoro?|tomoro|tomm?oz|tomo|tomor|2morr?ow?|2mrw': 1,
    'overmorrow|(?:the )?day after next(?! [a-z]{3})': 2,
    'yesterday|yday': -1,
  }),
  (days): When =>
    ({ today }) =>
      oneDay(addDays(today, days)),
);

const onWeekday = (date: PlainDate): Days => ({
  ...oneDay(date),
  pattern: { byDay: [{ weekday: weekdayOf(date), ordinal: 0 }] },
});

/** The first, second or further such weekday after a date, or with a negative count before it. */
function nthFrom(date: PlainDate, count: number, which: Weekday): PlainDate {
  const direction = count < 0 ? -1 : 1;
  return addDays(nearestWeekday(which, { from: addDays(date, direction), direction }), 7 * (count - direction));
}

const countedWeekday =
  (count: number, which: Weekday): When =>
  ({ today }) =>
    onWeekday(count === 0 ? nearestWeekday(which, { from: today, direction: 1 }) : nthFrom(today, count, which));

const nextWeekday =
  (which: Weekday): When =>
  (setting) => {
    const days = countedWeekday(1, which)(setting);
    for (const guess of nextWeekdayGuesses(days.from, setting.today)) setting.note(guess);
    return days;
  };

/** "fri", "next fri", "friday after next", "3 fridays from now". */
const byWeekday = either<When>(
  map(weekday, (which) => (setting) => onWeekday(nearestWeekday(which, setting))),
  map(after('next|(?:the )?following', weekday), nextWeekday),
  rule([after('the|', step), weekday], (count, which) => countedWeekday(count, which)),
  rule(
    [after('the|', weekday), table({ 'after next': 2, 'before last': -2, 'next|coming': 1, last: -1 })],
    (which, count) => countedWeekday(count, which),
  ),
  rule([wholeNumber, weekdays, word('ago|back')], (count, which) => countedWeekday(-count, which)),
  rule([after('in', wholeNumber), weekdays, maybe("'? ?time")], (count, which) => countedWeekday(count, which)),
);

/** A day of a month. A number that goes on as a time or a length is none. */
export const dayNumber: Parser<number> = after(
  'the|',
  either(
    ordinal,
    map(word("\\d\\d?(?![:.]\\d| ?(?:[ap]\\.?m|o'? ?clock|h|hrs?|hours?|mins?|minutes?|days|weeks|times)\\b)"), Number),
    map(spokenNumber, (number) => (number <= 31 ? number : null)),
  ),
);

type Written = (setting: Setting) => readonly WrittenDate[];

const inWords =
  (dayOfMonth: number, inMonth: number, named?: (today: PlainDate) => number): Written =>
  ({ today }) => [{ year: named?.(today) ?? null, month: inMonth, day: dayOfMonth }];
const asSpelled = (pattern: string): Parser<Written> =>
  map(
    word(pattern),
    (text) =>
      ({ conventions }) =>
        writtenDates(text, conventions),
  );

const written = either<Written>(
  asSpelled(
    '\\d{4}([-/.])\\d\\d?\\1\\d\\d?|\\d\\d?([-/.])\\d\\d?\\2(?:\\d{4}|\\d\\d)|\\d\\d?\\. ?\\d\\d?\\.(?: \\d{4}(?<=(?:19|20)\\d\\d)|(?!\\d))',
  ),
  asSpelled(
    '(?!24/7)\\d\\d?/\\d\\d?(?!/)|(?<=\\b(?:on|by|due) )\\d\\d?[-.]\\d\\d?(?![-.]\\d)|20\\d\\d[01]\\d[0-3]\\d(?=t\\d)|(?<=\\b(?:on|by|due) )20\\d{6}',
  ),
  asSpelled(
    `\\d\\d?([-/]?)${ANY_MONTH}\\1(?:\\d{4}|\\d\\d)(?<![a-z]\\d+)|${ANY_MONTH}([-/])\\d\\d?\\2\\d{4}|\\d{4}[-/ ]${ANY_MONTH}[-/ ]\\d\\d?`,
  ),
  rule([dayNumber, after('(?:day )?of|[-/.]|', month), optional(year)], (number, inMonth, named) =>
    inWords(number, inMonth, named),
  ),
  rule([month, after('[-/](?=\\d)|', dayNumber), optional(year)], (inMonth, number, named) =>
    inWords(number, inMonth, named),
  ),
  // No hour is 24 or more, so such a number is a year.
  rule(
    [dayNumber, month, word('(?:2[4-9]|3[1-9])(?![:.]\\d| ?(?:m|h|min|mins|minutes)\\b)')],
    (number, inMonth, digits) => inWords(number, inMonth, () => 2000 + Number(digits)),
  ),
  rule([word('next|this'), month, dayNumber], (_, inMonth, number) => inWords(number, inMonth)),
  rule([year, after('on|', month), dayNumber], (named, inMonth, number) => inWords(number, inMonth, named)),
  rule([word('the ides of march')], () => inWords(15, 3)),
);

const MONTHS_SEARCHED = 28;

/** "The 15th" is the next one. "Friday the 13th" is the next that is a Friday, which is said if others come first. */
function nthOfAnyMonth(which: Weekday | undefined, number: number): When {
  return (setting) => {
    const next = (from: PlainDate): PlainDate =>
      dateWritten([{ year: null, month: null, day: number }], null, { ...setting, from });
    const nearest = next(setting.from);
    let date = nearest;
    for (let left = MONTHS_SEARCHED; which !== undefined && weekdayOf(date) !== which && left > 0; left--) {
      date = next(addDays(date, setting.direction));
    }
    if (date !== nearest) {
      if (number !== 13 || which !== 5) dateWritten([dateParts(nearest)], which ?? null, setting);
      setting.note(`The next Friday the 13th is ${isoDate(date)}.`);
    }
    return { ...oneDay(date), pattern: { byMonthDay: [number] } };
  };
}

const onDate =
  (which: Weekday | undefined, readings: Written): When =>
  (setting) =>
    oneDay(dateWritten(readings(setting), which ?? null, setting));

const byDate = either<When>(
  rule([optional(after('this|next|', weekday)), written], (which, readings) => onDate(which, readings)),
  rule([optional(after('this|next|', weekday)), after('the|(?=\\d)', ordinal)], (which, number) =>
    number <= 31 ? nthOfAnyMonth(which, number) : null,
  ),
);

/** A part of a period. If it is over and the period names no year, as in "early march", the next period has it. */
function within(outer: When, pick: (days: Days, setting: Setting) => Days): When {
  return (setting) => {
    const days = outer(setting);
    const found = pick(days, setting);
    const isOver = setting.direction > 0 ? found.to < setting.from : found.from > setting.from;
    if (!isOver) return found;
    const beyond = addDays(setting.direction > 0 ? days.to : days.from, setting.direction);
    return pick(outer(lookingFrom(setting, beyond, setting.direction)), setting);
  };
}

/** A kind of day that can be counted within a period. */
interface Counted {
  readonly name: string;
  matches(date: PlainDate, setting: Setting): boolean;
  pattern(place: number): Partial<Rule>;
}

const ANY: Counted = { name: 'day', matches: () => true, pattern: (place) => ({ byMonthDay: [place] }) };
const amongWorkingDays = (place: number): Partial<Rule> => ({ byDay: WORKING_DAYS, bySetPos: [place] });
const suchWeekday = (which: Weekday): Counted => ({
  name: WEEKDAY_NAMES[which],
  matches: (date) => weekdayOf(date) === which,
  pattern: (place) => ({ byDay: [{ weekday: which, ordinal: place }] }),
});

const counted = either<Counted>(
  map(weekday, suchWeekday),
  table<Counted>({
    day: ANY,
    [BUSINESS_DAY]: { name: 'business day', matches: isBusinessDay, pattern: amongWorkingDays },
    weekday: { name: 'weekday', matches: (date) => !isWeekend(date), pattern: amongWorkingDays },
  }),
);

function nthIn(place: number, kind: Counted, days: Days, setting: Setting): Days {
  const all = datesOf(days).filter((date) => kind.matches(date, setting));
  const date = place === 0 ? undefined : all.at(place > 0 ? place - 1 : place);
  if (date === undefined) throw new NoDate(`that ${days.unit ?? 'period'} has only ${all.length} ${kind.name}s`);
  const isOfYear = days.unit === 'year' && kind === ANY;
  return {
    ...oneDay(date),
    pattern: { ...days.pattern, ...(isOfYear ? { byYearDay: [place] } : kind.pattern(place)) },
  };
}

export const dayInMonth = (number: number, outer: When): When =>
  within(outer, (days, setting) => nthIn(number, ANY, days, setting));

const enclosing = either(anyPeriod, presentPeriod, wholeYear);
/** Periods that hold days with numbers, and those that hold each weekday once. */
export const someMonth: Parser<When> = either(
  after('(?=(?:the )?(?:\\w+ ){0,2}(?:month|mth)\\b)', enclosing),
  after(`(?=(?:\\w+ )?${ANY_MONTH}\\b)`, namedPeriod),
);
export const someWeek: Parser<When> = after('(?=(?:the )?(?:\\w+ ){0,2}(?:week|wk|weekend|w/c|wc|cw)\\b)', anyPeriod);

type Edge = 'start' | 'middle' | 'end' | 'early' | 'late';

function edgeOf(edge: Edge, days: Days, setting: Setting): Days {
  const isWeek = days.unit === 'week';
  if (edge === 'start' && isWeek && weekdayOf(days.from) !== 1)
    setting.note(`That week starts on ${isoDate(days.from)}.`);
  if (edge === 'start')
    return { ...oneDay(days.from), pattern: days.unit === 'month' ? { ...days.pattern, byMonthDay: [1] } : {} };
  if (edge === 'end' && !isWeek) return { ...oneDay(days.to), pattern: { ...days.pattern, byMonthDay: [-1] } };
  const size = days.to - days.from;
  const share = {
    early: 0,
    middle: days.unit === 'month' ? 14 : Math.floor(size / 2),
    late: Math.round(size * 0.82),
    end: size,
  };
  const inWeek = ({ early: 1, middle: 3, late: 5, end: 5 } as const)[edge];
  const date =
    isWeek && (edge !== 'end' || setting.isDeadline) ? weekdayIn(days, inWeek) : addDays(days.from, share[edge]);
  setting.note(
    `Took the ${edge === 'middle' || edge === 'end' ? edge : `${edge} part`} of that ${days.unit ?? 'period'} to be ${isoDate(date)}.`,
  );
  return oneDay(date);
}

const atEdge =
  (edge: Edge, outer: When): When =>
  (setting) =>
    edgeOf(edge, outer(setting), setting);

const present =
  (unit: Unit): When =>
  (setting) =>
    around(setting.from, unit, setting);

/** "first monday in april", "the 1st of next month", "friday next week", "end of april", "eow". */
const inPeriod = either<When>(
  rule([after('the|', position), counted, after('of|in|', enclosing)], (place, kind, outer) =>
    within(outer, (days, setting) => nthIn(place, kind, days, setting)),
  ),
  rule([after('the|', ordinal), after('of|in|', someMonth)], (number, outer) => dayInMonth(number, outer)),
  rule([after('in|', someMonth), after('on the|the|on|', ordinal)], (outer, number) => dayInMonth(number, outer)),
  rule([after('the last of', someMonth)], (outer) => dayInMonth(-1, outer)),
  rule(
    [after('the|', weekday), after('of|in|', someWeek)],
    (which, outer) => (setting) => onWeekday(weekdayIn(outer(setting), which)),
  ),
  rule([someWeek, after('on|', weekday)], (outer, which) => (setting) => onWeekday(weekdayIn(outer(setting), which))),
  rule(
    [
      after(
        '(?:at |towards? |near |around |in )?the|',
        table<Edge>({
          '(?:start|beginning|top)(?: of)?': 'start',
          'middle of|mid-?': 'middle',
          'end(?: of)?|close of': 'end',
          'early(?: in)?': 'early',
          'later?(?: in)?': 'late',
        }),
      ),
      enclosing,
    ],
    (edge, outer) =>
      edge === 'start' ? within(outer, (days, setting) => edgeOf(edge, days, setting)) : atEdge(edge, outer),
  ),
  table<When>({
    eow: (setting) => oneDay(nearestWeekday(5, setting)),
    midweek: (setting) => oneDay(nearestWeekday(3, setting)),
    'eom|month[ -]end': atEdge('end', present('month')),
    'eoq|quarter[ -]end': atEdge('end', present('quarter')),
    'eoy|year[ -]end': atEdge('end', present('year')),
  }),
);

const way = table({ 'after|from|following|past': 1, 'before|prior to|ahead of|preceding': -1 });

/** After a period is after its last day. What is counted from a day that moves from year to year moves too. */
function countedFrom(from: When, sign: number, count: (date: PlainDate, setting: Setting) => PlainDate): When {
  return (setting) => {
    const days = from(setting);
    const date = count(days.day ?? (sign > 0 ? days.to : days.from), setting);
    const moves = days.pattern === null || days.pattern?.byDay?.some((one) => one.ordinal !== 0);
    return { ...oneDay(date), ...(moves && { pattern: null }) };
  };
}

const distance = either<When>(
  rule(
    [after('in|within|after', calendarLength), maybe("(?:'s?)? ?time|from (?:now|today)")],
    (length) => (setting) => oneDay(shifted(setting.today, length, 1, setting)),
  ),
  rule(
    [calendarLength, table({ 'from (?:now|today)|later|hence|out|ahead|away': 1, 'ago|back|earlier': -1 })],
    (length, sign) => (setting) => oneDay(shifted(setting.today, length, sign, setting)),
  ),
);

const someWeekdays = either(
  rule([after('the|', optional(ordinal)), weekday, word('(?!from)')], (count, which) => [count ?? 1, which] as const),
  rule([wholeNumber, weekdays], (count, which) => [count, which] as const),
);

/** "in 3 days", "two days before easter", "a week on friday", "tuesday week", "the monday after christmas". */
const byOffset = either<When>(
  distance,
  rule(
    [
      table({ '\\+': 1, '-(?=\\d)': -1 }),
      either(
        calendarLength,
        map(word('(?:\\d|1[0-2])m'), (text) => ({ ...NO_LENGTH, months: Number.parseInt(text, 10) })),
      ),
    ],
    (sign, length) => (setting) => oneDay(shifted(setting.today, length, sign, setting)),
  ),
  rule([either(calendarLength, after('the(?= day| night)|', oneUnit)), way, base], (length, sign, from) =>
    countedFrom(from, sign, (date, setting) => shifted(date, length, sign, setting)),
  ),
  rule([after('the|', step), word(`${BUSINESS_DAY}|weekday|day|fortnight`)], (sign, name) => (setting) => {
    const length = {
      ...NO_LENGTH,
      ...(name === 'day' ? { days: 1 } : name === 'fortnight' ? { days: 14 } : { businessDays: 1 }),
    };
    return oneDay(sign === 0 ? setting.today : shifted(setting.today, length, sign, setting));
  }),
  ...[
    rule(
      [after('(?=\\w+ (?:weeks?|fortnight) )', calendarLength), after('on|', either(fromToday, byWeekday))],
      (length, from) => [length.days, from] as const,
    ),
    rule(
      [
        either(fromToday, byWeekday),
        table({ 'week(?! \\d\\d?(?![:.\\d]| ?[ap]\\.?m)| after| before| of)': 7, fortnight: 14 }),
      ],
      (from, days) => [days, from] as const,
    ),
  ].map((parser) => map(parser, ([days, from]): When => countedFrom(from, 1, (date) => addDays(date, days)))),
  ...[
    rule([weekday, distance], (which, from) => [which, from] as const),
    rule([distance, after('on(?: a| the)?|', weekday)], (from, which) => [which, from] as const),
  ].map((parser) =>
    map(
      parser,
      ([which, from]): When =>
        (setting) =>
          onWeekday(weekdayIn(around(from(setting).from, 'week', setting), which)),
    ),
  ),
  rule([someWeekdays, way, base], ([count, which], sign, from) => (setting) => ({
    ...countedFrom(from, sign, (date) => nthFrom(date, sign * count, which))(setting),
    pattern: null,
  })),
  rule([after('the|', ordinal), word(BUSINESS_DAY), way, base], (businessDays, _, sign, from) =>
    countedFrom(from, sign, (date, setting) => shifted(date, { ...NO_LENGTH, businessDays }, sign, setting)),
  ),
  rule([word('(?:the )?(?:night before|eve of)'), anyDay], (_, from) =>
    countedFrom(from, -1, (date) => addDays(date, -1)),
  ),
  rule([fromToday, after('in|\\+|plus', calendarLength)], (from, length) =>
    countedFrom(from, 1, (date, setting) => shifted(date, length, 1, setting)),
  ),
  rule([fromToday, word('(?=\\w+ year)'), step, word('year')], (from, _, count) =>
    countedFrom(from, 1, (date) => addMonths(date, 12 * count)),
  ),
);

/** One day, in any words. */
export const day: Parser<When> = either(fromToday, namedDay, byWeekday, byDate, inPeriod, byOffset);

function weekOf(date: PlainDate, unit: Unit, setting: Setting): Days {
  // The weekend of a Monday holiday is the one before it.
  return around(unit === 'weekend' && weekdayOf(date) === 1 ? addDays(date, -1) : date, unit, setting);
}

const weekOrWeekend = table<Unit>({ 'week|wk': 'week', weekend: 'weekend' });

/** A period, in any words: "next week", "the first weekend in june", "the week after easter". */
export const period: Parser<When> = either<When>(
  namedPeriod,
  rule([after('the|', position), maybe('full'), weekOrWeekend, after('of|in', enclosing)], (place, full, unit, outer) =>
    within(outer, (days, setting) => {
      if (unit === 'weekend') return around(nthIn(place, suchWeekday(6), days, setting).from, unit, setting);
      if (full) return around(nthIn(place, suchWeekday(place > 0 ? 1 : 5), days, setting).from, unit, setting);
      const from =
        place > 0 ? nthIn(7 * place - 6, ANY, days, setting).from : nthIn(7 * place, ANY, days, setting).from;
      return { from, to: Math.min(from + 6, days.to) as PlainDate, unit };
    }),
  ),
  rule(
    [after('the|', weekOrWeekend), after('of|commencing|beginning|starting|ending', anyDay)],
    (unit, inner) => (setting) => weekOf(dayOf(inner(setting)), unit, setting),
  ),
  rule([word('w/c|wc|w/o'), anyDay], (_, inner) => (setting) => weekOf(dayOf(inner(setting)), 'week', setting)),
  rule(
    [either(namedDay, after('(?=.{0,20}weekend)', byDate)), weekOrWeekend],
    (inner, unit) => (setting) => weekOf(inner(setting).from, unit, setting),
  ),
  rule(
    [after('the', weekOrWeekend), table({ 'after|following': 1, before: -1 }), anyDay],
    (unit, sign, inner) => (setting) => {
      const { from } = inner(setting);
      const own = around(from, unit, setting);
      const isBeyond = sign > 0 ? own.from > from : own.to < from;
      return isBeyond ? own : around(addDays(from, 7 * sign), unit, setting);
    },
  ),
);
