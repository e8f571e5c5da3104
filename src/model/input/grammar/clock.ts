import { twoDigits } from '../../time/plain-date.ts';
import { length, spokenNumber, wholeNumber } from './numbers.ts';
import { after, either, map, maybe, optional, type Parser, plainWords, rule, table, whole, word } from './parser.ts';

/** A time of day, which may be a wrong one such as 25:00. */
export interface Clock {
  /** In digits, as a flag takes it: "3", "3:30", "3:30pm", "15:30". Or "noon" or "midnight". */
  readonly text: string;
  /** Whether it can only be a time, where "3" or "ten thirty" can be something else. */
  readonly isPlain: boolean;
  /** "Ten to five" could also be a stretch of time. */
  readonly isGuess?: boolean;
}

export type DayPart = 'morning' | 'afternoon' | 'evening' | 'night';

const half = map(word('[ap]\\.? ?m\\.?|(?<=\\d)[ap](?![\\d.])'), (text) => `${text.charAt(0)}m`);
const oClock = word("o'? ?clock|o-clock");
const smallHour = map(wholeNumber, (hour) => (hour >= 1 && hour <= 12 ? hour : null));
const spokenMinutes = either(
  map(spokenNumber, (minutes) => (minutes >= 10 && minutes < 60 ? minutes : null)),
  after(
    'oh?|zero',
    map(spokenNumber, (minutes) => (minutes < 10 ? minutes : null)),
  ),
);

const digitsOrWords = either<Clock>(
  map(word('\\d\\d?(?::\\d\\d){1,2}(?:\\.\\d{3})?|\\d\\d?h\\d\\d|0\\d{3}'), (text) => ({
    text: text.replace(/\.\d+$/, ''),
    isPlain: true,
  })),
  map(word('\\d\\d?\\.\\d\\d|(?:[01]?\\d|2[0-3])[0-5]\\d|\\d\\d?'), (text) => ({
    text: text.replace(/^(\d)(\d\d)$/, '$1:$2'),
    isPlain: false,
  })),
  map(word('(?<=\\dt)\\d{6}'), (text) => ({ text: text.replace(/\d\d(?=\d)/g, '$&:'), isPlain: true })),
  map(word('\\d\\d? [0-5]\\d(?= ?[ap]\\.?m\\b)'), (text) => ({ text: text.replace(' ', ':'), isPlain: true })),
  rule([spokenNumber, optional(after('-|', spokenMinutes))], (hour, minutes) =>
    hour > 23 ? null : { text: minutes === undefined ? `${hour}` : `${hour}:${twoDigits(minutes)}`, isPlain: false },
  ),
);

const stated = either<Clock>(
  table({
    '(?:12(?::00)? ?|twelve |high )?(?:noon|mid-?day)': { text: 'noon', isPlain: true },
    '(?:12(?::00)? ?|twelve )?midni(?:ght|te)': { text: 'midnight', isPlain: true },
  }),
  rule([digitsOrWords, optional(oClock), optional(half)], ({ text, isPlain }, sharp, which) => ({
    // "15:00pm" says the same twice.
    text: which === 'pm' && /^(1[3-9]|2[0-3])[:.]/.test(text) ? text : text + (which ?? ''),
    isPlain: isPlain || sharp !== undefined || which !== undefined,
  })),
  map(word('(?:[01]\\d|2[0-3])[:.]?[0-5]\\d ?(?:hours|hrs?|h)'), (text) => ({
    text: text.replace(/^(\d\d)\D?(\d\d).*/, '$1:$2'),
    isPlain: true,
  })),
  map(word('(?:1[3-9]|2[0-3])h|(?<=\\bat )\\d\\d?h'), (text) => ({ text, isPlain: false })),
  rule([after('oh?|zero|', spokenNumber), word('hundred'), maybe('hours')], (hour, _, hours) =>
    hour > 23 ? null : { text: `${twoDigits(hour)}:00`, isPlain: hours !== undefined },
  ),
);

