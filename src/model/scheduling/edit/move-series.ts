import type { Entry } from '../../item/item.ts';
import { mentions, REPEAT_FIELDS, type RepeatInput } from '../../item/item-input.ts';
import type { Rule } from '../../item/rule.ts';
import { inTermsOf } from '../../recurrence/series.ts';
import { type Moment, pointOf } from '../../time/moment.ts';
import { addDays } from '../../time/plain-date.ts';
import { DAY, dateOf, timeOf, type WallTime, wallTime } from '../../time/wall-time.ts';
import { addSeconds } from '../../time/zone.ts';
import type { Violations } from '../../violation.ts';
import { fieldRef } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { readRule } from '../fields/read-rule.ts';
import { canShift, endingAt, lastTime, matchedTimes, movedRun, type Run } from './move-rule.ts';

/** A series with a new start or new rules. */
export interface Move {
  readonly start: Moment;
  readonly recurrence: Pick<Entry, 'rules' | 'exceptRules' | 'extraDates' | 'exceptDates'>;
  /** What an original start of the series becomes. */
  follow(original: Moment): Moment;
}

export interface MoveRequest {
  readonly main: Entry;
  readonly from: Moment;
  readonly to: Moment;
  /** The original starts that `follow` will be asked about. */
  readonly overridden: readonly Moment[];
  /** A task's completed occurrences lie before its start, and stay on their days. */
  readonly keepsPast: boolean;
  /** Every occurrence is to go as far as the first. */
  readonly isShift?: boolean | undefined;
}

/** A time that a clock change skips may be stated as the time that it lands on. */
function wallOn(anchor: Moment, moment: Moment): WallTime {
  const stated = inTermsOf(anchor, moment);
  const usual = { ...anchor, wall: wallTime(dateOf(stated.wall), timeOf(anchor.wall)) };
  return pointOf(usual).seconds === pointOf(stated).seconds ? usual.wall : stated.wall;
}

/** Whether both rules give as many dates in as long a time, so that one is the other on other days. */
function samePace(a: Rule, b: Rule): boolean {
  const days = (rule: Rule): number => Math.max(1, rule.byDay.length + rule.byMonthDay.length);
  return a.frequency === b.frequency && a.interval === b.interval && days(a) === 1 && days(b) === 1;
}

function follower({ main, from, to, overridden, keepsPast }: MoveRequest, pair: readonly [Run, Run] | null) {
  const days = dateOf(to.wall) - dateOf(from.wall);
  const clock = timeOf(to.wall) - timeOf(from.wall);
  const last = pair && lastTime(pair[0]);
  const asked = [...overridden, ...main.exceptDates].map((moment) => wallOn(from, moment));
  const matched = pair && matchedTimes(...pair, last === null ? asked : [...asked, last]);
  return (wall: WallTime): WallTime => {
    const later = keepsPast && wall < from.wall ? 0 : days;
    const shifted = to.type === 'date' ? wallTime(addDays(dateOf(wall), later)) : addSeconds(wall, later * DAY + clock);
    return matched?.get(wall) ?? shifted;
  };
}

/** What moving alone does to the rules: each keeps as many occurrences as it had. */
function moveRules(
  request: MoveRequest,
  violations: Violations,
): (Omit<Move, 'follow' | 'recurrence'> & Pick<Entry, 'rules' | 'exceptRules'>) | null {
  const { main, from, to, isShift } = request;
  if (isShift && dateOf(from.wall) !== dateOf(to.wall) && !main.rules.every(canShift)) {
    const fix = `Change its days with ${fieldRef('on')} or ${fieldRef('rrule')} of "caltool edit change".`;
    return violations.at('when')('recurrence-invalid', `The days of its rule cannot all move as far. ${fix}`);
  }
  const moved = [...main.rules, ...main.exceptRules].map((rule) => {
    const before = { rule, start: from };
    const run = movedRun(before, to, isShift);
    const last = lastTime(before);
    if (!run || last === null) return run;
    const isSameDay = dateOf(from.wall) === dateOf(to.wall);
    return { ...run, rule: endingAt(run, follower(request, isSameDay ? null : [before, run])(last), from) };
  });
  if (!moved.every((run) => run !== null)) {
    return violations.at('time')(
      'recurrence-invalid',
      `Its rule sets the times of day: give a new one with ${fieldRef('rrule')}.`,
    );
  }
  const rules = moved.map(({ rule }) => rule);
  const { length } = main.rules;
  return {
    start: (length === 1 && moved[0]?.start) || to,
    rules: rules.slice(0, length),
    exceptRules: rules.slice(length),
  };
}

/**
 * Moves a series to a new start, and applies the repeat flags to its rule. Its exceptions follow: the third occurrence
 * stays the third. Under a rule of another pace, they keep their days instead. Null after a violation.
 */
export function moveSeries(
  workspace: Workspace,
  request: MoveRequest,
  input: RepeatInput,
  violations: Violations,
): Move | null {
  const { main, from, to } = request;
  const isReplaced = mentions(input, ['repeat', 'rrule']);
  const stays = from.wall === to.wall && pointOf(from).seconds === pointOf(to).seconds && from.type === to.type;
  const moved = stays || isReplaced ? { ...main, start: to } : moveRules(request, violations);
  if (!moved) return null;
  let { start, rules } = moved;
  if (mentions(input, REPEAT_FIELDS)) {
    const run = readRule(workspace, input, rules[0] ?? null, mentions(input, ['on']) ? to : start, violations);
    if (!run) return null;
    start = run.start;
    rules = [run.rule, ...(isReplaced ? [] : rules.slice(1))];
  }

  const [[before], [after]] = [main.rules, rules];
  const hasNewPattern = mentions(input, ['repeat', 'rrule', 'on', 'every']);
  const isMatched =
    before && after && (hasNewPattern ? samePace(before, after) : dateOf(from.wall) !== dateOf(start.wall));
  const wallAfter = follower(
    request,
    isMatched
      ? [
          { rule: before, start: from },
          { rule: after, start },
        ]
      : null,
  );
  const follow = (original: Moment): Moment => {
    const wall = wallOn(from, original);
    return { ...start, wall: wall === from.wall && (isMatched || !hasNewPattern) ? start.wall : wallAfter(wall) };
  };
  if (stays && start.wall === from.wall && !isMatched) {
    return { start, recurrence: { ...main, rules }, follow: (original) => original };
  }
  const recurrence = {
    rules,
    exceptRules: moved.exceptRules,
    extraDates: main.extraDates.map((extra) => ({
      start: follow(extra.start),
      length: start.type === 'date' ? null : extra.length,
    })),
    exceptDates: main.exceptDates.map((day) =>
      day.type === 'date' && from.type !== 'date' ? { ...day, wall: wallTime(dateOf(follow(day).wall)) } : follow(day),
    ),
  };
  return { start, recurrence, follow };
}
