import { COLOR_VALUES, type Color } from '../../model/calendar/calendar.ts';
import { isOff } from '../../model/occurrence/answer.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { Look } from '../look.ts';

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
export function colorOf(occurrence: Occurrence, look: Pick<Look, 'categoryColors' | 'calendars'>): string | null {
  for (const category of occurrence.categories) {
    const color = look.categoryColors.get(category.toLowerCase());
    if (color) return color;
  }
  const calendar = look.calendars.find(({ owner, name }) => owner === occurrence.owner && name === occurrence.calendar);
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
export function colorPainter(color: string | null, { paint }: Pick<Look, 'paint'>): Painter {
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
export function painterOf(occurrence: Occurrence, look: Look): Painter {
  if (look.paint.level === 0) return unpainted;
  if (isOff(occurrence)) return look.paint.dim.strikethrough;
  if (occurrence.completed || occurrence.title === null) return look.paint.dim;
  return colorPainter(colorOf(occurrence, look), look);
}
