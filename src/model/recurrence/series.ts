import type { Entry, Item } from '../item/item.ts';
import type { Span } from '../storage/slot.ts';
import { type Duration, type Moment, momentLike, type Point, pointOf } from '../time/moment.ts';
import { DAY, dateOf, timeOf, type WallTime, wallTime } from '../time/wall-time.ts';
import { addSeconds, type Instant, instantOf, UTC, wallTimeAt } from '../time/zone.ts';
import { isPastUntil, ruleTimes } from './rule-times.ts';
import { anchorOf, dayMeantBy } from './timing.ts';

/** One of the starts that a series' rules and dates give it. */
export interface Original {
  /** Of the same type and zone as the series' anchor. */
  readonly moment: Moment;
  readonly point: Point;
  /** Where an extra date brings its own. */
  readonly length: Duration | null;
}

/** Exceptions that leave nothing of a dense rule must not keep a query busy for ever. */
const MOST_EXCLUDED_IN_A_ROW = 200_000;

/**
 * A RECURRENCE-ID, EXDATE or RDATE in the series' own terms. Files often state them in others: a date for a timed
 * series, local midnight for an all-day one, or a floating time for a zoned one.
 */
export function inTermsOf(anchor: Moment, moment: Moment): Moment {
  if (anchor.type === 'date' && moment.type === 'zoned' && moment.zone.iana === UTC.iana) {
    return { ...anchor, wall: wallTime(dayMeantBy(instantOf(moment.wall, moment.zone))) };
  }
  if (anchor.type === 'date' || moment.type === 'date') {
    return { ...anchor, wall: wallTime(dateOf(moment.wall), timeOf(anchor.wall)) };
  }
  if (anchor.type !== 'zoned' || moment.type !== 'zoned' || anchor.zone === moment.zone) {
    return { ...anchor, wall: moment.wall };
  }
  return momentLike(anchor, pointOf(moment));
}

/** Merges streams that each ascend. */
function* merged(streams: readonly Iterator<WallTime>[]): Generator<WallTime> {
  const heads = streams.map((stream) => stream.next());
  for (;;) {
    let least = -1;
    heads.forEach((head, index) => {
      if (!head.done && (least < 0 || head.value < heads[least]?.value)) least = index;
    });
    const stream = streams[least];
    if (!stream) return;
    yield heads[least]?.value;
    heads[least] = stream.next();
  }
}

/** The recurrence set of a main entry (RFC 5545, 3.8.5). */
export class Series {
  readonly anchor: Moment;
  private readonly main: Entry;
  /** The anchor and the extra dates, ascending. */
  private readonly listed: WallTime[];
  private readonly lengths = new Map<WallTime, Duration>();
  private readonly exceptPoints = new Set<number>();
  private readonly exceptDays = new Set<number>();

  constructor(main: Entry, anchor: Moment) {
    this.main = main;
    this.anchor = anchor;
    // The start shows even when it is off its rule, unless the rule ended before it.
    const ended = main.rules.length > 0 && main.rules.every((rule) => isPastUntil(rule, anchor, anchor.wall));
    this.listed = ended ? [] : [anchor.wall];
    for (const { start, length } of main.extraDates) {
      const { wall } = inTermsOf(anchor, start);
      this.listed.push(wall);
      if (length && anchor.type !== 'date') this.lengths.set(wall, length);
    }
    this.listed.sort((a, b) => a - b);
    for (const except of main.exceptDates) {
      if (except.type === 'date') this.exceptDays.add(dateOf(except.wall));
      else this.exceptPoints.add(this.pointFor(except).seconds);
    }
  }

  /** The point by which the series knows the occurrence that this moment names. */
  pointFor(moment: Moment): Point {
    return pointOf(inTermsOf(this.anchor, moment));
  }

  /** Whether an EXDATE or an EXRULE takes this point out, be it on the rule or not. */
  excludes(point: Point): boolean {
    const { wall } = momentLike(this.anchor, point);
    if (this.exceptPoints.has(point.seconds) || this.exceptDays.has(dateOf(wall))) return true;
    const span = { from: wall, to: wall + 1 };
    return this.main.exceptRules.some((rule) => !ruleTimes(rule, this.anchor, span).next().done);
  }

  /**
   * Whether the override's occurrence was deleted: the series excepts it, or a later version of the series ends before
   * it. Any other override is shown, even if it names a date that the series never had.
   */
  hasDeleted({ recurrenceId, sequence }: Entry): boolean {
    if (!recurrenceId) return false;
    const point = this.pointFor(recurrenceId);
    if (this.excludes(point)) return true;
    if (sequence >= this.main.sequence) return false;
    const { anchor, main } = this;
    const unending = { ...main, rules: main.rules.map((rule) => ({ ...rule, count: null, until: null })) };
    return !this.has(point) && new Series(unending, anchor).has(point);
  }

  has(point: Point): boolean {
    return !this.originals({ from: point.seconds, to: point.seconds + 1 }).next().done;
  }

  /** Those whose point lies in the span, in the order of the wall clock. */
  *originals(span: Span): Generator<Original> {
    const { anchor, main } = this;
    const walls = this.wallSpan(span);
    const listed = this.listed.filter((wall) => wall >= walls.from && wall < walls.to);
    const excepted = merged(main.exceptRules.map((rule) => ruleTimes(rule, anchor, walls)));
    let nextExcepted = excepted.next();
    let excluded = 0;
    // A time that a clock change skips lands on one that the rule may have as well.
    const seen = new Set<number>();
    for (const wall of merged([listed.values(), ...main.rules.map((rule) => ruleTimes(rule, anchor, walls))])) {
      while (!nextExcepted.done && nextExcepted.value < wall) {
        if (++excluded > MOST_EXCLUDED_IN_A_ROW) return;
        nextExcepted = excepted.next();
      }
      const moment = { ...anchor, wall };
      const point = pointOf(moment);
      if (point.seconds < span.from || point.seconds >= span.to || seen.has(point.seconds)) continue;
      if (nextExcepted.value === wall || this.exceptDays.has(dateOf(wall)) || this.exceptPoints.has(point.seconds)) {
        if (++excluded > MOST_EXCLUDED_IN_A_ROW) return;
        continue;
      }
      excluded = 0;
      seen.add(point.seconds);
      yield { moment, point, length: this.lengths.get(wall) ?? null };
    }
  }

  /** The wall times whose points may lie in the span. */
  private wallSpan(span: Span): Span {
    const { anchor } = this;
    if (anchor.type !== 'zoned') return span;
    const near = (seconds: number): number[] =>
      Math.abs(seconds) > 3e11
        ? [seconds]
        : [-DAY, DAY].map((off) => wallTimeAt((seconds + off) as Instant, anchor.zone) - off);
    return { from: Math.min(...near(span.from)), to: Math.max(...near(span.to)) };
  }
}

/**
 * Where an entry puts the occurrence of each original start: as far from its own anchor as that is from `origin`, the
 * original start which the entry stands for.
 */
export function placer(item: Pick<Item, 'isTask'>, entry: Entry, origin: Moment): (original: Moment) => Moment {
  const stated = anchorOf(entry) ?? origin;
  // An override in UTC must not take a zoned series off its wall clock.
  const anchor =
    stated.type === 'zoned' && origin.type === 'zoned' && !item.isTask ? inTermsOf(origin, stated) : stated;
  return ({ wall }) => {
    const moved = wall - origin.wall;
    return { ...anchor, wall: addSeconds(anchor.wall, anchor.type === 'date' ? Math.round(moved / DAY) * DAY : moved) };
  };
}
