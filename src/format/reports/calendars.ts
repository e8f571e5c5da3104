import type { CalendarOutcome } from '../../model/calendar/calendar-outcome.ts';
import { colorName } from '../../model/calendar/color.ts';
import type { CalendarInfo } from '../../model/calendar/list-calendars.ts';
import { counted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { colorPainter, hexColor } from '../occurrence/occurrence-style.ts';
import { printable } from '../text/printable.ts';
import { recordTable } from '../text/table.ts';

export type CalendarVerb = 'Made' | 'Opened' | 'Closed' | 'Changed' | 'Renamed' | 'Copied' | 'Deleted';

const colorWord = ({ color }: CalendarInfo): string | null => colorName(color) ?? color;
const access = ({ subscription, readOnly }: CalendarInfo): string | null =>
  subscription ? 'subscription' : readOnly ? 'read-only' : null;
const otherName = ({ name, displayName }: CalendarInfo): string | null =>
  displayName !== null && displayName !== name ? `"${displayName}"` : null;

/** "work (blue, 3 items)". */
function described(calendar: CalendarInfo, look: Look): string {
  const facts = [otherName(calendar), colorWord(calendar), counted(calendar.items, 'item'), access(calendar)];
  const name = colorPainter(hexColor(calendar.color), look)(printable(calendar.name));
  return `${name} (${printable(facts.filter(Boolean).join(', '))})`;
}

function currentLine(current: string | null): string {
  return current === null ? 'No calendar is open.' : `The current calendar is ${printable(current)}.`;
}

export function formatCalendarReport(
  verb: CalendarVerb,
  { calendar, from, current }: CalendarOutcome,
  look: Look,
): string {
  if (verb === 'Deleted' && calendar.folder !== null) {
    return `Let go of the calendar ${described(calendar, look)}. ${currentLine(current)}\nIts files stay in ${printable(calendar.folder)}.`;
  }
  const source = from === null ? '' : `${printable(from)} to `;
  const done = `${verb} the calendar ${source}${described(calendar, look)}.`;
  if (verb === 'Changed' || verb === 'Renamed') return done;
  if (verb !== 'Copied') return `${done} ${calendar.current ? 'It is the current one.' : currentLine(current)}`;
  const swap = `The copy is now the current calendar, and ${printable(from ?? '')} is closed.`;
  return `${done}\n${calendar.current ? swap : 'The copy is closed.'}`;
}

export function formatOpenedFolders(calendars: readonly CalendarInfo[], look: Look): string {
  const lines = calendars.map(
    (calendar) => `Opened ${described(calendar, look)} in place: ${printable(calendar.folder ?? '')}`,
  );
  return [...lines, currentLine(calendars[0]?.name ?? null)].join('\n');
}

export function formatCalendars(calendars: readonly CalendarInfo[], look: Look): string {
  if (calendars.length === 0 && look.isTerminal) return 'No calendars. "caltool file new NAME" makes one.';
  const rows = calendars.map((calendar) => [
    { text: calendar.name, paint: calendar.open ? colorPainter(hexColor(calendar.color), look) : look.paint.dim },
    calendar.current ? 'current' : calendar.open ? 'open' : 'closed',
    colorWord(calendar),
    String(calendar.items),
    [otherName(calendar), access(calendar), calendar.folder].filter(Boolean).join(', '),
  ]);
  const columns = ['Calendar', 'State', 'Colour', { title: 'Items', align: 'right' } as const, 'Notes'];
  const hasNotes = rows.some((row) => row.at(-1) !== '');
  return recordTable(hasNotes ? columns : columns.slice(0, -1), rows, look);
}
