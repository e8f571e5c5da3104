import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';
import { type Clause, typedText, WEEKDAY, type Word } from './facts.ts';

export const QUOTE_HINT = 'Put double quotes around words that belong to the title.';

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
export function runsBetween(words: readonly Word[], clauses: readonly Clause[]): Word[][] {
  const starts = [0, ...clauses.map(({ to }) => to)];
  return starts.map((from, index) => words.slice(from, clauses[index]?.from));
}

/** "mon wed fri" could be one week's or every week's. Reports `phrase-unclear`, and says whether it did. */
export function reportWeekdayList(words: readonly Word[], clauses: readonly Clause[], report: Report): boolean {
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
export function checkLeftovers(words: readonly Word[], clauses: readonly Clause[], report: Report): void {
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
export function titleAndPlace(runs: readonly Word[][], hasPlace: boolean): { title: string; location?: string } {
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
