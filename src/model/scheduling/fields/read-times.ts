import { readDate } from '../../input/date.ts';
import { readDuration } from '../../input/duration.ts';
import { readSpokenZone } from '../../input/grammar/zones.ts';
import { readTime } from '../../input/time.ts';
import { DURATION_RANGE, type Entry, type Kind, MAX_DURATION_MINUTES } from '../../item/item.ts';
import type { TimeInput } from '../../item/item-input.ts';
import {
  dueOf,
  endZoneOf,
  lasting,
  laterBy,
  lengthOf,
  sameMoment,
  sameTerms,
  type Times,
} from '../../recurrence/timing.ts';
import { type Duration, dateMoment, type Moment, momentAt, pointOf, zonedMoment } from '../../time/moment.ts';
import { isoDate, LAST_DATE, type PlainDate } from '../../time/plain-date.ts';
import {
  clockWords,
  DAY,
  dateOf,
  HOUR,
  MINUTE,
  type TimeOfDay,
  timeOf,
  type WallTime,
  wallTime,
} from '../../time/wall-time.ts';
import { addSeconds, instantOf, isSkipped, UTC, wallTimeAt, type Zone } from '../../time/zone.ts';
import type { Report, Violations } from '../../violation.ts';
import { fieldName, fieldRef, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';

/** A start as it is stored, and the zone in which the user spoke of it. */
interface Start {
  readonly moment: Moment;
  readonly spokenIn: Zone;
  /** The zone in which its end is read, if it has one of its own. */
  readonly endZone?: Zone | null;
}

interface StartRules {
  /** Where it is now; null for a new item. */
  readonly own: Moment | null;
  readonly timed: boolean;
  /** A series may start at a time that a clock change skips. */
  readonly repeats: boolean;
}

/** `floating` is the absence of a zone: such a time follows the viewer. */
function readOwnZone(text: string | null, report: Report): Zone | 'floating' | null {
  return text === null || text.trim().toLowerCase() === 'floating' ? 'floating' : readSpokenZone(text, report);
}

/** What the clock shows in that zone at this moment. */
export function wallIn(moment: Moment, zone: Zone): WallTime {
  if (moment.type !== 'zoned' || moment.zone.id === zone.id) return moment.wall;
  return wallTimeAt(instantOf(moment.wall, moment.zone), zone);
}

function checkNotSkipped({ conventions }: Workspace, wall: WallTime, zone: Zone, report: Report): WallTime | null {
  if (!isSkipped(wall, zone)) return wall;
  const [time, instead] = [wall, wallTimeAt(instantOf(wall, zone), zone)].map((at) =>
    clockWords(timeOf(at), conventions),
  );
  const where = `on ${isoDate(dateOf(wall))} in ${zone.id}`;
  return report('time-invalid', `There is no ${time} ${where}: the clocks skip it. Try ${instead}.`);
}

/**
 * Reads `date`, `time` and `zone`; what they leave out stays as it is. They are read in the zone named, or else the
 * viewer's, and an item keeps its own zone unless one is named. Naming only a zone keeps the time on the clock.
 */
function readStart(
  workspace: Workspace,
  input: TimeInput,
  { own, timed, repeats }: StartRules,
  violations: Violations,
): Start | null {
  const [atDate, atTime] = [violations.at('date'), violations.at('time')];
  const shown = own && (input.zone === undefined ? wallIn(own, workspace.zone) : own.wall);
  const date =
    typeof input.date === 'string'
      ? readDate(input.date, workspace, atDate)
      : shown === null || input.date === null
        ? atDate('date-invalid', `The date is missing: give one with ${fieldRef('date')}.`)
        : dateOf(shown);
  if (!timed) {
    if (input.zone) violations.at('zone')('zone-invalid', 'Only something with a time of day has a zone.');
    return date === null ? null : { moment: dateMoment(date), spokenIn: workspace.zone };
  }
  const time =
    typeof input.time === 'string'
      ? readTime(input.time, atTime)
      : shown === null
        ? atTime('time-invalid', `The time is missing: give one with ${fieldRef('time')}.`)
        : timeOf(shown);
  const named = input.zone === undefined ? undefined : readOwnZone(input.zone, violations.at('zone'));
  if (date === null || time === null || named === null) return null;

  const wall = wallTime(date, time);
  const spokenIn = typeof named === 'object' ? named : workspace.zone;
  if (named === 'floating' || (!named && own?.type === 'floating')) {
    return { moment: { type: 'floating', wall }, spokenIn };
  }
  if (!repeats && wall !== shown && checkNotSkipped(workspace, wall, spokenIn, atTime) === null) return null;
  if (named || own?.type !== 'zoned' || own.zone.id === spokenIn.id) {
    return { moment: zonedMoment(wall, !named && own?.type === 'zoned' ? own.zone : spokenIn), spokenIn };
  }
  const keepsClock = input.time === undefined && shown !== null;
  const moment = keepsClock
    ? laterBy(own, (date - dateOf(shown)) * DAY)
    : momentAt(instantOf(wall, spokenIn), own.zone);
  return { moment, spokenIn };
}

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
function readDays(
  workspace: Workspace,
  { duration, endDate, endTime }: TimeInput,
  start: Start | null,
  usual: Duration,
  violations: Violations,
): Duration | null {
  if (endTime)
    return violations.at('end-time')(
      'time-invalid',
      `An event has no end time: give it a ${fieldRef('time')} as well.`,
    );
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
  const from = start && wallIn(start.moment, start.endZone ?? start.spokenIn);
  const first = from === null ? null : dateOf(from);
  const last = typeof endDate === 'string' ? readLastDay(workspace, endDate, first, violations.at('end-date')) : first;
  const given = typeof endTime === 'string' ? readEndTime(endTime, report) : undefined;
  if (!start || from === null || last === null || given === null) return null;

  const time = given ?? timeOf(addSeconds(from, usual.seconds));
  let to = wallTime(last, time);
  // A flight lands when the clocks there next show that time, on whichever day that is.
  const longest = start.endZone ? DAY : LONGEST_OVERNIGHT;
  if (to < from && typeof endDate !== 'string' && to + DAY - from <= longest) to = addSeconds(to, DAY);
  if (to < from) {
    const [end, begin] = [time, timeOf(from)].map((at) => clockWords(at, workspace.conventions));
    const fix = `Overnight goes up to 12 hours; for more, give ${fieldRef('duration')} or ${fieldRef('endDate')}.`;
    return report('end-before-start', `The end, ${end}, is before the start, ${begin}. ${fix}`);
  }
  const zone = start.moment.type === 'zoned' ? (start.endZone ?? start.spokenIn) : UTC;
  const seconds = instantOf(to, zone) - instantOf(from, zone);
  if (seconds >= MINUTE && seconds <= MAX_DURATION_MINUTES * MINUTE) return { days: 0, seconds };
  const fault = seconds < MINUTE ? 'ends as it starts' : `would last ${Math.round(seconds / HOUR)} hours`;
  return report('duration-invalid', `It ${fault}: a duration must be ${DURATION_RANGE}.`);
}

/** How long an appointment or a meeting lasts. */
function readLength(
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

const UNDATED: Times = { start: null, end: null, duration: null };

/** A series is counted from its start, so a repeating task needs one. Otherwise a start is kept where it can be. */
function taskStart(entry: Entry, due: Moment, repeats: boolean): Moment | null {
  const { start } = entry;
  const before = dueOf(entry);
  if (!start) return repeats ? due : null;
  if (sameMoment(start, before)) return due;
  if (!repeats && sameTerms(start, due) && pointOf(start).seconds <= pointOf(due).seconds) return start;
  const end = before ?? due;
  const lead = sameTerms(start, due) ? end.wall - start.wall : (dateOf(end.wall) - dateOf(start.wall)) * DAY;
  return laterBy(due, -Math.max(0, lead));
}

function readDue(
  workspace: Workspace,
  entry: Entry,
  input: TimeInput,
  repeats: boolean,
  violations: Violations,
): Times | null {
  for (const field of ['duration', 'endTime', 'endDate'] as const) {
    if (input[field]) violations.at(fieldName(field))('duration-invalid', 'A task is due at one time, and has no end.');
  }
  const own = dueOf(entry);
  if (input.date === null && repeats) {
    return violations.at('date')('date-invalid', 'A repeating task needs its date: clear the repeat as well.');
  }
  const hasTime = typeof input.time === 'string';
  if (input.date === null || (!own && input.date === undefined && !hasTime && !repeats)) {
    if (input.zone) violations.at('zone')('zone-invalid', 'Only something with a time of day has a zone.');
    return { ...UNDATED, start: sameMoment(entry.start, own) ? null : entry.start };
  }
  const timed = hasTime || (input.time === undefined && own !== null && own.type !== 'date');
  const date = input.date ?? (own ? undefined : 'today');
  const due = readStart(workspace, { ...input, date }, { own, timed, repeats }, violations)?.moment;
  return due ? { start: taskStart(entry, due, repeats), end: due, duration: null } : null;
}

/** The zone that is named for the end, or else the one that the entry has. Null for none, and after a violation. */
function readEndZone({ endZone }: TimeInput, entry: Entry, start: Start | null, report: Report): Zone | null {
  const isZoned = start?.moment.type === 'zoned';
  if (endZone === undefined) return isZoned ? endZoneOf(entry) : null;
  if (endZone === null) return null;
  if (start && !isZoned) return report('zone-invalid', 'Only something that starts at a time in a zone ends in one.');
  return readSpokenZone(endZone, report);
}

/**
 * The times that the input gives an entry of this kind. What it leaves out stays as the entry has it, so a new item
 * starts from an empty entry. Null after a violation.
 */
export function readTimes(
  workspace: Workspace,
  kind: Kind,
  entry: Entry,
  input: TimeInput,
  repeats: boolean,
  violations: Violations,
): Times | null {
  const atEndZone = violations.at('end-zone');
  if (kind === 'task' && input.endZone) atEndZone('zone-invalid', 'A task is due at one time, and has no end.');
  if (kind === 'task') return readDue(workspace, entry, input, repeats, violations);
  const timed = kind !== 'event';
  const own = entry.start;
  const start = readStart(workspace, input, { own, timed, repeats }, violations);
  const keepsLength = own !== null && (own.type !== 'date') === timed;
  const usual = keepsLength
    ? lengthOf(entry)
    : { days: timed ? 0 : 1, seconds: timed ? workspace.options['default-duration'] * MINUTE : 0 };
  const endZone = readEndZone(input, entry, start, atEndZone);
  const length = (timed ? readLength : readDays)(workspace, input, start && { ...start, endZone }, usual, violations);
  if (!start || !length) return null;
  if (!timed && dateOf(start.moment.wall) + length.days - 1 > LAST_DATE) {
    return violations.at('end-date')('end-date-invalid', 'It would end after the year 9999.');
  }
  const { moment } = start;
  if (endZone)
    return lasting(moment, length, { start: moment, end: zonedMoment(moment.wall, endZone), duration: null });
  return lasting(moment, length, keepsLength && input.endZone !== null ? entry : UNDATED);
}
