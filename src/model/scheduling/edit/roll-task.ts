import { type Entry, type Item, isRecurring } from '../../item/item.ts';
import { appearances, firstAppearance } from '../../recurrence/expand.ts';
import { isPlainOverride, placeOf, seriesOf, singleOut } from '../../recurrence/overrides.ts';
import { ruleTimes } from '../../recurrence/rule-times.ts';
import { inTermsOf, Series } from '../../recurrence/series.ts';
import { timesAt } from '../../recurrence/timing.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { type Moment, pointOf } from '../../time/moment.ts';
import type { WallTime } from '../../time/wall-time.ts';
import { endless } from './move-rule.ts';
import { restartableRule, restartedAt } from './split-series.ts';

// Task programs read a repeating task's DUE as its next one, and its STATUS as that of the whole. So a stored task
// starts at its first open occurrence, lists the earlier ones as extra dates, and is completed when all of them are.

/** The item with the completion of its last occurrence as an override, like that of any other. */
export function spelledOut(item: Item): Item {
  const { main } = item;
  if (!main?.completed || !isRecurring(item)) return item;
  const [last, another] = appearances(item, ALL_TIME, 2, (entry) => entry === main).list;
  if (!last?.original || another) return item;
  const { own, others } = singleOut(item, { ...last, original: last.original });
  return { ...item, main: { ...main, completed: false, completedAt: null }, overrides: [...others, own] };
}

function rolledOn(item: Item, main: Entry, series: Series): Entry {
  const rule = restartableRule(main);
  if (!rule) return main;
  const { anchor } = series;
  const done = new Set(item.overrides.filter(({ completed }) => completed).map((entry) => placeOf(series, entry)));
  const passed: Moment[] = [];
  for (const { moment, point } of new Series({ ...main, extraDates: [] }, anchor).originals(ALL_TIME)) {
    passed.push(moment);
    if (!done.has(point.seconds)) break;
  }
  const next = passed.pop();
  if (!next || next.wall === anchor.wall) return main;
  const extraDates = [...main.extraDates, ...passed.map((start) => ({ start, length: null }))];
  return { ...restartedAt(main, rule, anchor, next.wall, true), extraDates };
}

/** A task as it is stored: the reverse of `spelledOut`, and started at its first open occurrence. */
export function rolledForward(item: Item): Item {
  const series = item.isTask && isRecurring(item) ? seriesOf(item) : null;
  if (!series || !item.main || item.main.completed) return item;
  const main = rolledOn(item, item.main, series);
  const rolled = { ...item, main };
  if (firstAppearance(rolled, ({ completed }) => !completed)) return rolled;
  const start = pointOf(seriesOf(rolled)?.anchor ?? series.anchor).seconds;
  const last = item.overrides.find((entry) => placeOf(series, entry) === start && isPlainOverride(main, entry, true));
  if (!last) return rolled;
  const overrides = item.overrides.filter((entry) => entry !== last);
  return { ...item, main: { ...main, completed: true, completedAt: last.completedAt }, overrides };
}

/** The task started again at this earlier occurrence, if its rule leads from there to its start and to nothing new. */
export function rolledBack(item: Item, original: Moment): Item {
  const { main } = item;
  const series = seriesOf(item);
  const rule = main && restartableRule(main);
  if (!main || !series || !rule) return item;
  const { anchor } = series;
  const start = inTermsOf(anchor, original);
  if (start.wall >= anchor.wall) return item;
  const walls: WallTime[] = [...ruleTimes(endless(rule), start, { from: start.wall, to: anchor.wall + 1 })];
  const known = new Set(
    [...main.extraDates.map((extra) => extra.start), ...main.exceptDates].map((day) => inTermsOf(anchor, day).wall),
  );
  if (walls.pop() !== anchor.wall || !walls.every((wall) => known.has(wall))) return item;
  const covered = new Set([start.wall, ...walls]);
  const extraDates = main.extraDates.filter((extra) => !covered.has(inTermsOf(anchor, extra.start).wall));
  const rules = [{ ...rule, count: rule.count && rule.count + walls.length }];
  return { ...item, main: { ...main, ...timesAt(main, start, true), rules, extraDates } };
}
