import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';
import { isPathStep } from './calendar.ts';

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
