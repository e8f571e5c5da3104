import { isDeviceName } from '../../../model/calendar/calendar-name.ts';

// A client may call a resource anything, but a vdir's file ends in .ics and has a name that any system can hold.
// Most names are both. Any other is stored as ~NAME.ics, with percent signs for what is unsafe.

const UNSAFE = /[\p{Cc}/\\:*?"<>|]/u;
const TO_ESCAPE = new RegExp(`%|${UNSAFE.source}`, 'gu');
const LONGEST_FILE_BYTES = 255;

function escapedFile(name: string): string {
  return `~${name.replace(TO_ESCAPE, (found) => (found === '*' ? '%2A' : encodeURIComponent(found)))}.ics`;
}

/** The name that a file of the escaped form stands for; null for any other file. */
function unescapedName(file: string): string | null {
  if (!file.startsWith('~')) return null;
  try {
    const name = decodeURIComponent(file.slice(1, -'.ics'.length));
    return name !== '' && escapedFile(name) === file && !isPlain(name) ? name : null;
  } catch {
    return null;
  }
}

function isPlain(name: string): boolean {
  return /^[^.].*\.ics$/is.test(name) && !UNSAFE.test(name) && !isDeviceName(name) && unescapedName(name) === null;
}

export const resourceName = (file: string): string => unescapedName(file) ?? file;

/** The file for a new resource; null if the name is too long for one. */
export function newFileFor(name: string): string | null {
  const file = Buffer.byteLength(name) > LONGEST_FILE_BYTES || isPlain(name) ? name : escapedFile(name);
  return Buffer.byteLength(file) > LONGEST_FILE_BYTES ? null : file;
}

/** The files that may hold the resource: another program may have used a name that we would have escaped. */
export function filesFor(name: string): string[] {
  const file = newFileFor(name);
  if (file === null) return [];
  return file === name || unescapedName(name) !== null ? [file] : [file, name];
}
