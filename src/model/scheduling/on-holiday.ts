// Other programs know no holidays, so a series keeps off them by plain dates: an EXDATE for each occurrence that leaves
// its day, and an RDATE for where it goes. One mark says what was asked, and another which of the dates are ours, so
// that a change can take them out and work them out again.
import { type Holidays, isDayOff, readHolidays, regionOf } from '../calendar/holidays.ts';
import { userByEmail } from '../directory/directory.ts';
import { readChoice } from '../input/choices.ts';
import { spokenRepeat } from '../input/phrase/series.ts';
import { type Entry, type Item, mapEntries } from '../item/item.ts';
import { type ItemInput, mentions, REPEAT_FIELDS, TIME_FIELDS } from '../item/item-input.ts';
import { HOLIDAY_DATES_MARK, ON_HOLIDAY, ON_HOLIDAY_MARK, type OnHoliday, onHolidayOf } from '../item/on-holiday.ts';
import type { Rule } from '../item/rule.ts';
import { firstAppearance } from '../recurrence/expand.ts';
import { ruleTimes } from '../recurrence/rule-times.ts';
import { inTermsOf, Series } from '../recurrence/series.ts';
import { anchorOf } from '../recurrence/timing.ts';
import type { Draft } from '../storage/draft.ts';
import { ALL_TIME } from '../storage/slot.ts';
import { compactPoint, type Moment, readCompactTime } from '../time/moment.ts';
import {
  addDays,
  type DateRange,
  dateParts,
  datesOf,
  isoDate,
  type PlainDate,
  plainDate,
  unitAround,
  type Weekday,
  weekdayOf,
} from '../time/plain-date.ts';
import { dateOf, timeOf, type WallTime, wallTime } from '../time/wall-time.ts';
import type { Violations } from '../violation.ts';
import { counted, fieldRef } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { hasClock } from './fields/read-rule.ts';

/** A series is covered to the end of the year that lies this far after today, or after its start. */
const YEARS_AHEAD = 10;
/** How far an occurrence may go to find a working day. */
const REACH = 31;

/** An occurrence that leaves its day: for another, or with null for none. */
interface Shift {
  readonly from: PlainDate;
  readonly to: PlainDate | null;
}

/** The day on which an occurrence of this date takes place; null if it does not. */
export type DayOf = (date: PlainDate) => PlainDate | null;

const UNITS: Partial<Record<Rule['frequency'], 'week' | 'month' | 'year'>> = {
  WEEKLY: 'week',
  MONTHLY: 'month',
  YEARLY: 'year',
};

/** For "the third weekday of the month": the third of those that are no holiday. Any other rule skips holidays. */
function recounted(rule: Rule, holidays: Holidays): DayOf {
  const unit = UNITS[rule.frequency];
  const { byDay, bySetPos, byMonth } = rule;
  const picksOthers = rule.byMonthDay.length + rule.byYearDay.length + rule.byWeekNo.length > 0;
  if (!unit || bySetPos.length === 0 || byDay.length === 0 || picksOthers || byDay.some(({ ordinal }) => ordinal !== 0))
    return (date) => (isDayOff(holidays, date) ? null : date);
  const fits = (day: PlainDate): boolean =>
    byDay.some(({ weekday }) => weekday === weekdayOf(day)) &&
    (byMonth.length === 0 || byMonth.includes(dateParts(day).month));
  const nth = (days: PlainDate[], place: number) => days.at(place > 0 ? place - 1 : place);
  return (date) => {
    const days = datesOf(unitAround(date, unit, { firstDay: rule.weekStart })).filter(fits);
    const open = days.filter((day) => !isDayOff(holidays, day));
    const place = bySetPos.find((one) => nth(days, one) === date);
    return place === undefined ? date : (nth(open, place) ?? null);
  };
}

function dayFinder(how: OnHoliday, rule: Rule, holidays: Holidays, working: readonly Weekday[]): DayOf {
  if (how === 'recount') return recounted(rule, holidays);
  return (date) => {
    if (!isDayOff(holidays, date)) return date;
    for (let days = 1; how !== 'skip' && days <= REACH; days++) {
      const day = addDays(date, how === 'after' ? days : -days);
      if (working.includes(weekdayOf(day)) && !isDayOff(holidays, day)) return day;
    }
    return null;
  };
}

/** Where the occurrences of a rule go within the range. `before` and `after` look for a working day of the user's. */
export async function readDayFinder(
  workspace: Workspace,
  { how, region }: { readonly how: OnHoliday; readonly region: string },
  rule: Rule,
  { from, to }: DateRange,
): Promise<DayOf> {
  const margin = rule.frequency === 'YEARLY' ? 366 : REACH;
  const holidays = await readHolidays(workspace, region, { from: addDays(from, -margin), to: addDays(to, margin) });
  return dayFinder(how, rule, holidays, workspace.user.days);
}

