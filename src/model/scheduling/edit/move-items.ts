import { timeAhead } from '../../agenda/find-by-title.ts';
import { whenOf } from '../../agenda/occurrence.ts';
import { readDate } from '../../input/date.ts';
import { loneDateDoubts } from '../../input/doubts.ts';
import { readSpokenZone } from '../../input/grammar/zones.ts';
import { spokenTime } from '../../input/settle-clock.ts';
import { readTime } from '../../input/time.ts';
import { type Item, isRecurring, leadEntry } from '../../item/item.ts';
import type { TimeInput } from '../../item/item-input.ts';
import { type Appearance, firstAppearance, nextAppearance } from '../../recurrence/expand.ts';
import { taskAppearance } from '../../recurrence/item-slots.ts';
import { originalFrom, seriesOf } from '../../recurrence/overrides.ts';
import { dueOf, laterBy, timesAt } from '../../recurrence/timing.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { instantFor, type Moment, momentAt, pointOf } from '../../time/moment.ts';
import { addDays, FIRST_DATE, isoDate, LAST_DATE } from '../../time/plain-date.ts';
import { DAY, dateOf, isoTime, MINUTE, timeOf, type WallTime, wallTime } from '../../time/wall-time.ts';
import { addSeconds, instantOf, wallTimeAt } from '../../time/zone.ts';
import { type Report, Violations } from '../../violation.ts';
import { fieldRef, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { wallIn } from '../fields/read-times.ts';
import { backOnHolidays } from '../on-holiday.ts';
import type { ChangeInput } from './change-item.ts';
import { partsOf } from './parts.ts';
import { type Destination, readDestination } from './read-move.ts';
import { distinct, findTargets, inputFor, type ScopeInput, type Target } from './target.ts';

export interface MoveInput extends ScopeInput {
  readonly ids: readonly string[];
  /** "+30m", "-1d", "fri", "3pm" or "fri 3pm". */
  readonly when: string;
  /** The whole of a series. */
  readonly all?: boolean | undefined;
}

const titleOf = ({ stored }: Target): string => quoted(leadEntry(stored.item).title);

/** The first occurrence that is not over, or of a task, not done. */
function upcoming(workspace: Workspace, item: Item): Appearance | null {
  if (item.isTask) return taskAppearance(item);
  return nextAppearance(item, timeAhead(workspace), ({ status }) => status !== 'cancelled');
}

/** When the item begins or is due. Of a series, where its rule puts the first occurrence from these seconds on. */
function startOf(item: Item, from: number): Moment | null {
  const series = seriesOf(item);
  const first = series && (originalFrom(series, from) ?? originalFrom(series, ALL_TIME.from));
  const entry =
    item.main && first
      ? { ...item.main, ...timesAt(item.main, first.moment, item.isTask) }
      : (firstAppearance(item)?.entry ?? leadEntry(item));
  return item.isTask ? dueOf(entry) : entry.start;
}

interface Step {
  readonly workspace: Workspace;
  readonly to: Destination;
  readonly title: string;
  readonly report: Report;
}

/** The moment so many minutes later. A stored time names no offset, so the second of a repeated hour cannot be had. */
function elapsed({ workspace, title }: Step, start: Moment, minutes: number): Moment {
  if (start.type !== 'zoned') return laterBy(start, minutes * MINUTE);
  const instant = addSeconds(instantOf(start.wall, start.zone), minutes * MINUTE);
  const moment = momentAt(instant, start.zone);
  if (instantFor(pointOf(moment), start.zone) !== instant)
    workspace.notify(`The clocks go back that night: ${title} starts the first time that they show its new time.`);
  return moment;
}

/**
 * The date and time that a change has to name. The destination speaks of the occurrence at `start`, and a change of the
 * one at `first`, which goes as far on the item's own clock. They differ only when a whole series moves.
 */
function placed(step: Step, start: Moment, first: Moment): TimeInput | null {
  const { workspace, to, title, report } = step;
  const { zone } = workspace;
  const shown = dateOf(wallIn(start, zone));
  const named = to.step ?? to.date;
  const day = named ? readDate(named, { ...workspace, today: to.step ? shown : workspace.today }, report) : shown;
  const time = to.time === undefined ? undefined : readTime(to.time, report);
  if (day === null || time === null) return null;

  let { minutes = 0 } = to;
  let days = day - shown + (to.days ?? 0);
  const reached = shown + days + (minutes * MINUTE) / DAY;
  if (!(reached >= FIRST_DATE && reached <= LAST_DATE)) return report('date-invalid', 'Years run from 1 to 9999.');
  if (start.type === 'date') {
    if ((minutes * MINUTE) % DAY !== 0)
      return report('time-invalid', `${title} has no time of day. Move it by days, as +1d, or to a time, as 3pm.`);
    [days, minutes] = [days + (minutes * MINUTE) / DAY, 0];
  }
  const firstShown = wallIn(first, zone);
  const at = (wall: WallTime, timed: boolean): TimeInput => ({
    date: dateOf(wall) === dateOf(firstShown) ? undefined : isoDate(dateOf(wall)),
    time: timed ? isoTime(timeOf(wall)) : undefined,
  });
  if (time === undefined && minutes === 0) return { date: isoDate(addDays(dateOf(firstShown), days)) };
  if (time !== undefined && (start.type !== 'zoned' || start.zone.id === zone.id || start.wall === first.wall))
    return at(wallTime(addDays(dateOf(firstShown), days), time), true);
  const moved =
    time !== undefined && start.type === 'zoned'
      ? momentAt(instantOf(wallTime(addDays(shown, days), time), zone), start.zone)
      : elapsed(step, laterBy(start, days * DAY), minutes);
  return at(wallIn(laterBy(first, moved.wall - start.wall), zone), true);
}

/** The destination on the user's clock. Where it names a zone but no day, the item keeps the day that it has there. */
function inOwnZone({ workspace, to, report }: Step, start: Moment | null): Destination | null {
  if (to.zone === undefined || to.time === undefined) return to;
  const [there, time] = [readSpokenZone(to.zone, report), readTime(to.time, report)];
  if (!there || time === null) return null;
  const own = start ? dateOf(wallIn(start, there)) : workspace.today;
  const named = to.step ?? to.date;
  const day = named ? readDate(named, { ...workspace, today: to.step ? own : workspace.today }, report) : own;
  if (day === null) return null;
  const reached = addDays(day, to.days ?? 0);
  if (!(reached >= FIRST_DATE && reached <= LAST_DATE)) return report('date-invalid', 'Years run from 1 to 9999.');
  const wall = wallTimeAt(instantOf(wallTime(reached, time), there), workspace.zone);
  return { date: isoDate(dateOf(wall)), time: isoTime(timeOf(wall)) };
}

function fieldsFor(
  workspace: Workspace,
  target: Target,
  reference: Appearance | null,
  given: Destination,
  report: Report,
): TimeInput | null {
  const title = titleOf(target);
  // A change of date speaks of the series as its rule has it, without what was moved for holidays.
  const part = backOnHolidays(workspace, partsOf(target).part, { date: null });
  const guesses: string[] = [];
  const spoken = {
    ...given,
    time:
      given.time &&
      spokenTime(given.time, leadEntry(part).title, undefined, {
        conventions: workspace.conventions,
        note: (guess) => guesses.push(guess),
      }),
  };
  for (const guess of guesses) workspace.notify(guess);
  const anchor = part.isTask && !target.occurrence ? seriesOf(part)?.anchor : undefined;
  const first = startOf(part, anchor ? pointOf(anchor).seconds : ALL_TIME.from);
  const start = reference?.original ? startOf(part, reference.original.seconds) : first;
  const to = inOwnZone({ workspace, to: spoken, title, report }, start);
  if (!to) return null;
  if (!start || !first) {
    if (given.step === undefined && given.days === undefined) return { date: to.date, time: to.time };
    return report('date-invalid', `${title} has no date to count from. Name a day, as fri.`);
  }
  if (to.time !== undefined && start.type === 'date' && !part.isTask) {
    const own = firstAppearance(part);
    const when = own && whenOf(own, workspace.zone);
    if (when?.type === 'all-day' && when.last > when.first)
      return report('time-invalid', `${title} lasts several whole days, so it moves to a day and not to a time.`);
    workspace.notify(`${title} was for the whole day, and gets a time and the usual length.`);
  }
  return placed({ workspace, to, title, report }, start, first);
}

/**
 * The changes that make this move. Of a series they move the occurrence that is named, or else the next.
 * Precondition: that of `findTarget`, for every id; a series has a next occurrence (`occurrence-unknown`); and the
 * destination suits each item (`date-invalid`, `time-invalid`).
 */
export async function changesForMove(workspace: Workspace, input: MoveInput): Promise<ChangeInput[]> {
  const { following = false, all = false } = input;
  const violations = new Violations();
  const report = violations.at('when');
  const found = await findTargets(workspace, input.ids, { ...input, following: false }, violations);
  const to = readDestination(input.when, workspace, report);
  for (const doubt of loneDateDoubts(workspace, to?.date)) workspace.notify(doubt);
  if (all && following)
    violations.at('all')('not-allowed', `Give ${fieldRef('all')} or ${fieldRef('following')}, not both.`);

  const scoped = found.flatMap((target) => {
    const { item } = target.stored;
    const reference = isRecurring(item) ? (target.occurrence ?? upcoming(workspace, item)) : null;
    if (isRecurring(item) && !reference && !all) {
      const fix = `Name one with ${fieldRef('occurrence')}, or move them all with ${fieldRef('all')}.`;
      violations.at('occurrence')('occurrence-unknown', `${titleOf(target)} has no occurrence to come. ${fix}`);
      return [];
    }
    return { ...target, occurrence: all ? null : reference, following: following && reference !== null, reference };
  });
  const changes = distinct(scoped).flatMap((target) => {
    const fields = to && fieldsFor(workspace, target, target.reference, to, report);
    return to && fields ? { ...inputFor(workspace, target), fields, isShift: to.days !== undefined } : [];
  });
  violations.check(found.length > 1 ? 'move the items' : 'move the item');
  return changes;
}
