import { addDays, isoDate } from '../../time/plain-date.ts';
import { clock, customaryTime, dayPart } from '../grammar/clock.ts';
import { day, period } from '../grammar/days.ts';
import { ANY_NAMED_DAY } from '../grammar/named-days.ts';
import { type Length, length, oneUnit, wholeNumber } from '../grammar/numbers.ts';
import { after, either, listOf, map, maybe, optional, type Parser, rule, table, word } from '../grammar/parser.ts';
import {
  ANY_MONTH,
  ANY_WEEKDAY,
  dayOf,
  oneDay,
  presentPeriod,
  THROUGH,
  type When,
  wholeYear,
} from '../grammar/periods.ts';
import { range } from '../grammar/ranges.ts';
import { exception, repeat, weekdayList } from '../grammar/repeats.ts';
import { namedZone, shortZone } from '../grammar/zones.ts';
import type { Facts } from './facts.ts';

/** Where a run of words stands, which decides whether "sun" is a day, or "9-11" a time. */
export interface Place {
  /** The words of the run, plain and as typed. */
  readonly text: string;
  readonly typed: string;
  readonly previous: string;
  /** The next few words. */
  readonly following: string;
  readonly isFirst: boolean;
  /** What the words just before it said, what all those before it said, and what those just after it may say. */
  readonly before: Facts | null;
  readonly said: Facts;
  readonly next: Facts | null;
  /** More of the title follows, as in "sun cream" or "at 10 High Street". */
  readonly runsOn: boolean;
}

/**
 * How well a reading fits its place. A `weak` one stays in the title if other words say the same thing, and an
 * `ifTimed` one also if the line has no time: "Sat dinner 7pm" is on Saturday, but "Sat nav update" is not.
 */
export type Fit = 'firm' | 'weak' | 'ifTimed' | null;

export interface Reading {
  readonly facts: Facts;
  /** By default it is firm anywhere. */
  readonly fit?: (place: Place) => Fit;
}

const firm = (isSo: unknown): Fit => (isSo ? 'firm' : null);
const weak = (isSo: unknown): Fit => (isSo ? 'weak' : null);
const anywhere = (facts: Facts): Reading => ({ facts });
const exactly = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

export const namesDay = (facts: Facts | null): boolean =>
  !!(facts?.date ?? facts?.start ?? facts?.often ?? facts?.days ?? facts?.weekdays ?? facts?.isDated);
export const namesTime = (facts: Facts | null): boolean =>
  (facts?.time ?? facts?.endTime ?? facts?.minutesFromNow) !== undefined;

