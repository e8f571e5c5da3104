import type { Entry } from '../../model/item/item.ts';
import { type Rule, ruleText } from '../../model/item/rule.ts';
import { inTermsOf } from '../../model/recurrence/series.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import {
  compactPoint,
  type Duration,
  type Moment,
  momentAt,
  momentLike,
  pointOf,
  readCompactTime,
} from '../../model/time/moment.ts';
import { quoted } from '../../model/wording.ts';
import { durationValue, readDuration, ruleOrFault } from '../ical/syntax/time-values.ts';
import { checkLineCount, LIMITS } from '../limits.ts';

export const SERIES_KEYS = ['rules', 'exceptRules', 'extraDates', 'exceptDates'] as const;
type Recurrence = Pick<Entry, (typeof SERIES_KEYS)[number]>;

const IN_WORDS = new Map([
  ...['DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'].map((word) => [word, `FREQ=${word}`] as const),
  ['BIWEEKLY', 'FREQ=WEEKLY;INTERVAL=2'],
  ['WEEKDAYS', 'FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR'],
]);
const ONWARDS = ' and following';

function listedText(anchor: Moment, moment: Moment): string {
  return compactPoint(pointOf(moment.type === 'date' ? moment : inTermsOf(anchor, moment)));
}

function readListed(anchor: Moment, text: string): Moment | null {
  const point = readCompactTime(text);
  return point && (point.type === 'date' ? { type: 'date', wall: point.seconds } : momentLike(anchor, point));
}

/** The rule, and any exceptions as iCalendar has them: "FREQ=WEEKLY EXDATE:20270311T080000Z". */
export function repeatCell({ rules, exceptRules, extraDates, exceptDates }: Recurrence, anchor: Moment): string {
  const extras = extraDates.map(
    ({ start, length }) => listedText(anchor, start) + (length ? `/${durationValue(length)}` : ''),
  );
  return [
    ...rules.map(ruleText),
    ...exceptRules.map((rule) => `EXRULE:${ruleText(rule)}`),
    ...(extras.length > 0 ? [`RDATE:${extras}`] : []),
    ...(exceptDates.length > 0 ? [`EXDATE:${exceptDates.map((date) => listedText(anchor, date))}`] : []),
  ].join(' ');
}

function readRule(text: string): Rule {
  const rule = ruleOrFault(IN_WORDS.get(text) ?? text);
  if (typeof rule !== 'string') return rule;
  throw new UnreadableItem(`${quoted(text)} is not a rule such as weekly or FREQ=WEEKLY: ${rule}`);
}

/** A date that cannot be read is passed to `leaveOut`, and the rest is kept. Throws `UnreadableItem` for a rule. */
export function readRepeat(cell: string, anchor: Moment, leaveOut: (date: string) => void): Recurrence {
  checkLineCount(cell.split(/[\s,]/, LIMITS.itemLines + 1).length, 'date');
  const words = cell
    .toUpperCase()
    .split(/\s(?<![;,]\s)/)
    .filter((word) => !/^(|NO|NONE|NEVER|FALSE|-)$/.test(word));
  checkLineCount(words.filter((word) => !/^(R|EX)DATE:/.test(word)).length, 'rule', LIMITS.itemRules);
  const after = (prefix: string): string[] =>
    words.flatMap((word) => (word.startsWith(prefix) ? word.slice(prefix.length) : []));
  const dates = (prefix: string): { start: Moment; length: Duration | null }[] =>
    after(prefix)
      .flatMap((list) => list.split(','))
      .flatMap((text) => {
        const [date = '', length = ''] = text.split('/');
        const start = readListed(anchor, date);
        if (!start) leaveOut(text);
        return start ? { start, length: readDuration(length) } : [];
      });
  return {
    rules: words.filter((word) => !/^(EXRULE|RDATE|EXDATE):/.test(word)).map(readRule),
    exceptRules: after('EXRULE:').map(readRule),
    extraDates: dates('RDATE:'),
    exceptDates: dates('EXDATE:').map(({ start }) => start),
  };
}

/** Which occurrence of its series a row changes. */
export function occurrenceCell({ recurrenceId, thisAndFuture }: Entry, anchor: Moment | null): string {
  return recurrenceId ? listedText(anchor ?? recurrenceId, recurrenceId) + (thisAndFuture ? ONWARDS : '') : '';
}

export function readOccurrence(cell: string): Pick<Entry, 'recurrenceId' | 'thisAndFuture'> | null {
  const point = readCompactTime(cell.replace(ONWARDS, '').trim());
  if (!point) return null;
  const recurrenceId = point.type === 'instant' ? momentAt(point.seconds) : { type: point.type, wall: point.seconds };
  return { recurrenceId, thisAndFuture: cell.includes(ONWARDS) };
}
