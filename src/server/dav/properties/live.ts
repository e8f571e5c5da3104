import { rightsOn } from '../../../model/access/rights.ts';
import { roomLabel } from '../../../model/directory/directory.ts';
import { inboxOf } from '../../../model/meetings/copies.ts';
import { Draft } from '../../../model/storage/draft.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { CALENDAR_TYPE, type Exchange, etagOf } from '../exchange.ts';
import { calendarPath, homePath, inboxPath, outboxPath, principalPath } from '../paths.ts';
import { COLLATIONS } from '../query/filter.ts';
import { calendarToken, inboxToken } from '../resources/members.ts';
import { pathOf, type Resource } from '../resources/resource.ts';
import { inboxMessages } from '../scheduling/inbox.ts';
import { scheduleTag } from '../scheduling/status.ts';
import { element, escaped, href } from '../xml.ts';
import { COMPONENT_SET, COMPONENTS, componentSet, componentsOf } from './settings.ts';

const READ = ['d:read', 'd:read-acl', 'd:read-current-user-privilege-set', 'c:read-free-busy'];
const WRITE = ['d:write', 'd:write-properties', 'd:write-content', 'd:bind', 'd:unbind'];
/** An aggregate first, and then what it holds (RFC 6638, 6.3). */
const DELIVER = [
  'c:schedule-deliver',
  'c:schedule-deliver-invite',
  'c:schedule-deliver-reply',
  'c:schedule-query-freebusy',
];
const SEND = ['c:schedule-send', 'c:schedule-send-invite', 'c:schedule-send-reply', 'c:schedule-send-freebusy'];

/** The value of DAV:supported-privilege-set (RFC 3744, 5.3). */
function supportedPrivileges({ type }: Resource): string {
  const tree = ([name, ...parts]: readonly string[], more: readonly string[] = []): string =>
    name === undefined
      ? ''
      : element('d:supported-privilege', [
          element('d:privilege', element(name)),
          `<d:description xml:lang="en">${name.slice('d:'.length)}</d:description>`,
          ...parts.map((part) => tree([part])),
          ...more,
        ]);
  return tree(
    ['d:all'],
    [READ, WRITE, type === 'inbox' ? DELIVER : type === 'outbox' ? SEND : []].map((names) => tree(names)),
  );
}

/** Exactly what will succeed: a client that believes it may write does so whenever an alarm is dismissed. */
function privilegesOn({ actor }: Workspace, resource: Resource): string[] {
  if (!('owner' in resource)) return READ;
  const calendar = 'calendar' in resource ? resource.calendar : { owner: resource.owner.id };
  return rightsOn(actor, calendar).write ? ownersPrivileges(resource) : READ;
}

const privilegeList = (names: readonly string[]): string[] =>
  names.map((name) => element('d:privilege', element(name)));

/** The value of DAV:acl (RFC 3744, 5.5). No entry of it can be changed. */
function accessList(resource: Resource): string[] {
  const entry = (principal: string, names: readonly string[]): string =>
    element('d:ace', [
      element('d:principal', principal),
      element('d:grant', privilegeList(names)),
      element('d:protected'),
    ]);
  const isOwnersAlone = resource.type === 'inbox' || resource.type === 'message' || resource.type === 'outbox';
  return [
    'owner' in resource ? entry(href(principalPath(resource.owner.id)), ownersPrivileges(resource)) : '',
    isOwnersAlone ? '' : entry(element('d:authenticated'), READ),
  ];
}

function ownersPrivileges(resource: Resource): string[] {
  switch (resource.type) {
    case 'home':
      return [...READ, 'd:bind', 'd:unbind'];
    case 'calendar':
      return [...READ, ...(resource.calendar.settings.readOnly ? ['d:write-properties'] : WRITE)];
    case 'object':
      return resource.calendar.settings.readOnly ? READ : [...READ, 'd:write', 'd:write-content'];
    case 'inbox':
      return [...READ, 'd:unbind', ...DELIVER];
    case 'outbox':
      return [...READ, ...SEND];
    default:
      return READ;
  }
}

type Xml = string | readonly string[] | null;
type Getter<T = Resource> = (resource: T, exchange: Exchange) => Xml | Promise<Xml>;

/** A property that only these kinds of resource have. */
function on<T extends Resource['type']>(types: readonly T[], get: Getter<Resource & { type: T }>): Getter {
  return (resource, exchange) =>
    types.includes(resource.type as T) ? get(resource as Resource & { type: T }, exchange) : null;
}

const empty = (names: readonly string[]): string[] => names.map((name) => element(name));

const RESOURCE_TYPES: Readonly<Record<Resource['type'], readonly string[]>> = {
  folder: ['d:collection'],
  principal: ['d:collection', 'd:principal'],
  room: ['d:collection', 'd:principal'],
  home: ['d:collection'],
  calendar: ['d:collection', 'c:calendar'],
  inbox: ['d:collection', 'c:schedule-inbox'],
  outbox: ['d:collection', 'c:schedule-outbox'],
  object: [],
  message: [],
};

const ANYWHERE = ['d:principal-property-search', 'd:principal-search-property-set', 'd:expand-property'];
const ON_MEMBERS = ['c:calendar-query', 'c:calendar-multiget'];
const REPORTS: Readonly<Partial<Record<Resource['type'], readonly string[]>>> = {
  calendar: [...ON_MEMBERS, 'd:sync-collection', 'c:free-busy-query'],
  inbox: [...ON_MEMBERS, 'd:sync-collection'],
  object: ON_MEMBERS,
  message: ON_MEMBERS,
};

export const reportsOn = ({ type }: Resource): string[] => [...(REPORTS[type] ?? []), ...ANYWHERE];

