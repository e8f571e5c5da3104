import { belongsTo, rightsOn } from '../access/rights.ts';
import type { Calendar } from '../storage/calendar.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { Violations } from '../violation.ts';
import { counted, fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { createCalendar, showCalendar } from './calendar-changes.ts';
import { readSettings, type SettingsInput } from './keep-calendars.ts';
import { type CalendarInfo, infoOf, noticeIfReadOnly, openAfter } from './list-calendars.ts';
import { freeCalendarName, readCalendarName, spareCalendarColor } from './name-and-color.ts';

/** A folder of .ics files, one an item, or of vCards, as another program keeps it. */
export interface Vdir {
  /** Absolute, and without symbolic links. */
  readonly path: string;
  readonly name: string;
  readonly displayName: string | null;
  readonly color: string | null;
  readonly writable: boolean;
  readonly files: number;
  readonly hasCards?: boolean;
}

export interface FolderInput extends SettingsInput {
  readonly name?: string | undefined;
}

/** vdirsyncer names folders as the server does, and many servers use a UUID or an address. */
const OPAQUE_NAME = /[\da-f]{8}-[\da-f]{4}-|[\da-f]{16}|@|^\d+$/i;

const wishedName = ({ name, displayName }: Vdir): string => (OPAQUE_NAME.test(name) && displayName) || name;

/**
 * Precondition: no folder is another user's calendar (`folder-taken`). A name is for one folder alone
 * (`name-invalid`), and is valid and free. Settings are for folders that are not calendars yet (`folder-taken`).
 * Effect: each folder is a calendar of the user's, once, and open. The first that can be written to is the current
 * one, but a folder of vCards leaves the current one as it is. Nothing in the folders changes.
 */
export async function planOpenFolders(
  workspace: Workspace,
  vdirs: readonly Vdir[],
  input: FolderInput = {},
): Promise<Plan<CalendarInfo[]>> {
  const { store, user } = workspace;
  const violations = new Violations();
  const everyones = await store.calendars();
  const own = everyones.filter((calendar) => belongsTo(user.id, calendar));
  const names = (): string[] => own.map(({ name }) => name);
  const knownAs = ({ path }: Vdir): Calendar | undefined => everyones.find(({ settings }) => settings.folder === path);

  const given = readSettings(input, violations);
  const name = input.name === undefined ? null : readCalendarName(input.name, names(), violations.at('name'));
  if (name !== null && vdirs.length > 1) {
    violations.at('name')(
      'name-invalid',
      `${fieldRef('name')} is for one folder, and there are ${vdirs.length}. Rename them afterwards.`,
    );
  }
  const hasSettings = name !== null || Object.keys(given).length > 0;
  for (const vdir of vdirs) {
    const known = knownAs(vdir);
    const report = violations.at('path');
    if (known && !rightsOn(workspace.actor, known).write)
      report('folder-taken', `${vdir.path} is a calendar of ${known.owner}’s already.`);
    else if (known && hasSettings) {
      report(
        'folder-taken',
        `${vdir.path} is the calendar ${quoted(known.name)} already. Use "file change" or "file rename".`,
      );
    }
  }
  violations.check('open the folder');

  const draft = await Draft.begin(workspace);
  const opened: { calendar: Calendar; files: number }[] = [];
  for (const vdir of vdirs) {
    let calendar = knownAs(vdir);
    if (!calendar) {
      const { path: folder, displayName, color, writable, hasCards } = vdir;
      const readOnly = hasCards || !writable || (given.readOnly ?? false);
      const settings = { displayName, color: color ?? spareCalendarColor(own), ...given, folder, readOnly };
      const ref = { owner: user.id, name: name ?? freeCalendarName(wishedName(vdir), names()) };
      calendar = await createCalendar(draft, ref, { ...settings, ...(hasCards && { cards: true }) }, 'open');
      own.push(calendar);
    }
    opened.push({ calendar, files: vdir.files });
  }
  opened.sort((a, b) => Number(a.calendar.settings.readOnly) - Number(b.calendar.settings.readOnly));
  for (const { calendar } of opened.toReversed())
    await showCalendar(draft, calendar, calendar.settings.cards ? 'open' : 'current');

  const open = await openAfter(workspace, draft, names());
  const infos = opened.map(({ calendar, files }) => infoOf(calendar, open, files));
  for (const info of infos) noticeIfReadOnly(draft, info);
  const label = infos.length === 1 ? `the folder of ${quoted(infos[0]?.name ?? '')}` : counted(infos.length, 'folder');
  return draft.plan(`Open ${label}`, infos);
}
