import type { Calendar } from '../storage/calendar.ts';
import type { Store } from '../storage/store.ts';
import type { Workspace } from '../workspace.ts';

/** The calendars that take up a user's time: all of theirs, open or not, but no subscription. */
export async function calendarsOf(store: Store, user: string): Promise<Calendar[]> {
  return (await store.calendars(user)).filter(({ settings }) => !settings.subscription);
}

/** Likewise of every user. Those archived from deleted users are left out. Given a room, those without an item in it may be left out. */
export async function everyonesCalendars({ store, directory }: Workspace, room?: string): Promise<Calendar[]> {
  const all = await ((room !== undefined && store.roomCalendars?.(room)) || store.calendars());
  const ids = new Set(directory.users.map(({ id }) => id));
  return all.filter(({ owner, settings }) => ids.has(owner) && !settings.subscription);
}

/** Those of them that can be written to. */
export async function everyonesWritable(workspace: Workspace): Promise<Calendar[]> {
  return (await everyonesCalendars(workspace)).filter(({ settings }) => !settings.readOnly);
}
