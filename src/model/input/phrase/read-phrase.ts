import type { Kind } from '../../item/item.ts';
import type { ItemInput } from '../../item/item-input.ts';
import { addDays, isoDate, WEEKDAY_NAMES, weekdayOf } from '../../time/plain-date.ts';
import { timeOf } from '../../time/wall-time.ts';
import { wallTimeAt } from '../../time/zone.ts';
import type { Report, Violations } from '../../violation.ts';
import { quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { readDate } from '../date.ts';
import { settleClock } from '../settle-clock.ts';
import { readTime } from '../time.ts';
import { clausesOf } from './clauses.ts';
import { type Clause, type Facts, plainText, typedText, WEEKDAY, type Word, wordsOf } from './facts.ts';

const QUOTE_HINT = 'Put double quotes around words that belong to the title.';

/** Words that say when, in a way that was not understood. Leaving them in the title would schedule the wrong thing. */
const SAYS_WHEN =
  /(?:^| )(\S*\d(?::\d\d|[ap]m\b)\S*|\d{4}-\d\d?-\d\S*|(?:every|each) \S+|(?:\w+ )?(?:minutes?|hours?|days?|weeks?|months?) (?:after|before|from|ago|later)\b|in \d+ ?(?:[hm]|min\w*|hours?)\b|(?:next|last) (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]*(?:ary|ch|il|ust|ber)|e|y)?\b)/;
const WEEKDAY_LIST = new RegExp(`(?:^| )(${WEEKDAY}(?:(?:[ /]| and | & )${WEEKDAY})+)(?= |$)`);
/** A series would go on for ever without the end that was meant. */
const SAYS_END = /(?:^| )((?:until|till) [^ |]+)/;
/** These turn the clause after them into something else: "except fri", "not before 3pm". */
const CHANGES_WHAT_FOLLOWS = /^(except|not|before|after|or|since|excluding)$/;
/** A zone that several regions have. */
const UNCLEAR_ZONE = /^([A-Z]{1,3}[SD]T|CT|MT|(UTC|GMT)[+-]\S+)$/;

/** The runs of words between the clauses. */
function runsBetween(words: readonly Word[], clauses: readonly Clause[]): Word[][] {
  const starts = [0, ...clauses.map(({ to }) => to)];
  return starts.map((from, index) => words.slice(from, clauses[index]?.from));
}

/** "mon wed fri" could be one week's or every week's. Reports `phrase-unclear`, and says whether it did. */
function reportWeekdayList(words: readonly Word[], clauses: readonly Clause[], report: Report): boolean {
  const isRule = (index: number): boolean =>
    clauses.some(({ from, to, facts }) => facts.repeat !== undefined && from <= index && index < to);
  const [, list] =
    WEEKDAY_LIST.exec(words.map(({ plain }, index) => (isRule(index) ? '' : plain) || '|').join(' ')) ?? [];
  if (list === undefined) return false;
  report(
    'phrase-unclear',
    `${quoted(list)} is several days. Write "every ${list}" for a series, or add each by itself.`,
  );
  return true;
}

/** Precondition: nothing that is left for the title says when (`phrase-unclear`). */
function checkLeftovers(words: readonly Word[], clauses: readonly Clause[], report: Report): void {
  const unclear = (text: string): null => report('phrase-unclear', `${quoted(text)} is not understood. ${QUOTE_HINT}`);
  const repeats = clauses.some(({ facts }) => facts.repeat !== undefined);
  runsBetween(words, clauses).forEach((run, index) => {
    const left = run.map(({ plain }) => plain || '|').join(' ');
    const [, found] = SAYS_WHEN.exec(left) ?? (repeats ? SAYS_END.exec(left) : null) ?? [];
    const [before, after] = [clauses[index - 1], clauses[index]];
    const [first, last] = [run[0], run.at(-1)];
    const countsFrom =
      after && words[after.from]?.plain === 'from' && /^(day|week|month|year)s?$/.test(last?.plain ?? '');
    if (found) unclear(found);
    else if (after && last && (countsFrom || CHANGES_WHAT_FOLLOWS.test(last.plain)) && !after.facts.category) {
      unclear(typedText(words.slice(after.from - 1, after.to)));
    } else if (before?.facts.time && first && !first.quoted && UNCLEAR_ZONE.test(first.text)) {
      report('zone-unknown', `${quoted(first.text)} could be several zones: use a name such as Europe/London.`);
    }
  });
}

