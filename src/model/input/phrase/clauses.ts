import type { Kind } from '../../item/item.ts';
import { spellsDate, type Today } from '../date.ts';
import { numberNamed } from '../duration.ts';
import { readOn } from '../repeat-days.ts';
import { type Clause, type DayPart, type Facts, plainText, type Setting, typedText, type Word } from './facts.ts';
import { lengthClause, timeClause, zoneClause } from './time-clause.ts';

const BY_UNIT = new Map([
  ['day', 'daily'],
  ['week', 'weekly'],
  ['fortnight', 'biweekly'],
  ['month', 'monthly'],
  ['year', 'yearly'],
]);
const ADVERBS = new Map([
  ...[...BY_UNIT.values()].map((repeat) => [repeat, repeat] as const),
  ['fortnightly', 'biweekly'],
  ['annually', 'yearly'],
]);

/** "mon and wed" or "the last fri" as `on` takes it, and whether those are days of a month. */
function daysOf(words: string): { on: string; monthly: boolean } | null {
  // A bare number after a weekday is a time, and two letters are a word.
  if (/(^|[ -])(\d+|(?!to)[a-z]{2})($|[ -])/.test(words)) return null;
  const on = words
    .replace(/(^| )the /g, '$1')
    .replace(/ to /g, '-')
    .replace(/(?<=^| )(\d+[a-z]{2}|first|second|third|fourth|fifth|last) (?=[a-z]{3})(?!and|last|&)/g, '$1-')
    .replace(/ (and |& )?|\//g, ',');
  // "1st and 3rd tue"
  const shared = on.replace(/(?<=^|,)(\d[a-z]{2}|first|second|third)(?=,\w+(-(?!day)[a-z]+)$)/g, '$1$2');
  const days = /(^|,)(and|&)?$/.test(shared) ? null : readOn(shared, null, () => null);
  return days && { on: shared, monthly: days.byMonthDay.length > 0 || days.byDay.some(({ ordinal }) => ordinal !== 0) };
}

function afterEvery(words: string): Facts | null {
  if (/^(morning|afternoon|evening|night)$/.test(words)) return { repeat: 'daily', dayPart: words as DayPart };
  const [, amount = '', unit = '', on] =
    /^(?:(\w+) )?(day|week|fortnight|month|year)s?(?: on (.+))?$/.exec(words) ?? [];
  const repeat = BY_UNIT.get(unit);
  const interval = amount === '' ? 1 : /^(other|second|2nd)$/.test(amount) ? 2 : numberNamed(amount);
  if (repeat && interval !== null) {
    const days = on === undefined ? undefined : daysOf(on);
    return days === null
      ? null
      : { repeat, ...(interval !== 1 && { every: String(interval) }), ...(days && { on: days.on }) };
  }
  const [, other, list = '', ofMonth] = /^(other )?(.+?)( of (?:the|each|every) month)?$/.exec(words) ?? [];
  const days = daysOf(list);
  if (!days) return null;
  return { repeat: days.monthly || ofMonth ? 'monthly' : 'weekly', on: days.on, ...(other && { every: '2' }) };
}

/** "every other week", "every mon and wed", "on the last fri of every month", "on mondays", "daily", "10 times". */
function repeatClause(words: string, { isFirst }: Setting): Facts | null {
  const [, times = ''] = /^(?:for )?(\w+) times$/.exec(words) ?? [];
  if (numberNamed(times) !== null) return { count: String(numberNamed(times)) };
  const [, rest] = /^(?:every|each) (.+)$/.exec(words) ?? /^(?:on )?(.+ of (?:each|every) month)$/.exec(words) ?? [];
  if (rest) return afterEvery(rest);
  const [, plural] = /^(?:on )?((?:\w+days|weekends)(?: (?:and )?\w+days)*)$/.exec(words) ?? [];
  if (plural) return afterEvery(plural);
  // "Weekly review" is a title.
  const [, adverb = '', on] = /^(?:repeat(?:ing|s)? )?(\w+)(?: on (.+))?$/.exec(words) ?? [];
  const repeat = isFirst ? undefined : ADVERBS.get(adverb);
  const days = on === undefined ? undefined : daysOf(on);
  return repeat && days !== null ? { repeat, ...(days && { on: days.on }) } : null;
}

/** Dates to a flag, but in a sentence more likely a name, a number or a word. */
const NEVER_A_DATE =
  /^(?:(?:next|this|last) )?(?:tom|tod|now|mo|tu|we|th|fr|sa|su|\w+days|[+-]\d+|\d{8})$|^(?:mo|tu|we|th|fr|sa|su|on) |^\d\d? \p{L}+\.? (?!19\d\d|2[01]\d\d)\d+$|^\p{L}+\.? \d\d?\w* (?!19\d\d|2[01]\d\d)\d+$|^\d+ \d+/u;
/** Dates only after "on" or "by": the 5th birthday, version 1.5, chapters 3-4. */
const NEEDS_INTRODUCTION = /^(?:the )?(?:\d\d?(?:st|nd|rd|th)|\d\d?[.-]\d\d?|weekend)$/;
/** Hours after a weekday, and days after a month: "fri 9-5" is not in May, nor "jul 12-23" in 2023. */
const HOURS = /^\d\d?(?:-\d\d?|\.(?:00|1[3-9]|[2-5]\d))$/;
const DAYS_OF_MONTH = /^\p{L}+\.? \d\d?(?:st|nd|rd|th)?-\d\d$/u;
const WEEKDAY_FIRST = /^(?:mon|tue|wed|thu|fri|sat|sun)\w* (?=\d|\w+ \d)/;
const RANGE =
  / (?:to|until|till|through|thru|[-–]) |(?<=[a-z]{3})[-–](?=[a-z]{3}|\d+ )|(?<=[/.]\d{0,4})-(?=\d\d?[/.])|–| ?\.\. ?/;

function isDate(words: string, workspace: Today, introduced = false): boolean {
  const rest = words.replace(WEEKDAY_FIRST, '');
  if (NEVER_A_DATE.test(words) || NEVER_A_DATE.test(rest) || /^the (?!\d|day|end|start|beg|weekend)/.test(words))
    return false;
  if ((rest !== words && HOURS.test(rest)) || DAYS_OF_MONTH.test(rest)) return false;
  const isOrdinal = rest !== words && /^\d+[a-z]{2}$/.test(rest);
  return (
    (introduced || isOrdinal || !NEEDS_INTRODUCTION.test(rest)) &&
    !/[a-z]{3}-\d\d?-/.test(words) &&
    spellsDate(words, workspace)
  );
}

function dateRange(words: string, workspace: Today): Facts | null {
  const days = '(\\d\\d?)(?:st|nd|rd|th)?(?: ?[-–] ?| to )(\\d\\d?)(?:st|nd|rd|th)?';
  const [, a, b, month] = new RegExp(`^${days} ([a-z].*)$`).exec(words) ?? [];
  const [, name, c, d, year = ''] = new RegExp(`^([a-z]+) ${days}( \\d{4})?$`).exec(words) ?? [];
  const ends = month
    ? [`${a} ${month}`, `${b} ${month}`]
    : name
      ? [`${c} ${name}${year}`, `${d} ${name}${year}`]
      : words.split(RANGE);
  const [date = '', endDate = ''] = ends;
  return ends.length === 2 && isDate(date, workspace) && isDate(endDate, workspace, true) ? { date, endDate } : null;
}

/** "fri", "on 4 mar", "by tomorrow", "12-23 jul", "until sunday", "tomorrow morning", "all day". */
function dateClause(words: string, setting: Setting, workspace: Today): Facts | null {
  if (/^all[ -]day$/.test(words)) return { kind: 'event' };
  if (words === 'tonight') return { date: 'today', dayPart: 'evening' };
  const [isEndOfDay, day = 'today'] =
    /^(?:by|due) (?:eod|(?:the )?end of (?:the )?day)(?: (?:on )?(.+))?$/.exec(words) ?? [];
  if (isEndOfDay) return isDate(day, workspace, true) ? { date: day, kind: 'task' } : null;
  const [, before, dayPart] = /^(this |in the |at )?(morning|afternoon|evening|night)$/.exec(words) ?? [];
  if (dayPart && (before || setting.after))
    return { dayPart: dayPart as DayPart, ...(before === 'this ' && { date: 'today' }) };

  const [, lead = '', rest = ''] =
    /^(?:(due on|due by|due|by|starting on|starting from|starting|from|on|until|till|through|to|[-–]) )?(.+)$/.exec(
      words,
    ) ?? [];
  if (/^(until|till|through|to|[-–])$/.test(lead)) {
    const isEnd = /^(until|till|through)$/.test(lead) || setting.after !== null;
    return isEnd && isDate(rest, workspace, true) ? { endDate: rest } : null;
  }
  if (lead === '' && /^(the|a|an|my|our|of)$/.test(setting.previous) && /^[a-z]+$/.test(rest)) return null;
  if (!isDate(rest, workspace, lead !== '')) return dateRange(rest, workspace);
  return { date: rest, ...(/^(due|by)/.test(lead) && { kind: 'task' }) };
}

/** "every mon tue wed thu fri and sat" */
const LONGEST_CLAUSE = 10;

function kindClause(typed: string, next: string): Facts | null {
  if (/^(todo:?|task:|remind me to)$/i.test(typed)) return { kind: 'task' };
  const [, kind, colon] = /^(task|event|appointment)(:?)$/i.exec(typed) ?? [];
  // "Task force" and "appointment with Sam" are titles.
  const isLabel = kind && (colon || (kind === kind.toLowerCase() && !/^(with|for|at|of|)$/.test(next)));
  return isLabel ? { kind: kind.toLowerCase() as Kind } : null;
}

function tagClause(typed: string): Facts | null {
  // "#12" is the number of something.
  const [, category] = /^#(?!\d+$)(\S+)$/.exec(typed) ?? [];
  const [, priority] = /^!(\d+)$/.exec(typed) ?? [];
  if (category) return { category };
  if (priority) return { priority, kind: 'task' };
  const [, date, time] = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d(?::\d\d)?)$/i.exec(typed) ?? [];
  return date ? { date, time } : null;
}

