import type { AgendaDay } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { Options } from '../../model/options/table.ts';
import { DAY, storedTime, wallTime } from '../../model/time/wall-time.ts';
import { addSeconds, wallTimeAt, type Zone } from '../../model/time/zone.ts';
import { foldSeries, isBar } from './week-lines.ts';

/** An extent on any scale: rows, minutes. `to` is exclusive, and after `from`. */
export interface Extent {
  readonly from: number;
  readonly to: number;
}

/** Where it stands among those that it overlaps: in `span` lanes from `lane` on, out of `lanes`. */
export type Placed<T> = T & { readonly lane: number; readonly span: number; readonly lanes: number };

interface SideBySide<T> {
  readonly placed: readonly Placed<T>[];
  /** Those for which no lane was left. */
  readonly leftOut: readonly T[];
}

function widened<T extends Extent>(lanes: readonly (readonly T[])[]): Placed<T>[] {
  return lanes.flatMap((blocks, lane) =>
    blocks.map((block) => {
      const isInTheWay = ({ from, to }: T): boolean => from < block.to && to > block.from;
      const next = lanes.findIndex((others, index) => index > lane && others.some(isInTheWay));
      return { ...block, lane, span: (next < 0 ? lanes.length : next) - lane, lanes: lanes.length };
    }),
  );
}

/** Puts overlapping blocks in lanes, as few as will do. Each takes as much of the width as is free to its right. */
export function sideBySide<T extends Extent>(blocks: readonly T[], maxLanes = Number.POSITIVE_INFINITY): SideBySide<T> {
  const groups: T[][][] = [];
  const leftOut: T[] = [];
  let lanes: T[][] = [];
  let end = Number.NEGATIVE_INFINITY;
  for (const block of blocks.toSorted((a, b) => a.from - b.from || b.to - a.to)) {
    if (block.from >= end) {
      lanes = [];
      groups.push(lanes);
    }
    const free = lanes.find((lane) => (lane.at(-1)?.to ?? block.from) <= block.from);
    if (!free && lanes.length >= maxLanes) {
      leftOut.push(block);
      continue;
    }
    if (free) free.push(block);
    else lanes.push([block]);
    end = Math.max(end, block.to);
  }
  return { placed: groups.flatMap(widened), leftOut };
}

export interface Block extends Extent {
  readonly occurrence: Occurrence;
}

/** A row of a timetable, from its time up to the next row's. A gap stands for hours in which nothing begins or ends. */
export interface TimeRow {
  readonly at: number;
  readonly isGap: boolean;
}

/** The hours that are always shown, in seconds since midnight. */
export function dayHours(options: Pick<Options, 'day-hours'>): Extent {
  const [from = 0, to = DAY] = options['day-hours'].split('-').map(storedTime);
  return { from, to: to > from ? to : DAY };
}

/** The items that a timetable draws at their time. The rest are bars above it. */
export function timedItems({ items }: AgendaDay): readonly Occurrence[] {
  return foldSeries(items.filter((item) => !isBar(item)));
}

/** The day's timed items in seconds of the wall clock since midnight, cut to the day. Each lasts a second at least. */
export function wallBlocks(day: AgendaDay, zone: Zone): Block[] {
  const midnight = wallTime(day.date);
  return timedItems(day).flatMap((occurrence) => {
    const { when } = occurrence;
    if (when.type === 'undated') return [];
    const from = Math.max(0, wallTimeAt(when.start, zone) - midnight);
    // By its last second, since a clock change at its very end is no part of it.
    const to = when.end > when.start ? wallTimeAt(addSeconds(when.end, -1), zone) + 1 - midnight : from;
    return { occurrence, from, to: Math.min(DAY, Math.max(from + 1, to)) };
  });
}

/** The row that holds this time; -1 before the first. */
export function rowAt(rows: readonly Pick<TimeRow, 'at'>[], time: number): number {
  return rows.findLastIndex(({ at }) => at <= time);
}

/** Of the rising `times`, those within `always` and those where a block begins or ends. One gap stands for the rest. */
export function timeRows(times: readonly number[], always: Extent, blocks: readonly Extent[]): TimeRow[] {
  const all = times.map((at) => ({ at, isGap: false }));
  const used = new Set(blocks.flatMap(({ from, to }) => [rowAt(all, from), rowAt(all, to - 1)]));
  const needed = times.map(
    (at, index) => used.has(index) || (at < always.to && (times[index + 1] ?? always.to) > always.from),
  );
  const [first, last] = [needed.indexOf(true), needed.lastIndexOf(true)];
  return all.flatMap((row, index) => {
    if (index < first || index > last || !(needed[index] || needed[index - 1])) return [];
    return needed[index] || needed[index + 1] ? row : { ...row, isGap: true };
  });
}

/** The same blocks, measured in rows. */
export function onRows(blocks: readonly Block[], rows: readonly TimeRow[]): Block[] {
  return blocks.map((block) => ({ ...block, from: rowAt(rows, block.from), to: rowAt(rows, block.to - 1) + 1 }));
}
