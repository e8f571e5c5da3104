import { casual } from 'chrono-node/en';
import { isoDate, isRealDate, plainDate } from '../../time/plain-date.ts';
import { clockText, dateOf, MINUTE, timeOf } from '../../time/wall-time.ts';
import { type Instant, wallTimeAt } from '../../time/zone.ts';
import type { Workspace } from '../../workspace.ts';
import { type Clause, type Facts, plainText, type Word } from './facts.ts';

type Clock = Pick<Workspace, 'now' | 'zone'>;

const ORDINAL = '(?:the )?[a-z-]+(?:st|nd|rd|th)';
const AMOUNT = '(?:half an|an?|\\d[\\d.]*|[a-z]+) ?';
/** Hours from now are exact, across a clock change too. */
const EXACT = new RegExp(
  `^(?:in (?:${AMOUNT}(?:hours?|hrs?|h|minutes?|mins?)(?: and)? ?)+|${AMOUNT}(?:hours?|minutes?) from now)$`,
);
const BY_CALENDAR = new RegExp(
  `^(?:${AMOUNT}(?:day|week|month)s? (?:after|before) (?:\\d+ [a-z]+|[a-z]+ \\d+)|${ORDINAL} of [a-z]+|[a-z]+ ${ORDINAL})(?: \\d{4})?$`,
);
const LONGEST = 7;

/** Chrono passes over what it cannot read, and takes "45m" or "May" for a time. So it gets few forms, and must read all. */
function factsOf(words: string, { now, zone }: Clock): Facts | null {
  const isExact = EXACT.test(words);
  if (!isExact && !BY_CALENDAR.test(words)) return null;
  const text = words.replace(/^the /, '');
  const reference = { instant: new Date(now * 1000), timezone: zone.offsetAt(now) / MINUTE };
  const [result] = casual.parse(text, reference, { forwardDate: true });
  if (result?.text !== text || result.end) return null;
  const [year = 0, month = 0, day = 0] = (['year', 'month', 'day'] as const).map((part) => result.start.get(part) ?? 0);
  if (!isRealDate(year, month, day)) return null;
  if (!isExact)
    return /\d|of|after|before/.test(text) || result.start.isCertain('month')
      ? { date: isoDate(plainDate(year, month, day)) }
      : null;
  const wall = wallTimeAt(Math.floor(result.start.date().getTime() / 1000) as Instant, zone);
  return { date: isoDate(dateOf(wall)), time: clockText(timeOf(wall)) };
}

/** The dates in freer words than a flag takes: "in 2 hours", "3 days before 4 july", "the fourth of july". */
export function chronoClauses(words: readonly Word[], clock: Clock): Clause[] {
  return words.flatMap((_, from) => {
    for (let to = Math.min(words.length, from + LONGEST); to > from + 1; to--) {
      const run = words.slice(from, to);
      const facts = run.some(({ quoted }) => quoted) ? null : factsOf(plainText(run).replace(/^on /, ''), clock);
      if (facts) return [{ from, to, facts }];
    }
    return [];
  });
}
