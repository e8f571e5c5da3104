import { type Entry, type Item, type Kind, kindOf } from '../../item/item.ts';
import { type ItemInput, mentions, REPEAT_FIELDS, TIME_FIELDS } from '../../item/item-input.ts';
import { firstOverride, NO_RECURRENCE, originalFrom, placeOf, seriesOf } from '../../recurrence/overrides.ts';
import { inTermsOf } from '../../recurrence/series.ts';
import { anchorOf, dueOf, lasting, laterBy, lengthOf, timesAt } from '../../recurrence/timing.ts';
import type { Draft } from '../../storage/draft.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { type Moment, pointOf, totalSeconds } from '../../time/moment.ts';
import { isoDate } from '../../time/plain-date.ts';
import { DAY, dateOf } from '../../time/wall-time.ts';
import { Violations } from '../../violation.ts';
import { counted, fieldRef } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { onDates, readDates } from '../fields/read-dates.ts';
import { readRule, startsRepeating, stopsRepeating } from '../fields/read-rule.ts';
import { readTimes, wallIn } from '../fields/read-times.ts';
import { noteSkippedMonths } from '../schedule-item.ts';
import { type Move, moveSeries } from './move-series.ts';
import { type SeriesItem, tailOf } from './split-series.ts';

/** One change that is being worked out. */
export interface Revision {
  readonly workspace: Workspace;
  readonly draft: Draft;
  readonly input: ItemInput;
  readonly violations: Violations;
  /** Whether the user named the first occurrence, which then takes the change even if it has values of its own. */
  readonly fromOccurrence: boolean;
  /** Whether every occurrence is to go as far as the first. */
  readonly isShift?: boolean | undefined;
}

const LENGTH_FIELDS = ['duration', 'endTime', 'endDate'] as const;

/** A time of day makes an appointment of an event, and clearing it does the reverse. */
export function kindAfter(item: Pick<Item, 'isTask'>, entry: Entry, { time, attendees }: ItemInput): Kind {
  const kind = kindOf(item, entry);
  if (kind === 'task') return kind;
  if (time === null || (kind === 'event' && time === undefined)) return 'event';
  return (attendees === undefined ? entry.attendees.length > 0 : attendees) ? 'meeting' : 'appointment';
}

function retimed({ workspace, input, violations }: Revision, item: Item, entry: Entry, repeats: boolean): Entry | null {
  if (!mentions(input, TIME_FIELDS) && (entry.start || !repeats)) return entry;
  const times = readTimes(workspace, kindAfter(item, entry, input), entry, input, repeats, violations);
  return times && { ...entry, ...times };
}

function shownDay({ workspace }: Revision, item: Item, entry: Entry): number {
  const moment = item.isTask ? dueOf(entry) : entry.start;
  return moment ? dateOf(wallIn(moment, workspace.zone)) : 0;
}

function daysLater(item: Item, entry: Entry, days: number): Entry {
  const anchor = anchorOf(entry);
  return anchor && days !== 0 ? { ...entry, ...timesAt(entry, laterBy(anchor, days * DAY), item.isTask) } : entry;
}

/** Another entry gets the change that took `before` to `after`: as many days later, at that time, for that long. */
function likewise(revision: Revision, item: Item, entry: Entry, before: Entry, after: Entry): Entry {
  const { time, zone, endZone } = revision.input;
  const shifted = daysLater(item, entry, shownDay(revision, item, after) - shownDay(revision, item, before));
  const moved =
    retimed({ ...revision, input: { time, zone, endZone }, violations: new Violations() }, item, shifted, true) ??
    shifted;
  const takesLength =
    mentions(revision.input, LENGTH_FIELDS) && (moved.start?.type === 'date') === (after.start?.type === 'date');
  return takesLength && moved.start && !item.isTask
    ? { ...moved, ...lasting(moved.start, lengthOf(after), moved) }
    : moved;
}

