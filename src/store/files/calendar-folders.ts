import { realpathSync } from 'node:fs';
import {
  type Calendar,
  type CalendarRef,
  type CalendarSettings,
  DEFAULT_SETTINGS,
  isPathStep,
} from '../../model/storage/calendar.ts';
import { parseRecord } from '../../model/storage/records.ts';
import { below, isFolder, isLink, namesIn, readIfThere } from './disk.ts';
import type { Layout } from './layout.ts';

/** The settings that a vdir keeps itself, by the name of their file. */
export const VDIR_SETTINGS = { displayname: 'displayName', color: 'color' } as const;

export function readVdirSetting(folder: string, name: string): string | null {
  return readIfThere(below(folder, name))?.toString().trim() || null;
}

export function folderOf(layout: Layout, calendar: Calendar): string {
  return calendar.settings.folder ?? layout.folder(calendar);
}

/**
 * A calendar is a folder under calendars/, whoever made it, or a settings file that names a folder elsewhere. Such a
 * folder keeps its own name and colour until the settings file states others, since we write nothing but items there.
 */
export function statedSettings(layout: Layout, calendar: CalendarRef): CalendarSettings | null {
  if (!isPathStep(calendar.owner) || !isPathStep(calendar.name)) return null;
  const path = layout.settingsFile(calendar);
  const content = readIfThere(path);
  const stated = {
    ...DEFAULT_SETTINGS,
    ...(content && (parseRecord(path.slice(0, -5), content) as Partial<CalendarSettings>)),
  };
  if (stated.folder === null && !isFolder(layout.folder(calendar))) return null;
  // A link that someone made by hand leads to a folder that is not ours either.
  if (stated.folder === null && isLink(layout.folder(calendar))) stated.folder = realpathSync(layout.folder(calendar));
  if (stated.cards) stated.readOnly = true;
  return stated;
}

/** Likewise, with the name and colour that the folder itself gives. */
export function readSettings(layout: Layout, calendar: CalendarRef): CalendarSettings | null {
  const stated = statedSettings(layout, calendar);
  if (!stated) return null;
  const folder = stated.folder ?? layout.folder(calendar);
  const read = (name: string): string | null => readVdirSetting(folder, name);
  return { ...stated, displayName: stated.displayName ?? read('displayname'), color: stated.color ?? read('color') };
}

export function listCalendars(layout: Layout, owner?: string): Calendar[] {
  const owners = owner === undefined ? [...namesIn(layout.calendars), ...namesIn(layout.calendarSettings)] : [owner];
  return [...new Set(owners.filter(isPathStep))].sort().flatMap((id) => {
    const linked = namesIn(below(layout.calendarSettings, id)).filter((name) => name.endsWith('.json'));
    const names = new Set([
      ...namesIn(below(layout.calendars, id)),
      ...linked.map((name) => name.slice(0, -'.json'.length)),
    ]);
    return [...names].sort().flatMap((name) => {
      const settings = readSettings(layout, { owner: id, name });
      return settings ? [{ owner: id, name, settings }] : [];
    });
  });
}
