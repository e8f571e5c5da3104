import type { Workspace } from '../../../model/workspace.ts';
import { principalPath } from '../paths.ts';
import type { Resource } from '../resources/resource.ts';
import { element, href } from '../xml/write.ts';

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
export function supportedPrivileges({ type }: Resource): string {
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
export function privilegesOn({ user }: Workspace, resource: Resource): string[] {
  return 'owner' in resource && resource.owner.id === user.id ? ownersPrivileges(resource) : READ;
}

export const privilegeList = (names: readonly string[]): string[] =>
  names.map((name) => element('d:privilege', element(name)));

/** The value of DAV:acl (RFC 3744, 5.5). No entry of it can be changed. */
export function accessList(resource: Resource): string[] {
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
