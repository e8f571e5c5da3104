import type { User } from '../../directory/directory.ts';
import { namesIn } from '../../directory/look-up.ts';
import { weekdayNamed } from '../../input/names.ts';
import { readTime } from '../../input/time.ts';
import { clockText } from '../../time/clock-text.ts';
import type { Weekday } from '../../time/plain-date.ts';
import type { Report } from '../../violation.ts';
import { quoted } from '../../wording.ts';

const DASH = /\s*[-–]\s*|\s+to\s+/;
const NAMED_DAYS = new Map([
  ['all', 'mon-sun'],
  ['daily', 'mon-sun'],
  ['weekdays', 'mon-fri'],
]);

/** 09:00-17:00, 9am-5pm, a night shift as 22:00-06:00, or all day as 00:00-24:00. Reports `hours-invalid`. */
export function readHours(text: string, report: Report): User['hours'] | null {
  const invalid = (why: string): null => report('hours-invalid', `${quoted(text)} are not working hours: ${why}.`);
  const parts = text.trim().split(DASH);
  const [from, to] = parts.map((part, index) => {
    if (index === 1 && /^24(:?00)?$/.test(part)) return '24:00';
    const time = readTime(part, () => null);
    return time === null ? null : clockText(time);
  });
  if (parts.length !== 2 || !from || !to) return invalid('write them as 09:00-17:00');
  if (from === to) return invalid('they end as they start; all day is 00:00-24:00');
  // "9-5" is an office day, and no shift of twenty hours.
  if (to < from && to !== '00:00' && from < '12:00')
    return invalid('they end before they start; write 9-17 or 9am-5pm');
  return { from, to };
}

/** mon-fri, sun-thu, mon,wed,fri or all; Monday first. Reports `days-invalid`. */
export function readWorkingDays(text: string, locale: string | null, report: Report): Weekday[] | null {
  const days = new Set<number>();
  const invalid = (): null =>
    report('days-invalid', `${quoted(text)} are not working days: write them as mon-fri or mon,wed,fri.`);
  for (const part of namesIn(NAMED_DAYS.get(text.trim().toLowerCase()) ?? text)) {
    const [first = null, last = first, ...more] = part.split(DASH).map((name) => weekdayNamed(name, locale));
    if (first === null || last === null || more.length > 0) return invalid();
    for (let step = 0; step <= (last - first + 7) % 7; step++) days.add((first + step) % 7);
  }
  return days.size === 0 ? invalid() : ([1, 2, 3, 4, 5, 6, 0] as const).filter((day) => days.has(day));
}