/** An override that was not moved by itself moves with its series. One that was keeps its time of day. */
function followed(item: Item, entry: Entry, id: Moment, before: Entry, after: Entry): Entry {
  const [own, anchor] = [anchorOf(entry), anchorOf(before)];
  if (!own || !anchor || !entry.recurrenceId) return entry;
  const original = inTermsOf(anchor, entry.recurrenceId);
  const wasMoved = pointOf(own).type !== pointOf(original).type || pointOf(own).seconds !== pointOf(original).seconds;
  const changesType = (own.type === 'date') !== (id.type === 'date');
  const isUsual = totalSeconds(lengthOf(entry)) === totalSeconds(lengthOf(before));
  const placed = wasMoved ? daysLater(item, entry, dateOf(id.wall) - dateOf(original.wall)) : entry;
  if (wasMoved && (!isUsual || changesType || item.isTask)) return placed;
  return {
    ...entry,
    ...timesAt(isUsual || changesType ? after : entry, wasMoved ? (anchorOf(placed) ?? own) : id, item.isTask),
  };
}

/** For each override, whether it names a date that the series does not have. */
function offSeries(item: Item): boolean[] {
  const series = seriesOf(item);
  return item.overrides.map(({ recurrenceId: id }) => id !== null && !series?.has(series.pointFor(id)));
}

/**
 * Overrides of dates that a new rule no longer has go, but the record of a completed task stays. So does an override
 * that was off the rule of the item as it `was`.
 */
function withoutStrays({ draft }: Revision, was: Item, item: SeriesItem): Item {
  const [before, after] = [offSeries(was), offSeries(item)];
  const strays = item.overrides.filter(({ completed }, index) => after[index] && (completed || !before[index]));
  const done = strays.flatMap(({ completed, recurrenceId: start }) =>
    completed && start ? [{ start, length: null }] : [],
  );
  const lost = strays.filter(({ completed }) => !completed);
  if (lost.length > 0)
    draft.notice(`Dropped ${counted(lost.length, 'changed occurrence')} that the series no longer has.`);
  const overrides = item.overrides.filter((entry) => !lost.includes(entry));
  return { ...item, overrides, main: { ...item.main, extraDates: [...item.main.extraDates, ...done] } };
}

function withMove(revision: Revision, item: SeriesItem, move: Move, before: Entry, after: Entry): SeriesItem {
  const { rules, exceptRules, extraDates, exceptDates } = move.recurrence;
  const hasNewLength = mentions(revision.input, LENGTH_FIELDS);
  const named = revision.fromOccurrence ? firstOverride(item) : null;
  const overrides = item.overrides.map((entry) => {
    if (!entry.recurrenceId) return entry;
    const id = move.follow(entry.recurrenceId);
    let moved = followed(item, entry, id, before, after);
    if (entry.thisAndFuture) moved = likewise(revision, item, entry, before, after);
    if (entry === named && mentions(revision.input, TIME_FIELDS)) {
      moved = retimed({ ...revision, violations: new Violations() }, item, entry, true) ?? moved;
    }
    return { ...moved, recurrenceId: id };
  });
  const dates = hasNewLength ? extraDates.map(({ start }) => ({ start, length: null })) : extraDates;
  const times = timesAt(after, move.start, item.isTask);
  return { ...item, overrides, main: { ...item.main, ...times, rules, exceptRules, extraDates: dates, exceptDates } };
}

function retimeSeries(revision: Revision, given: SeriesItem): Item | null {
  const { workspace, draft, input, violations, isShift } = revision;
  const series = seriesOf(given);
  // The flags speak of the first occurrence that is left, and of a task's first that is open.
  const first =
    series &&
    originalFrom(series, given.isTask && !revision.fromOccurrence ? pointOf(series.anchor).seconds : ALL_TIME.from);
  const before = first ? { ...given.main, ...timesAt(given.main, first.moment, given.isTask) } : given.main;
  const wasSeries = given.main.rules.length + given.main.extraDates.length + given.overrides.length > 0;
  const repeats = !stopsRepeating(input) && (wasSeries || startsRepeating(input));
  const after = retimed(revision, given, before, repeats);
  if (!repeats) {
    const { length } = given.overrides;
    if (length > 0) draft.notice(`Dropped ${counted(length, 'changed or completed occurrence')} with the series.`);
    return after && { ...given, main: { ...after, ...NO_RECURRENCE }, overrides: [] };
  }
  const target = after && anchorOf(after);
  if (!after || !target) {
    if (startsRepeating(input)) readRule(workspace, input, given.main.rules[0] ?? null, null, violations);
    return null;
  }

  const reference = anchorOf(before) ?? target;
  const restarts = series && first && dateOf(target.wall) !== dateOf(reference.wall) && !given.isTask;
  const { exceptDates } = given.main;
  const item = restarts ? { ...given, main: { ...tailOf(given, series, first).main, exceptDates } } : given;
  const from = anchorOf(item.main) ?? target;
  const ahead = from.wall - reference.wall;
  const to = laterBy(target, target.type === 'date' ? (dateOf(from.wall) - dateOf(reference.wall)) * DAY : ahead);
  const overridden = item.overrides.flatMap(({ recurrenceId }) => recurrenceId ?? []);
  const keepsPast = item.isTask && ahead <= 0;
  const move = moveSeries(workspace, { main: item.main, from, to, overridden, keepsPast, isShift }, input, violations);
  if (!move) return null;
  const [rule] = move.recurrence.rules;
  if (rule && mentions(input, ['date', 'repeat', 'on'])) noteSkippedMonths(draft, { rule, start: move.start });
  const moved = withMove(revision, item, move, before, after);
  return mentions(input, REPEAT_FIELDS) ? withoutStrays(revision, given, moved) : moved;
}

