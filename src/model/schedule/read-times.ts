import type { Entry, Kind } from '../item/item.ts';
import { dueOf, lasting, laterBy, sameMoment, sameTerms, type Times } from '../recurrence/entry-times.ts';
import { lengthOf } from '../recurrence/timing.ts';
import { type Moment, pointOf } from '../time/moment.ts';
import { LAST_DATE } from '../time/plain-date.ts';
import { DAY, dateOf, MINUTE } from '../time/wall-time.ts';
import type { Violations } from '../violation.ts';
import { fieldName } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import type { TimeInput } from './item-input.ts';
import { readDays, readLength } from './read-length.ts';
import { readStart } from './read-start.ts';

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
  if (kind === 'task') return readDue(workspace, entry, input, repeats, violations);
  const timed = kind !== 'event';
  const own = entry.start;
  const start = readStart(workspace, input, { own, timed, repeats }, violations);
  const keepsLength = own !== null && (own.type !== 'date') === timed;
  const usual = keepsLength
    ? lengthOf(entry)
    : { days: timed ? 0 : 1, seconds: timed ? workspace.options['default-duration'] * MINUTE : 0 };
  const length = (timed ? readLength : readDays)(workspace, input, start, usual, violations);
  if (!start || !length) return null;
  if (!timed && dateOf(start.moment.wall) + length.days - 1 > LAST_DATE) {
    return violations.at('end-date')('end-date-invalid', 'It would end after the year 9999.');
  }
  return lasting(start.moment, length, keepsLength ? entry : UNDATED);
}
