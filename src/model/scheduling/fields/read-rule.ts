import { mentions, REPEAT_FIELDS, type RepeatInput } from '../../item/item-input.ts';
import { FREQUENCIES, type Rule } from '../../item/rule.ts';
import { isPastUntil, ruleTimes } from '../../recurrence/rule-times.ts';
import { type Moment, type Point, pointOf } from '../../time/moment.ts';
import { dateParts, isoDate, LAST_DATE, type PlainDate } from '../../time/plain-date.ts';
import { DAY, dateOf, type TimeOfDay, wallTime } from '../../time/wall-time.ts';
import { dateAt, type Instant } from '../../time/zone.ts';
import type { Violations } from '../../violation.ts';
import { fieldRef } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { namesNoRule, readPattern, readPositive } from './read-pattern.ts';
import { readLastDay } from './read-times.ts';

/** A rule, and the first date that matches it. */
export interface Recurrence {
  readonly rule: Rule;
  readonly start: Moment;
}

/** Only if nothing else says how it repeats: that would be dropped without a word. */
export function stopsRepeating(input: RepeatInput): boolean {
  const stated = REPEAT_FIELDS.filter((field) => typeof input[field] === 'string');
  return namesNoRule(input) && stated.every((field) => field === 'repeat');
}

export function startsRepeating(input: RepeatInput): boolean {
  return !stopsRepeating(input) && REPEAT_FIELDS.some((field) => typeof input[field] === 'string');
}

/** The UNTIL that takes in all of this day, of the type that RFC 5545 asks for beside such a start. */
export function untilEndOf(date: PlainDate, start: Moment): Point {
  const point = pointOf({ ...start, wall: wallTime(date, (start.type === 'date' ? 0 : DAY - 1) as TimeOfDay) });
  const latest = (LAST_DATE + 1) * DAY - 1;
  return point.seconds > latest ? { type: 'instant', seconds: latest as Instant } : point;
}

/** The day of an UNTIL on the series' own clock. */
export function untilDate(until: Point, start: Moment): PlainDate {
  if (until.type !== 'instant') return dateOf(until.seconds);
  return start.type === 'zoned' ? dateAt(until.seconds, start.zone) : (Math.floor(until.seconds / DAY) as PlainDate);
}

type Ending = Pick<Rule, 'count' | 'until'>;

function readEnding(
  workspace: Workspace,
  input: RepeatInput,
  own: Ending,
  start: Moment | null,
  violations: Violations,
): Ending | null {
  const first = start && dateOf(start.wall);
  const count =
    typeof input.count === 'string' ? readPositive(input.count, 'count', violations.at('count')) : undefined;
  const last =
    typeof input.until === 'string' ? readLastDay(workspace, input.until, first, violations.at('until')) : undefined;
  const stated = typeof input.rrule === 'string' && own.count !== null && own.until !== null;
  if (stated || (count !== undefined && last !== undefined)) {
    return violations.at('count')(
      'recurrence-invalid',
      `A series ends by ${fieldRef('until')} or by ${fieldRef('count')}, not by both.`,
    );
  }
  if (count === null || last === null || !start) return null;
  if (count !== undefined) return { count, until: null };
  if (last !== undefined) return { count: null, until: untilEndOf(last, start) };
  const until = input.until === null ? null : own.until;
  const fits = until === null || until.type === pointOf(start).type;
  return {
    count: input.count === null ? null : own.count,
    until: fits ? until : untilEndOf(untilDate(until, start), start),
  };
}

/** Whether the rule sets times of day itself. */
export const hasClock = (rule: Rule): boolean =>
  FREQUENCIES.indexOf(rule.frequency) < FREQUENCIES.indexOf('DAILY') ||
  rule.byHour.length + rule.byMinute.length + rule.bySecond.length > 0;

/**
 * The rule that the input gives a series, made from its own if it has one, and the first date from `start` on that
 * matches. With no `start`, because that could not be read, the flags are still checked. Null after a violation.
 */
export function readRule(
  workspace: Workspace,
  input: RepeatInput,
  own: Rule | null,
  start: Moment | null,
  violations: Violations,
): Recurrence | null {
  const pattern = readPattern(workspace, input, own, violations);
  const ending = readEnding(workspace, input, pattern ?? { count: null, until: null }, start, violations);
  if (!pattern || !ending || !start) return null;
  const isRaw = typeof input.rrule === 'string';
  const report = violations.at(isRaw ? 'rrule' : 'repeat');
  const needsMonth = pattern.frequency === 'YEARLY' && typeof input.on === 'string' && pattern.byMonth.length === 0;
  const rule = { ...pattern, ...ending, ...(needsMonth && { byMonth: [dateParts(dateOf(start.wall)).month] }) };

  if (start.type === 'date' && isRaw && hasClock(rule)) {
    return report('recurrence-invalid', 'What lasts whole days cannot repeat by the hour, minute or second.');
  }
  if (rule.until && isPastUntil(rule, start, start.wall)) {
    const [last, first] = [untilDate(rule.until, start), dateOf(start.wall)].map(isoDate);
    return violations.at('until')('end-before-start', `The series would end on ${last}, before its start on ${first}.`);
  }
  if (own && !mentions(input, ['repeat', 'rrule', 'on'])) return { rule, start };
  // "Every other Monday" begins on the coming Monday, whichever week that is in.
  const [wall] = ruleTimes(isRaw ? rule : { ...rule, interval: 1 }, start);
  if (wall !== undefined) return { rule, start: { ...start, wall } };
  const within = rule.until
    ? `from ${isoDate(dateOf(start.wall))} to ${isoDate(untilDate(rule.until, start))}`
    : 'at all';
  return report('recurrence-invalid', `The rule matches no date ${within}.`);
}
