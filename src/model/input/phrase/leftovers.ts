import { quoted } from '../../wording.ts';
import { ANY_NAMED_DAY } from '../grammar/named-days.ts';
import { ANY_MONTH, ANY_WEEKDAY } from '../grammar/periods.ts';
import { zoneOfPlace } from '../grammar/zones.ts';
import { knownAbbreviations } from '../zone.ts';
import {
  type Clause,
  type Doubt,
  type Facts,
  keeping,
  plainText,
  type Run,
  rewritten,
  runText,
  typedText,
  type Word,
} from './facts.ts';
import { COUNTED, LABEL, NAMED_DAY, namesDay, namesTime } from './readings.ts';

export const QUOTE_HINT = 'Put double quotes around words that belong to the title.';

/** The runs of words between the clauses. */
function runsBetween(words: readonly Word[], clauses: readonly Clause[]): Run[] {
  return [0, ...clauses.map(({ to }) => to)].map((from, index) => ({ from, to: clauses[index]?.from ?? words.length }));
}

const UNIT = '(?:sec(?:ond)?|min(?:ute)?|hour|hr|day|night|week|wk|weekend|weekday|fortnight|month|quarter|year|yr)s?';
const NUMBER =
  '(?:\\d+|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|few|couple(?: of)?|several|some)';
const SEASON = '(?:spring|summer|autumn|fall|winter|semester|term|season|holidays?|sprint|payday)';
const FULL_WEEKDAY = '(?:mon|tues|wednes|thurs|fri|satur|sun)day';
const FEAST =
  '(?:(?:chinese|lunar|jewish|persian) new year|orthodox easter|hanukk?ah|chanukah|passover|diwali|ramadan|eid|yom kippur|rosh hashanah?|lent|advent|solstice|equinox|bank holiday|half[ -]term|payday|sunrise|sunset|dawn|dusk)';

const anyOf = (...patterns: string[]): RegExp => new RegExp(`(?<=^| )(?:${patterns.join('|')})(?= |$)`);

/** Words that say when, in a way that was not understood. Leaving them in the title would schedule the wrong thing. */
const SAYS_WHEN = anyOf(
  '\\S*\\d(?::\\d\\d|[ap]m\\b)\\S*',
  '\\d{4}-\\d\\d?-\\d\\S*',
  `(?:every|each) (?:\\S+ )?(?:${UNIT}|${ANY_WEEKDAY}|${ANY_MONTH}|other|\\d\\S*)`,
  '(?:\\w+ )?(?:minute|hour|day|week|month)s? (?:after|before|from|ago|later)',
  `(?:next|last) ${ANY_MONTH}`,
);

/** Words that may say when, whatever else the line says. */
const MAY_SAY_WHEN = anyOf(
  'every \\S+',
  `(?:in|within|for|after|next|last|past|coming|per) (?:the )?(?:next |an? )?(?:${NUMBER} )+${UNIT}`,
  `(?:next|this|coming|following|per|other|alternate) (?:${UNIT}|${SEASON})`,
  `(?:in|during|over|until|till|by|after|before|early|late|mid|(?:end|start) of) (?:the )?(?:${SEASON}|${FEAST})`,
  `(?:on|at) ${FEAST}|${SEASON} 20\\d\\d$`,
  `(?:after|since|before|until|till|except|excluding) (?:the )?(?:${ANY_NAMED_DAY}|${ANY_MONTH}|${ANY_WEEKDAY}|\\d\\S*|holidays)`,
  `(?:twice|thrice|once|${NUMBER} times) (?:an?|per|each) \\S+`,
  `\\S+ o'? ?clock|(?:half|quarter) (?:past|to) \\S+|${NUMBER} [ap]\\.?m`,
  `\\d\\d?(?:st|nd|rd|th)? (?:of )?${ANY_MONTH}(?<!may)|${ANY_MONTH}(?<!may) \\d\\d?(?:st|nd|rd|th)?`,
  '\\d\\d?([/.-])\\d\\d?\\1\\d{2,4}(?<!1-2-1)',
  '(?:utc|gmt)\\S*|\\S+ (?:standard|daylight) time|\\S+ time ?zone',
  "tomorrow|yesterday|tonight|(?:tomorrow|today|tonight)[^a-z' ]\\S*|\\S+[^a-z ](?:tomorrow|today|tonight)",
);

