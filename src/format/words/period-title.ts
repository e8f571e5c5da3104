import type { Period } from '../../model/agenda/period.ts';
import { type DateRange, dateParts } from '../../model/time/plain-date.ts';
import type { Look } from '../look.ts';
import { formatDate, formatDateRange, formatMonth } from './time-words.ts';

/** The title of a day, week, month or year. `long` spells out the months of a week. */
export function formatPeriod(period: Period, range: DateRange, look: Look, { long = false } = {}): string {
  if (period === 'day') return formatDate(range.from, look, { long: true });
  if (period === 'week') return formatDateRange(range, look, { long, weekday: false });
  return period === 'month' ? formatMonth(range.from, look) : String(dateParts(range.from).year);
}
