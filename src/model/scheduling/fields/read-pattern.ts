import { countOf } from '../../input/choices.ts';
import type { Today } from '../../input/date.ts';
import { spokenRepeat } from '../../input/phrase/series.ts';
import { type Days, readOn, WORKING_DAYS } from '../../input/repeat-days.ts';
import type { RepeatInput } from '../../item/item-input.ts';
import { type Frequency, InvalidRule, newRule, parseRule, type Rule } from '../../item/rule.ts';
import type { Report, Violations } from '../../violation.ts';
import { didYouMean, fieldRef, listed, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';

const PATTERNS = new Map<string, Rule>([
  ['daily', newRule('DAILY')],
  ['weekdays', newRule('WEEKLY', { byDay: WORKING_DAYS })],
  ['weekly', newRule('WEEKLY')],
  ['biweekly', newRule('WEEKLY', { interval: 2 })],
  ['monthly', newRule('MONTHLY')],
  ['yearly', newRule('YEARLY')],
]);
export const REPEATS: readonly string[] = [...PATTERNS.keys()];

const LARGEST_NUMBER = 1_000_000;
const BY_MONTH: readonly Frequency[] = ['MONTHLY', 'YEARLY'];

export function readPositive(text: string, flag: string, report: Report): number | null {
  const number = countOf(text, LARGEST_NUMBER);
  if (number !== null) return number;
  return report(
    'recurrence-invalid',
    `${fieldRef(flag)} takes a whole number from 1 to a million, not ${quoted(text)}.`,
  );
}

function readRuleText(text: string, report: Report): Rule | null {
  const invalid = (why: string): null => report('recurrence-invalid', `${quoted(text)} is not a rule: ${why}.`);
  try {
    const rule = parseRule(text);
    const unknown = rule.otherParts.find((part) => !/^(RSCALE=GREGORIAN|SKIP=(OMIT|BACKWARD|FORWARD))$/.test(part));
    return unknown ? invalid(`${quoted(unknown)} is not understood`) : rule;
  } catch (error) {
    if (error instanceof InvalidRule) return invalid(error.message);
    throw error;
  }
}

const isWorkingDay = ({ weekday }: Days['byDay'][number]): boolean => weekday >= 1 && weekday <= 5;

/** The notice for a Saturday or a Sunday that is named beside "weekdays", which leaves it out. */
export function weekendDoubts({ conventions }: Pick<Workspace, 'conventions'>, { repeat, on }: RepeatInput): string[] {
  if (repeat?.trim().toLowerCase() !== 'weekdays' || typeof on !== 'string') return [];
  if (readOn(on, conventions.locale, () => null)?.byDay.every(isWorkingDay) ?? true) return [];
  return [`Weekdays are Monday to Friday, so the weekend in ${quoted(on)} is left out. To keep it, repeat weekly.`];
}

/** The days of `on`, in its short spellings or in words such as "the last business day". */
function readDays(workspace: Today, text: string, report: Report): (Days & Partial<Pick<Rule, 'bySetPos'>>) | null {
  const { locale } = workspace.conventions;
  const spoken = readOn(text, locale, () => null) ? undefined : spokenRepeat(text, workspace)?.rule;
  const isOnlyDays =
    spoken?.interval === 1 && spoken.byMonth.length === 0 && spoken.byDay.length + spoken.byMonthDay.length > 0;
  if (!isOnlyDays) return readOn(text, locale, report);
  return { byDay: spoken.byDay, byMonthDay: spoken.byMonthDay, bySetPos: spoken.bySetPos };
}

function onDays(rule: Rule, days: Days, repeat: string | undefined, report: Report): Rule | null {
  if (!BY_MONTH.includes(rule.frequency) && (days.byMonthDay.length > 0 || days.byDay.some((day) => day.ordinal))) {
    return report(
      'recurrence-invalid',
      'Only a monthly or yearly rule has days of the month: name weekdays, as mon,wed.',
    );
  }
  const byDay = repeat === 'weekdays' ? days.byDay.filter(isWorkingDay) : days.byDay;
  if (byDay.length + days.byMonthDay.length > 0) return { ...rule, bySetPos: [], byYearDay: [], ...days, byDay };
  return report(
    'recurrence-invalid',
    `No weekday is left to repeat on. For a weekend, use ${fieldRef('repeat')} weekly.`,
  );
}

/** Whether the input clears the rule or says "none", without giving another. */
export function namesNoRule({ repeat, rrule }: RepeatInput): boolean {
  if (typeof repeat === 'string') return /^\s*(none|never|no)\s*$/i.test(repeat);
  return typeof rrule !== 'string' && (repeat === null || rrule === null);
}

function basePattern(workspace: Today, input: RepeatInput, own: Rule | null, violations: Violations): Rule | null {
  const { repeat, rrule } = input;
  const report = violations.at(typeof rrule === 'string' ? 'rrule' : 'repeat');
  const invalid = (message: string): null => report('recurrence-invalid', message);
  if (typeof rrule === 'string')
    return repeat
      ? invalid(`Give ${fieldRef('repeat')} or ${fieldRef('rrule')}, not both.`)
      : readRuleText(rrule, report);
  if (namesNoRule(input)) return invalid('It is not to repeat, so it takes no interval, days or end.');
  if (typeof repeat !== 'string')
    return own ?? invalid(`It does not repeat: say how often with ${fieldRef('repeat')}.`);
  const pattern = PATTERNS.get(repeat.trim().toLowerCase()) ?? spokenRepeat(repeat, workspace)?.rule;
  if (pattern) return { ...pattern, count: own?.count ?? null, until: own?.until ?? null };
  return invalid(
    `${quoted(repeat)} is no way to repeat.${didYouMean(repeat, REPEATS) || ` Use ${listed(REPEATS, 'or')}, or words such as "every other fri".`}`,
  );
}

/** The rule that `repeat`, `rrule`, `every` and `on` make of the item's own, if it has one. */
export function readPattern(
  workspace: Today,
  input: RepeatInput,
  own: Rule | null,
  violations: Violations,
): Rule | null {
  const { conventions } = workspace;
  const { every, on } = input;
  const repeat = input.repeat?.trim().toLowerCase();
  const base = basePattern(workspace, input, own, violations);
  const interval = typeof every === 'string' ? readPositive(every, 'every', violations.at('every')) : undefined;
  const days = typeof on === 'string' ? readDays(workspace, on, violations.at('on')) : undefined;
  if (repeat === 'biweekly' && interval && interval !== 2) {
    const fix = `For every ${interval}, use ${fieldRef('repeat')} weekly.`;
    return violations.at('every')('recurrence-invalid', `Biweekly is every 2 weeks. ${fix}`);
  }
  if (!base || interval === null || days === null) return null;
  const isSpoken = repeat !== undefined && !PATTERNS.has(repeat);
  const hasDays = base.byDay.length + base.byMonthDay.length > 0;
  const twice = isSpoken && (interval && base.interval > 1 ? 'every' : days && hasDays && 'on');
  if (twice)
    return violations.at(twice)(
      'recurrence-invalid',
      `${quoted(repeat)} says that already: leave out ${fieldRef(twice)}.`,
    );

  let rule: Rule | null = { ...base, interval: every === null ? 1 : (interval ?? base.interval) };
  if (on === null) rule = { ...rule, byDay: [], byMonthDay: [], bySetPos: [] };
  if (days) rule = onDays(rule, days, repeat, violations.at('on'));
  // Which days share a week matters only where weeks are skipped.
  const skipsWeeks = rule?.frequency === 'WEEKLY' && rule.interval > 1 && rule.byDay.length > 1;
  return rule && skipsWeeks && days ? { ...rule, weekStart: conventions.firstDay } : rule;
}