const textOf = (words: readonly Word[]): string => typedText(words).replace(/^[,;–-] | [,;–-]$|[,;]$/g, '');

/** The title, and with `hasPlace` the words after "at" or "@". */
function titleAndPlace(runs: readonly Word[][], hasPlace: boolean): { title: string; location?: string } {
  let location: string | undefined;
  const parts = runs.map((run, index) => {
    const isFirst = runs.slice(0, index).every((earlier) => earlier.length === 0);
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
  return { title: parts.filter((part) => /[^,;–-]/.test(part)).join(' '), location };
}

type Reader = Pick<Workspace, 'today' | 'conventions' | 'now' | 'zone'>;

/** A phrase as the flags that would say the same. */
export interface Understood {
  readonly kind: Kind;
  readonly input: ItemInput;
  /** The guesses that were made. */
  readonly notices: readonly string[];
}

/** Only such words make it worth loading chrono. */
const FREER_DATE = /\b(in .*(h|hours?|hrs?|mins?|minutes?)|after|before|from now|[a-z]{2,}(st|nd|rd|th))\b/;
const FACT_NAMES: Partial<Record<keyof Facts, string>> = {
  endDate: 'last day',
  endTime: 'end',
  dayPart: 'time',
  span: 'length',
  on: 'repeat',
  every: 'repeat',
  remind: 'reminder',
};
const DAYS_IN: Readonly<Record<string, number>> = { d: 1, w: 7, b: 14, m: 31, y: 366 };

function gather(words: readonly Word[], clauses: readonly Clause[], report: Report): Facts {
  const facts: Record<string, string> = {};
  const saidBy = new Map<string, string>();
  for (const { from, to, facts: said } of clauses) {
    const text = typedText(words.slice(from, to));
    const clash = Object.entries(said).find(([key, value]) => key !== 'remind' && (facts[key] ?? value) !== value)?.[0];
    if (clash) {
      const both = `${quoted(saidBy.get(clash) ?? '')} and ${quoted(text)}`;
      report('phrase-unclear', `Both ${both} give the ${FACT_NAMES[clash as keyof Facts] ?? clash}. ${QUOTE_HINT}`);
      continue;
    }
    Object.assign(facts, said, facts.remind && said.remind && { remind: `${facts.remind},${said.remind}` });
    for (const key of Object.keys(said)) saidBy.set(key, text);
  }
  return facts;
}

/** A time alone is the next such time, and "12 jul to 2 aug 2028" begins in 2028. */
function firstDay(workspace: Reader, { date, endDate, repeat, zone }: Facts, time: string | undefined): string {
  if (date === undefined) {
    const at = time === undefined || repeat || zone ? null : readTime(time, () => null);
    return at !== null && at < timeOf(wallTimeAt(workspace.now, workspace.zone)) ? 'tomorrow' : 'today';
  }
  const last = !repeat && /[a-z] \d{4}$|\d \d{4}$/.test(endDate ?? '') && /[a-z]/.test(date) && /\d/.test(date);
  const from = last ? readDate(endDate ?? '', workspace, () => null) : null;
  const first = from === null ? null : readDate(date, workspace, () => null, 'date-invalid', { from, direction: -1 });
  return first === null ? date : isoDate(first);
}

function nightAfter(workspace: Reader, named: string, notices: string[]): string {
  const day = readDate(named, workspace, () => null);
  if (day === null) return named;
  notices.push(`Took it to be in the night after ${WEEKDAY_NAMES[weekdayOf(day)]}.`);
  return isoDate(addDays(day, 1));
}

/** "mon-fri 9-5" is five times eight hours, but "fri-sat 9pm-2am" is one night. */
function isOnEachDay(clauses: readonly Clause[], time: string | undefined, endTime: string | undefined): boolean {
  const [start = null, end = null] = [time, endTime].map((text) => (text ? readTime(text, () => null) : null));
  const hasRange = clauses.some(({ facts }) => facts.date !== undefined && facts.endDate !== undefined);
  return hasRange && start !== null && (end === null || end > start);
}

/** "until fri" and "for 3 weeks" end a series if there is one, and otherwise the item. */
function ending(workspace: Reader, { endDate, span, length, repeat }: Facts, date: string, report: Report): ItemInput {
  if (span === undefined) return { duration: length, ...(repeat ? { until: endDate } : { endDate }) };
  const unit = DAYS_IN[/([dwmy])[a-z]*$/.exec(span.replace(/^[a-z]+ /, ''))?.[0].charAt(0) ?? 'd'] ?? 1;
  const endsSeries = repeat !== undefined && (unit > 1 || repeat === 'daily');
  if (endsSeries ? endDate : (length ?? (repeat ? undefined : endDate))) {
    report('phrase-unclear', `It cannot both go on for ${span} and end otherwise.`);
  }
  const today = readDate(date, workspace, () => null);
  const after =
    today === null
      ? null
      : readDate(`in ${span}`, { today, conventions: workspace.conventions }, report, 'end-date-invalid');
  const last = after === null ? undefined : isoDate(addDays(after, -1));
  if (endsSeries) return { duration: length, until: last };
  return unit <= 7 && repeat ? { duration: span, until: endDate } : { endDate: last, duration: undefined };
}

/**
 * Reads one line of ordinary words. Each word either says something of the item or stays in its title.
 * Precondition: nothing is said twice, and nothing that says when is left unread (`phrase-unclear`).
 */
export async function readPhrase(
  workspace: Reader,
  phrase: string,
  violations: Violations,
  asKind?: Kind,
): Promise<Understood> {
  const report = violations.at('text');
  const words = wordsOf(phrase);
  // Short names of days in other languages are too often ordinary words.
  const { dateOrder, firstDay: weekStart, twelveHours } = workspace.conventions;
  const english = { ...workspace, conventions: { dateOrder, firstDay: weekStart, twelveHours, locale: null } };
  const freer = FREER_DATE.test(plainText(words))
    ? (await import('./chrono-clauses.ts')).chronoClauses(words, workspace)
    : [];
  const clauses = clausesOf(words, english, freer);
  const facts = gather(words, clauses, reportWeekdayList(words, clauses, report) ? () => null : report);
  checkLeftovers(words, clauses, report);

  const notices: string[] = [];
  const runs = runsBetween(words, clauses);
  const { time, endTime, isNextDay } = settleClock(facts, titleAndPlace(runs, true).title, notices);
  const { repeat, every, on, count, category, priority, zone, remind } = facts;
  const isTimed = (time ?? endTime ?? facts.length) !== undefined;
  const isDated = (facts.date ?? facts.endDate ?? facts.span ?? repeat) !== undefined;
  const kind = asKind ?? facts.kind ?? (isTimed ? 'appointment' : isDated ? 'event' : 'task');
  const named = firstDay(english, facts, time);
  const date = isNextDay && facts.date !== undefined && !repeat ? nightAfter(english, named, notices) : named;
  const isWeekend = kind === 'event' && date.endsWith('weekend') && !repeat && !facts.span;
  const ends = ending(english, isWeekend ? { endDate: 'sun', ...facts } : facts, date, report);
  const lastsDays = kind === 'appointment' && facts.span && !repeat && !endTime;
  const isDaily = kind === 'appointment' && !repeat && isOnEachDay(clauses, time, endTime);
  if (isDaily)
    notices.push('Took the time to be on each of those days. For one stretch, write "fri 18:00 to sun 12:00".');
  const input: ItemInput = {
    ...titleAndPlace(runs, kind !== 'task'),
    ...(lastsDays ? { duration: facts.span } : ends),
    ...{ time, endTime, zone, repeat, every, on, count, category, priority },
    ...(isDaily && { repeat: 'daily', until: facts.endDate, endDate: undefined }),
    date: isDated || isTimed || facts.kind === 'event' ? date : undefined,
    remind: remind === undefined ? undefined : [remind],
  };
  return { kind, input, notices };
}
