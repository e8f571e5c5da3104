import type { Entry, Item } from '../../item/item.ts';
import type { Rule } from '../../item/rule.ts';
import { carriedOn, placeOf } from '../../recurrence/overrides.ts';
import { ruleTimes } from '../../recurrence/rule-times.ts';
import { inTermsOf, type Original, Series } from '../../recurrence/series.ts';
import { timesAt } from '../../recurrence/timing.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import type { Moment, Point } from '../../time/moment.ts';
import { addDays } from '../../time/plain-date.ts';
import { dateOf, type WallTime, wallTime } from '../../time/wall-time.ts';
import { untilEndOf } from '../fields/read-rule.ts';

export type SeriesItem = Item & { readonly main: Entry };

function timesBefore(rule: Rule, anchor: Moment, wall: number): number {
  let count = 0;
  for (const _ of ruleTimes(rule, anchor, { from: ALL_TIME.from, to: wall })) count++;
  return count;
}

/** The entry's one rule, if starting it again from any of its times gives the same later ones. */
export function restartableRule({ rules, exceptRules }: Entry): Rule | null {
  const [rule, another] = rules;
  return rule && !another && exceptRules.length === 0 && rule.otherParts.length === 0 ? rule : null;
}

/** The entry, starting at this later time of its rule. What the rule has counted by then is taken off its count. */
export function restartedAt(main: Entry, rule: Rule, anchor: Moment, wall: WallTime, isTask: boolean): Entry {
  const count = rule.count && rule.count - timesBefore(rule, anchor, wall);
  return { ...main, ...timesAt(main, { ...anchor, wall }, isTask), rules: [{ ...rule, count }] };
}

function endedBefore(rule: Rule, anchor: Moment, { moment, point }: Original): Rule[] {
  const [later] = ruleTimes(rule, anchor, { from: moment.wall, to: ALL_TIME.to });
  if (later === undefined) return [rule];
  if (rule.count !== null) {
    const count = timesBefore(rule, anchor, moment.wall);
    return count > 0 ? [{ ...rule, count, until: null }] : [];
  }
  const day = dateOf(moment.wall);
  const [sameDay] = ruleTimes(rule, anchor, { from: wallTime(day), to: moment.wall });
  const endsMidday = sameDay !== undefined || anchor.wall >= wallTime(day);
  const until = endsMidday ? ({ ...point, seconds: point.seconds - 1 } as Point) : untilEndOf(addDays(day, -1), anchor);
  return [{ ...rule, until }];
}

/** The extra and the excepted dates on one side of the split. A whole day's exception can matter to both. */
function datesOn(
  side: 1 | -1,
  main: Entry,
  anchor: Moment,
  { wall }: Moment,
): Pick<Entry, 'extraDates' | 'exceptDates'> {
  const isThere = (moment: Moment): boolean => inTermsOf(anchor, moment).wall >= wall === side > 0;
  return {
    extraDates: main.extraDates.filter(({ start }) => isThere(start)),
    exceptDates: main.exceptDates.filter(
      (day) => isThere(day) || (day.type === 'date' && dateOf(day.wall) === dateOf(wall)),
    ),
  };
}

/** The occurrences before this one. Null if the series has no earlier date. */
export function headOf(item: SeriesItem, series: Series, at: Original): Item | null {
  const { anchor } = series;
  const main = { ...item.main, ...datesOn(-1, item.main, anchor, at.moment) };
  const overrides = item.overrides.filter((entry) => placeOf(series, entry) < at.point.seconds);
  if (anchor.wall < at.moment.wall) {
    return {
      ...item,
      overrides,
      main: { ...main, rules: main.rules.flatMap((rule) => endedBefore(rule, anchor, at)) },
    };
  }
  const [first] = series.originals({ from: ALL_TIME.from, to: at.point.seconds });
  if (!first) return null;
  return {
    ...item,
    overrides,
    main: { ...main, ...timesAt(main, first.moment, item.isTask), rules: [], exceptRules: [] },
  };
}

function mainFrom(item: SeriesItem, series: Series, at: Original): Entry {
  const { anchor } = series;
  const main = { ...item.main, ...datesOn(1, item.main, anchor, at.moment) };
  if (anchor.wall >= at.moment.wall) return main;
  const rule = restartableRule(main);
  if (!rule && main.rules.length + main.exceptRules.length > 0) {
    // Rules that run side by side cannot all start anew on one date, so the earlier dates are excepted instead.
    const unexcepted = new Series({ ...item.main, extraDates: [], exceptDates: [] }, anchor);
    const earlier = [...unexcepted.originals({ from: ALL_TIME.from, to: at.point.seconds })].map(
      ({ moment }) => moment,
    );
    return { ...main, exceptDates: [...earlier, ...main.exceptDates] };
  }
  const [next] = rule ? ruleTimes(rule, anchor, { from: at.moment.wall, to: ALL_TIME.to }) : [];
  if (rule && next !== undefined) return restartedAt(main, rule, anchor, next, item.isTask);
  return { ...main, ...timesAt(main, at.moment, item.isTask), rules: [] };
}

/** This occurrence and those after it, still under the item's UID. */
export function tailOf(item: SeriesItem, series: Series, at: Original): SeriesItem {
  const from = at.point.seconds;
  const running = item.overrides.filter((entry) => entry.thisAndFuture && placeOf(series, entry) < from);
  const overrides = [
    ...running.flatMap((range) => carriedOn(item, series, range, from)),
    ...item.overrides.filter((entry) => placeOf(series, entry) >= from),
  ];
  return { ...item, main: mainFrom(item, series, at), overrides };
}