function clauseAt(words: readonly Word[], from: number, after: Facts | null, workspace: Today): Clause | null {
  for (let to = Math.min(words.length, from + LONGEST_CLAUSE); to > from; to--) {
    const run = words.slice(from, to);
    if (run.some(({ quoted }) => quoted)) continue;
    const plain = plainText(run);
    const typed = typedText(run).replace(/[,;.]$/, '');
    const next = words[to]?.plain ?? '';
    const following = words
      .slice(to, to + 3)
      .map((word) => word.plain || '|')
      .join(' ');
    const setting: Setting = { after, previous: words[from - 1]?.plain ?? '', isFirst: from === 0, following };
    const facts =
      (from === 0 ? kindClause(typed, next) : null) ??
      tagClause(typed) ??
      zoneClause(typed, setting) ??
      repeatClause(plain, setting) ??
      timeClause(plain, setting) ??
      dateClause(plain, setting, workspace) ??
      lengthClause(plain, setting);
    if (facts) return { from, to, facts };
  }
  return null;
}

/** Words that are a date, a time or a rule only where no more of the title follows: "sun cream", "at 10 High Street". */
function isDoubtful(words: readonly Word[], { from, to }: Clause): boolean {
  const plain = plainText(words.slice(from, to));
  return /^(sun|sat|wed|mon|[a-z]+ly|\w+ times|at \d+|at (?!noon|mid|night)[a-z]+|in the \w+)$/.test(plain);
}

/** The clauses of a phrase, in order; at each place the longest. `known` ones were found by other means. */
export function clausesOf(words: readonly Word[], workspace: Today, known: readonly Clause[] = []): Clause[] {
  const clauses: Clause[] = [];
  const longestAt = (from: number, after: Facts | null): Clause | null => {
    const own = clauseAt(words, from, after, workspace);
    return known.find((clause) => clause.from === from && clause.to > (own?.to ?? 0)) ?? own;
  };
  for (let from = 0; from < words.length; ) {
    const last = clauses.at(-1);
    const clause = longestAt(from, last?.to === from ? last.facts : null);
    const next = clause && words[clause.to];
    const runsOn =
      clause && next && !/^(at|with|for|in|@.*)$/.test(next.plain) && !/[,;]$/.test(words[clause.to - 1]?.text ?? '');
    if (clause && !(runsOn && isDoubtful(words, clause) && !longestAt(clause.to, clause.facts))) {
      clauses.push(clause);
      from = clause.to;
    } else from++;
  }
  return clauses;
}
