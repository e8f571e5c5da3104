import type { Acting } from '../access/rights.ts';
import { calendarsFor } from '../access/rights.ts';
import type { Calendar } from '../storage/calendar.ts';
import { calendarKey } from '../storage/calendar.ts';
import { openRecord, readRecord } from '../storage/records.ts';
import type { RecordStore } from '../storage/store.ts';
import type { Report } from '../violation.ts';
import { didYouMean, fieldRef, quoted } from '../wording.ts';

export async function openCalendarNames(store: RecordStore, user: string): Promise<readonly string[]> {
  return (await readRecord(store, openRecord(user))) ?? [];
}

/** The user's open calendars. The first is the current one. */
export async function openCalendars(acting: Acting): Promise<Calendar[]> {
  const all = await calendarsFor(acting, 'read');
  const names = await openCalendarNames(acting.store, acting.user.id);
  return names.flatMap((name) => all.filter((calendar) => calendar.name === name));
}

/** One of the user's calendars, open or not, by its name or else, in any letter case, its name or display name. */
export async function namedCalendar(acting: Acting, name: string, report: Report): Promise<Calendar | null> {
  const all = await calendarsFor(acting, 'read');
  const lower = name.toLowerCase();
  const found =
    all.find((calendar) => calendar.name === name) ??
    all.find((calendar) => calendar.name.toLowerCase() === lower) ??
    all.find((calendar) => calendar.settings.displayName?.toLowerCase() === lower);
  const names = all.map((calendar) => calendar.name);
  const hint = didYouMean(name, names) || ' "caltool file list" shows them all.';
  return found ?? report('calendar-unknown', `There is no calendar ${quoted(name)}.${hint}`);
}

/** The named calendars, or with no name all that are open. */
export async function shownCalendars(acting: Acting, names: readonly string[], report: Report): Promise<Calendar[]> {
  if (names.length === 0) return openCalendars(acting);
  const found = new Map<string, Calendar>();
  for (const name of names) {
    const calendar = await namedCalendar(acting, name, report);
    if (calendar) found.set(calendarKey(calendar), calendar);
  }
  return [...found.values()];
}

export function checkWritable(calendar: Calendar, report: Report): Calendar | null {
  if (!calendar.settings.readOnly) return calendar;
  return report('calendar-read-only', `The calendar ${quoted(calendar.name)} is read-only.`);
}

/** The named calendar, or else the current one, whether or not it can be written to. `fix` is for when none is open. */
export async function chosenCalendar(
  acting: Acting,
  name: string | undefined,
  report: Report,
  fix = 'name the one that you mean',
) {
  if (name !== undefined) return namedCalendar(acting, name, report);
  return (await openCalendars(acting))[0] ?? report('no-active-calendar', `No calendar is open: ${fix}.`);
}

/** The calendar to write to: the named one, or else the current one. */
export async function targetCalendar(
  acting: Acting,
  name: string | undefined,
  report: Report,
): Promise<Calendar | null> {
  const fix = `open one with "caltool file open NAME", or name one with ${fieldRef('calendar')}`;
  const calendar = await chosenCalendar(acting, name, report, fix);
  return calendar && checkWritable(calendar, report);
}