const dayText = (date: PlainDate): string => compactPoint({ type: 'date', seconds: wallTime(date) });

function shiftsIn({ marks }: Entry): Shift[] {
  return (marks[HOLIDAY_DATES_MARK]?.split(' ') ?? []).flatMap((word) => {
    const [from, to] = word.split('>').map(readCompactTime);
    return from ? { from: dateOf(from.seconds as WallTime), to: to ? dateOf(to.seconds as WallTime) : null } : [];
  });
}

function withMarks(item: Item, ours: Entry['marks']): Item {
  return mapEntries(item, (entry) => {
    const { [ON_HOLIDAY_MARK]: _, [HOLIDAY_DATES_MARK]: __, ...others } = entry.marks;
    return { ...entry, marks: { ...others, ...ours } };
  });
}

/** A meeting's dates are the organiser's to work out, and new ones would have everyone answer again. */
function isRenewed({ directory, user }: Workspace, { organizer }: Entry, input: ItemInput): boolean {
  if (organizer === null || input.onHoliday !== undefined) return true;
  return userByEmail(directory, organizer.email)?.id === user.id && mentions(input, [...TIME_FIELDS, ...REPEAT_FIELDS]);
}

/**
 * The series as its rule alone has it, ready for a change and then for `keptOffHolidays`. A moved occurrence that was
 * changed, completed or deleted since stays as it is, and so does one whose two days were parted by a split.
 */
export function backOnHolidays(workspace: Workspace, item: Item, input: ItemInput): Item {
  const { main } = item;
  const anchor = main && anchorOf(main);
  if (!main || !anchor || !onHolidayOf(main) || !isRenewed(workspace, main, input)) return item;
  const day = (moment: Moment): PlainDate => dateOf(inTermsOf(anchor, moment).wall);
  const excepted = new Set(main.exceptDates.map(day));
  const extra = new Set(main.extraDates.map(({ start }) => day(start)));
  const changed = new Set(item.overrides.flatMap(({ recurrenceId }) => (recurrenceId ? day(recurrenceId) : [])));
  const ours = shiftsIn(main).filter(
    ({ from, to }) =>
      from >= dateOf(anchor.wall) &&
      excepted.has(from) &&
      (to === null || (extra.has(to) && !excepted.has(to) && !changed.has(to))),
  );
  const exceptDates = main.exceptDates.filter((moment) => !ours.some(({ from }) => from === day(moment)));
  const extraDates = main.extraDates.filter(({ start }) => !ours.some(({ to }) => to === day(start)));
  return { ...item, main: { ...main, exceptDates, extraDates } };
}

/** What has to move. Nothing lands on a day that the series has already, or had until the user deleted it. */
function shiftsOf(item: Item, main: Entry, anchor: Moment, range: DateRange, dayOf: DayOf) {
  const day = (moment: Moment): PlainDate => dateOf(inTermsOf(anchor, moment).wall);
  const span = { from: ALL_TIME.from, to: wallTime(addDays(range.to, 1 + REACH)) };
  const dates = [...new Series({ ...main, extraDates: [] }, anchor).originals(span)].map(({ moment }) => day(moment));
  const changed = new Set(item.overrides.flatMap(({ recurrenceId }) => (recurrenceId ? day(recurrenceId) : [])));
  const taken = new Set([...dates, ...main.exceptDates.map(day), ...main.extraDates.map(({ start }) => day(start))]);
  const wanted = new Set(dates.map(dayOf));
  const leaving = dates.filter((date) => date <= range.to && !wanted.has(date));
  const shifts: Shift[] = [];
  for (const from of leaving.filter((date) => !changed.has(date))) {
    let to = dayOf(from);
    // Where the first business day takes the place of the second, that date stays, and only the outer ones change.
    while (to !== null && dates.includes(to) && dayOf(to) !== to) to = dayOf(to);
    shifts.push({ from, to: to === null || taken.has(to) ? null : to });
    if (to !== null) taken.add(to);
  }
  return { shifts, kept: leaving.length - shifts.length };
}