export function displayName(resource: Resource): string | null {
  if (resource.type === 'calendar') return resource.calendar.settings.displayName ?? resource.calendar.name;
  if (resource.type === 'room') return roomLabel(resource.room);
  if (resource.type === 'inbox' || resource.type === 'outbox') return resource.type === 'inbox' ? 'Inbox' : 'Outbox';
  return resource.type === 'principal' || resource.type === 'home' ? resource.owner.name : null;
}

export function emailsOf(resource: Resource): string[] {
  const room = resource.type === 'room' ? [resource.room.email] : [];
  const all = resource.type === 'principal' ? [resource.owner.email, ...resource.owner.aliases] : room;
  return all.filter((email) => email !== null);
}

const PRINCIPALS = ['principal', 'room'] as const;
const MEMBERS = ['object', 'message'] as const;
const text = (value: string | null): Xml => value && escaped(value);
const addresses = on(PRINCIPALS, (resource) => emailsOf(resource).map((email) => href(`mailto:${email}`)));
const privileges: Getter = (resource, { workspace }) => privilegeList(privilegesOn(workspace, resource));
const token = on(['calendar', 'inbox'], async (resource, { workspace }) =>
  resource.type === 'calendar' ? calendarToken(workspace, resource) : inboxToken(await inboxMessages(workspace)),
);

/** The properties that the server works out. Null means that the resource lacks it. */
export const LIVE: ReadonlyMap<string, Getter> = new Map(
  Object.entries<Getter>({
    'd:resourcetype': ({ type }) => empty(RESOURCE_TYPES[type]),
    'd:displayname': (resource) => text(displayName(resource)),
    'd:current-user-principal': (_, { workspace }) => href(principalPath(workspace.user.id)),
    'd:principal-collection-set': () => [href('/dav/principals/'), href('/dav/rooms/')],
    'd:owner': (resource) => ('owner' in resource ? href(principalPath(resource.owner.id)) : null),
    'd:current-user-privilege-set': privileges,
    'd:supported-privilege-set': supportedPrivileges,
    'd:acl': accessList,
    'd:acl-restrictions': () => empty(['d:grant-only', 'd:no-invert']),
    'd:inherited-acl-set': () => '',
    'd:supported-report-set': (resource) =>
      reportsOn(resource).map((name) => element('d:supported-report', element('d:report', element(name)))),

    'd:principal-URL': on(PRINCIPALS, (resource) => href(pathOf(resource))),
    'd:alternate-URI-set': addresses,
    'd:group-membership': on(PRINCIPALS, () => ''),
    'c:calendar-user-type': on(PRINCIPALS, ({ type }) => (type === 'room' ? 'ROOM' : 'INDIVIDUAL')),
    'c:calendar-user-address-set': addresses,
    'cs:email-address-set': on(PRINCIPALS, (resource) =>
      emailsOf(resource).map((email) => element('cs:email-address', escaped(email))),
    ),
    // Some clients ask the address that they were given, without finding the principal first.
    'c:calendar-home-set': on(['principal', 'folder'], (resource, { workspace }) =>
      href(homePath((resource.type === 'principal' ? resource.owner : workspace.user).id)),
    ),
    'c:schedule-inbox-URL': on(['principal'], ({ owner }) => href(inboxPath(owner.id))),
    'c:schedule-outbox-URL': on(['principal'], ({ owner }) => href(outboxPath(owner.id))),
    'c:schedule-default-calendar-URL': on(['inbox'], async ({ owner }, { workspace }) =>
      href(calendarPath(await inboxOf(workspace, await Draft.begin(workspace), owner))),
    ),

    'cs:getctag': token,
    'd:sync-token': token,
    'a:calendar-color': on(['calendar'], ({ calendar }) => text(calendar.settings.color)),
    [COMPONENT_SET]: on(['calendar', 'inbox'], (resource) =>
      componentSet(resource.type === 'calendar' ? componentsOf(resource.calendar.settings) : COMPONENTS),
    ),
    'c:supported-calendar-data': on(
      ['calendar'],
      () => '<c:calendar-data content-type="text/calendar" version="2.0"/>',
    ),
    'c:supported-collation-set': on(['calendar', 'inbox', ...MEMBERS], () =>
      [...COLLATIONS.keys()].map((name) => element('c:supported-collation', name)),
    ),
    'c:max-resource-size': on(['calendar'], (_, { bodyBytes }) => String(bodyBytes)),
    'c:schedule-calendar-transp': on(['calendar'], ({ calendar }) =>
      element(calendar.settings.subscription ? 'c:transparent' : 'c:opaque'),
    ),

    'd:getetag': on(MEMBERS, ({ member }) => etagOf(member.version)),
    'd:getcontenttype': on(MEMBERS, () => CALENDAR_TYPE),
    'd:getcontentlength': on(MEMBERS, ({ member }) => member.content && String(member.content.length)),
    'c:schedule-tag': on(MEMBERS, ({ member }, { workspace }) => {
      const tag = member.content && scheduleTag(workspace, member.content);
      return tag && etagOf(tag);
    }),
  }),
);

/** A client that could set these would announce limits which the server does not have. */
const LIMITS = ['c:min-date-time', 'c:max-date-time', 'c:max-instances', 'c:max-attendees-per-instance'];

/** Whether a client cannot set it on a calendar. */
export function isProtected(name: string): boolean {
  const isOurs = LIVE.has(name) || LIMITS.includes(name) || name.startsWith('d:') || name === 'c:calendar-data';
  return isOurs && name !== 'd:displayname' && name !== 'a:calendar-color';
}
