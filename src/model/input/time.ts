import { readCompactTime } from '../time/moment.ts';
import { HOUR, MINUTE, type TimeOfDay, timeOfDay } from '../time/wall-time.ts';
import { type Instant, instantOf, type Zone } from '../time/zone.ts';
import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';
import { spokenClock } from './grammar/clock.ts';

const NAMED_HOURS = new Map([
  ['noon', 12],
  ['12 noon', 12],
  ['midday', 12],
  ['midnight', 0],
  ['12 midnight', 0],
]);
const CLOCK = /^(\d\d?)(?:[:.h]?(\d\d)(?::(\d\d))?)?(?: ?(?:h|o['’]?clock))?(?: ?([ap])\.?(?: ?m\.?)?)?$/;

/** 14:30, 14.30, 1430, 2:30pm, 9am, 9, noon, "half past ten". Without am or pm, the clock has 24 hours. Reports `time-invalid`. */
export function readTime(text: string, report: Report): TimeOfDay | null {
  const invalid = (why: string): null => report('time-invalid', `${quoted(text)} is not a time: ${why}.`);
  const typed = text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim().replace(/^at /, '');
  const words = CLOCK.test(typed) ? typed : (spokenClock(typed) ?? typed);
  const named = NAMED_HOURS.get(words);
  if (named !== undefined) return timeOfDay(named);

  const [, hours, minutes = '0', seconds = '0', half] = CLOCK.exec(words) ?? [];
  if (hours === undefined) return invalid('write one as 14:30, 2:30pm or noon');
  const [hour, minute, second] = [Number(hours), Number(minutes), Number(seconds)];
  if (half && (hour < 1 || hour > 12)) return invalid('with am or pm, hours run from 1 to 12');
  if (hour > 23) return invalid('hours run from 0 to 23');
  if (minute > 59 || second > 59) return invalid(`${minute > 59 ? 'minutes' : 'seconds'} run from 0 to 59`);
  return timeOfDay(half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour, minute, second);
}

/** A date and a time in ISO 8601, as an instant. Without an offset it is the viewer's. */
export function readInstant(text: string, zone: Zone): Instant | null {
  const [, stated = text, sign, hours, minutes] = /^(.+[T ].+?)([+-])(\d\d):?(\d\d)$/.exec(text) ?? [];
  const point = readCompactTime(stated);
  if (!point || point.type === 'date') return null;
  if (!sign) return point.type === 'instant' ? point.seconds : instantOf(point.seconds, zone);
  return (point.seconds - Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE)) as Instant;
}
