import type { Today } from '../input/relative-date.ts';
import type { Kind } from '../item/item.ts';
import { dateClause } from './date-clause.ts';
import { type Clause, type Facts, plainText, type Setting, typedText, type Word } from './facts.ts';
import { repeatClause } from './repeat-clause.ts';
import { lengthClause, timeClause, zoneClause } from './time-clause.ts';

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
