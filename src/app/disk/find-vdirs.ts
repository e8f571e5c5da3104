import { accessSync, constants, existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import type { Vdir } from '../../model/calendar/open-folders.ts';
import { violation } from '../../model/violation.ts';
import { VDIR_SETTINGS } from '../../store/files/calendar-folders.ts';
import { isFolder, isUnwritable, orIfAbsent } from '../../store/files/disk.ts';
import { countBirthdays } from '../../store/files/write-birthdays.ts';
import { isCardFile, isItemFile } from '../../store/names.ts';

/** As in vdirsyncer/calendars/ACCOUNT/COLLECTION. */
const DEEPEST = 3;

const isWithin = (path: string, folder: string): boolean => `${path}${sep}`.startsWith(folder + sep);

function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch (error) {
    if (isUnwritable(error)) return false;
    throw error;
  }
}

function vdirAt(path: string, names: readonly string[]): Vdir {
  const setting = (file: string): string | null =>
    (names.includes(file) && readFileSync(join(path, file), 'utf8').trim()) || null;
  const hasCards = !names.some(isItemFile) && names.some(isCardFile);
  return {
    hasCards,
    path: realpathSync(path),
    name: basename(path),
    displayName: setting('displayname'),
    color: setting('color'),
    // The superuser may write anywhere, but a folder without write bits is not meant for it.
    writable: isAllowed(path, constants.W_OK) && (statSync(path).mode & 0o222) !== 0,
    files: hasCards ? countBirthdays(path) : names.filter(isItemFile).length,
  };
}

/** An empty folder is a calendar without items, but only among calendars: not in some tree of documents. */
function vdirsIn(path: string, home: string, depth: number, isWanted: (name: string) => boolean): Vdir[] {
  if (isWithin(realpathSync(path), home) || (depth > 0 && !isAllowed(path, constants.R_OK | constants.X_OK))) return [];
  const names = readdirSync(path).filter((name) => !name.startsWith('.'));
  if (names.some(isWanted) || names.every((name) => Object.hasOwn(VDIR_SETTINGS, name))) return [vdirAt(path, names)];
  const folders =
    depth < DEEPEST
      ? names
          .sort()
          .map((name) => join(path, name))
          .filter(isFolder)
      : [];
  const found = folders.flatMap((folder) => vdirsIn(folder, home, depth + 1, isWanted));
  const isOfCalendars =
    found.some(({ files, hasCards }) => files > 0 || hasCards) ||
    (folders.length === names.length && found.length >= folders.length);
  return isOfCalendars ? found : [];
}

/** The folder itself if it is a calendar, or else those below it. Throws `folder-missing` or `folder-invalid`. */
export function findVdirs(typed: string, cwd: string, configDir: string): Vdir[] {
  const path = resolve(cwd, typed.replace(/^~(?=\/)/, homedir));
  if (!existsSync(path)) throw violation('folder-missing', 'path', `There is no folder ${path}.`);
  const invalid = (why: string): Error => violation('folder-invalid', 'path', `${path} ${why}`);
  if (!isFolder(path)) throw invalid('is a file, not a folder. "caltool file import" copies its items in.');
  const home = orIfAbsent(() => realpathSync(configDir), configDir);
  if (isWithin(realpathSync(path), home)) throw invalid('is in caltool’s own config dir. Open its calendars by name.');
  const calendars = vdirsIn(path, home, 0, isItemFile);
  // An address book that lies among calendars is opened only by its own path.
  const found =
    calendars.length > 0 ? calendars : vdirsIn(path, home, 0, isCardFile).filter(({ hasCards }) => hasCards);
  if (found.length === 0) throw invalid('holds no .ics files, and no folders of them. Nor does it hold vCards.');
  return found.filter((vdir, index) => found.findIndex((other) => other.path === vdir.path) === index);
}
