import { readDate } from '../input/date.ts';
import { readDuration } from '../input/duration.ts';
import { readTime } from '../input/time.ts';
import { DURATION_RANGE, MAX_DURATION_MINUTES } from '../item/duration-limit.ts';
import { clockText } from '../time/clock-text.ts';
import type { Duration } from '../time/moment.ts';
import { isoDate, type PlainDate } from '../time/plain-date.ts';
import { DAY, dateOf, HOUR, MINUTE, type TimeOfDay, timeOf, wallTime } from '../time/wall-time.ts';
import { addSeconds, instantOf, UTC } from '../time/zone.ts';
import type { Report, Violations } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { TimeInput } from './item-input.ts';
import { type Start, wallIn } from './read-start.ts';

const NOT_BOTH = 'Give a duration or an end, not both.';
const LONGEST_OVERNIGHT = 12 * HOUR;
/** "3 jan" after a start in December is next year's, but "1 mar" after "4 mar" is a slip. */
const DAYS_TAKEN_FOR_A_SLIP = 60;

/** A last day. One without a year or a week is the first such after the start. */
export function readLastDay(
  workspace: Workspace,
  text: string,
  first: PlainDate | null,
  report: Report,
  slipDays = DAYS_TAKEN_FOR_A_SLIP,
): PlainDate | null {
  const from = first ?? workspace.today;
  const last = readDate(text, workspace, report, 'end-date-invalid', { from, direction: 1 });
  if (last === null || first === null) return last;
  const earlier = readDate(text, workspace, () => null, 'end-date-invalid', { from, direction: -1 }) ?? last;
  const meant = last - earlier >= 365 && first - earlier <= slipDays ? earlier : last;
  if (meant >= first) return meant;
  return report('end-before-start', `The end, ${isoDate(meant)}, is before the start, ${isoDate(first)}.`);
}

/** How many days an event lasts. */
export function readDays(
  workspace: Workspace,
  { duration, endDate, endTime }: TimeInput,
  start: Start | null,
  usual: Duration,
  violations: Violations,
): Duration | null {
  if (endTime) return violations.at('end-time')('time-invalid', 'An event has no end time: give it a --time as well.');
  if (typeof endDate === 'string') {
    if (typeof duration === 'string') return violations.at('duration')('duration-invalid', NOT_BOTH);
    const first = start && dateOf(start.moment.wall);
    const last = readLastDay(workspace, endDate, first, violations.at('end-date'));
    return last === null || first === null ? null : { days: last - first + 1, seconds: 0 };
  }
  if (typeof duration !== 'string') return endDate === null ? { days: 1, seconds: 0 } : usual;
  const report = violations.at('duration');
  const minutes = readDuration(duration, report);
  if (minutes === null) return null;
  if ((minutes * MINUTE) % DAY === 0) return { days: (minutes * MINUTE) / DAY, seconds: 0 };
  return report('duration-invalid', `An event lasts whole days, not ${quoted(duration)}.`);
}

function readEndTime(text: string, report: Report): TimeOfDay | null {
  return /^\s*(24:?00|midnight)\s*$/i.test(text) ? (DAY as TimeOfDay) : readTime(text, report);
}

function lengthToEnd(
  workspace: Workspace,
  { endDate, endTime }: TimeInput,
  start: Start | null,
  usual: Duration,
  violations: Violations,
): Duration | null {
  const report = violations.at(typeof endTime === 'string' ? 'end-time' : 'end-date');
  const from = start && wallIn(start.moment, start.spokenIn);
  const first = from === null ? null : dateOf(from);
  const last = typeof endDate === 'string' ? readLastDay(workspace, endDate, first, violations.at('end-date')) : first;
  const given = typeof endTime === 'string' ? readEndTime(endTime, report) : undefined;
  if (!start || from === null || last === null || given === null) return null;

  const time = given ?? timeOf(addSeconds(from, usual.seconds));
  let to = wallTime(last, time);
  if (to < from && typeof endDate !== 'string' && to + DAY - from <= LONGEST_OVERNIGHT) to = addSeconds(to, DAY);
  if (to < from) {
    const [end, begin] = [time, timeOf(from)].map(clockText);
    const fix = 'Overnight goes up to 12 hours; for more, give --duration or --end-date.';
    return report('end-before-start', `The end, ${end}, is before the start, ${begin}. ${fix}`);
  }
  const zone = start.moment.type === 'zoned' ? start.spokenIn : UTC;
  const seconds = instantOf(to, zone) - instantOf(from, zone);
  if (seconds >= MINUTE && seconds <= MAX_DURATION_MINUTES * MINUTE) return { days: 0, seconds };
  const fault = seconds < MINUTE ? 'ends as it starts' : `would last ${Math.round(seconds / HOUR)} hours`;
  return report('duration-invalid', `It ${fault}: a duration must be ${DURATION_RANGE}.`);
}

/** How long an appointment or a meeting lasts. */
export function readLength(
  workspace: Workspace,
  input: TimeInput,
  start: Start | null,
  usual: Duration,
  violations: Violations,
): Duration | null {
  const hasEnd = typeof input.endTime === 'string' || typeof input.endDate === 'string';
  if (typeof input.duration !== 'string') {
    return hasEnd ? lengthToEnd(workspace, input, start, usual, violations) : usual;
  }
  const report = violations.at('duration');
  if (hasEnd) return report('duration-invalid', NOT_BOTH);
  const minutes = readDuration(input.duration, report);
  return minutes === null ? null : { days: 0, seconds: minutes * MINUTE };
}
