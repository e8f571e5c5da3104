import type { When } from '../../model/occurrence/occurrence.ts';
import { remembering } from '../../model/remembering.ts';
import { clockText } from '../../model/time/clock-text.ts';
import { type DateRange, dateParts, type PlainDate, twoDigits, weekdayOf } from '../../model/time/plain-date.ts';
import { HOUR, MINUTE, type TimeOfDay, timeOf } from '../../model/time/wall-time.ts';
import { dateAt, type Instant, wallTimeAt, type Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { foreignLocale, localDate, monthName, weekdayName } from './calendar-names.ts';

/** A `Look` or a `Workspace` will do. */
export type TimeLook = Pick<Look, 'conventions' | 'zone'>;
type Customs = Pick<Look, 'conventions'>;

export interface DateStyle {
  /** Names in full. */
  readonly long?: boolean;
  readonly weekday?: boolean;
  readonly year?: boolean;
}

const on24Hours = remembering(clockText);
const on12Hours = remembering((time: TimeOfDay) => {
  const hour = Math.floor(time / HOUR);
  return `${hour % 12 || 12}:${twoDigits(Math.floor(time / MINUTE) % 60)}${hour % 24 < 12 ? 'am' : 'pm'}`;
});

/** 14:30, or 2:30pm. */
export function formatTimeOfDay(time: TimeOfDay, { conventions }: Customs): string {
  return conventions.twelveHours ? on12Hours(time) : on24Hours(time);
}

/** What the clock shows in the look's zone. */
export function formatTime(instant: Instant, look: TimeLook): string {
  return formatTimeOfDay(timeOf(wallTimeAt(instant, look.zone)), look);
}

/** Thu 4 Mar 2027, in the user's language and order. */
export function formatDate(date: PlainDate, { conventions }: Customs, style: DateStyle = {}): string {
  const { long = false, weekday = true, year = true } = style;
  const length = long ? 'long' : 'short';
  const locale = foreignLocale(conventions);
  if (locale !== null) {
    return localDate(date, locale, {
      weekday: weekday ? length : undefined,
      day: 'numeric',
      month: length,
      year: year ? 'numeric' : undefined,
    });
  }
  const parts = dateParts(date);
  const month = monthName(parts.month, conventions, length);
  const monthFirst = conventions.dateOrder === 'mdy';
  const name = weekday ? `${weekdayName(weekdayOf(date), conventions, length)}${monthFirst && long ? ',' : ''} ` : '';
  const day = monthFirst ? `${month} ${parts.day}` : `${parts.day} ${month}`;
  return `${name}${day}${year ? `${monthFirst ? ',' : ''} ${parts.year}` : ''}`;
}

/** Without the year if it is this one. */
export function formatNearDate(date: PlainDate, look: Customs & Pick<Look, 'today'>, style: DateStyle = {}): string {
  return formatDate(date, look, { year: dateParts(date).year !== dateParts(look.today).year, ...style });
}

/** March 2027. */
export function formatMonth(date: PlainDate, { conventions }: Customs): string {
  const locale = foreignLocale(conventions);
  if (locale !== null) return localDate(date, locale, { month: 'long', year: 'numeric' });
  const { year, month } = dateParts(date);
  return `${monthName(month, conventions)} ${year}`;
}

/** Mon 1 Mar – Sun 7 Mar 2027. */
export function formatDateRange({ from, to }: DateRange, look: Customs, style: DateStyle = {}): string {
  if (from === to) return formatDate(from, look, style);
  // In some languages the year comes first, so only English can leave one out.
  const year = foreignLocale(look.conventions) !== null || dateParts(from).year !== dateParts(to).year;
  return `${formatDate(from, look, { ...style, year })} – ${formatDate(to, look, style)}`;
}

/** Thu 4 Mar 2027, 09:30. */
export function formatInstant(instant: Instant, look: TimeLook): string {
  return `${formatDate(dateAt(instant, look.zone), look)}, ${formatTime(instant, look)}`;
}

/** 09:30–10:15, or the one time of something without length. */
export function formatTimeSpan(start: Instant, end: Instant, look: TimeLook): string {
  return end > start ? `${formatTime(start, look)}–${formatTime(end, look)}` : formatTime(start, look);
}

/** 45m, 1h 30m, 2d 4h. */
export function formatDuration(minutes: number): string {
  const whole = Math.round(Math.abs(minutes));
  const parts = [`${Math.floor(whole / 1440)}d`, `${Math.floor(whole / 60) % 24}h`, `${whole % 60}m`];
  return parts.filter((part) => !part.startsWith('0')).join(' ') || '0m';
}

/** today, tomorrow, in 3 days, 2 days ago. */
export function formatDaysAway(date: PlainDate, today: PlainDate): string {
  const days = date - today;
  if (Math.abs(days) < 2) return ['yesterday', 'today', 'tomorrow'][days + 1] ?? '';
  return days > 0 ? `in ${counted(days, 'day')}` : `${counted(-days, 'day')} ago`;
}

/** Thu 4 Mar 2027, 09:30–10:15. What runs past midnight names both days. */
export function formatWhen(when: When, look: TimeLook): string {
  if (when.type === 'undated') return 'no date';
  if (when.type === 'all-day') return formatDateRange({ from: when.first, to: when.last }, look);
  if (when.first !== when.last) return `${formatInstant(when.start, look)} – ${formatInstant(when.end, look)}`;
  return `${formatDate(when.first, look)}, ${formatTimeSpan(when.start, when.end, look)}`;
}

/** New York, for America/New_York. */
export function zoneName({ id }: Zone): string {
  return id.slice(id.lastIndexOf('/') + 1).replaceAll('_', ' ');
}
