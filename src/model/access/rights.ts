import type { User } from '../directory/directory.ts';
import type { Calendar } from '../storage/calendar.ts';
import type { ItemStore } from '../storage/store.ts';
import type { Workspace } from '../workspace.ts';

/** What someone may do with a calendar. */
export interface Rights {
  /** Know that it exists, and see of each item what its security level shows to others. */
  readonly see: boolean;
  /** Read all of it as it is stored: private items, reminders, file names and settings. */
  readonly read: boolean;
  /** Change it and its items. A calendar that is marked read-only still refuses items: see `checkWritable`. */
  readonly write: boolean;
}

/** A calendar, or something that goes by its rights: an occurrence in it, or its owner's CalDAV home or inbox. */
type Owned = Pick<Calendar, 'owner'> & Partial<Pick<Calendar, 'settings'>>;

const ALL: Rights = { see: true, read: true, write: true };
const SEE: Rights = { see: true, read: false, write: false };
const NONE: Rights = { see: false, read: false, write: false };

/**
 * An owner may do everything. Everyone else may look, except at a subscription, which is its owner's own affair. That
 * holds for administrators too: their say is over the directory, and not over what people keep in their calendars.
 */
export function rightsOn(actor: Pick<User, 'id'>, calendar: Owned): Rights {
  if (belongsTo(actor.id, calendar)) return ALL;
  return calendar.settings?.subscription ? NONE : SEE;
}

/** What it takes to find the calendars that someone may use. */
export type Acting = Pick<Workspace, 'store' | 'actor' | 'user'>;

/** The calendars of the workspace's principal, or of another owner, on which the actor has this right. By name. */
export async function calendarsFor(
  { store, actor, user }: Acting,
  right: keyof Rights,
  owner: string = user.id,
): Promise<Calendar[]> {
  return (await store.calendars(owner)).filter((calendar) => rightsOn(actor, calendar)[right]);
}

/** Whose it is, for a label or for sorting changes by user. It grants nothing: for that, ask `rightsOn`. */
export function belongsTo(user: string, { owner }: Owned): boolean {
  return owner === user;
}

/** The workspace of another user, for what caltool does in their name, such as declining a leaver's meetings. */
export function actingAs(workspace: Workspace, user: User): Workspace {
  return { ...workspace, actor: user, user };
}

// The lists below ask for no right. They are for what caltool itself works out: busy time, bookings and copies.

/** The calendars that take up a user's time: all of theirs, open or not, but no subscription. */
export async function calendarsOf(store: ItemStore, user: string): Promise<Calendar[]> {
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