/** Words that may be the day, in a line that names none. */
const MAY_BE_THE_DAY = anyOf(
  `(?:on|by|for) the \\S+(?:st|nd|rd|th)$|on \\d\\d?|(?:the )?\\d\\d?(?:st|nd|rd|th)$(?<!'s \\S+)`,
  `\\S*[^a-z ]${ANY_WEEKDAY}|${ANY_WEEKDAY}[^a-z' ]\\S*`,
  `\\d\\d?/20\\d\\d|20\\d\\d[01]\\d[0-3]\\d\\S*|${FEAST}$`,
  'some ?(?:time|day)|soon|later|asap|(?:in|after) a (?:while|bit|moment|sec|second)',
  `(?:in|within) \\S+ ${UNIT}|in \\d+$|(?:start|beginning|middle|end|rest) of (?:\\S+ )?${UNIT}`,
);
/** Words that may be the day, if a time without a day is named. */
const MAY_BE_ITS_DAY = anyOf(
  `(?:${FULL_WEEKDAY}|tomorrow|next \\w+)'s|${FULL_WEEKDAY}s?|mon|tues?|wed|thu|thurs?|fri|sat|tom|mo|tu|th|fr|sa|su`,
  `${ANY_NAMED_DAY}|${FEAST}|week-?ends?|\\d\\d?(?:st|nd|rd|th)|\\d\\d?[./]\\d\\d?`,
  '(?:in|of) (?:january|february|march|april|may|june|july|august|september|october|november|december)',
);
/** Words that may be the time, in a line that names none. */
const MAY_BE_THE_TIME = anyOf(
  `(?:at|@|around|from|between) ?(?:[01]?\\d|2[0-3])(?:[.h-]\\d\\d?)?(?! (?:\\S+ ){0,2}(?:st|street|rd|road|ave|avenue|lane)\\b)`,
  'noon|midnight|midday|\\d\\d?\\.(?:00|15|30|45)$',
);
const ONLY_A_WEEKDAY = new RegExp(`^(?:on )?${ANY_WEEKDAY}$`);
const SAYS_REPEAT =
  /^(?:hourly|daily|nightly|(?:bi-?)?weekly|fortnightly|(?:bi-?)?monthly|quarterly|yearly|annually|recurring|repeating)$/;

/** These turn the clause after them into something else: "except fri", "not before 3pm". */
const CHANGES_WHAT_FOLLOWS = /^(?:except|not|before|after|or|since|excluding)$/;
/** These are the remains of a date or a time of which only a part was understood. */
const BEGINS_ONE = new RegExp(
  `^(?:next|last|this|every|each|other|coming|following|previous|early|late|mid|half|quarter|past|until|till|through|between|` +
    `penultimate|(?:end|start|middle|beginning|${UNIT}|${ANY_WEEKDAY}|\\d+(?:st|nd|rd|th)) (?:of|in|and|to))$`,
);
const ENDS_ONE = new RegExp(
  `^(?:(?:or|and|to|-|&|through|until|till|of|but|except) (?:the )?(?:\\d\\S*|${UNIT}|${ANY_WEEKDAY}|so|later|late|next|after)|ago|hence|later|earlier|after next|ish|onwards?|${UNIT}$|${ANY_MONTH}$|\\d+(?:st|nd|rd|th)?(?:$| (?:and|or|&) \\S+)|(?:until|till|except|excluding|unless) \\S+)(?= |$)`,
);
const UNKNOWN_ZONE = /^\(?(?:[A-Z]{1,3}[SD]T|(?:UTC|GMT)[+-]\S+)\)?$/;

/** The words of a run that a pattern finds. */
function find(words: readonly Word[], run: Run, pattern: RegExp): Run | null {
  const text = plainText(words.slice(run.from, run.to));
  const match = pattern.exec(text);
  if (!match) return null;
  const from = run.from + text.slice(0, match.index).split(' ').length - 1;
  return { from, to: from + match[0].split(' ').length };
}

const saysWhen = (clause: Clause | undefined): clause is Clause =>
  clause !== undefined &&
  (namesDay(clause.facts) ||
    namesTime(clause.facts) ||
    !!(clause.facts.end ?? clause.facts.span ?? clause.facts.dayPart));

