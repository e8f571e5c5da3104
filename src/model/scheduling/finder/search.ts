import { type BusySpan, busyTime, meets, roomTime, workingTime } from '../../agenda/busy.ts';
import { regionOf } from '../../calendar/holidays.ts';
import { roomLabel, type User } from '../../directory/directory.ts';
import { ruleTimes } from '../../recurrence/rule-times.ts';
import { ALL_TIME, MAX_OCCURRENCES, type Span } from '../../storage/slot.ts';
import { zonedMoment } from '../../time/moment.ts';
import { datesOf } from '../../time/plain-date.ts';
import { mergeSpans, subtractSpans, type TimeSpan } from '../../time/spans.ts';
import { DAY, dateOf, type TimeOfDay, timeOf, type WallTime, wallTime } from '../../time/wall-time.ts';
import { addSeconds, type Instant, instantOf, wallTimeAt } from '../../time/zone.ts';
import type { Workspace } from '../../workspace.ts';
import type { Request } from './request.ts';

/** An endless series must fit for this long. */
const YEAR = 366 * DAY;

/** A time at which the meeting could start, and what its first occurrence would take. */
export interface Candidate extends TimeSpan {
  readonly wall: WallTime;
}

/** In order. Those in the past, those that a clock change skips, and those off the rule are left out. */
function candidatesOf(
  { range, earliest, latest, step, length, zone, rule, dayOf }: Request,
  now: Instant,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (const date of datesOf(range)) {
    if (dayOf && dayOf(date) !== date) continue;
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
function* occurrencesOf({ rule, zone, length, dayOf }: Request, candidate: Candidate): Generator<TimeSpan> {
  if (!rule) return yield candidate;
  const { wall: from } = candidate;
  const to = rule.count === null && rule.until === null ? from + YEAR : ALL_TIME.to;
  let count = 0;
  for (const wall of ruleTimes(rule, zonedMoment(from, zone), { from, to })) {
    const day = dayOf ? dayOf(dateOf(wall)) : dateOf(wall);
    if (day === null) continue;
    const start = instantOf(wallTime(day, timeOf(wall)), zone);
    yield { start, end: addSeconds(start, length) };
    if (++count === MAX_OCCURRENCES) return;
  }
}

/** The time that any of the candidates could take, and a day around it. */
function reachOf(request: Request, candidates: readonly Candidate[]): Span {
  const lastOfDay = candidates.filter(({ wall }, index) => {
    const next = candidates[index + 1];
    return !next || Math.floor(next.wall / DAY) > Math.floor(wall / DAY);
  });
  // An earlier day may end later: the 31st comes round less often than the 1st.
  const ends = lastOfDay.map((candidate) => [...occurrencesOf(request, candidate)].at(-1)?.end ?? candidate.end);
  const from = candidates[0]?.start ?? 0;
  return { from: from - DAY, to: Math.max(from, ...ends) + DAY };
}

/** One person's time. The spans of `off` and `ruledOut` are in order and apart. */
interface Diary {
  readonly user: User;
  readonly busy: readonly BusySpan[];
  /** What may be displaced, with the gap around it. */
  readonly optional: readonly BusySpan[];
  /** Outside their working hours, or on their holidays. */
  readonly off: readonly TimeSpan[];
  /** That, and what is busy and may not be displaced, with the gap around it. */
  readonly ruledOut: readonly TimeSpan[];
}

export interface PossibleTime extends TimeSpan {
  readonly room: string | null;
  /** The optional items in its way. An id is null where the organiser may not see it. */
  readonly displaces: readonly { readonly user: string; readonly id: string | null }[];
}

/** What stands in the way of a time. */
export interface Miss extends TimeSpan {
  readonly busy: readonly string[];
  readonly off: readonly string[];
  readonly lacksRoom: boolean;
}

/** Gives a user's time outside their working hours. Most people share theirs, so each pattern is worked out once. */
function timeOff(workspace: Workspace, reach: Span): (user: User) => Promise<readonly TimeSpan[]> {
  const all = [{ start: reach.from as Instant, end: reach.to as Instant }];
  const known = new Map<string, readonly TimeSpan[]>();
  return async (user) => {
    const pattern = JSON.stringify([workspace.zoneOf(user).id, user.hours, user.days, regionOf(workspace, user)]);
    const off = known.get(pattern) ?? subtractSpans(all, await workingTime(workspace, user, reach));
    known.set(pattern, off);
    return off;
  };
}

async function diaryOf(
  workspace: Workspace,
  user: User,
  { gap, overOptional }: Request,
  reach: Span,
  off: readonly TimeSpan[],
): Promise<Diary> {
  const busy = await busyTime(workspace, user, reach);
  const apart =
    gap === 0
      ? busy
      : busy.map((one) => ({ ...one, start: addSeconds(one.start, -gap), end: addSeconds(one.end, gap) }));
  return {
    user,
    busy,
    optional: overOptional ? apart.filter(({ optional }) => optional) : [],
    off,
    ruledOut: mergeSpans(off.concat(overOptional ? apart.filter(({ optional }) => !optional) : apart)),
  };
}

function meetsAny(spans: readonly TimeSpan[], times: Iterable<TimeSpan>): boolean {
  for (const time of times) if (meets(spans, time)) return true;
  return false;
}

/** A request, with everyone's time as the organiser may know it. */
export class Search {
  readonly request: Request;
  readonly candidates: readonly Candidate[];
  /** The organiser's first. */
  readonly diaries: readonly Diary[];
  /** When each room that would do is taken, by NAME/NUMBER, the best first. */
  readonly rooms: ReadonlyMap<string, readonly TimeSpan[]>;
  private readonly optional: readonly TimeSpan[];

  private constructor(request: Request, candidates: Candidate[], diaries: Diary[], rooms: Search['rooms']) {
    this.request = request;
    this.candidates = candidates;
    this.diaries = diaries;
    this.rooms = rooms;
    this.optional = mergeSpans(diaries.flatMap(({ optional }) => optional));
  }

  static async open(workspace: Workspace, request: Request): Promise<Search> {
    for (const doubt of request.doubts) workspace.notify(doubt);
    const candidates = candidatesOf(request, workspace.now);
    const diaries: Diary[] = [];
    const rooms = new Map<string, TimeSpan[]>();
    if (candidates.length > 0) {
      const reach = reachOf(request, candidates);
      const offOf = timeOff(workspace, reach);
      for (const user of [workspace.user, ...request.invitees.users])
        diaries.push(await diaryOf(workspace, user, request, reach, await offOf(user)));
      for (const room of request.rooms) rooms.set(roomLabel(room), await roomTime(workspace, room, reach));
    }
    return new Search(request, candidates, diaries, rooms);
  }

  /** The occurrences that the meeting would have from this start. */
  timesOf(candidate: Candidate): TimeSpan[] {
    return [...occurrencesOf(this.request, candidate)];
  }

  /** The meeting at this time, if it can be then. */
  at(candidate: Candidate): PossibleTime | null {
    for (const time of occurrencesOf(this.request, candidate)) {
      if (this.diaries.some(({ ruledOut }) => meets(ruledOut, time))) return null;
    }
    const times = this.timesOf(candidate);
    const room = this.roomFor(times);
    if (room === null && this.rooms.size > 0) return null;
    const own = mergeSpans(times);
    const displaces = (meetsAny(this.optional, times) ? this.diaries : []).flatMap(({ user, optional }) => {
      const ids = new Set(optional.filter((span) => meets(own, span)).map(({ id }) => id));
      return [...ids].map((id) => ({ user: user.id, id }));
    });
    return { start: candidate.start, end: candidate.end, room, displaces };
  }

  /** The times to list: the earliest first, and those that displace something last. */
  best(): PossibleTime[] {
    const { limit } = this.request;
    const [clear, displacing]: [PossibleTime[], PossibleTime[]] = [[], []];
    for (const candidate of this.candidates) {
      if (displacing.length >= limit && meets(this.optional, candidate)) continue;
      const time = this.at(candidate);
      if (time) (time.displaces.length > 0 ? displacing : clear).push(time);
      if (clear.length === limit) break;
    }
    return [...clear, ...displacing].slice(0, limit);
  }

  /** For each candidate, how many people cannot come to its first occurrence. */
  absences(): Int32Array {
    const { candidates, diaries } = this;
    const counts = new Int32Array(candidates.length);
    // Both are in order, so one walk through each does for all.
    for (const { ruledOut } of diaries) {
      let next = 0;
      for (let index = 0; index < candidates.length; index++) {
        const { start, end } = candidates[index] as Candidate;
        while (next < ruledOut.length && (ruledOut[next] as TimeSpan).end <= start) next++;
        if (next < ruledOut.length && (ruledOut[next] as TimeSpan).start < end)
          counts[index] = (counts[index] ?? 0) + 1;
      }
    }
    return counts;
  }

  missAt(candidate: Candidate): Miss {
    const times = this.timesOf(candidate);
    const off = this.diaries.filter((diary) => meetsAny(diary.off, times));
    const busy = this.diaries.filter((diary) => !off.includes(diary) && meetsAny(diary.ruledOut, times));
    const ids = (diaries: readonly Diary[]): string[] => diaries.map(({ user }) => user.id);
    const lacksRoom = this.rooms.size > 0 && this.roomFor(times) === null;
    return { start: candidate.start, end: candidate.end, busy: ids(busy), off: ids(off), lacksRoom };
  }

  private roomFor(times: readonly TimeSpan[]): string | null {
    for (const [room, taken] of this.rooms) if (!meetsAny(taken, times)) return room;
    return null;
  }
}
