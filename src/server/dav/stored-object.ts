import type { Item } from '../../model/item/item.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import type { StoredItem } from '../../model/storage/store.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { Refusal } from '../refusal.ts';
import { requireWritable, unmet } from './exchange.ts';
import { calendarPath, memberPath, type Target } from './paths.ts';
import { componentsOf } from './properties/settings.ts';
import { filesFor, itemIn, newFileFor, resourceName } from './resources/members.ts';
import { findPlace } from './resources/resource.ts';
import { href } from './xml.ts';

// What the verbs that change items look up. They do so under the lock, and so ask the store and not a listing.

export type ObjectTarget = Extract<Target, { type: 'object' }>;

/** The calendar to be changed and the item at that name, if there is one. `missing` is the status without a calendar. */
export async function findStored(
  workspace: Workspace,
  target: ObjectTarget,
  missing: 404 | 409,
): Promise<{ calendar: Calendar; stored: StoredItem | null }> {
  const { calendar } = (await findPlace(workspace, target)) ?? {};
  if (!calendar) throw new Refusal(missing, 'calendar-unknown', `There is no calendar ${quoted(target.calendar)}.`);
  requireWritable(calendar);
  const [file] = await workspace.store.read(calendar, filesFor(target.name));
  if (!file) return { calendar, stored: null };
  const item = itemIn(file.content);
  if (item) return { calendar, stored: { ...file, item } };
  throw new Refusal(409, 'item-unreadable', 'A file that is no event or task has that name, and is left as it is.');
}

export function requireFileName(name: string): string {
  const file = newFileFor(name);
  if (file === null)
    throw new Refusal(414, 'name-invalid', 'That name is too long for a file: keep it below 250 bytes.');
  return file;
}

export function requireComponent({ name, settings }: Calendar, { isTask }: Item): void {
  if (!componentsOf(settings).includes(isTask ? 'VTODO' : 'VEVENT'))
    throw unmet(
      'c:supported-calendar-component',
      `The calendar ${quoted(name)} takes no ${isTask ? 'tasks' : 'events'}.`,
    );
}

/** The refusal that points the client to the item that is in its way. */
export function conflictWith(
  { calendar, file }: StoredItem,
  condition: string,
  message: string,
  status = 409,
): Refusal {
  return unmet(condition, message, {
    status,
    content: href(memberPath(calendarPath(calendar), resourceName(file))),
  });
}