/** The doubt about a zone that was not understood, right after a time. */
function zoneDoubt(words: readonly Word[], { from, to }: Run): Doubt | null {
  const [first] = words.slice(from, to);
  if (!first || first.quoted) return null;
  const one = { from, to: from + 1 };
  if (UNKNOWN_ZONE.test(first.text)) {
    const message = `${quoted(first.text)} is not a known time zone: use a name such as Europe/London.`;
    return { code: 'zone-unknown', message, choices: [keeping(words, one)] };
  }
  const named = find(words, { from, to }, /^(?:in )?(?:\S+ ){1,2}time(?= |$)/);
  if (named)
    return {
      message: `${quoted(runText(words, named))} is not a known time zone, so the time is your own.`,
      choices: [keeping(words, named)],
    };
  const zone = to - from <= 2 ? zoneOfPlace(plainText(words.slice(from, to))) : null;
  if (zone === null) return null;
  const name = runText(words, { from, to });
  return {
    message: `${quoted(name)} is left in the title, and the time is your own.`,
    hint: `For the time there, write "${name} time".`,
    choices: [
      keeping(words, { from, to }),
      { name: `The time is that of ${zone}`, text: rewritten(words, { from, to }, zone) },
    ],
  };
}

/** The remains of a clause, on either side of a run: the "early" of "early fri", the "or 5" of "at 4 or 5". */
function remains(
  words: readonly Word[],
  run: Run,
  before: Clause | undefined,
  after: Clause | undefined,
  said: Facts,
): Run | null {
  const ending = saysWhen(before) ? find(words, run, ENDS_ONE) : null;
  if (ending && !COUNTED.test(words[ending.to]?.plain ?? '')) return ending;
  if (!saysWhen(after) || words[run.to - 1]?.pauses) return null;
  for (const from of [run.to - 2, run.to - 1]) {
    if (from >= run.from && BEGINS_ONE.test(plainText(words.slice(from, run.to)))) return { from, to: run.to };
  }
  const [previous = '', last = ''] = [words[run.to - 2]?.plain, run.to > run.from ? words[run.to - 1]?.plain : ''];
  const isHour =
    !namesTime(said) &&
    /^(?:1?\d|2[0-3])(?:[0-5][05])?$/.test(last) &&
    !LABEL.test(previous) &&
    !/^(?:for|of|x)$/.test(previous);
  return isHour ? { from: run.to - 1, to: run.to } : null;
}

/**
 * The safety net: a doubt for each run of words that is left for the title or the place, but seems to say when.
 * Those that can hardly mean anything else refuse the line.
 */
export function leftoverDoubts(words: readonly Word[], clauses: readonly Clause[], said: Facts): Doubt[] {
  const repeats = !!(said.often ?? said.days);
  // "Weekly review fri 4pm" may be a series, but "Weekly review tomorrow 4pm" is one of them.
  const namesOneDay = clauses.some(
    (clause) => clause.facts.date && !ONLY_A_WEEKDAY.test(plainText(words.slice(clause.from, clause.to))),
  );
  return runsBetween(words, clauses).flatMap((run, index): Doubt[] => {
    const [before, after] = [clauses[index - 1], clauses[index]];
    const last = run.to > run.from ? (words[run.to - 1]?.plain ?? '') : '';
    const turned = saysWhen(after) && CHANGES_WHAT_FOLLOWS.test(last) ? { from: run.to - 1, to: after.to } : null;
    const unclear =
      find(words, run, SAYS_WHEN) ?? (repeats ? find(words, run, /(?<=^| )(?:until|till) [^ |]+/) : null) ?? turned;
    if (unclear) {
      const message = `${quoted(runText(words, unclear))} is not understood.`;
      return [{ code: 'phrase-unclear', message, hint: QUOTE_HINT, choices: [keeping(words, unclear)] }];
    }
    const zone = namesTime(before?.facts ?? null) ? zoneDoubt(words, run) : null;
    if (zone) return [zone];

    const inRun = (test: (word: Word) => boolean): Run | null => {
      const at = words.slice(run.from, run.to).findIndex((word) => !word.quoted && test(word));
      return at < 0 ? null : { from: run.from + at, to: run.from + at + 1 };
    };
    const adverb = !repeats && namesTime(said) && !namesOneDay ? inRun(({ plain }) => SAYS_REPEAT.test(plain)) : null;
    if (adverb) {
      const word = runText(words, adverb);
      const series = {
        name: `Repeat it ${word.toLowerCase()}`,
        text: `${rewritten(words, adverb, `"${word}"`)}, repeat ${word}`,
      };
      const choices = [{ ...keeping(words, adverb), name: 'Only once' }, ...(word.endsWith('ly') ? [series] : [])];
      return [
        {
          message: `${quoted(word)} is left in the title, and it does not repeat.`,
          hint: 'For a series, end the line with how often.',
          choices,
        },
      ];
    }
    const hasDay = namesDay(said) || said.minutesFromNow !== undefined;
    const itsDay = !hasDay && namesTime(said) ? find(words, run, MAY_BE_ITS_DAY) : null;
    const found =
      find(words, run, MAY_SAY_WHEN) ??
      remains(words, run, before, after, said) ??
      (hasDay ? null : find(words, run, MAY_BE_THE_DAY)) ??
      (itsDay && !COUNTED.test(words[itsDay.to]?.plain ?? '') && !/^(?:Tom|Mo|SAT)\b/.test(runText(words, itsDay))
        ? itsDay
        : null) ??
      (namesTime(said)
        ? inRun(({ text }) => knownAbbreviations().includes(text.replace(/\W/g, '')) && /[SD]T|CET/.test(text))
        : find(words, run, MAY_BE_THE_TIME));
    if (!found) return [];
    const name = runText(words, found);
    if (NAMED_DAY.test(plainText(words.slice(found.from, found.to)))) {
      const dated = { name: `Put it on ${name}`, text: `${rewritten(words, found, `"${name}"`)}, on ${name}` };
      const message = `${quoted(name)} is left in the title, and is not taken for the day.`;
      return [{ message, hint: `For that, add "on ${name}".`, choices: [dated, keeping(words, found)] }];
    }
    const message = `${quoted(name)} may say when, but was not understood and is left as text.`;
    return [{ message, hint: 'Double quotes keep words without this notice.', choices: [keeping(words, found)] }];
  });
}

