import { choiceOf } from '../input/choices.ts';
import { type Calendar, COLOR_VALUES, COLORS, type Color, isPathStep } from '../storage/calendar.ts';
import type { Report } from '../violation.ts';
import { listed, quoted } from '../wording.ts';

const LONGEST_DERIVED_NAME = 40;

/** As macOS and Windows compare the names of folders. */
const folded = (name: string): string => name.normalize('NFC').toLowerCase();

/** Whether Windows takes the name for a device, as it does "con" and "NUL.ics". */
export const isDeviceName = (name: string): boolean =>
  /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i.test(name);

/** Whether Windows can give a file or a folder this name. */
const suitsWindows = (name: string): boolean => !isDeviceName(name) && !/[<>:"|?*]|[. ]$/.test(name);

// biome-ignore lint/style/noRestrictedGlobals: a fact of the runtime, not of the environment
const isOnWindows = (): boolean => process.platform === 'win32';

/** Reports `code` if this system cannot give a new file or folder the name. Only Windows has such names. */
export function checkSystemAllows(name: string, report: Report, code = 'name-invalid'): string | null {
  if (!isOnWindows() || suitsWindows(name)) return name;
  const rule = isDeviceName(name)
    ? 'it keeps that name for a device'
    : 'a name has none of < > : " | ? * and does not end in a dot or a space';
  return report(code, `${quoted(name)} cannot name a file or a folder on Windows: ${rule}.`);
}

export const sameCalendarName = (a: string, b: string): boolean => folded(a) === folded(b);

/** A name for a new calendar, beside those that are taken. Reports `name-empty`, `name-invalid` and `name-taken`. */
export function readCalendarName(text: string, taken: readonly string[], report: Report): string | null {
  const name = text.trim();
  if (name === '') return report('name-empty', 'The name is empty.');
  if (!isPathStep(name)) {
    const rule = 'it names a folder, so it is short, has no slash or control character, and begins with no dot';
    return report('name-invalid', `${quoted(name)} cannot name a calendar: ${rule}.`);
  }
  const other = taken.find((known) => sameCalendarName(known, name));
  return other === undefined
    ? checkSystemAllows(name, report)
    : report('name-taken', `There is a calendar ${quoted(other)} already.`);
}

/** A valid name that is not taken, from whatever a folder or a server calls a calendar: "work", or else "work-2". */
export function freeCalendarName(wish: string, taken: readonly string[]): string {
  const plain = wish.replace(/[/\\\p{Cc}]+/gu, '-').replace(/^[\s.-]+/, '');
  const short = [...plain].slice(0, LONGEST_DERIVED_NAME).join('').trim();
  const allowed = isOnWindows() ? short.replace(/ *[<>:"|?*]+ */g, '-').replace(/^-+|[. -]+$/g, '') : short;
  const stem = isOnWindows() && isDeviceName(allowed) ? `_${allowed}` : allowed || 'calendar';
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem}-${count}`;
    if (!taken.some((known) => sameCalendarName(known, name))) return name;
  }
}

/** The easiest to tell apart come first. */
const HANDED_OUT: readonly Color[] = ['blue', 'green', 'orange', 'purple', 'red', 'yellow', 'brown', 'black'];

/** The name of a calendar's colour, if it is one of ours. */
export function colorName(value: string | null): Color | null {
  return COLORS.find((name) => COLOR_VALUES[name] === value?.toUpperCase()) ?? null;
}

/** The colour that is used least. */
export function leastUsedColor(used: readonly (Color | null)[]): Color {
  const uses = (color: Color): number => used.filter((other) => other === color).length;
  return HANDED_OUT.reduce((best, color) => (uses(color) < uses(best) ? color : best));
}

export function spareCalendarColor(calendars: readonly Calendar[]): string {
  return COLOR_VALUES[leastUsedColor(calendars.map(({ settings }) => colorName(settings.color)))];
}

/** A colour's name, #RGB or #RRGGBB, as #RRGGBB; null for "none". Reports `color-invalid`. */
export function readCalendarColor(text: string, report: Report): string | null {
  const word = text.trim().toLowerCase();
  const name = choiceOf(text, COLORS);
  if (name) return COLOR_VALUES[name];
  if (word === 'none') return null;
  const [, digits] = /^#?([\da-f]{3}|[\da-f]{6})$/.exec(word) ?? [];
  if (digits) return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`.toUpperCase();
  return report(
    'color-invalid',
    `${quoted(text)} is not a colour: use ${listed([...COLORS, '#RRGGBB', 'none'], 'or')}.`,
  );
}