/** Occurrences without their series: the first takes the flags, and the others move as it does. */
function retimeOverrides(revision: Revision, item: Item): Item | null {
  if (mentions(revision.input, REPEAT_FIELDS)) {
    const message = `An occurrence has no rule of its own: change the series, or this and ${fieldRef('following')}.`;
    return revision.violations.at('repeat')('recurrence-invalid', message);
  }
  const [before] = [...item.overrides].sort((a, b) => placeOf(null, a) - placeOf(null, b));
  const after = before && retimed(revision, item, before, item.isTask);
  if (!before || !after) return null;
  return {
    ...item,
    overrides: item.overrides.map((entry) =>
      entry === before ? after : likewise(revision, item, entry, before, after),
    ),
  };
}

/** The item on just the listed days. With the list cleared, it keeps its rule, or else its first day. */
function relisted(revision: Revision, given: Item): Item | null {
  const { workspace, draft, violations } = revision;
  const { dates: text, ...input } = revision.input;
  if (!given.main) {
    const message = `An occurrence has one date: give it a ${fieldRef('date')}, or change the series.`;
    return violations.at('dates')('recurrence-invalid', message);
  }
  if (text === null) {
    if (given.main.rules.length === 0) return retime({ ...revision, input: { repeat: null, ...input } }, given);
    return retime(
      { ...revision, input },
      withoutStrays(revision, given, { ...given, main: { ...given.main, extraDates: [] } }),
    );
  }
  const dates = readDates(workspace, revision.input, violations);
  if (!dates) return null;
  const item = retime(
    { ...revision, input: anchorOf(given.main) ? input : { ...input, date: isoDate(dates[0]) } },
    given,
  );
  if (!item?.main) return null;
  // As with any date, the days are those of the zone that is named, or else the viewer's.
  const own = item.isTask ? dueOf(item.main) : item.main.start;
  const shown = own && input.zone ? dateOf(own.wall) : shownDay(revision, item, item.main);
  const main = onDates(item.main, item.isTask, shown, dates);
  const kept = new Set([main.start?.wall, ...main.extraDates.map(({ start }) => start.wall)]);
  const earlier =
    item.main.rules.length === 0 && item.main.extraDates.length > 0
      ? [...(seriesOf(item)?.originals(ALL_TIME) ?? [])]
      : [];
  const lost = earlier.filter(({ moment }) => !kept.has(moment.wall)).length;
  if (item.main.rules.length > 0) draft.notice('The dates take the place of its rule.');
  if (lost > 0) draft.notice(`Dropped ${counted(lost, 'date')} that the list no longer has.`);
  return withoutStrays(revision, item, { ...item, main });
}

/** The item with the input's times and rule. Null after a violation. */
export function retime(revision: Revision, item: Item): Item | null {
  if (revision.input.dates !== undefined) return relisted(revision, item);
  if (!mentions(revision.input, [...TIME_FIELDS, ...REPEAT_FIELDS])) return item;
  return item.main ? retimeSeries(revision, { ...item, main: item.main }) : retimeOverrides(revision, item);
}
