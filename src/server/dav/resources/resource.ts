import { calendarsFor, rightsOn } from '../../../model/access/rights.ts';
import { type Room, type User, userById } from '../../../model/directory/directory.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { notFound } from '../../refusal.ts';
import { type Exchange, unmet } from '../exchange.ts';
import * as paths from '../paths.ts';
import { inboxMessages } from '../scheduling/inbox.ts';
import { listMembers, type Member, namedMembers, type Place } from './members.ts';

/** Something that exists, and that the caller may see. */
export type Resource =
  | { readonly type: 'folder'; readonly path: paths.Folder }
  | { readonly type: 'room'; readonly room: Room }
  | { readonly type: 'principal' | 'home' | 'inbox' | 'outbox'; readonly owner: User }
  | { readonly type: 'message'; readonly owner: User; readonly member: Member }
  | ({ readonly type: 'calendar' } & Place)
  | ({ readonly type: 'object'; readonly member: Member } & Place);

const USER_PATHS = {
  principal: paths.principalPath,
  home: paths.homePath,
  inbox: paths.inboxPath,
  outbox: paths.outboxPath,
};

export function pathOf(resource: Resource): string {
  if (resource.type === 'folder') return resource.path;
  if (resource.type === 'room') return paths.roomPath(resource.room);
  if (resource.type === 'calendar') return paths.calendarPath(resource.calendar);
  if (resource.type === 'object') return paths.memberPath(paths.calendarPath(resource.calendar), resource.member.name);
  if (resource.type === 'message') return paths.memberPath(paths.inboxPath(resource.owner.id), resource.member.name);
  return USER_PATHS[resource.type](resource.owner.id);
}

export const objectIn = (place: Place, member: Member): Resource => ({ ...place, type: 'object', member });

async function placesOf(workspace: Workspace, owner: User): Promise<Place[]> {
  const calendars = await calendarsFor(workspace, 'see', owner.id);
  return calendars.map((calendar) => ({ owner, calendar, rights: rightsOn(workspace.actor, calendar) }));
}

/** Null too for the archive of a deleted user, whose owner is no user. */
export async function findPlace(
  workspace: Workspace,
  target: { readonly owner: string; readonly calendar: string },
): Promise<Place | null> {
  const owner = userById(workspace.directory, target.owner);
  const places = owner ? await placesOf(workspace, owner) : [];
  return places.find(({ calendar }) => calendar.name === target.calendar) ?? null;
}

async function find(exchange: Exchange, target: paths.Target): Promise<Resource | null | undefined> {
  const { workspace } = exchange;
  if (target.type === 'nothing') return null;
  if (target.type === 'folder') return target;
  if (target.type === 'room') {
    const room = workspace.directory.rooms.find(({ name, number }) => name === target.name && number === target.number);
    return room && { type: 'room', room };
  }
  if (target.type === 'calendar' || target.type === 'object') {
    const place = await findPlace(workspace, target);
    if (!place || target.type === 'calendar') return place && { ...place, type: 'calendar' };
    const member = (await namedMembers(exchange, place, [target.name])).get(target.name);
    return member && objectIn(place, member);
  }
  const owner = userById(workspace.directory, target.owner);
  if (target.type !== 'message') return owner && { type: target.type, owner };
  const member = (await inboxMessages(workspace)).find(({ name }) => name === target.name);
  return owner && member && { type: 'message', owner, member };
}

/** Anyone may look into a calendar, as far as its items allow. An inbox and an outbox are their owner's alone. */
export async function lookUp(exchange: Exchange, target: paths.Target = exchange.target): Promise<Resource> {
  const isPrivate = target.type === 'inbox' || target.type === 'message' || target.type === 'outbox';
  if (isPrivate && !rightsOn(exchange.workspace.actor, target).read)
    throw unmet('d:need-privileges', 'This is another user’s.');
  const resource = await find(exchange, target);
  if (!resource) throw notFound();
  return resource;
}

function inFolder({ user, directory }: Workspace, path: paths.Folder): Resource[] {
  const folders = (...list: paths.Folder[]): Resource[] => list.map((path) => ({ type: 'folder', path }));
  if (path === '/') return folders(paths.DAV_ROOT);
  if (path === paths.DAV_ROOT) return folders('/dav/principals/', '/dav/rooms/', '/dav/calendars/');
  if (path === '/dav/rooms/') return directory.rooms.map((room) => ({ type: 'room', room }));
  // Other people are searched for: there may be a hundred thousand.
  return [{ type: path === '/dav/principals/' ? 'principal' : 'home', owner: user }];
}

export async function childrenOf(exchange: Exchange, resource: Resource, withContent: boolean): Promise<Resource[]> {
  const { workspace } = exchange;
  switch (resource.type) {
    case 'folder':
      return inFolder(workspace, resource.path);
    case 'home':
      return (await placesOf(workspace, resource.owner)).map((place) => ({ ...place, type: 'calendar' }));
    case 'inbox':
      return (await inboxMessages(workspace)).map((member) => ({ type: 'message', owner: resource.owner, member }));
    case 'calendar': {
      const files = await workspace.store.files(resource.calendar);
      return (await listMembers(exchange, resource, files, withContent)).map((member) => objectIn(resource, member));
    }
    default:
      return [];
  }
}
