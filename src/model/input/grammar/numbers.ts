import { after, either, listOf, map, maybe, numbered, optional, type Parser, rule, table, word } from './parser.ts';

const ONES = 'one two three four five six seven eight nine'.split(' ');
const TEENS = 'ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(' ');
const TENS = 'twenty thirty fou?rty fifty sixty seventy eighty ninety'.split(' ');
const FIRST_NINE = 'first second third fou?rth fifth sixth seventh eighth nine?th'.split(' ');
const FURTHER = ['tenth', 'eleventh', 'twelf?th', ...TEENS.slice(3).map((teen) => `${teen}th`), 'twentieth'];

const tens = map(numbered(TENS, 2), (count) => 10 * count);

/** One to ninety-nine, in words. */
export const spokenNumber: Parser<number> = either(
  rule([tens, after('-|', numbered(ONES, 1))], (ten, one) => ten + one),
  tens,
  numbered([...ONES, ...TEENS], 1),
);

export const wholeNumber: Parser<number> = either(map(word('\\d{1,7}'), Number), spokenNumber);

/** "3rd", "third", "twenty-first". */
export const ordinal: Parser<number> = either(
  map(word('\\d{1,3}(?:st|nd|rd|th)|1er|\\d\\d? (?:st|nd|rd|th)(?= of)'), (text) => Number.parseInt(text, 10)),
  rule([tens, after('-|', numbered(FIRST_NINE, 1))], (ten, one) => ten + one),
  numbered([...FIRST_NINE, ...FURTHER], 1),
  table({ thirtieth: 30 }),
);

/** A place counted from the start, or as a negative number from the end: "second to last" is -2. */
export const position: Parser<number> = either(
  rule([ordinal, word('-?(?:(?:to|from)[ -](?:the )?)?last')], (place) => -place),
  ordinal,
  table({ 'last|final': -1, 'penultimate|next[ -]to[ -]last': -2 }),
);

/** A stretch of time. Months and days go by the calendar, and minutes are exact. */
export interface Length {
  readonly months: number;
  readonly days: number;
  readonly businessDays: number;
  readonly minutes: number;
  /** How "a few" or the like was taken, as a notice. */
  readonly guess?: string | undefined;
}

export const NO_LENGTH: Length = { months: 0, days: 0, businessDays: 0, minutes: 0 };
export const BUSINESS_DAY = '(?:business|working|work|biz|bank(?:ing)?)[ -]?day';

const unit = table<Partial<Length>>({
  'minutes?|mins?|m': { minutes: 1 },
  'hours?|hrs?|h': { minutes: 60 },
  'days?|d': { days: 1 },
  [`(?:${BUSINESS_DAY}|weekday)s?`]: { businessDays: 1 },
  'weeks?|wks?|w': { days: 7 },
  'fortnights?': { days: 14 },
  'months?|mos?|mths?': { months: 1 },
  'quarters?': { months: 3 },
  'years?|yrs?|y': { months: 12 },
  'decades?': { months: 120 },
});

/** So many of a unit. Half a month is 15 days, and half a day 12 hours. */
function times(count: number, one: Partial<Length>): Length {
  const { months, days, businessDays, minutes } = { ...NO_LENGTH, ...one };
  return {
    months: Math.floor(count * months),
    days: (days === 1 ? Math.floor(count) : Math.round(count * days)) + Math.round(((count * months) % 1) * 30),
    businessDays: Math.ceil(count * businessDays),
    minutes: Math.round(count * minutes + (days === 1 ? (count % 1) * 1440 : 0)),
  };
}

const AND_A_HALF = '-?and[ -]a[ -]half|1[/⁄]2';
const amount = either(
  rule([wholeNumber, maybe(AND_A_HALF)], (count, half) => count + (half ? 0.5 : 0)),
  map(word('\\d{0,4}\\.\\d{1,2}|\\d,\\d\\d?(?= ?h)'), (text) => Number(text.replace(',', '.'))),
  table({ 'an?(?= )': 1, '(?:a )?couple(?: of)?': 2, 'a dozen': 12, '(?:a |one )hundred': 100 }),
  table({ '(?:an? )?(?:half|1[/⁄]2)(?: of)?(?: an?)?': 0.5, '(?:a )?quarter(?: of)?(?: an)?(?=[ -]h)': 0.25 }),
  table({ '(?:(?:three|3)[ -]quarters|3[/⁄]4)(?: of)?(?: an)?(?= h)': 0.75 }),
);

const part = either<Length>(
  rule([amount, after('-|', unit), maybe(AND_A_HALF)], (count, one, half) => times(count + (half ? 0.5 : 0), one)),
  map(word('\\d\\d?h[0-5]\\d(?! ?m)'), (text) =>
    times(60 * Number.parseInt(text, 10) + Number(text.slice(-2)), { minutes: 1 }),
  ),
  rule(
    [wholeNumber, word('hours?|hrs?'), word('(?:15|20|30|40|45)(?=,| *$| (?:at|on|to|from))')],
    (hours, _, minutes) => times(60 * hours + Number(minutes), { minutes: 1 }),
  ),
  rule([word('(?:a )?few|several'), unit], (some, one) => ({ ...times(3, one), guess: `Took "${some}" to mean 3.` })),
);

const size = ({ months, days, businessDays, minutes }: Length): number =>
  (30 * months + days + businessDays) * 1440 + minutes;

/** "45m", "an hour and a half", "a couple of weeks", "1 year, 2 months and 3 days". The larger parts come first. */
export const length: Parser<Length> = either(
  rule(
    [maybe('about|around|roughly|approx(?:imately)?|exactly|~'), listOf(part), optional(word('or so'))],
    (_, parts) =>
      parts.some((one, index) => index > 0 && size(one) >= size(parts[index - 1] ?? one))
        ? null
        : parts.reduce((sum, one) => ({
            months: sum.months + one.months,
            days: sum.days + one.days,
            businessDays: sum.businessDays + one.businessDays,
            minutes: sum.minutes + one.minutes,
            guess: sum.guess ?? one.guess,
          })),
  ),
);

/** A length in whole days or more. */
export const calendarLength: Parser<Length> = map(length, (found) => (found.minutes === 0 ? found : null));

/** A unit without a number is one of it: "the day after", "the next week". */
export const oneUnit: Parser<Length> = map(unit, (one) => times(1, one));
