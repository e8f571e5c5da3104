import type { User } from '../directory/directory.ts';
import type { Holiday } from '../options/holiday-data.ts';
import { NO_HOLIDAYS } from '../options/table.ts';
import { remembering } from '../remembering.ts';
import { type DateRange, dateParts, type PlainDate } from '../time/plain-date.ts';
import { clockText } from '../time/wall-time.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** The version of date-holidays. A memo that another version made is made again. A test holds this to the package. */
export const DATA_VERSION = '3.39.2';

/** The years for which holidays are worked out. */
const YEARS = { first: 1900, last: 2199 };

const hasHolidays = (year: number): boolean => year >= YEARS.first && year <= YEARS.last;

/** The public holidays of one region, by their dates. */
export type Holidays = ReadonlyMap<PlainDate, readonly Holiday[]>;

/** The code of the region whose holidays the user has; null if they have none. */
export function regionOf(workspace: Workspace, user: User = workspace.user): string | null {
  const code = user === workspace.user ? workspace.options.holidays : workspace.holidaysOf(user);
  return code === NO_HOLIDAYS ? null : code;
}

/** Undefined if the memo is absent, damaged or out of date. */
function inMemo(text: string | null): Holiday[] | null | undefined {
  try {
    const { version, days } = JSON.parse(text ?? '');
    return version === DATA_VERSION && (days === null || Array.isArray(days)) ? days : undefined;
  } catch {
    return undefined;
  }
}

/** Each region's year is kept in a memo, so that only the first look at it loads the data. */
async function readYear({ store, user, conventions }: Workspace, region: string, year: number) {
  const [language = 'en'] = conventions.locale?.split('-') ?? [];
  const name = `holidays-${region}-${language}-${year}`;
  const kept = inMemo(await store.memo(user.id, name));
  if (kept !== undefined) return kept;
  const days = (await import('../options/holiday-data.ts')).holidaysOfYear(region, year, language);
  await store.setMemo(user.id, name, JSON.stringify({ version: DATA_VERSION, days }));
  return days;
}

/** The region's holidays in the range, named in the viewer's language. An unknown region has none, with a notice. */
export async function readHolidays(workspace: Workspace, region: string | null, range: DateRange): Promise<Holidays> {
  const holidays = new Map<PlainDate, Holiday[]>();
  if (region === null) return holidays;
  const last = Math.min(YEARS.last, dateParts(range.to).year);
  for (let year = Math.max(YEARS.first, dateParts(range.from).year); year <= last; year++) {
    const days = await readYear(workspace, region, year);
    if (days === null) {
      workspace.notify(`Ignoring the option holidays: there is no country or region ${quoted(region)}.`);
      break;
    }
    for (const day of days.filter(({ date }) => date >= range.from && date <= range.to))
      holidays.set(day.date, [...(holidays.get(day.date) ?? []), day]);
  }
  return holidays;
}

/** Whether the whole day is a holiday. */
export function isDayOff(holidays: Holidays, date: PlainDate): boolean {
  return holidays.get(date)?.some(({ from }) => from === 0) ?? false;
}

/** "Good Friday", or of half a day "Christmas Eve (from 13:00)". */
export function holidayNames(holidays: Holidays, date: PlainDate): string[] {
  return (holidays.get(date) ?? []).map(({ name, from }) => (from === 0 ? name : `${name} (from ${clockText(from)})`));
}

const BUSINESS_DAY = /\b(?:bu[sz]\w+|biz|work(?:ing)?|bank(?:ing)?)[ -]?days?\b/i;

/** Whether any text in the input, or in its fields, speaks of business days. */
function speaksOfThem(input: unknown, depth = 2): boolean {
  if (typeof input === 'string') return BUSINESS_DAY.test(input);
  if (depth === 0 || typeof input !== 'object' || input === null || ArrayBuffer.isView(input)) return false;
  return Object.values(input).some((value) => speaksOfThem(value, depth - 1));
}

/**
 * The workspace in which to read this input. The readers of dates cannot wait for the data of holidays to load, and
 * most input has no need of it. So it is loaded beforehand, and only where the input speaks of business days.
 */
export async function withBusinessDays(workspace: Workspace, input: unknown): Promise<Workspace> {
  const region = regionOf(workspace);
  if (region === null || !speaksOfThem(input)) return workspace;
  const { holidaysOfYear } = await import('../options/holiday-data.ts');
  const inYear = remembering(
    (year: number): Holiday[] => (hasHolidays(year) && holidaysOfYear(region, year, 'en')) || [],
  );
  const isHoliday = (day: PlainDate) =>
    inYear(dateParts(day).year).some(({ date, from }) => date === day && from === 0);
  return { ...workspace, isHoliday };
}
