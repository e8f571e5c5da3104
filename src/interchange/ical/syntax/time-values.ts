import { InvalidRule, parseRule, type Rule } from '../../../model/item/rule.ts';
import {
  compactPoint,
  type Duration,
  type Moment,
  type Point,
  readCompactTime,
  totalSeconds,
  zonedMoment,
} from '../../../model/time/moment.ts';
import { DAY, HOUR, MINUTE, type WallTime } from '../../../model/time/wall-time.ts';
import { type Instant, UTC, type Zone } from '../../../model/time/zone.ts';
import { type Line, newLine, param, paramText } from './content-line.ts';

/** The zone of a TZID; null if it is unknown, and the time therefore floats. */
export type FindZone = (tzid: string) => Zone | null;

/** One value of a date or time property; null if it is neither. A TZID does not apply to a date or to UTC. */
export function readMoment(line: Line, findZone: FindZone, value = line.value): Moment | null {
  const point = readCompactTime(value.trim());
  if (!point) return null;
  const wall = point.seconds as WallTime;
  if (point.type === 'instant') return zonedMoment(wall, UTC);
  const tzid = point.type === 'floating' && param(line, 'TZID');
  const zone = tzid && findZone(tzid);
  return zone ? zonedMoment(wall, zone) : { type: point.type, wall };
}

export function momentValue(moment: Moment): string {
  const type = moment.type !== 'zoned' ? moment.type : moment.zone === UTC ? 'instant' : 'floating';
  return compactPoint({ type, seconds: moment.wall } as Point);
}

export function momentParams(moment: Moment): Line['params'] {
  if (moment.type === 'date') return { VALUE: 'DATE' };
  return moment.type === 'zoned' && moment.zone !== UTC ? { TZID: paramText(moment.zone.id) } : {};
}

export function momentLine(name: string, moment: Moment, more: Line['params'] = {}): Line {
  return newLine(name, momentValue(moment), { ...momentParams(moment), ...more });
}

/** For the properties that must be in UTC. One that does not say so is taken to be. */
export function readInstant(line: Line | undefined): Instant | null {
  return (line && (readCompactTime(line.value.trim())?.seconds as Instant | undefined)) ?? null;
}

export function instantValue(instant: Instant): string {
  return compactPoint({ type: 'instant', seconds: instant });
}

const DURATION =
  /^([+-])?P(?=.*\d)(?:(\d{1,14})W)?(?:(\d{1,14})D)?T?(?:(\d{1,14})H)?(?:(\d{1,14})M)?(?:(\d{1,14})S)?$/i;
/** Far longer than the years 1 to 9999, and still exact in a number. */
const LONGEST_SECONDS = 1e13;

export function readDuration(value: string): Duration | null {
  const match = DURATION.exec(value.trim());
  if (!match) return null;
  const [weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = match.slice(2).map((part) => Number(part ?? 0));
  const signed = (size: number): number => (match[1] === '-' ? 0 - size : size);
  const duration = { days: signed(weeks * 7 + days), seconds: signed(hours * HOUR + minutes * MINUTE + seconds) };
  return Math.abs(totalSeconds(duration)) > LONGEST_SECONDS ? null : duration;
}

export function durationValue(duration: Duration): string {
  const total = duration.days * DAY + duration.seconds;
  // The format has one sign for both parts.
  const { days, seconds } = duration.days * duration.seconds < 0 ? { days: 0, seconds: total } : duration;
  const size = Math.abs(seconds);
  const [h, m, s] = [Math.floor(size / HOUR), Math.floor(size / MINUTE) % 60, size % MINUTE];
  const time = `${h ? `${h}H` : ''}${m || (h && s) ? `${m}M` : ''}${s || total === 0 ? `${s}S` : ''}`;
  return `${total < 0 ? '-' : ''}P${days ? `${Math.abs(days)}D` : ''}${time && `T${time}`}`;
}

/** The rule, or as a clause what is wrong with it. */
export function ruleOrFault(value: string): Rule | string {
  try {
    return parseRule(value);
  } catch (error) {
    if (error instanceof InvalidRule) return error.message;
    throw error;
  }
}