/** Words that a number belongs to. */
export const LABEL = exactly(
  'room|rm|chapters?|ch|pages?|pp?|no|number|nr|flight|gate|table|version|v|sprint|level|floor|part|step|lesson|unit|' +
    'phase|round|season|episodes?|grade|class|platform|terminal|route|bus|line|apt|suite|building|issue|ticket|bug|pr|' +
    'invoice|order|items?|questions?|exercises?|problems?|sections?|ages?|size|court|release|module|top|windows|ios|iphone|day|year',
);
/** Words that follow an ordinal or a fraction which is no date. */
export const COUNTED = new RegExp(
  '^(?:floor|birthday|bday|anniversary|ave|avenue|st|street|grade|century|edition|round|draft|place|time|attempt|' +
    'annual|party|interview|dose|cups?|inch|mile|marathon|day|hour|price|off|tsp|aid|class|half|quarter)\\b',
);
const DETERMINER = /^(?:the|an?|my|our|his|her|their|your|of|with|about|re|\S+'s)$/;

export const NAMED_DAY = exactly(`(?:for )?${ANY_NAMED_DAY}`);
const BARE_MONTH = exactly(
  `(?:(\\w+) )?(${ANY_MONTH}|q[1-4]|h[12]|(?:the )?\\w+ quarter(?<!(?:next|this|last) quarter)|(?:week|wk|w) ?\\d+|\\d{4})`,
);
const BARE_ORDINAL = /^(?:(\w+) )??(the )?(?:(\d+)|[a-z-]+?)(?<!mon|augu|la|pa|fir(?=th))(?:st|nd|rd|th)$/;
const TWO_NAMES = exactly(
  `${ANY_MONTH} (?:and|&) ${ANY_MONTH}|(?:on )?${ANY_WEEKDAY} (?:and|&) ${ANY_WEEKDAY} (?:next|this)(?: week)?`,
);
const BARE_WEEKDAY = exactly(ANY_WEEKDAY);

/** Many dates are also names, numbers or ordinary words. */
function dateFit(place: Place): Fit {
  const { text, typed, previous, following, runsOn, before, next, isFirst } = place;
  const isByTime = namesTime(before) || namesTime(next);
  if (/^(?:\w+ )?\d\d?\/\d\d?$/.test(text) && COUNTED.test(following)) return null;
  if (
    /^\d+(?![\d:a-z])/.test(text) &&
    LABEL.test(previous) &&
    !/^\d+[-./]\d+[-./]\d|^\d+ (?:days?|weeks?)/.test(text)
  ) {
    if (new RegExp(`^\\d+ ${ANY_MONTH}$`).test(text) && /^\d\d?(?:st|nd|rd|th)?(?: |$)/.test(following)) return null;
    if (/^\d+ ?[-/]/.test(text) && !new RegExp(ANY_MONTH).test(text)) return weak(text.includes('/'));
  }
  // "June and May" are people, and "for two weeks from 1 june" says how long.
  if (TWO_NAMES.test(text) || /^for .*(?:days?|weeks?|months?|fortnight) from (?!now|to)/.test(text)) return null;
  if (NAMED_DAY.test(text))
    return weak(!runsOn && !DETERMINER.test(previous) && (isByTime || !text.startsWith('for ')));
  const [, lead, name] = BARE_MONTH.exec(text) ?? [];
  if (
    name &&
    !/^(?:\d|next|last|this|mid|early|late|end|start)/.test(lead ?? '') &&
    !/^(?:\d+\w*|\w+(?:st|nd|rd|th))$/.test(lead ?? '')
  ) {
    if (!lead)
      return weak(
        !isFirst &&
          (next || following === '') &&
          !DETERMINER.test(previous) &&
          /^(?:january|feb|march|july|sep|oct|nov|dec|week )/.test(name),
      );
    if (/^(?:in|during|throughout|by|before|due|starting|until|till|through)$/.test(lead))
      return runsOn && !isFirst ? null : 'firm';
    if (/^(?:for|on|at|from|over|around)$/.test(lead))
      return weak(!runsOn && !/^(?:may|apr|jun|jan|aug|[qh\d])/.test(name));
  }
  const [ordinal, introduced, the, digits] = BARE_ORDINAL.exec(text) ?? [];
  if (
    ordinal &&
    !/end$/.test(text) &&
    (!introduced || /^(?:on|by|due|for|from|before|starting|at|until|till)$/.test(introduced))
  ) {
    if (COUNTED.test(following) || (!introduced && DETERMINER.test(previous))) return null;
    if (introduced && !/^(?:for|at|from)$/.test(introduced)) return firm(digits || !runsOn);
    return weak(!runsOn && (digits ? the || isByTime || next?.often || before?.often : the && isByTime));
  }
  if (BARE_WEEKDAY.test(text) && /^(?:the|an?|my|our|of)$/.test(previous)) return null;
  if (/^(?:sun|sat|wed|mon)$/.test(text) && runsOn) {
    const mayBeDay = text === 'sun' ? /^(?:brunch|lunch|dinner)\b/.test(following) : isFirst && typed !== 'SAT';
    return mayBeDay ? 'ifTimed' : null;
  }
  if (
    /^(?:for |on |in |over )?(?:the )?(?:last|past|previous|first|second|final|end|start|mid\w*|early|late)\b|[ -]end$/.test(
      text,
    ) &&
    runsOn
  )
    return 'weak';
  return text.startsWith('for ') ? 'weak' : 'firm';
}

const ONE_STRETCH = exactly(`(?:on )?(?:week\\S+|${ANY_WEEKDAY} ?(?:${THROUGH}) ?${ANY_WEEKDAY})`);

const DUE =
  '(?:is )?due(?: on| by| at| before)?|(?<!(?:stop|drop|swing|come|pop|pass|go|stand) )by|no later than|(?<!not )before';
const VAGUELY = 'some ?time|any ?time|at some point|';
const someDays = either(day, period, range);

const due =
  (when: When): When =>
  (setting) =>
    when({ ...setting, isDeadline: true });

/** "Until June" ends as June begins, and "through June" as it ends. */
const until =
  (lead: string, when: When): When =>
  (setting) => {
    const days = when(setting);
    const isOpen = /til/.test(lead) && days.unit !== undefined && days.unit !== 'weekend';
    if (isOpen)
      setting.note(
        `Took it to go on until ${isoDate(dayOf(days))}. To take in the whole ${days.unit}, write "through".`,
      );
    return { ...days, ...oneDay(isOpen ? dayOf(days) : days.to) };
  };

const fromToday =
  (days: number): When =>
  ({ today }) =>
    oneDay(addDays(today, days));
const dated = (facts: Facts): Reading => ({ facts, fit: dateFit });

const dates = either<Reading>(
  map(after('on|', weekdayList), (weekdays) =>
    weekdays.length > 1 ? { facts: { weekdays }, fit: ({ text }) => firm(!ONE_STRETCH.test(text)) } : null,
  ),
  map(after('(?=within )', day), (when) => anywhere({ date: when, kind: 'task' })),
  map(
    after(
      VAGUELY,
      after('on|for|over|during|at(?= [a-z])|in(?= [a-z])|throughout|around|from(?= \\S+ \\S|\\S+-| \\S+-)|', range),
    ),
    (date) => dated({ date }),
  ),
  map(
    after(
      VAGUELY,
      after(
        `on|for|over|during|at(?= ${ANY_NAMED_DAY}| the)|in(?= the| ${ANY_MONTH}| [qh]\\d| week| mid| early| late)|throughout|around(?= [a-z])|`,
        either(day, period),
      ),
    ),
    (date) => dated({ date }),
  ),
  map(after('in|during', wholeYear), (date) => dated({ date })),
  map(after('(?:on|over|at|for|during)(?= the week-?end)|(?=(?:the )?week-?end)', presentPeriod), (date) => ({
    facts: { date },
    fit: ({ runsOn, text, previous }) =>
      weak(!runsOn && (/^\w+ the/.test(text) || !/^(?:long|the|an?|plan|enjoy|about)$/.test(previous))),
  })),
  map(
    after(
      'all(?: of)?|the whole(?: of)?|for the (?:whole|entire)(?: of)?|for all of|for the month of',
      either(period, presentPeriod),
    ),
    (when) =>
      anywhere({
        date: (setting) => {
          const days = when(setting);
          return days.unit === 'week'
            ? days
            : { from: Math.max(days.from, Math.min(days.to, setting.today)) as typeof days.from, to: days.to };
        },
      }),
  ),
  map(after(DUE, either(someDays, wholeYear)), (when) => dated({ date: due(when), kind: 'task' })),
  map(
    after(
      '(?:starting|starts|start|beginning|begins|commencing|effective)(?: on| from| in)?|from|as (?:of|from)',
      either(day, period),
    ),
    (start) => ({
      facts: { start },
      fit: (place) => (/^start /.test(place.text) && !place.before ? null : dateFit(place)),
    }),
  ),
  map(after('starting|beginning', range), (date) => anywhere({ date })),
  rule(
    [
      word(`(?:and )?(?:ending|ends|finishing|returning)(?: on| in)?|${THROUGH}`),
      either(day, period, wholeYear),
      maybe('inclusive'),
    ],
    (lead, when) => ({
      facts: { end: until(lead, when) },
      fit: (place) => (/^(?:to|-+)$/.test(lead) ? firm(place.before && namesDay(place.said)) : dateFit(place)),
    }),
  ),
  table<Reading>({
    '(?:for |later )?(?:toni(?:ght|te)|2nite)': anywhere({ date: fromToday(0), dayPart: 'evening' }),
    'last night': anywhere({ date: fromToday(-1), dayPart: 'night' }),
    'later today': anywhere({ date: fromToday(0) }),
    '(?:for |an? )?(?:all|full|whole)[ -]day(?: long| event)?|for the (?:whole )?day': anywhere({ kind: 'event' }),
    [`(?:(?:${DUE}|at) )?(?:eod|cob|eob|cop|(?:the )?(?:end|close) of (?:the )?(?:business(?: day)?|work ?day|day|play))`]:
      {
        facts: { kind: 'task', isDated: true },
        fit: ({ runsOn, text }) => firm(!runsOn || /^(?:by|due)/.test(text)),
      },
  }),
  rule([after('(?=\\d{4})', day), after('t', clock), optional(shortZone)], (date, { text }, zone) =>
    anywhere({ date, time: text, ...(zone && { zone }) }),
  ),
);

const ROUGHLY = '(?:at |@ ?)?(?:around|about|approx(?:imately)?|roughly|exactly|circa|~)';
const AT = `${ROUGHLY}|(?:starting|starts|beginning|begins)(?: at| from)?|at|@|from|for`;
const AT_AN_HOUR =
  /^(?:breakfast|brunch|lunch|dinner|supper|drinks|coffee|meeting|gym|dentist|doctor|appt|appointment)$/;
const STREET = /^(?:\S+ ){0,2}(?:st|street|rd|road|ave|avenue|lane|ln|way|drive|blvd|square|place)\b/;

/** A number is a time after "at", or next to a day. */
function numberFit(lead: string | undefined, place: Place): Fit {
  const { text, before, next, runsOn, isFirst, following, previous } = place;
  const followsDay = namesDay(before) || before?.dayPart !== undefined;
  if (lead === 'for') return null;
  if (lead && /at$|@/.test(lead)) {
    return firm(
      !runsOn || /\d\.\d\d|\d{4}|[a-z] [a-z]+ [a-z]/.test(text)
        ? !STREET.test(following)
        : (isFirst || followsDay) && !STREET.test(following),
    );
  }
  if (lead) return firm(!runsOn && (followsDay || !/^(?:from|about)$/.test(lead)));
  if (
    (next?.dayPart || (namesDay(next) && /^\S+ (?:morning|afternoon|evening|night)/.test(following))) &&
    !LABEL.test(previous)
  )
    return 'firm';
  const isRound = /^\d\d?\.(?:00|15|30|45)$|^(?:half|\w+ (?:thirty|fifteen|forty))/.test(text);
  if (/^[a-z-]+ (?:to|after) [a-z]+$|^\w+ (?:thirty|fifteen)$/.test(text) && !runsOn) return 'weak';
  if (namesDay(next) && AT_AN_HOUR.test(previous) && /^\d\d?$/.test(text)) return 'weak';
  if (isRound && (followsDay || namesDay(next)) && !LABEL.test(previous)) return 'firm';
  return weak(
    followsDay &&
      (!runsOn || /^\d\d?\.\d\d$/.test(text)) &&
      !/^(?:and|or|to)\b/.test(following) &&
      !/^(?:19|20)[2-9]\d$(?<![03]0|[14]5)/.test(text),
  );
}

const times = either<Reading>(
  rule([maybe(`${AT}|between`), clock, word(`${THROUGH}|and|&`), after('at|', clock)], (lead, first, joiner, last) => {
    if (/^(?:and|&)$/.test(joiner) !== (lead === 'between')) return null;
    // "At ten to five" is 4:50.
    if (joiner === 'to' && /^(?:5|10|20|25)$/.test(first.text) && lead === 'at') return null;
    const fit = ({ before, next, runsOn, previous, text }: Place): Fit => {
      if (/^(?:five|ten|twenty)(?:[ -]five)? to|^2[05] to \d(?!\d)|ty-[a-z]/.test(text)) return null;
      // Neither a phone number nor an offset from UTC is a stretch of time.
      if (/(?<![:\d])\d{2,3}[1-46-9](?!\d)|[:m]\d* -0\d00$/.test(text)) return null;
      if (first.isPlain || last.isPlain || (namesDay(before) && first.text !== last.text)) return 'firm';
      const isHours = [first, last].every((one) => /^(?:1?\d|2[0-4])(?:[:.]?[0-5]\d)?$/.test(one.text));
      if (!isHours || first.text === last.text) return null;
      if (lead && lead !== 'for') return firm(!runsOn || namesDay(before));
      return weak(
        !LABEL.test(previous) &&
          (namesDay(next) || next?.dayPart || (!runsOn && text.includes('-') && !/^[1-6]-/.test(text))),
      );
    };
    return { facts: { time: first.text, endTime: last.text }, fit };
  }),
  rule([maybe(AT), clock], (lead, { text, isPlain, isGuess }) => ({
    facts: {
      time: text,
      ...((isGuess || (!lead && /^(?:1[2-9]|2\d)$/.test(text) && !isPlain)) && {
        guess: 'Took that to be a time of day.',
      }),
    },
    fit: (place) =>
      isPlain
        ? firm(
            !/^(?:noon|mid\w+)$/.test(place.text) ||
              !(DETERMINER.test(place.previous) || (place.isFirst && place.runsOn)),
          )
        : numberFit(lead, place),
  })),
  rule([maybe('at|@'), listOf(after('at|', clock))], (lead, [first, ...rest]) =>
    first && rest.length > 0 && rest.at(-1)?.isPlain && (lead || first.isPlain)
      ? {
          facts: { time: first.text, moreTimes: rest.map(({ text }) => text) },
          fit: ({ text }) => firm(/ and | & /.test(text)),
        }
      : null,
  ),
  map(after(DUE, clock), ({ text, isPlain }) => ({
    facts: { time: text, kind: 'task' },
    fit: ({ runsOn }) => firm(isPlain || !runsOn),
  })),
  rule([word(`(?:and )?(?:ending|ends|finishing)(?: at)?|${THROUGH}`), clock], (lead, { text, isPlain }) => ({
    facts: { endTime: text },
    fit: ({ before, said, runsOn, typed }) =>
      firm(
        !/^-0\d00$/.test(typed) &&
          (isPlain || (!runsOn && (before || /til/.test(lead)))) &&
          (/^(?:to|-+)$/.test(lead) ? before && namesTime(said) : true),
      ),
  })),
  map(customaryTime, (time) => ({
    facts: { time, guess: `Took that to mean ${time}.` },
    fit: ({ runsOn }) => weak(!runsOn),
  })),
  map(after('(?:later |earlier )?this', dayPart), (part) => anywhere({ date: fromToday(0), dayPart: part })),
  map(after('in the|during the|at(?= ni)', dayPart), (part) => ({
    facts: { dayPart: part },
    fit: ({ runsOn, before, isFirst }) => firm(!runsOn || before || isFirst),
  })),
  rule([after('(?:on |in )?the|', dayPart), word('of'), day], (part, _, date) => anywhere({ dayPart: part, date })),
  map(either(dayPart, table({ 'a\\.?m': 'morning', 'p\\.?m': 'afternoon' } as const)), (part) => ({
    facts: { dayPart: part },
    fit: ({ before, text, runsOn, typed }) =>
      firm(
        before &&
          (namesDay(before) || namesTime(before) || before.end) &&
          typed !== 'Eve' &&
          (text.length > 3 || !runsOn),
      ),
  })),
  table<Reading>({
    'all morning': anywhere({ time: '09:00', endTime: '12:00', guess: 'Took "all morning" to mean 09:00 to 12:00.' }),
    'all afternoon': anywhere({
      time: '13:00',
      endTime: '17:00',
      guess: 'Took "all afternoon" to mean 13:00 to 17:00.',
    }),
    'all evening': anywhere({ time: '18:00', endTime: '22:00', guess: 'Took "all evening" to mean 18:00 to 22:00.' }),
    '(?:starting |from |right )?now': {
      facts: { minutesFromNow: 0 },
      fit: ({ runsOn, previous }) => weak(!runsOn && previous !== 'for'),
    },
    '(?:at )?(?:this|the same|same) time': {
      facts: { time: 'now' },
      fit: ({ next, before }) => firm(namesDay(next) || namesDay(before)),
    },
  }),
  map(
    either(
      rule([after('in|within|after|\\+', length), maybe("(?:'s?)? ?time|from now")], (found) => [found, 1] as const),
      rule([length, table({ 'from now|later|hence': 1, ago: -1 })], (found, sign) => [found, sign] as const),
    ),
    ([{ months, days, businessDays, minutes, guess }, sign]) =>
      minutes === 0 || months + businessDays > 0
        ? null
        : anywhere({ minutesFromNow: sign * (days * 1440 + minutes), ...(guess && { guess }) }),
  ),
  map(namedZone, (zone) => ({
    facts: { zone },
    fit: ({ said, next, text }) => firm(namesTime(said) || said.dayPart || namesTime(next) || text.includes('/')),
  })),
  map(shortZone, (zone) => ({
    facts: { zone },
    // Several abbreviations are also words, such as "cat" and "west".
    fit: ({ before, said, typed, text, runsOn, next }) => {
      const isWord = /^(?:art|cat|eat|wat|wet|west|ict|pt|mt|ct|gst|central|mountain|pacific|eastern|uk)$/.test(text);
      if (isWord && (runsOn || (/^(?:art|cat|eat|wet|west)$/.test(text) && !/[A-Z]{3}/.test(typed)))) return null;
      return firm(
        namesTime(before) ||
          (before && namesTime(said) && !isWord) ||
          (!isWord && namesTime(next) && /^\W?[A-Z]{3}/.test(typed)),
      );
    },
  })),
);

function lasting({ months, days, businessDays, minutes, guess }: Length): Facts {
  const said = minutes > 0 ? { minutes: minutes + 1440 * days } : { span: { months, days, businessDays, minutes } };
  return { ...said, ...(guess && { guess }) };
}

const lengths = either<Reading>(
  map(after('for(?: the next| another)?|lasting(?: for)?|lasts|duration', length), (found) => anywhere(lasting(found))),
  map(after('for', word('15|20|25|30|40|45|50|60|75|90')), (minutes) => ({
    facts: { minutes: Number(minutes), guess: 'Took that to be minutes.' },
    fit: ({ before, runsOn }) => firm(namesTime(before) && !runsOn),
  })),
  map(after('for the next', oneUnit), (found) => anywhere(lasting(found))),
  rule([length, maybe('-?long')], (found) => ({
    facts: lasting(found),
    fit({ before, next, runsOn, text, said }) {
      // "9h30" and "1000 hours" are times, unless there is one already.
      if (/^\d\d?h\d\d$|^\d{4} ?h|^(?:1[3-9]|2[0-3])h$/.test(text) && !namesTime(said)) return null;
      return (before && !runsOn) || next?.start ? 'firm' : weak(found.minutes > 0 && !/\d{3}m$/.test(text));
    },
  })),
  rule([after('for|', wholeNumber), word('nights?')], (nights) => ({
    facts: { span: { months: 0, days: nights + 1, businessDays: 0, minutes: 0 } },
    fit: ({ before, text }) => firm(before || text.startsWith('for')),
  })),
);

const REMINDER = 'remind(?:er| me)?|alert(?: me)?|alarm|notify me';
const inMinutes = ({ days, minutes }: Length): string =>
  days > 0 && minutes === 0 ? `${days}d` : `${days * 1440 + minutes}m`;

const reminders = either<Reading>(
  rule(
    [
      after('with an?|with|and|', word(REMINDER)),
      length,
      maybe('before(?:hand)?|ahead|early|earlier|prior|in advance'),
      maybe(':[a-z]+'),
    ],
    (_, found, __, kind) => (found.months > 0 ? null : anywhere({ remind: inMinutes(found) + (kind ?? '') })),
  ),
  rule([after('with(?: an?)?', length), word('reminder|alert|alarm|warning')], (found) =>
    anywhere({ remind: inMinutes(found) }),
  ),
);

/** "Weekly review" is a title, and so is "Mondays are hard". */
function repeatFit({ text, runsOn, isFirst, previous, following, before }: Place): Fit {
  if (!/^\S+$/.test(text) || /^mwf$|\//.test(text)) return 'firm';
  if (DETERMINER.test(previous)) return null;
  if (/ly$|^everyday$/.test(text)) return before ? 'firm' : firm(!runsOn && !isFirst);
  if (/^(?:today|tomorrow|tonight)\b/.test(following)) return null;
  return !runsOn || before ? 'firm' : isFirst ? 'ifTimed' : null;
}

const repeats = either<Reading>(
  map(repeat, (facts) => ({ facts, fit: repeatFit })),
  map(exception, (facts) => ({ facts, fit: ({ said }) => firm(said.often ?? said.days ?? said.date) })),
  map(
    either(
      rule(
        [after('for(?: a total of)?|(?:ending|ends|stop) after|repeat|', wholeNumber), word('times|occurr?ences|x')],
        (count) => count,
      ),
      after('x|×', wholeNumber),
    ),
    (count) => ({
      facts: { count },
      fit: ({ runsOn, said, text }) =>
        said.often || said.days ? firm(!runsOn) : weak(!runsOn && text.endsWith('times')),
    }),
  ),
  rule([after('for|', wholeNumber), word('sessions|classes|lessons|meetings|visits')], (count) => ({
    facts: { count },
    fit: ({ said }) => firm(said.often ?? said.days),
  })),
  map(word('forever|indefinitely|until further notice|from now on|going forward|onwards?'), () => ({
    facts: {},
    fit: ({ said }) => firm(said.often ?? said.days),
  })),
);

/** Every way to read the words from a position on as one clause. */
export const reading: Parser<Reading> = either(repeats, lengths, dates, times, reminders);
