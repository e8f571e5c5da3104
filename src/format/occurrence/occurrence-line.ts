import { belongsTo } from '../../model/access/rights.ts';
import { isOff, type Occurrence, ownersAnswer } from '../../model/agenda/occurrence.ts';
import { roomsIn } from '../../model/item/item.ts';
import { COLOR_VALUES, type Color } from '../../model/storage/calendar.ts';
import type { Display } from '../display.ts';
import { printable } from '../text/printable.ts';
import { formatWhen } from '../words/time-words.ts';

export type Painter = (text: string) => string;

/** A vdir may hold #RGB, #RRGGBB, Apple's #RRGGBBAA, or a name such as khal's "dark blue". */
export function hexColor(stated: string | null | undefined): string | null {
  if (!stated) return null;
  const text = stated.trim().toLowerCase();
  if (/^#[\da-f]{3}$/.test(text)) return text.replace(/\w/g, '$&$&');
  if (/^#[\da-f]{6}([\da-f]{2})?$/.test(text)) return text.slice(0, 7);
  const name = text.replace(/^(dark|light) ?/, '').replace('magenta', 'purple');
  return Object.hasOwn(COLOR_VALUES, name) ? COLOR_VALUES[name as Color] : null;
}

/** #RRGGBB: the colour of its first category that has one, or else of its calendar. */
export function colorOf(occurrence: Occurrence, display: Pick<Display, 'categoryColors' | 'calendars'>): string | null {
  for (const category of occurrence.categories) {
    const color = display.categoryColors.get(category.toLowerCase());
    if (color) return color;
  }
  const calendar = display.calendars.find(
    ({ owner, name }) => owner === occurrence.owner && name === occurrence.calendar,
  );
  return hexColor(calendar?.settings.color);
}

/** Rounding to the 16 basic colours would make several of ours one, or black. */
const BASIC = {
  black: 'gray',
  brown: 'yellow',
  red: 'red',
  orange: 'redBright',
  yellow: 'yellowBright',
  green: 'green',
  blue: 'blueBright',
  purple: 'magenta',
} as const;

const unpainted: Painter = (text) => text;
/** By level and colour: chalk takes longer to make a painter than to use it. */
const painters = new Map<string, Painter>();

/** Paints text in a #RRGGBB colour, as nearly as the terminal can; with null, leaves it. */
export function colorPainter(color: string | null, { paint }: Pick<Display, 'paint'>): Painter {
  if (color === null || paint.level === 0) return unpainted;
  const key = paint.level + color;
  let painter = painters.get(key);
  if (!painter) {
    const named = paint.level === 1 && Object.entries(COLOR_VALUES).find(([, value]) => value === color.toUpperCase());
    painter = named ? paint[BASIC[named[0] as Color]] : paint.hex(color);
    painters.set(key, painter);
  }
  return painter;
}

/** In its colour; faint if it is done with, and struck out if it is off. */
export function painterOf(occurrence: Occurrence, display: Display): Painter {
  if (display.paint.level === 0) return unpainted;
  if (isOff(occurrence)) return display.paint.dim.strikethrough;
  if (occurrence.completed || occurrence.title === null) return display.paint.dim;
  return colorPainter(colorOf(occurrence, display), display);
}

/** As much of an id as tells it from every other; empty where it is hidden. */
export function shortId(id: string | null, display: Pick<Display, 'idLength'>): string {
  return id?.slice(0, display.idLength) ?? '';
}

/** Printable, and never empty. */
export function titleOf({ title }: Pick<Occurrence, 'title'>): string {
  return title === null ? 'Busy' : printable(title).trim() || '(no title)';
}

/** What goes before a title to say without colour that it is a task, done, or off. */
export function markOf(occurrence: Occurrence): string {
  if (isOff(occurrence)) return '✗ ';
  if (occurrence.kind !== 'task') return '';
  return occurrence.completed ? '✓ ' : '☐ ';
}

export function markedTitle(occurrence: Occurrence): string {
  return markOf(occurrence) + titleOf(occurrence);
}

/** Its room and location, printable; empty if it has neither. */
export function placeOf(occurrence: Occurrence): string {
  const { room, location } = occurrence;
  if (room === null) return printable(location ?? '');
  // Other clients are told of a room through the location.
  const places = [...roomsIn(occurrence).filter((one) => !location?.includes(one)), location];
  return printable(places.filter(Boolean).join(', '));
}

export function stateOf(occurrence: Occurrence): string | false {
  const { status, priority } = occurrence;
  if (status === 'cancelled') return status;
  const answer = ownersAnswer(occurrence);
  if (answer === 'declined') return answer;
  if (answer === 'needs-action') return 'not answered';
  if (status === 'tentative' || answer === 'tentative') return 'tentative';
  return priority === 'optional' && priority;
}

/** What follows a title, printable: "!1 ↻ (tentative) @ Clinic #health". */
export function remarksOf(occurrence: Occurrence, display: Pick<Display, 'user'>): string {
  const { taskPriority, recurring, categories, owner, login = owner } = occurrence;
  const state = stateOf(occurrence);
  const place = placeOf(occurrence);
  let remarks = taskPriority === null ? '' : ` !${taskPriority}`;
  if (recurring) remarks += ' ↻';
  if (state) remarks += ` (${state})`;
  if (!belongsTo(display.user, { owner })) remarks += ` [${login}]`;
  if (place) remarks += ` @ ${place}`;
  if (categories.length > 0) remarks += ` #${categories.join(' #')}`;
  return printable(remarks.slice(1));
}

/** "k3f9  Thu 4 Mar 2027, 09:30–10:15  Dentist  @ Clinic #health". Painted, and never truncated. */
export function occurrenceLine(occurrence: Occurrence, display: Display): string {
  return [
    display.paint.dim(shortId(occurrence.id, display)),
    formatWhen(occurrence.when, display),
    painterOf(occurrence, display)(markedTitle(occurrence)),
    display.paint.dim(remarksOf(occurrence, display)),
  ]
    .filter(Boolean)
    .join('  ');
}