/** So many minutes after a whole hour. A quarter to 12pm is in the morning, and a quarter to 1 is 12:45. */
function moved(minutes: number, { text }: Clock): string | null {
  const [, digits, which] =
    /^(\d\d?)(?::00)?([ap]m)?$/.exec(text.replace('noon', '12pm').replace('midnight', '12am')) ?? [];
  if (digits === undefined || Number(digits) > (which ? 12 : 24)) return null;
  const hour = which ? (Number(digits) % 12) + (which === 'pm' ? 12 : 0) : Number(digits);
  const total = (((hour * 60 + minutes) % 1440) + 1440) % 1440;
  const [hours, rest] = [Math.floor(total / 60), twoDigits(total % 60)];
  return which || hour > 12 ? `${twoDigits(hours)}:${rest}` : `${hours || 12}:${rest}`;
}

const way = table({ 'past|after': 1, "to|till?|'til|before": -1 });

function counted(minutes: number, hour: Clock, isPlain: boolean): Clock | null {
  const text = moved(minutes, hour);
  return text === null ? null : { text, isPlain };
}

/** A time of day in digits or in words: "2:30pm", "ten a.m.", "8 o clock", "20 past 3", "half seven", "7ish". */
export const clock: Parser<Clock> = rule(
  [
    either(
      stated,
      rule(
        [word('(?:a )?quarter'), after('-|', either(way, table({ of: -1 }))), after('-|', stated)],
        (_, sign, hour) => counted(15 * sign, hour, true),
      ),
      rule([word('half[ -]past'), stated], (_, hour) => counted(30, hour, true)),
      rule([word('half'), smallHour, optional(half)], (_, hour, which) => ({
        text: `${hour}:30${which ?? ''}`,
        isPlain: which !== undefined,
      })),
      rule([length, way, stated], ({ minutes, days, months }, sign, hour) =>
        days + months === 0 && minutes > 0 && (minutes < 60 || hour.isPlain)
          ? counted(minutes * sign, hour, true)
          : null,
      ),
      rule([wholeNumber, word('past|after'), stated], (minutes, said, hour) =>
        minutes < 60 ? counted(minutes, hour, said === 'past' || hour.isPlain) : null,
      ),
      // "10 to 5" is more often from ten until five, unless it follows "at".
      rule(
        [
          table({ 'five|(?<=\\bat )5': 5, 'ten|(?<=\\bat )10': 10, 'twenty|20': 20, 'twenty[ -]five|25': 25 }),
          after("to|till?|'til|before", stated),
        ],
        (minutes, hour) => {
          const time = counted(-minutes, hour, hour.isPlain);
          return time && { ...time, isGuess: minutes <= 10 };
        },
      ),
    ),
    maybe('-?ish|sharp|on the dot|or so|exactly'),
  ],
  (time, more) => (more?.endsWith('ish') ? { ...time, isPlain: true } : time),
);

/** All of a text as a time in digits, if it is one: "half past three in the afternoon" is 3:30pm. */
export function spokenClock(text: string): string | null {
  return whole(withDayPart, plainWords(text));
}

export const dayPart: Parser<DayPart> = table({
  'morning|morn': 'morning',
  'afternoon|arvo': 'afternoon',
  'evening|eve': 'evening',
  'night|nite': 'night',
});

const withDayPart = rule([clock, optional(after('in the|at|this', dayPart))], ({ text }, part) => {
  if (part === undefined || !/^(?:1[0-2]|[1-9])(?:[:.]\d\d)?$/.test(text)) return text;
  return text + (part === 'morning' || (part === 'night' && /^(?:12|[1-5])\b/.test(text)) ? 'am' : 'pm');
});

/** Times that people name by what they do then. Each is a guess. */
export const customaryTime: Parser<string> = table({
  'first thing(?: in the morning)?|start of (?:the )?(?:day|business)': '09:00',
  'at breakfast(?: ?time)?|breakfast ?time|before work|early (?:in the )?morning': '08:00',
  'mid[ -]?morning': '10:30',
  'late (?:in the )?morning|before lunch': '11:00',
  '(?:at |around )?lunch ?time|(?:at|over|during) lunch': '12:00',
  'after lunch|early (?:in the )?afternoon': '13:00',
  'mid[ -]?afternoon': '15:00',
  'late (?:in the )?afternoon|after school|(?:at )?tea ?time': '16:00',
  'after work|early (?:in the )?evening': '18:00',
  '(?:at )?(?:dinner|supper) ?time': '19:00',
  'after (?:dinner|supper)': '20:00',
  'late (?:in the )?evening|late at night|(?:at )?bed ?time|before bed': '22:00',
});
