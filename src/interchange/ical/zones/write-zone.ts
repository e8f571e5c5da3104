import { newRule, type Rule, ruleText } from '../../../model/item/rule.ts';
import { compactPoint } from '../../../model/time/moment.ts';
import {
  type DateParts,
  dateParts,
  daysInMonth,
  plainDate,
  twoDigits,
  weekdayOf,
} from '../../../model/time/plain-date.ts';
import { DAY, dateOf, HOUR, MINUTE, timeOf, type WallTime } from '../../../model/time/wall-time.ts';
import { findClockChange, type Instant, type Zone } from '../../../model/time/zone.ts';
import { escapeText } from '../syntax/content-line.ts';

/** Marks a definition that is made anew on each write. */
export const GENERATED = 'X-CALTOOL-GENERATED:TRUE';

interface ClockChange extends DateParts {
  readonly at: Instant;
  readonly from: number;
  readonly to: number;
  readonly wall: WallTime;
}

/** Clock changes of successive years that one yearly rule gives. */
type Run = [ClockChange, ...ClockChange[]];

/** No zone changed its clocks before this year, and after the other all follow a yearly rule, or none. */
const [FIRST_YEAR, LAST_IRREGULAR_YEAR] = [1840, 2087];
/** In so many years a weekday falls on each of seven dates, which tells one yearly rule from another. */
const YEARS_TO_TELL = 12;
const STEP = 4 * DAY;

function changesIn(zone: Zone, year: number): ClockChange[] {
  const changes: ClockChange[] = [];
  const end = plainDate(year + 1, 1, 1) * DAY;
  for (let left = plainDate(year, 1, 1) * DAY; left < end; left += STEP) {
    const right = Math.min(left + STEP, end);
    const [from, to] = [zone.offsetAt(left as Instant), zone.offsetAt(right as Instant)];
    if (from === to) continue;
    const at = findClockChange(zone.offsetAt, left, right);
    const wall = (at + from) as WallTime;
    changes.push({ at, from, to, wall, ...dateParts(dateOf(wall)) });
  }
  return changes;
}

/** The same for one date of every year, leap or not. */
const placeInYear = ({ month, day }: ClockChange): number => plainDate(2000, month, day);

function extendsRun(run: Run, change: ClockChange): boolean {
  const last = run.at(-1) ?? run[0];
  const kind = ({ from, to, month, wall }: ClockChange): string =>
    [from, to, month > 2, timeOf(wall), weekdayOf(dateOf(wall))].join();
  if (change.year !== last.year + 1 || kind(change) !== kind(last)) return false;
  const days = [...run, change].map(placeInYear);
  return Math.max(...days) - Math.min(...days) < 7;
}

/** A run may spill into the next month, as Cairo's Friday after October's last Thursday does. It then takes two rules. */
function byMonth(run: Run): Run[] {
  const spilt = run.filter(({ month }) => month !== run[0].month);
  return spilt.length === 0 ? [run] : ([run.filter(({ month }) => month === run[0].month), spilt] as Run[]);
}

function ruleOf(run: Run, isOpen: boolean, isWhole: boolean): Rule {
  const [first] = run;
  const weekday = weekdayOf(dateOf(first.wall));
  const until = isOpen ? null : ({ type: 'instant', seconds: (run.at(-1) ?? first).at } as const);
  const week = Math.ceil(first.day / 7);
  const isLast = run.every(({ year, month, day }) => day > daysInMonth(year, month) - 7);
  const ordinal = !isWhole ? 0 : isLast ? -1 : run.every(({ day }) => Math.ceil(day / 7) === week) ? week : 0;
  const days = run.map(({ day }) => day);
  const earliest = Math.min(...days);
  const length = ordinal === 0 ? Math.max(...days) - earliest + 1 : 0;
  const byMonthDay = Array.from({ length }, (_, index) => earliest + index);
  return newRule('YEARLY', { byMonth: [first.month], byDay: [{ weekday, ordinal }], byMonthDay, until });
}

function offsetValue(offset: number): string {
  const size = Math.abs(offset);
  const seconds = size % MINUTE === 0 ? '' : twoDigits(size % MINUTE);
  return `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(size / HOUR))}${twoDigits(Math.floor(size / MINUTE) % 60)}${seconds}`;
}

function observance(
  name: string,
  { wall, from, to }: Pick<ClockChange, 'wall' | 'from' | 'to'>,
  rule: Rule | null,
): string[] {
  return [
    `BEGIN:${name}`,
    `DTSTART:${compactPoint({ type: 'floating', seconds: wall })}`,
    `TZOFFSETFROM:${offsetValue(from)}`,
    `TZOFFSETTO:${offsetValue(to)}`,
    ...(rule ? [`RRULE:${ruleText(rule)}`] : []),
    `END:${name}`,
  ];
}

function define(zone: Zone, tzid: string, fromYear: number): string {
  const runs: Run[] = [];
  const firstYear = Math.max(fromYear, FIRST_YEAR);
  let year = firstYear;
  // Read on until the same rules have held for years, and the present is well behind.
  for (let settled = Math.max(year, 2026) + YEARS_TO_TELL; year <= settled; year++) {
    for (const change of changesIn(zone, year)) {
      const run = runs.find((known) => extendsRun(known, change));
      if (run) run.push(change);
      else runs.push([change]);
      if (!run && year <= LAST_IRREGULAR_YEAR) settled = Math.max(settled, year + YEARS_TO_TELL);
    }
  }
  const wall = (plainDate(fromYear, 1, 1) * DAY) as WallTime;
  const offset = zone.offsetAt(wall as number as Instant);
  const opening =
    runs[0]?.[0].year === fromYear ? [] : observance('STANDARD', { wall, from: offset, to: offset }, null);
  const rest = runs.flatMap((run) => {
    const [first] = run;
    const isOpen = run.at(-1)?.year === year - 1;
    const isSummer = first.to > first.from && changesIn(zone, first.year + 1).some(({ to }) => to < first.to);
    return byMonth(run).flatMap((part) => {
      const rule = part.length > 1 || isOpen ? ruleOf(part, isOpen, part === run) : null;
      return observance(isSummer ? 'DAYLIGHT' : 'STANDARD', part[0], rule);
    });
  });
  return ['BEGIN:VTIMEZONE', `TZID:${escapeText(tzid)}`, GENERATED, ...opening, ...rest, 'END:VTIMEZONE'].join('\n');
}

const definitions = new WeakMap<Zone, Map<string, string>>();

/** An unfolded VTIMEZONE that is right from the start of this year on. */
export function zoneDefinition(zone: Zone, tzid: string, year: number): string {
  const fromYear = Math.max(1, Math.min(year - 1, LAST_IRREGULAR_YEAR + 1));
  const made = definitions.get(zone) ?? new Map<string, string>();
  const key = `${fromYear} ${tzid}`;
  const text = made.get(key) ?? define(zone, tzid, fromYear);
  definitions.set(zone, made.set(key, text));
  return text;
}
