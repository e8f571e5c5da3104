import { readRange } from '../../agenda/read-range.ts';
import type { Room } from '../../directory/directory.ts';
import { findRoom } from '../../directory/look-up.ts';
import { readCount } from '../../input/choices.ts';
import { dateDoubts } from '../../input/doubts.ts';
import { parseMinutes } from '../../input/duration.ts';
import { timeDoubts } from '../../input/settle-clock.ts';
import { readTime } from '../../input/time.ts';
import { onHolidayOf } from '../../item/on-holiday.ts';
import type { Rule } from '../../item/rule.ts';
import { type Invitees, readGuests, roomsFor } from '../../meetings/invitees.ts';
import { lengthOf } from '../../recurrence/timing.ts';
import { Draft } from '../../storage/draft.ts';
import { totalSeconds } from '../../time/moment.ts';
import { addDays, type DateRange, isoDate } from '../../time/plain-date.ts';
import { clockWords, DAY, MINUTE, type TimeOfDay } from '../../time/wall-time.ts';
import type { Zone } from '../../time/zone.ts';
import type { Report, Violations } from '../../violation.ts';
import { fieldName, fieldRef, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { type DayOf, readDayFinder } from '../on-holiday.ts';
import { buildItem, type ScheduleInput } from '../schedule-item.ts';

type Text = string | undefined;

/** What a user says of a meeting. The names are those of the flags. */
export interface MeetingInput extends ScheduleInput {
  readonly from?: Text;
  readonly to?: Text;
  readonly earliest?: Text;
  readonly latest?: Text;
  readonly overOptional?: boolean | undefined;
  readonly step?: Text;
  readonly gap?: Text;
  readonly limit?: Text;
  /** The number or the start of a possible time. */
  readonly pick?: Text;
  /** The organiser's address, if they have none yet. */
  readonly email?: Text;
}

const SEARCH_FIELDS = ['from', 'to', 'earliest', 'latest', 'overOptional', 'step', 'gap', 'limit', 'pick'] as const;
const FIXED_FIELDS = ['date', 'time', 'endTime', 'endDate', 'endZone', 'dates'] as const;
const USUAL_DAYS = 14;
const MOST_DAYS = 366;
const MOST_LISTED = 1000;

/** Whether the time is to be found, rather than given. */
export function asksToFind(input: MeetingInput): boolean {
  return SEARCH_FIELDS.some((field) => input[field] !== undefined && input[field] !== false);
}

/** A search for a time. Lengths are in seconds. */
export interface Request {
  readonly invitees: Invitees;
  /** In which the days and the times of day are meant, and a series keeps its clock. */
  readonly zone: Zone;
  readonly range: DateRange;
  /** The first and the last start of a day. */
  readonly earliest: TimeOfDay;
  readonly latest: TimeOfDay;
  readonly length: number;
  readonly step: number;
  readonly gap: number;
  readonly limit: number;
  readonly rule: Rule | null;
  /** Where an occurrence goes on the organiser's holidays. Null if it stays. */
  readonly dayOf: DayOf | null;
  /** Those that will do, the best first. None: no room is wanted. */
  readonly rooms: readonly Room[];
  readonly overOptional: boolean;
  /** Notices of what the user may have meant otherwise. */
  readonly doubts: readonly string[];
}

function readMinutes(text: Text, usual: number, least: number, what: string, report: Report): number | null {
  const minutes = text === undefined ? usual : text.trim() === 'none' ? 0 : parseMinutes(text);
  if (minutes !== null && Number.isInteger(minutes) && minutes >= least && minutes * MINUTE <= DAY)
    return minutes * MINUTE;
  return report(
    'duration-invalid',
    `${what} is from ${least} to 1440 minutes, as 15m or 1h, not ${quoted(text ?? '')}.`,
  );
}

function readStarts(
  { conventions }: Workspace,
  input: MeetingInput,
  violations: Violations,
): [TimeOfDay, TimeOfDay] | null {
  const [earliest = null, latest = null] = (['earliest', 'latest'] as const).map((field) =>
    readTime(input[field] ?? (field === 'earliest' ? '00:00' : '23:59'), violations.at(field)),
  );
  if (earliest === null || latest === null) return null;
  if (latest >= earliest) return [earliest, latest];
  const [first, last] = [earliest, latest].map((time) => clockWords(time, conventions));
  return violations.at('latest')('end-before-start', `The latest start, ${last}, is before the earliest, ${first}.`);
}

function readRooms({ directory }: Workspace, input: MeetingInput, invitees: Invitees, report: Report): Room[] {
  if (input.room && input.anyRoom)
    report('room-invalid', `Give ${fieldRef('room')} or ${fieldRef('anyRoom')}, not both.`);
  if (input.room) return [findRoom(directory, input.room, report) ?? []].flat();
  return input.anyRoom ? roomsFor(directory, 1 + invitees.users.length + invitees.outside.length, report) : [];
}

/** Checks every field of the meeting, so that what is listed can be booked. Null after a violation. */
export async function readRequest(
  workspace: Workspace,
  input: MeetingInput,
  violations: Violations,
): Promise<Request | null> {
  const { options } = workspace;
  for (const field of FIXED_FIELDS.filter((name) => input[name] !== undefined)) {
    const fix = `Give either ${fieldRef('date')} and ${fieldRef('time')}, or ${fieldRef('from')} and ${fieldRef('to')} with a ${fieldRef('duration')}.`;
    violations.at(fieldName(field))(
      'range-invalid',
      `${fieldRef(field)} is for a fixed time, and does not go with a search. ${fix}`,
    );
  }
  const range = await readRange(workspace, input, USUAL_DAYS, violations);
  if (range && range.to - range.from >= MOST_DAYS) {
    violations.at('to')(
      'range-invalid',
      `${isoDate(range.to)} is too far off: a search covers ${MOST_DAYS} days at most.`,
    );
  }
  // The meeting as it would be on the first day. Its people and its room are read apart.
  const placed = {
    date: isoDate(range?.from ?? workspace.today),
    time: '12:00',
    endTime: undefined,
    endDate: undefined,
    dates: undefined,
  };
  const fields = { ...input, ...placed, attendees: undefined, room: undefined, anyRoom: false };
  // It is never stored, so it does without a real UID, and a search without loading what makes one.
  const sample = (await buildItem(workspace, await Draft.begin(workspace), 'meeting', fields, violations, 'sample'))
    ?.main;
  if (sample?.start?.type === 'floating')
    violations.at('zone')('zone-invalid', 'A search needs a real zone, not floating.');

  const invitees = readGuests(workspace, input.attendees, violations.at('attendees'));
  const rooms = readRooms(workspace, input, invitees, violations.at('room'));
  const starts = readStarts(workspace, input, violations);
  const step = readMinutes(input.step, options['meeting-step'], 1, 'A step', violations.at('step'));
  const gap = readMinutes(input.gap, options['meeting-gap'], 0, 'A gap', violations.at('gap'));
  const count = input.limit ?? String(options['meeting-limit']);
  const limit = readCount(count, MOST_LISTED, ['limit-invalid', 'a number of times'], violations.at('limit'));
  if (!range || !starts || sample?.start?.type !== 'zoned' || step === null || gap === null || limit === null)
    return null;
  const [rule = null] = sample.rules;
  const onHoliday = onHolidayOf(sample);
  const covered = { from: range.from, to: addDays(range.to, 10 * 366) };
  return {
    invitees,
    zone: sample.start.zone,
    range,
    earliest: starts[0],
    latest: starts[1],
    length: totalSeconds(lengthOf(sample)),
    step,
    gap,
    limit,
    rule,
    dayOf: rule && onHoliday && (await readDayFinder(workspace, onHoliday, rule, covered)),
    rooms,
    overOptional: input.overOptional ?? false,
    doubts: [
      ...dateDoubts(workspace, input.from, range.from),
      ...timeDoubts(workspace, input.earliest),
      ...timeDoubts(workspace, input.latest),
    ],
  };
}
