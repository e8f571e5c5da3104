import type { Kind } from '../../item/item.ts';
import type { ItemInput } from '../../item/item-input.ts';
import { addDays, isoDate } from '../../time/plain-date.ts';
import { clockWords, MINUTE, storedTime, timeOf, type WallTime } from '../../time/wall-time.ts';
import { ianaZone, instantOf, wallTimeAt } from '../../time/zone.ts';
import { capitalized, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { dateDoubts } from '../doubts.ts';
import { plainWords } from '../grammar/parser.ts';
import { type Days, lookingFrom, type Setting, seenFrom, type When } from '../grammar/periods.ts';
import { eachOf } from '../grammar/repeats.ts';
import { slipNotice } from '../grammar/slips.ts';
import { OWN_ZONE } from '../grammar/zones.ts';
import { NoDate, nearestWeekday, type Today } from '../plain-spelling.ts';
import { USUAL_TIMES } from '../settle-clock.ts';
import { abbreviatedZone, zonesAbbreviated } from '../zone.ts';
import { clausesOf } from './clauses.ts';
import {
  type Clause,
  type Doubt,
  type Facts,
  keeping,
  plainText,
  rewritten,
  runText,
  type Word,
  wordsOf,
} from './facts.ts';
import { leftoverDoubts, QUOTE_HINT, titleAndPlace } from './leftovers.ts';
import { type Placing, placingOf } from './placing.ts';
import { NAMED_DAY } from './readings.ts';

type Reader = Today & Pick<Workspace, 'now' | 'zone'>;

/** A phrase as the flags that would say the same. */
export interface Understood {
  readonly kind: Kind;
  readonly input: ItemInput;
  /** The guesses that were made. */
  readonly notices: readonly string[];
  readonly doubts: readonly Doubt[];
  /** It repeats on business days. Its rule has them as Monday to Friday. */
  readonly onBusinessDays: boolean;
}

/** What has been said so far, and what there is to say about it. */
interface Progress {
  readonly words: readonly Word[];
  readonly setting: Setting;
  readonly doubts: Doubt[];
}

// biome-ignore format: a table
const FACT_NAMES: Partial<Record<keyof Facts, string>> = {
  start: 'first day', end: 'last day', endTime: 'end', dayPart: 'time', minutesFromNow: 'time', span: 'length',
  minutes: 'length', often: 'repeat', days: 'repeat', weekdays: 'days', exceptDays: 'days to leave out',
  exceptMonths: 'months to leave out',
};

/** The date, with its words in front of what is wrong with it. */
const naming =
  (text: string, when: When): When =>
  (setting) => {
    try {
      return when(setting);
    } catch (error) {
      throw error instanceof NoDate ? error.about(text) : error;
    }
  };

/** Two dates that agree, as "next week" and "tuesday" do, come to the narrower one. Null if they do not. */
function agreed(a: When, b: When, setting: Setting): When | null {
  const quiet = { ...setting, note() {} };
  const inside = (outer: When, inner: When): When | null => {
    const days: Days = outer(quiet);
    const found = seenFrom(inner, setting, days.from);
    if (!found) return null;
    if (
      found.from < days.from ||
      found.to > days.to ||
      (!days.unit && days.to > days.from && found.to - found.from < days.to - days.from)
    )
      return null;
    return (now) => inner(lookingFrom(now, outer(now).from));
  };
  return inside(a, b) ?? inside(b, a);
}

/** After "to" or "until", a second date or time is the end: "3pm fri to 5pm sun". */
function asEnding(facts: Facts, previous: Facts | undefined, said: Facts): Facts {
  const { date, time, ...rest } = facts;
  if (previous?.endTime && !previous.time && date && (said.date ?? said.start) && !said.end)
    return { ...rest, time, end: date };
  if (previous?.end && facts.dayPart && (said.time ?? said.dayPart) && !said.endTime)
    return { endTime: USUAL_TIMES[facts.dayPart] };
  if (previous?.end && time && said.time && !said.endTime) return { ...rest, date, endTime: time };
  return facts;
}

/** All that the clauses say together. Two that say different things of one matter are a doubt that refuses the line. */
function gather({ words, setting, doubts }: Progress, clauses: readonly Clause[]): Facts {
  let said: Facts = {};
  let previous: Facts | undefined;
  const saidBy = new Map<string, Clause>();
  for (const clause of clauses) {
    const text = runText(words, clause);
    const own = Object.entries(asEnding(clause.facts, previous, said)).filter(([, value]) => value !== undefined);
    const { guess, ...facts }: Facts = Object.fromEntries(
      own.map(([key, value]) => [
        key,
        typeof value === 'function' ? naming(text.replace(/^(?:on|by|from|until) /i, ''), value) : value,
      ]),
    );
    const onOwnClock = guess?.replace(/\d\d:\d\d/g, (time) => clockWords(storedTime(time), setting.conventions));
    if (onOwnClock) setting.note(onOwnClock.replace('Took that', () => `Took ${quoted(text)}`));
    for (const { text: typed, plain, isMended } of words.slice(clause.from, clause.to)) {
      if (isMended) setting.note(slipNotice(typed.replace(/^\W+|\W+$/g, ''), plain));
    }
    const date = facts.date && said.date ? agreed(said.date, facts.date, setting) : facts.date;
    const clash = (Object.keys(facts) as (keyof typeof facts)[]).find((key) =>
      key === 'date'
        ? date === null
        : key !== 'remind' &&
          key in said &&
          (typeof facts[key] === 'function' || JSON.stringify(said[key]) !== JSON.stringify(facts[key])),
    );
    const other = clash && saidBy.get(clash);
    previous = facts;
    if (clash && other) {
      const message = `Both ${quoted(runText(words, other))} and ${quoted(text)} give the ${FACT_NAMES[clash] ?? clash}.`;
      doubts.push({
        code: 'phrase-unclear',
        message,
        hint: QUOTE_HINT,
        choices: [keeping(words, other), keeping(words, clause)],
      });
      continue;
    }
    said = {
      ...said,
      ...facts,
      ...(date && { date }),
      ...(said.remind && facts.remind && { remind: `${said.remind},${facts.remind}` }),
    };
    for (const key of Object.keys(facts)) saidBy.set(key, clause);
  }
  return said;
}

/** "mon wed fri" could be one week's or every week's, unless other words settle it. */
function withWeekdays({ words, setting, doubts }: Progress, clauses: readonly Clause[], facts: Facts): Facts {
  const { weekdays, often, date, count, span, end, start } = facts;
  const clause = clauses.find((one) => one.facts.weekdays);
  if (!weekdays || !clause) {
    // "mon-fri 9am for 3 weeks" is a series on those days.
    const byDay =
      !often && !facts.days && (count ?? span ?? end ?? start)
        ? date?.({ ...setting, note() {} }).pattern?.byDay
        : undefined;
    return byDay &&
      byDay.length > 1 &&
      byDay.every(({ ordinal }) => ordinal === 0) &&
      !date?.(setting).pattern?.bySetPos
      ? { ...facts, date: undefined, days: { byDay } }
      : facts;
  }
  if (!facts.days && (often ?? count ?? span ?? end ?? start ?? date?.(setting).unit))
    return { ...facts, days: { byDay: eachOf(weekdays) } };
  const [first = 0] = weekdays;
  if (!facts.days && !date && weekdays.every((one, index) => one === (first + index) % 7)) {
    const days: When = (search) => {
      const from = nearestWeekday(first, search);
      return { from, to: addDays(from, weekdays.length - 1) };
    };
    return { ...facts, date: days };
  }
  const list = plainText(words.slice(clause.from, clause.to)).replace(/^on /, '');
  doubts.push({
    code: 'phrase-unclear',
    message: `${quoted(list)} is several days.`,
    hint: `Write "every ${list}" for a series, or add each by itself.`,
    choices: [
      { name: 'Every week', text: rewritten(words, clause, `every ${list}`) },
      { name: 'Each of them once', text: rewritten(words, clause, `every ${list} ${weekdays.length} times`) },
    ],
  });
  return facts;
}

/** Abbreviations whose meanings are about equally common, so that none can be taken without asking. */
const EVENLY_SPLIT = ['IST', 'AST'];

/** The IANA name of the zone that the line names. An abbreviation with several meanings is a doubt. */
function zoneNamed(
  { words, doubts }: Progress,
  clause: Clause | undefined,
  wall: WallTime,
  reader: Reader,
): string | undefined {
  const name = clause?.facts.zone;
  if (!clause || !name || name === OWN_ZONE) return undefined;
  const found = abbreviatedZone(name, wall, reader.zone);
  if (!found) return ianaZone(name)?.iana ?? name;
  const meanings = zonesAbbreviated(name);
  if (meanings.length > 1 && found.zone.iana !== reader.zone.iana) {
    const word =
      words.slice(clause.from, clause.to).findLastIndex(({ plain }) => plain.includes(name.toLowerCase())) +
      clause.from;
    const spelled = (zone: string): string => (words[word]?.plain ?? '').replace(name.toLowerCase(), ` ${zone}`).trim();
    const choices = meanings.map((zone) => ({
      name: zone,
      text: rewritten(words, { from: word, to: word + 1 }, spelled(zone)),
      changesNothing: zone === found.zone.id,
    }));
    const hint = `Write ${meanings.join(' or ')} to be sure.`;
    doubts.push(
      EVENLY_SPLIT.includes(name)
        ? { code: 'zone-unknown', message: `"${name}" could be several zones.`, hint, choices }
        : { message: `"${name}" could be several zones, and was taken as ${found.zone.id}.`, hint, choices },
    );
  }
  return found.zone.id;
}

/** A series may well begin earlier today, and a task may be due now. */
function pastDoubts(
  { date, start, input }: Placing,
  reader: Reader,
  words: readonly Word[],
  clause: Clause | undefined,
): Doubt[] {
  const zone = (input.zone && ianaZone(input.zone)) || reader.zone;
  const isPast =
    start === null || input.rrule
      ? date !== null && date < reader.today
      : instantOf(start, zone) + MINUTE <= reader.now;
  if (!isPast || date === null) return [];
  const when = `${isoDate(date)}${start === null ? '' : ` at ${clockWords(timeOf(start), reader.conventions)}`}`;
  const name = clause && plainText(words.slice(clause.from, clause.to)).replace(/^(?:on|this) /, '');
  const isWeekday = clause && date === reader.today && /^(?:mon|tue|wed|thu|fri|sat|sun)\w*$/.test(name ?? '');
  const choices = isWeekday ? [{ name: 'A week later', text: rewritten(words, clause, `next ${name}`) }] : [];
  return [{ message: `${when} is in the past.`, choices }];
}

/**
 * Reads one line of ordinary words. Each word either says something of the item or stays in its title.
 * What is said twice, is left unread or has passed is among the doubts.
 */
export function readPhrase(reader: Reader, phrase: string, asKind?: Kind): Understood {
  const words = wordsOf(phrase);
  const notices = new Set<string>();
  const doubts: Doubt[] = [];
  const { today, conventions, isHoliday, now } = reader;
  const setting: Setting = {
    today,
    conventions,
    isHoliday,
    from: today,
    direction: 1,
    note: (guess) => notices.add(guess),
  };
  const progress = { words, setting, doubts };
  const clauses = clausesOf(words);
  const dateClause = clauses.find(({ facts }) => facts.date);
  const dateWords = dateClause ? runText(words, dateClause) : '';
  try {
    const facts = withWeekdays(progress, clauses, gather(progress, clauses));
    doubts.push(...leftoverDoubts(words, clauses, facts));
    const { title } = titleAndPlace(words, clauses, true);
    const zoneClause = clauses.find((clause) => clause.facts.zone);
    const zone = zoneNamed(progress, zoneClause, wallTimeAt(now, reader.zone), reader);
    const placing = placingOf(facts, title, asKind, { ...setting, now, zone: (zone && ianaZone(zone)) || reader.zone });
    const text = titleAndPlace(words, clauses, placing.kind !== 'task');
    const input: ItemInput = {
      ...text,
      // "Halloween" is both the day and the title.
      ...(text.title === '' && NAMED_DAY.test(plainWords(dateWords)) && { title: dateWords }),
      ...placing.input,
      ...{ zone, category: facts.category, priority: facts.priority },
      remind: facts.remind === undefined ? undefined : [facts.remind],
    };
    if (!doubts.some(({ code }) => code)) doubts.push(...pastDoubts({ ...placing, input }, reader, words, dateClause));
    const yearless = dateWords.replace(/^(?:by|due|from) /i, '');
    for (const notice of dateDoubts({ today, conventions }, yearless, placing.date)) notices.add(notice);
    return { kind: placing.kind, input, notices: [...notices], doubts, onBusinessDays: facts.onBusinessDays ?? false };
  } catch (error) {
    if (!(error instanceof NoDate)) throw error;
    const message = error.text === null ? `${capitalized(error.message)}.` : error.sentence;
    const choices = dateClause && error.text !== null ? [keeping(words, dateClause)] : [];
    return {
      kind: asKind ?? 'event',
      input: {},
      notices: [],
      doubts: [...doubts, { code: error.code, message, choices }],
      onBusinessDays: false,
    };
  }
}
