import type { CategoryUse } from '../../model/calendar/categories.ts';
import type { CalendarInfo, CalendarOutcome } from '../../model/calendar/list-calendars.ts';
import { colorName } from '../../model/calendar/name-and-color.ts';
import { COLOR_VALUES } from '../../model/storage/calendar.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { colorPainter, hexColor } from '../occurrence/occurrence-line.ts';
import { printable } from '../text/printable.ts';
import { recordTable } from '../text/table.ts';

export type CalendarVerb = 'Made' | 'Opened' | 'Closed' | 'Changed' | 'Renamed' | 'Copied' | 'Deleted';

const colorWord = ({ color }: CalendarInfo): string | null => colorName(color) ?? color;
const access = ({ subscription, readOnly }: CalendarInfo): string | null =>
  subscription ? 'subscription' : readOnly ? 'read-only' : null;
const otherName = ({ name, displayName }: CalendarInfo): string | null =>
  displayName !== null && displayName !== name ? `"${displayName}"` : null;

/** "work (blue, 3 items)". */
function described(calendar: CalendarInfo, display: Display): string {
  const facts = [otherName(calendar), colorWord(calendar), counted(calendar.items, 'item'), access(calendar)];
  const name = colorPainter(hexColor(calendar.color), display)(printable(calendar.name));
  return `${name} (${printable(facts.filter(Boolean).join(', '))})`;
}

function currentLine(current: string | null): string {
  return current === null ? 'No calendar is open.' : `The current calendar is ${printable(current)}.`;
}

export function formatCalendarReport(
  verb: CalendarVerb,
  { calendar, from, current }: CalendarOutcome,
  display: Display,
): string {
  if (verb === 'Deleted' && calendar.folder !== null) {
    return `Let go of the calendar ${described(calendar, display)}. ${currentLine(current)}\nIts files stay in ${printable(calendar.folder)}.`;
  }
  const source = from === null ? '' : `${printable(from)} to `;
  const done = `${verb} the calendar ${source}${described(calendar, display)}.`;
  if (verb === 'Changed' || verb === 'Renamed') return done;
  if (verb !== 'Copied') return `${done} ${calendar.current ? 'It is the current one.' : currentLine(current)}`;
  const swap = `The copy is now the current calendar, and ${printable(from ?? '')} is closed.`;
  return `${done}\n${calendar.current ? swap : 'The copy is closed.'}`;
}

export function formatOpenedFolders(calendars: readonly CalendarInfo[], display: Display): string {
  const lines = calendars.map(
    (calendar) => `Opened ${described(calendar, display)} in place: ${printable(calendar.folder ?? '')}`,
  );
  const current = calendars.find((calendar) => calendar.current);
  return [...lines, ...(current ? [currentLine(current.name)] : [])].join('\n');
}

export function formatCalendars(calendars: readonly CalendarInfo[], display: Display): string {
  if (calendars.length === 0 && display.isTerminal) return 'No calendars. "caltool file new NAME" makes one.';
  const rows = calendars.map((calendar) => [
    { text: calendar.name, paint: calendar.open ? colorPainter(hexColor(calendar.color), display) : display.paint.dim },
    calendar.current ? 'current' : calendar.open ? 'open' : 'closed',
    colorWord(calendar),
    String(calendar.items),
    [otherName(calendar), access(calendar), calendar.folder].filter(Boolean).join(', '),
  ]);
  const columns = ['Calendar', 'State', 'Colour', { title: 'Items', align: 'right' } as const, 'Notes'];
  const hasNotes = rows.some((row) => row.at(-1) !== '');
  return recordTable(hasNotes ? columns : columns.slice(0, -1), rows, display);
}

/** "Added the category health (green, 3 items)." */
export function formatCategoryReport(verb: string, { name, color, items }: CategoryUse, display: Display): string {
  const painted = colorPainter(color && COLOR_VALUES[color], display)(printable(name));
  return `${verb} the category ${painted} (${color ?? 'no colour'}, ${counted(items, 'item')}).`;
}

export function formatCategories(categories: readonly CategoryUse[], display: Display): string {
  if (categories.length === 0 && display.isTerminal)
    return 'No categories yet. "caltool schedule category add NAME" adds one.';
  const rows = categories.map(({ name, color, items }) => [
    { text: name, paint: colorPainter(color && COLOR_VALUES[color], display) },
    color ?? 'none',
    String(items),
  ]);
  return recordTable(['Category', 'Colour', { title: 'Items', align: 'right' }], rows, display);
}
