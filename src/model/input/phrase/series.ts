import { newRule, type Rule } from '../../item/rule.ts';
import type { Weekday } from '../../time/plain-date.ts';
import { either, map, optional, plainWords, rule, whole } from '../grammar/parser.ts';
import type { Days } from '../grammar/periods.ts';
import { eachOf, exception, type Repeat, repeat, weekdayList } from '../grammar/repeats.ts';
import { mended } from '../grammar/slips.ts';
import { NoDate, type Today } from '../plain-spelling.ts';

const ALL_WEEKDAYS: readonly Weekday[] = [1, 2, 3, 4, 5, 6, 0];
const ALL_MONTHS = Array.from({ length: 12 }, (_, index) => index + 1);

const isOfMonth = ({ byDay = [], byMonthDay = [], bySetPos = [] }: Partial<Rule>): boolean =>
  byMonthDay.length + bySetPos.length > 0 || byDay.some(({ ordinal }) => ordinal !== 0);

const unclear = (why: string): NoDate => new NoDate(why, 'phrase-unclear');

/** What the series keeps of a date that is named beside it: "the 4th thursday of november, every year". */
function daysFrom(frequency: Rule['frequency'], named: Days | undefined): Partial<Rule> {
  if (!named || named.unit) return {};
  const { pattern } = named;
  if (frequency === 'YEARLY' && pattern === null)
    throw unclear('that day moves from year to year in a way that no rule can follow');
  if (!pattern) return {};
  if (frequency === 'YEARLY') return pattern.byMonth || pattern.byYearDay ? pattern : {};
  if (frequency === 'MONTHLY') return isOfMonth(pattern) ? { ...pattern, byMonth: [] } : {};
  return !isOfMonth(pattern) && (pattern.byDay?.length ?? 0) > 1 ? pattern : {};
}

/** The rule that the words of a repeat make, without its end. `named` is a date beside them. Throws `NoDate`. */
export function ruleOf(said: Repeat, named: Days | undefined, { conventions }: Today): Rule {
  const { frequency, interval } = said.often ?? {
    frequency: isOfMonth(said.days ?? {}) ? 'MONTHLY' : 'WEEKLY',
    interval: 1,
  };
  let made = newRule(frequency, {
    interval,
    ...(said.days ?? daysFrom(frequency, named)),
    ...(said.months && { byMonth: said.months }),
  });
  const { exceptDays, exceptMonths } = said;
  if (exceptDays) {
    if (made.byDay.length === 0 && /^(?:WEEK|MONTH|YEAR)/.test(frequency))
      throw unclear('only a series on weekdays can leave some out');
    const days = made.byDay.length > 0 ? made.byDay : eachOf(ALL_WEEKDAYS);
    made = { ...made, byDay: days.filter(({ weekday }) => !exceptDays.includes(weekday)) };
    if (made.byDay.length === 0) throw unclear('no day is left to repeat on');
  }
  if (exceptMonths) {
    const months = made.byMonth.length > 0 ? made.byMonth : ALL_MONTHS;
    made = { ...made, byMonth: months.filter((month) => !exceptMonths.includes(month)) };
  }
  if (isOfMonth(made) && !/^(?:MONTH|YEAR)/.test(frequency))
    throw unclear('only a monthly or yearly series has days of the month');
  if (frequency === 'DAILY' && interval === 1 && made.byDay.length > 0) made = { ...made, frequency: 'WEEKLY' };
  // Which days share a week matters only where weeks are skipped. A weekend stays together.
  const skipsWeeks = made.frequency === 'WEEKLY' && interval > 1 && made.byDay.length > 1;
  const hasWeekend = [6, 0].every((one) => made.byDay.some(({ weekday }) => weekday === one));
  return skipsWeeks && !hasWeekend ? { ...made, weekStart: conventions.firstDay } : made;
}

/** Precondition: "twice a week" comes with two days, and "twice a day" with two times. Throws `NoDate`. */
export function checkTimesEach({ timesEach = 1 }: Repeat, { frequency, byDay, byMonthDay, byHour }: Rule): void {
  const named = frequency === 'DAILY' ? byHour.length : byDay.length + byMonthDay.length;
  if (timesEach === 1 || named === timesEach) return;
  throw unclear(
    frequency === 'DAILY' ? 'name the times, as "at 8am and 8pm"' : 'name the days, as "every mon and thu"',
  );
}

const anyRepeat = either<Repeat>(
  rule([repeat, optional(exception)], (said, except) => ({ ...said, ...except })),
  map(weekdayList, (list) => ({ days: { byDay: eachOf(list) } })),
);

/**
 * The rule that all of a text spells, such as "every other week", "quarterly" or "last business day of every month".
 * Null for any other words, and for those that also name a date or go by the clock. The workspace is notified of a guess.
 */
export function spokenRepeat(text: string, workspace: Today): { rule: Rule; onBusinessDays: boolean } | null {
  const notices: string[] = [];
  const words = mended(plainWords(text), (notice) => notices.push(notice));
  const said = whole(anyRepeat, words) ?? whole(anyRepeat, `every ${words}`);
  if (!said || said.date || said.dayPart || /^(?:HOUR|MINUTE)/.test(said.often?.frequency ?? '')) return null;
  try {
    const made = ruleOf(said, undefined, workspace);
    checkTimesEach(said, made);
    for (const notice of [...notices, ...(said.guess ? [said.guess] : [])]) workspace.notify?.(notice);
    return { rule: made, onBusinessDays: said.onBusinessDays ?? false };
  } catch (error) {
    if (error instanceof NoDate) return null;
    throw error;
  }
}
