import { addDays, isoDate, type Weekday } from '../../time/plain-date.ts';
import { dateWritten, NoDate, nearestWeekday } from '../plain-spelling.ts';
import { day, dayInMonth, dayNumber, period, someMonth, someWeek } from './days.ts';
import { ordinal } from './numbers.ts';
import { after, either, map, optional, type Parser, rule, table } from './parser.ts';
import {
  type Days,
  endingFrom,
  lookingFrom,
  month,
  oneDay,
  seenFrom,
  stretchFromToday,
  THROUGH,
  type When,
  weekday,
  weekdayIn,
  weekdaysFrom,
  year,
} from './periods.ts';

/** Whether the word between two ends is "and", which makes a range only after "between" or of neighbouring days. */
const joiner = table({
  [`(?!(?<=(?:twenty|thirty))-|(?<=(?:second|third|nd|rd) )to last)(?:${THROUGH})`]: false,
  'and|[&+]': true,
});

type Range = (isBetween: boolean) => When;

const SHORTEST_MONTH = 28;

/** The end is looked for from the start. If only the end names a year, the start is looked for back from it. */
function spanning(first: When, isAnd: boolean, last: When): Range {
  return (isBetween) => (setting) => {
    let start = first(setting);
    const hasYear = last(lookingFrom(setting, start.from)).to === seenFrom(last, setting, addDays(start.from, 400))?.to;
    const end = hasYear ? last(setting) : endingFrom(start.from, last, setting);
    const earlier = seenFrom(first, setting, end.to, -1) ?? start;
    if (Math.abs(earlier.from - start.from) >= SHORTEST_MONTH && !start.pattern?.byMonthDay) start = earlier;
    endingFrom(start.from, () => end, setting);
    if (isAnd && !isBetween && end.from !== start.to + 1)
      throw new NoDate('add each of those days by itself', 'phrase-unclear');
    if (end.unit && !start.unit) setting.note(`Took it to go on to the end of that ${end.unit}, ${isoDate(end.to)}.`);
    return { from: start.from, to: end.to };
  };
}

const numberAfterWeekday = rule([optional(weekday), dayNumber], (which, number) => ({ which: which ?? null, number }));

/** The nearest day with that number, which must be that weekday if one is named. */
const nearest =
  ({ which, number }: { which: Weekday | null; number: number }): When =>
  (setting) =>
    oneDay(dateWritten([{ year: null, month: null, day: number }], which, setting));

/** "13-15 july": the end names the month, and the start is the last such day before it. */
const backFrom =
  (first: When, last: When): When =>
  (setting) =>
    first(lookingFrom(setting, last(setting).from, -1));

const amongWeekdays =
  (first: Weekday, last: Weekday, from: When): When =>
  (setting): Days => {
    const start = from(setting).from;
    const byDay = weekdaysFrom(first, last).map((one) => ({ weekday: one, ordinal: 0 }));
    return { from: start, to: nearestWeekday(last, { from: addDays(start, 1), direction: 1 }), pattern: { byDay } };
  };

const weekdayRange = rule([weekday, after(THROUGH, weekday)], (first, last) => [first, last] as const);
const inWeek =
  ([first, last]: readonly [Weekday, Weekday], week: When): Range =>
  () =>
    amongWeekdays(first, last, (setting) => oneDay(weekdayIn(week(setting), first)));

const dayOrPeriod = either(day, period);

const bothEnds = either<Range>(
  map(
    weekdayRange,
    ([first, last]) =>
      () =>
        amongWeekdays(first, last, (setting) => oneDay(nearestWeekday(first, setting))),
  ),
  rule([weekdayRange, after('of|', someWeek)], (ends, week) => inWeek(ends, week)),
  rule([someWeek, after('from|', weekdayRange)], (week, ends) => inWeek(ends, week)),
  rule(
    [numberAfterWeekday, joiner, numberAfterWeekday, after('of|in|', someMonth)],
    (first, isAnd, second, inMonth) => {
      const end = dayInMonth(second.number, inMonth);
      const last: When = (setting) => nearest(second)(lookingFrom(setting, end(setting).from));
      return spanning(backFrom(nearest(first), last), isAnd, last);
    },
  ),
  rule(
    [optional(weekday), month, dayNumber, joiner, numberAfterWeekday, optional(year)],
    (which, inMonth, number, isAnd, last, named) => {
      const first: When = (setting) =>
        oneDay(
          dateWritten([{ year: named?.(setting.today) ?? null, month: inMonth, day: number }], which ?? null, setting),
        );
      return spanning(first, isAnd, nearest(last));
    },
  ),
  rule([someMonth, after('from|', after('the|', ordinal)), joiner, dayNumber], (inMonth, first, isAnd, number) =>
    spanning(dayInMonth(first, inMonth), isAnd, nearest({ which: null, number })),
  ),
  rule([dayOrPeriod, joiner, dayOrPeriod], spanning),
  rule([table<When>({ now: ({ today }) => oneDay(today) }), joiner, dayOrPeriod], spanning),
);

/** Several days: "mon-wed next week", "the 13th to the 15th of july", "between 3 and 5 may", "the next 3 days". */
export const range: Parser<When> = either(
  map(bothEnds, (days) => days(false)),
  map(after('between', bothEnds), (days) => days(true)),
  stretchFromToday,
);
