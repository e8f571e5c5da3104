import { holidayNames, isDayOff, readHolidays, regionOf } from '../../calendar/holidays.ts';
import { readDate } from '../../input/date.ts';
import { readInstant, readTime } from '../../input/time.ts';
import { spanWords, whoIs } from '../../meetings/people.ts';
import { isoDate, type PlainDate } from '../../time/plain-date.ts';
import { intersectSpans, spanOfDays, type TimeSpan } from '../../time/spans.ts';
import { wallTime } from '../../time/wall-time.ts';
import { dateAt, type Instant, instantOf } from '../../time/zone.ts';
import { Violations } from '../../violation.ts';
import { counted, fieldRef, listed, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { type MeetingInput, readRequest } from './request.ts';
import { type Miss, type PossibleTime, Search } from './search.ts';

const MISSES_SHOWN = 3;

/** An appointment is more easily moved than someone's night. */
const distance = ({ busy, off, lacksRoom }: Miss): number => busy.length + 1.01 * off.length + Number(lacksRoom);

/** How long the time runs outside working hours, in seconds, for everyone together. */
function overtimeOf({ diaries }: Search, { start, end, off }: Miss): number {
  let seconds = 0;
  for (const diary of diaries.filter(({ user }) => off.includes(user.id))) {
    for (const span of diary.off) seconds += Math.max(0, Math.min(end, span.end) - Math.max(start, span.start));
  }
  return seconds;
}

/** The times with the fewest in their way; among equals, those with the least overtime, and then the earliest. */
function nearestMisses(search: Search): Miss[] {
  let nearest: (Miss & { readonly overtime: number })[] = [];
  const absences = search.absences();
  const hopeful = search.candidates.map((candidate, index) => ({ candidate, least: absences[index] ?? 0 }));
  for (const { candidate, least } of hopeful.sort((a, b) => a.least - b.least)) {
    const worst = nearest[MISSES_SHOWN - 1];
    if (worst && least > distance(worst)) break;
    if (worst && least === distance(worst) && candidate.start > worst.start) continue;
    const miss = search.missAt(candidate);
    nearest = [...nearest, { ...miss, overtime: overtimeOf(search, miss) }]
      .sort((a, b) => distance(a) - distance(b) || a.overtime - b.overtime || a.start - b.start)
      .slice(0, MISSES_SHOWN);
  }
  return nearest;
}

/** "bob is busy, mei is outside working hours". */
function obstacleWords({ rooms }: Search, { busy, off, lacksRoom }: Miss): string {
  const [only, another] = rooms.keys();
  return [
    busy.length > 0 && whoIs(busy, 'busy'),
    off.length > 0 && whoIs(off, 'outside working hours'),
    lacksRoom && (only && !another ? `the room ${quoted(only)} is taken` : 'no room is free'),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A line for each holiday that falls on one of these times, or on a later occurrence, for someone who is off then. */
async function holidayWords(workspace: Workspace, search: Search, misses: readonly Miss[]): Promise<string[]> {
  const starts = search.candidates.filter(({ start }) => misses.some((miss) => miss.start === start));
  const times = starts.flatMap((candidate) => search.timesOf(candidate)).sort((a, b) => a.start - b.start);
  const whose = new Map<string, string[]>();
  for (const { user } of search.diaries.filter((diary) => misses.some(({ off }) => off.includes(diary.user.id)))) {
    const dates = times.map(({ start }) => dateAt(start, workspace.zoneOf(user)));
    const [from, to] = [dates[0], dates.at(-1)];
    if (from === undefined || to === undefined) continue;
    const holidays = await readHolidays(workspace, regionOf(workspace, user), { from, to });
    const date = dates.find((one) => isDayOff(holidays, one));
    if (date === undefined) continue;
    const day = `${isoDate(date)} is ${listed(holidayNames(holidays, date))}`;
    whose.set(day, [...(whose.get(day) ?? []), user.id]);
  }
  const lines = [...whose].map(([day, ids]) => `${day}, a holiday for ${listed(ids)}.`);
  const couldSkip =
    search.request.rule && !search.request.dayOf && [...whose.values()].flat().includes(workspace.user.id);
  return couldSkip ? [...lines, `"${fieldRef('onHoliday')} skip" leaves your holidays out of the series.`] : lines;
}

/** Why a search found nothing, with the nearest misses and who blocks each. */
async function noTimeWords(workspace: Workspace, search: Search): Promise<string> {
  const { range, rule, overOptional } = search.request;
  const days =
    range.from === range.to ? `on ${isoDate(range.from)}` : `from ${isoDate(range.from)} to ${isoDate(range.to)}`;
  if (search.candidates.length === 0) {
    const isPast = range.to <= dateAt(workspace.now, search.request.zone);
    const why = isPast
      ? 'those times have passed'
      : rule
        ? 'the rule has none of those days'
        : 'the clocks skip those times';
    return `The meeting cannot start ${days}: ${why}.`;
  }
  const nearest = nearestMisses(search);
  const misses = nearest.map((miss) => `  ${spanWords(miss, workspace)}: ${obstacleWords(search, miss)}`);
  const couldDisplace =
    !overOptional && search.diaries.some(({ busy }) => busy.some(({ optional, id }) => optional && id));
  const fix = `Try more days or a shorter meeting${couldDisplace ? `, or ${fieldRef('overOptional')}` : ''}.`;
  const none = `No time ${days} suits everyone${rule ? ' on every occurrence' : ''}. The nearest are:`;
  return [none, ...misses, ...(await holidayWords(workspace, search, nearest)), fix].join('\n');
}

/** The time of one person or room, on the days that have a listed time. */
export interface Strip {
  /** A user's id, or a room as NAME/NUMBER. */
  readonly name: string;
  /** The zone that they work in; null for a room. */
  readonly zone: string | null;
  readonly busy: readonly TimeSpan[];
  /** With `overOptional`, what may be displaced. */
  readonly optional: readonly TimeSpan[];
  readonly off: readonly TimeSpan[];
}

/** Plain data, with nothing in it that the organiser may not see. */
export interface FoundTimes {
  readonly times: readonly (PossibleTime & { readonly number: number })[];
  /** Outside addresses, whose availability is unknown. */
  readonly unknownAvailability: readonly string[];
  /** In the viewer's zone, the days that have a listed time. */
  readonly days: readonly PlainDate[];
  /** The organiser's first. */
  readonly strips: readonly Strip[];
}

function stripsOf(
  workspace: Workspace,
  search: Search,
  days: readonly PlainDate[],
  rooms: ReadonlySet<string | null>,
): Strip[] {
  const shown = days.map((day) => spanOfDays({ from: day, to: day }, workspace.zone));
  const cut = (spans: readonly TimeSpan[]): TimeSpan[] => intersectSpans(shown, spans);
  const yields = ({ optional }: { optional: boolean }): boolean => optional && search.request.overOptional;
  return [
    ...search.diaries.map(({ user, busy, off }) => ({
      name: user.id,
      zone: workspace.zoneOf(user).id,
      busy: cut(busy.filter((span) => !yields(span))),
      optional: cut(busy.filter(yields)),
      off: cut(off),
    })),
    ...[...search.rooms]
      .filter(([name]) => rooms.has(name))
      .map(([name, taken]) => ({ name, zone: null, busy: cut(taken), optional: [], off: [] })),
  ];
}

/**
 * The times at which the organiser and every attendee are free and at work, each in their own zone, on every
 * occurrence, and a room is free if one is wanted.
 * Precondition: the fields are valid, and there is such a time (`no-possible-time`). Effect: none.
 */
export async function findMeetingTimes(workspace: Workspace, input: MeetingInput): Promise<FoundTimes> {
  const action = 'find a time';
  const violations = new Violations();
  const request = violations.require(await readRequest(workspace, input, violations), action);
  const search = await Search.open(workspace, request);
  const times = search.best().map((time, index) => ({ number: index + 1, ...time }));
  if (times.length === 0) violations.at(null)('no-possible-time', await noTimeWords(workspace, search));
  violations.check(action);
  const days = [...new Set(times.map(({ start }) => dateAt(start, workspace.zone)))].sort((a, b) => a - b);
  const strips = stripsOf(workspace, search, days, new Set(times.map(({ room }) => room)));
  return { times, unknownAvailability: request.invitees.outside, days, strips };
}

/** In ISO 8601, as JSON lists it, or as "4 mar 9:30" in the viewer's zone. */
function readStart(workspace: Workspace, text: string, { request }: Search): Instant | null {
  const [, day = '', clock = ''] = /^(.+?),? (?:at )?(\S+(?: ?[ap]m)?)$/i.exec(text) ?? [];
  const date = readDate(day, workspace, () => null, 'date-invalid', { from: request.range.from, direction: 1 });
  const time = readTime(clock, () => null);
  const spoken = date === null || time === null ? null : instantOf(wallTime(date, time), workspace.zone);
  return readInstant(text, workspace.zone) ?? spoken;
}

/**
 * The possible time with this number in the list, or with this start, listed or not.
 * Precondition: there is one (`pick-invalid`, `no-possible-time`, `room-busy`).
 */
export async function pickTime(
  workspace: Workspace,
  search: Search,
  given: string,
  violations: Violations,
): Promise<PossibleTime | null> {
  const text = given.trim();
  const invalid = (message: string): null => violations.at('pick')('pick-invalid', message);
  if (/^\d+$/.test(text)) {
    const times = search.best();
    if (times.length === 0) return violations.at(null)('no-possible-time', await noTimeWords(workspace, search));
    return (
      times[Number(text) - 1] ?? invalid(`There is no number ${text}: the list has ${counted(times.length, 'time')}.`)
    );
  }
  const start = readStart(workspace, text, search);
  if (start === null) return invalid(`${quoted(given)} is neither the number nor the start of a listed time.`);
  const candidate = search.candidates.find((one) => one.start === start);
  if (!candidate) return invalid(`${quoted(given)} is past, or not among the starts that were searched.`);
  const time = search.at(candidate);
  if (time) return time;
  const miss = search.missAt(candidate);
  const when = spanWords(miss, workspace);
  const why = [`${obstacleWords(search, miss)}.`, ...(await holidayWords(workspace, search, [miss]))].join(' ');
  invalid(`${when} is not possible: ${why} Without ${fieldRef('pick')}, you get the times that are.`);
  return miss.lacksRoom
    ? violations.at('room')('room-busy', `Another room may be free: name one with ${fieldRef('room')}.`)
    : null;
}
