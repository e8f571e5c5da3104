import { ruleTimes } from '../../recurrence/rule-times.ts';
import { ALL_TIME, MAX_OCCURRENCES, type Span } from '../../storage/slot.ts';
import { zonedMoment } from '../../time/moment.ts';
import { datesOf } from '../../time/plain-date.ts';
import type { TimeSpan } from '../../time/spans.ts';
import { DAY, type TimeOfDay, type WallTime, wallTime } from '../../time/wall-time.ts';
import { addSeconds, type Instant, instantOf, wallTimeAt } from '../../time/zone.ts';
import type { Request } from './request.ts';

/** An endless series must fit for this long. */
const YEAR = 366 * DAY;

/** A time at which the meeting could start, and what its first occurrence would take. */
export interface Candidate extends TimeSpan {
  readonly wall: WallTime;
}

/** In order. Those in the past, those that a clock change skips, and those off the rule are left out. */
export function candidatesOf(
  { range, earliest, latest, step, length, zone, rule }: Request,
  now: Instant,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (const date of datesOf(range)) {
    for (let time: number = earliest; time <= latest; time += step) {
      const wall = wallTime(date, time as TimeOfDay);
      const start = instantOf(wall, zone);
      if (start < now || wallTimeAt(start, zone) !== wall) continue;
      if (rule && ruleTimes(rule, zonedMoment(wall, zone), { from: wall, to: wall + 1 }).next().done) continue;
      candidates.push({ wall, start, end: addSeconds(start, length) });
    }
  }
  return candidates;
}

/** The occurrences that the meeting would have from this start, and that must all fit. */
export function* occurrencesOf({ rule, zone, length }: Request, candidate: Candidate): Generator<TimeSpan> {
  if (!rule) return yield candidate;
  const { wall: from } = candidate;
  const to = rule.count === null && rule.until === null ? from + YEAR : ALL_TIME.to;
  let count = 0;
  for (const wall of ruleTimes(rule, zonedMoment(from, zone), { from, to })) {
    const start = instantOf(wall, zone);
    yield { start, end: addSeconds(start, length) };
    if (++count === MAX_OCCURRENCES) return;
  }
}

/** The time that any of the candidates could take, and a day around it. */
export function reachOf(request: Request, candidates: readonly Candidate[]): Span {
  const lastOfDay = candidates.filter(({ wall }, index) => {
    const next = candidates[index + 1];
    return !next || Math.floor(next.wall / DAY) > Math.floor(wall / DAY);
  });
  // An earlier day may end later: the 31st comes round less often than the 1st.
  const ends = lastOfDay.map((candidate) => [...occurrencesOf(request, candidate)].at(-1)?.end ?? candidate.end);
  const from = candidates[0]?.start ?? 0;
  return { from: from - DAY, to: Math.max(from, ...ends) + DAY };
}