/** Words that only lead up to a date or a time, and mean nothing without it. */
const LEADS_UP = /^(?:for|on|at|@|from|to|is|the|of|around|and|starting|scheduled|-+|[,;:])$/;

function trimmed(run: readonly Word[], isAfterClause: boolean, isBeforeClause: boolean): Word[] {
  const kept = [...run];
  while (isBeforeClause && kept.length > 0 && LEADS_UP.test(kept.at(-1)?.plain ?? '')) kept.pop();
  while (isAfterClause && /^(?:-+|[,;:])$/.test(kept[0]?.plain ?? '')) kept.shift();
  return kept;
}

const textOf = (words: readonly Word[]): string =>
  words.at(-1)?.quoted ? typedText(words) : typedText(words).replace(/^[,;–-] | [,;–-]$|[,;]$/g, '');

/** The title, and with `hasPlace` the words after "at" or "@". */
export function titleAndPlace(
  words: readonly Word[],
  clauses: readonly Clause[],
  hasPlace: boolean,
): { title: string; location?: string } {
  let location: string | undefined;
  const runs = runsBetween(words, clauses).map(({ from, to }, index) =>
    trimmed(words.slice(from, to), index > 0, saysWhen(clauses[index])),
  );
  const parts = runs.map((whole, index) => {
    const isFirst = runs.slice(0, index).every((earlier) => earlier.length === 0);
    // "Remind me tomorrow to call" is the task "call".
    const run =
      isFirst && index > 0 && words[0]?.plain === 'remind' && /^(?:to|about)$/.test(whole[0]?.plain ?? '')
        ? whole.slice(1)
        : whole;
    const from = run.findIndex(({ plain }, at) => {
      const isMarked = plain.startsWith('@') && (plain.length > 1 || at < run.length - 1);
      const isVerbs = /^(look|aim|point|laugh|good|work)(s|ing)?$/.test(run[at - 1]?.plain ?? '');
      return isMarked || (plain === 'at' && !isVerbs && at < run.length - 1 && !(isFirst && at === 0));
    });
    if (!hasPlace || location !== undefined || from < 0) return textOf(run);
    const end = run.findIndex(({ plain }, at) => at > from + 1 && /^(with|about|to|for)$/.test(plain));
    const to = end < 0 ? run.length : end;
    location = textOf(run.slice(from, to)).replace(/^(at |@ ?)/i, '');
    return textOf([...run.slice(0, from), ...run.slice(to)]);
  });
  const title = parts.filter((part) => /[^,;–-]/.test(part)).join(' ');
  return {
    title: clauses.length > 0 && !words.some((word) => word.quoted) ? title.replace(/:$/, '') : title,
    location,
  };
}