function shiftWords(region: string, shifts: readonly Shift[], today: PlainDate, until: PlainDate | null): string {
  const reach = until === null ? '' : ` up to ${isoDate(until)}`;
  const next = shifts.find(({ from }) => from >= today) ?? shifts[0];
  if (!next) return `No occurrence${reach} falls on a holiday of ${region}.`;
  const moved = shifts.filter(({ to }) => to !== null).length;
  const counts = [
    moved > 0 && counted(moved, 'occurrence moves', 'occurrences move'),
    moved < shifts.length && counted(shifts.length - moved, 'occurrence is skipped', 'occurrences are skipped'),
  ];
  const example = `${isoDate(next.from)}${next.to === null ? '' : ` to ${isoDate(next.to)}`}`;
  const first = shifts.length > 1 ? `, first ${example}` : `: ${example}`;
  return `For the holidays of ${region}${reach}, ${counts.filter(Boolean).join(' and ')}${first}.`;
}

function repeatsOnBusinessDays(workspace: Workspace, { repeat }: ItemInput): boolean {
  if (!repeat || regionOf(workspace) === null) return false;
  return spokenRepeat(repeat, { ...workspace, notify() {} })?.onBusinessDays ?? false;
}

const CODE = 'on-holiday-invalid';

/**
 * The item with its occurrences off the user's holidays, as the input or else its own mark asks. One that has the mark
 * must have been through `backOnHolidays`. Reports `on-holiday-invalid`.
 */
export async function keptOffHolidays(
  workspace: Workspace,
  draft: Draft,
  item: Item,
  input: ItemInput,
  violations: Violations,
): Promise<Item> {
  const { main } = item;
  const text = input.onHoliday === undefined && repeatsOnBusinessDays(workspace, input) ? 'recount' : input.onHoliday;
  const own = main && onHolidayOf(main);
  if (text === undefined && !(main && own && isRenewed(workspace, main, input))) return item;
  const report = violations.at('on-holiday');
  const choices = [...ON_HOLIDAY, 'keep'] as const;
  const how = text ? readChoice(text, choices, [CODE, 'what to do on a holiday'], report) : own?.how;
  const refused = (message: string): Item => report(CODE, message) ?? item;
  if (!main) return refused(`${fieldRef('onHoliday')} is for a series, not for one of its occurrences.`);
  const plain = withMarks(item, {});
  if (text === null || !how || how === 'keep') return plain;

  const [anchor, [rule]] = [anchorOf(main), main.rules];
  const region = regionOf(workspace) ?? own?.region;
  if (!anchor || !rule)
    return text ? refused(`${fieldRef('onHoliday')} is for a series: give ${fieldRef('repeat')} too.`) : plain;
  if (main.rules.some(hasClock))
    return refused(`A rule that sets the times of day cannot go with ${fieldRef('onHoliday')}.`);
  if (!region) return refused('Say first whose holidays you have, as in "caltool options set holidays DE-BY".');

  const from = dateOf(anchor.wall);
  const year = Math.max(dateParts(from).year, dateParts(workspace.today).year) + YEARS_AHEAD;
  const horizon = plainDate(Math.min(year, 9999), 12, 31);
  const beyond = { from: wallTime(addDays(horizon, 1)), to: ALL_TIME.to };
  const goesOn = main.rules.some((one) => !ruleTimes(one, anchor, beyond).next().done);
  const last = goesOn
    ? horizon
    : dateOf([...new Series(main, anchor).originals(ALL_TIME)].at(-1)?.moment.wall ?? anchor.wall);
  const range = { from, to: last };
  const { shifts, kept } = shiftsOf(
    item,
    main,
    anchor,
    range,
    await readDayFinder(workspace, { how, region }, rule, range),
  );

  const at = (date: PlainDate): Moment => ({ ...anchor, wall: wallTime(date, timeOf(anchor.wall)) });
  const exceptDates = [...main.exceptDates, ...shifts.map((shift) => at(shift.from))];
  const extraDates = [
    ...main.extraDates,
    ...shifts.flatMap(({ to }) => (to === null ? [] : { start: at(to), length: null })),
  ];
  const dates = shifts
    .map((shift) => dayText(shift.from) + (shift.to === null ? '' : `>${dayText(shift.to)}`))
    .join(' ');
  const marks = { [ON_HOLIDAY_MARK]: `${how} ${region}`, ...(dates && { [HOLIDAY_DATES_MARK]: dates }) };
  const shifted = withMarks({ ...item, main: { ...main, exceptDates, extraDates } }, marks);
  if (!firstAppearance(shifted))
    return refused(`Every occurrence falls on a holiday of ${region}, so none would be left.`);
  if (text || region !== own?.region || dates !== (main.marks[HOLIDAY_DATES_MARK] ?? '')) {
    draft.notice(shiftWords(region, shifts, workspace.today, goesOn ? horizon : null));
    if (kept > 0)
      draft.notice(`${counted(kept, 'occurrence was', 'occurrences were')} changed by hand, and did not move.`);
  }
  return shifted;
}
