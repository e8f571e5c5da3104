import type { When } from '../../model/agenda/occurrence.ts';
import type { Period } from '../../model/agenda/period.ts';
import { remembering } from '../../model/remembering.ts';
import type { Conventions } from '../../model/time/conventions.ts';
import {
  type DateRange,
  dateParts,
  MONTH_NAMES,
  type PlainDate,
  plainDate,
  WEEKDAY_NAMES,
  type Weekday,
  weekdayOf,
} from '../../model/time/plain-date.ts';
import { clockText, clockWords, DAY, type TimeOfDay, timeOf } from '../../model/time/wall-time.ts';
import { dateAt, type Instant, wallTimeAt, type Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';

type NameLength = 'long' | 'short';

/** The locale to ask `Intl` about; null for English, whose names are known without the time that it takes to start. */
export function foreignLocale({ locale }: Conventions): string | null {
  return locale === null || /^en\b/.test(locale) ? null : locale;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** Always Gregorian and in Western digits, to agree with the grids and with what can be typed. */
export function localDate(date: PlainDate, locale: string, parts: Intl.DateTimeFormatOptions): string {
  const key = locale + JSON.stringify(parts);
  let format = formats.get(key);
  if (!format) {
    format = new Intl.DateTimeFormat([locale, 'en'], {
      ...parts,
      calendar: 'gregory',
      numberingSystem: 'latn',
      timeZone: 'UTC',
    });
    formats.set(key, format);
  }
  return format.format(date * DAY * 1000).replace(/\p{Bidi_Control}/gu, '');
}

function english(name: string | undefined, length: NameLength): string {
  return (name ?? '').slice(0, length === 'short' ? 3 : undefined);
}

export function weekdayName(weekday: Weekday, conventions: Conventions, length: NameLength = 'long'): string {
  const locale = foreignLocale(conventions);
  if (locale === null) return english(WEEKDAY_NAMES[weekday], length);
  // 2023 began on a Sunday.
  return localDate(plainDate(2023, 1, 1 + weekday), locale, { weekday: length });
}

/** `month` is 1 to 12. */
export function monthName(month: number, conventions: Conventions, length: NameLength = 'long'): string {
  const locale = foreignLocale(conventions);
  if (locale === null) return english(MONTH_NAMES[month - 1], length);
  return localDate(plainDate(2023, month, 1), locale, { month: length });
}

/** A `Display` or a `Workspace` will do. */
export type TimeDisplay = Pick<Display, 'conventions' | 'zone'>;
type Customs = Pick<Display, 'conventions'>;

interface DateStyle {
  /** Names in full. */
  readonly long?: boolean;
  readonly weekday?: boolean;
  readonly year?: boolean;
}

const on24Hours = remembering(clockText);
const on12Hours = remembering((time: TimeOfDay) => clockWords(time, { twelveHours: true }));

/** 14:30, or 2:30pm. */
export function formatTimeOfDay(time: TimeOfDay, { conventions }: Customs): string {
  return conventions.twelveHours ? on12Hours(time) : on24Hours(time);
}

/** What the clock shows in the look's zone. */
export function formatTime(instant: Instant, display: TimeDisplay): string {
  return formatTimeOfDay(timeOf(wallTimeAt(instant, display.zone)), display);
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
export function formatNearDate(
  date: PlainDate,
  display: Customs & Pick<Display, 'today'>,
  style: DateStyle = {},
): string {
  return formatDate(date, display, { year: dateParts(date).year !== dateParts(display.today).year, ...style });
}

/** March 2027. */
export function formatMonth(date: PlainDate, { conventions }: Customs): string {
  const locale = foreignLocale(conventions);
  if (locale !== null) return localDate(date, locale, { month: 'long', year: 'numeric' });
  const { year, month } = dateParts(date);
  return `${monthName(month, conventions)} ${year}`;
}

/** Mon 1 Mar – Sun 7 Mar 2027. */
export function formatDateRange({ from, to }: DateRange, display: Customs, style: DateStyle = {}): string {
  if (from === to) return formatDate(from, display, style);
  // In some languages the year comes first, so only English can leave one out.
  const year = foreignLocale(display.conventions) !== null || dateParts(from).year !== dateParts(to).year;
  return `${formatDate(from, display, { ...style, year })} – ${formatDate(to, display, style)}`;
}

/** Thu 4 Mar 2027, 09:30. */
export function formatInstant(instant: Instant, display: TimeDisplay): string {
  return `${formatDate(dateAt(instant, display.zone), display)}, ${formatTime(instant, display)}`;
}

/** 09:30–10:15, or the one time of something without length. */
export function formatTimeSpan(start: Instant, end: Instant, display: TimeDisplay): string {
  return end > start ? `${formatTime(start, display)}–${formatTime(end, display)}` : formatTime(start, display);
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
export function formatWhen(when: When, display: TimeDisplay): string {
  if (when.type === 'undated') return 'no date';
  if (when.type === 'all-day') return formatDateRange({ from: when.first, to: when.last }, display);
  if (when.first !== when.last) return `${formatInstant(when.start, display)} – ${formatInstant(when.end, display)}`;
  return `${formatDate(when.first, display)}, ${formatTimeSpan(when.start, when.end, display)}`;
}

/** New York, for America/New_York. */
export function zoneName({ id }: Zone): string {
  return id.slice(id.lastIndexOf('/') + 1).replaceAll('_', ' ');
}

/** The title of a day, week, month or year. `long` spells out the months of a week. */
export function formatPeriod(period: Period, range: DateRange, display: Display, { long = false } = {}): string {
  if (period === 'day') return formatDate(range.from, display, { long: true });
  if (period === 'week') return formatDateRange(range, display, { long, weekday: false });
  return period === 'month' ? formatMonth(range.from, display) : String(dateParts(range.from).year);
}
