import { accessSync, constants, existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import { formatOpenedFolders } from '../../format/reports/calendars.ts';
import { planShowCalendar } from '../../model/calendar/keep-calendars.ts';
import { namedCalendar } from '../../model/calendar/open-calendars.ts';
import { type FolderInput, planOpenFolders, type Vdir } from '../../model/calendar/open-folders.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import { VDIR_SETTINGS } from '../../store/files/calendar-folders.ts';
import { isFolder, isUnwritable, orIfAbsent } from '../../store/files/disk.ts';
import { isItemFile } from '../../store/names.ts';
import { defineCommand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { applyToCalendar, pickedCalendar, SETTINGS_FLAGS } from './calendars.ts';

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
  return {
    path: realpathSync(path),
    name: basename(path),
    displayName: setting('displayname'),
    color: setting('color'),
    // The superuser may write anywhere, but a folder without write bits is not meant for it.
    writable: isAllowed(path, constants.W_OK) && (statSync(path).mode & 0o222) !== 0,
    files: names.filter(isItemFile).length,
  };
}

/** An empty folder is a calendar without items, but only among calendars: not in some tree of documents. */
function vdirsIn(path: string, home: string, depth: number): Vdir[] {
  if (isWithin(realpathSync(path), home) || (depth > 0 && !isAllowed(path, constants.R_OK | constants.X_OK))) return [];
  const names = readdirSync(path).filter((name) => !name.startsWith('.'));
  if (names.some(isItemFile) || names.every((name) => Object.hasOwn(VDIR_SETTINGS, name))) return [vdirAt(path, names)];
  const folders =
    depth < DEEPEST
      ? names
          .sort()
          .map((name) => join(path, name))
          .filter(isFolder)
      : [];
  const found = folders.flatMap((folder) => vdirsIn(folder, home, depth + 1));
  const isOfCalendars =
    found.some(({ files }) => files > 0) || (folders.length === names.length && found.length >= folders.length);
  return isOfCalendars ? found : [];
}

/** The folder itself if it is a calendar, or else those below it. Throws `folder-missing` or `folder-invalid`. */
export function findVdirs(path: string, configDir: string): Vdir[] {
  if (!existsSync(path)) throw violation('folder-missing', 'path', `There is no folder ${path}.`);
  const invalid = (why: string): Error => violation('folder-invalid', 'path', `${path} ${why}`);
  if (!isFolder(path)) throw invalid('is a file, not a folder. "caltool file import" copies its items in.');
  const home = orIfAbsent(() => realpathSync(configDir), configDir);
  if (isWithin(realpathSync(path), home)) throw invalid('is in caltool’s own config dir. Open its calendars by name.');
  const found = vdirsIn(path, home, 0);
  if (found.length === 0) throw invalid('holds no .ics files, and no folders of them.');
  return found.filter((vdir, index) => found.findIndex((other) => other.path === vdir.path) === index);
}

const isPath = (text: string): boolean => text.includes('/') || text.includes(sep) || text === '.' || text === '..';

async function openFolders(context: Context, path: string, input: FolderInput): Promise<void> {
  const { cwd } = context.runtime;
  if (context.database) {
    throw violation(
      'folder-invalid',
      'path',
      'A database cannot use a folder in place. "caltool file import" copies it in.',
    );
  }
  const vdirs = findVdirs(resolve(cwd, path.replace(/^~(?=\/)/, homedir)), context.home);
  const calendars = await context.apply((workspace) => planOpenFolders(workspace, vdirs, input));
  await context.print(
    () => calendars,
    (display) => formatOpenedFolders(calendars, display),
  );
}

/** A folder's name without a slash is taken for a calendar's, so say how to open the folder. */
async function refuseBareFolder(context: Context, name: string): Promise<void> {
  if (name === '' || !isFolder(resolve(context.runtime.cwd, name))) return;
  if (await namedCalendar(await context.workspace(), name, () => null)) return;
  const message = `There is no calendar ${quoted(name)}. For the folder of that name, write ${quoted(`./${name}`)}.`;
  throw violation('calendar-unknown', 'calendar', message);
}

export const openCommand = defineCommand({
  description:
    'With a slash in it, the argument is a folder of .ics files as khal, todoman and vdirsyncer keep them, or a folder of such folders. Nothing is copied: each program sees the others’ changes at once. caltool writes nothing there but items, and never deletes the folder.',
  operands: [{ syntax: '[calendar]', help: 'one of your calendars, or the path of a folder', complete: 'calendar' }],
  flags: {
    name: valueFlag('NAME', 'what to call a folder’s calendar (default: as the folder)'),
    ...SETTINGS_FLAGS,
    readOnly: switchFlag('never write to the folder'),
  },
  examples: [
    'caltool file open work',
    'caltool file open ~/.calendars/  # every calendar that vdirsyncer keeps there',
    'caltool file open ./holidays --name holidays --read-only',
  ],
  async run(context, [given], { name, color, displayName, readOnly }) {
    const input = { name, color, displayName, readOnly: readOnly || undefined };
    if (given !== undefined && isPath(given)) return openFolders(context, given, input);
    if (Object.values(input).some((value) => value !== undefined)) {
      throw new UsageError(
        'These flags are for a folder, whose path has a slash in it. "file change" changes a calendar.',
      );
    }
    const calendar = await pickedCalendar(context, given);
    if (calendar === undefined)
      throw violation('name-empty', 'name', 'Name the calendar to open, or the path of a folder.');
    await refuseBareFolder(context, calendar);
    await applyToCalendar(context, 'Opened', (workspace) => planShowCalendar(workspace, calendar, 'current'));
  },
});
