import { readDate } from '../input/date.ts';
import { settleClock } from '../input/settle-clock.ts';
import { readTime } from '../input/time.ts';
import type { Kind } from '../item/item.ts';
import type { ItemInput } from '../schedule/item-input.ts';
import { addDays, isoDate, WEEKDAY_NAMES, weekdayOf } from '../time/plain-date.ts';
import { timeOf } from '../time/wall-time.ts';
import { wallTimeAt } from '../time/zone.ts';
import type { Report, Violations } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { clausesOf } from './clauses.ts';
import { type Clause, type Facts, plainText, typedText, type Word, wordsOf } from './facts.ts';
import { checkLeftovers, QUOTE_HINT, reportWeekdayList, runsBetween, titleAndPlace } from './leftovers.ts';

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
