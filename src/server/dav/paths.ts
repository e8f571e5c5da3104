import type { Room } from '../../model/directory/directory.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';

export const DAV_ROOT = '/dav/';

/** What a path names, whether or not it exists. */
export type Target =
  | { readonly type: 'nothing' }
  | { readonly type: 'folder'; readonly path: Folder }
  | { readonly type: 'room'; readonly name: string; readonly number: string }
  | { readonly type: 'principal' | 'home' | 'inbox' | 'outbox'; readonly owner: string }
  | { readonly type: 'message'; readonly owner: string; readonly name: string }
  | { readonly type: 'calendar'; readonly owner: string; readonly calendar: string }
  | { readonly type: 'object'; readonly owner: string; readonly calendar: string; readonly name: string };

const FOLDERS = ['/', DAV_ROOT, '/dav/principals/', '/dav/rooms/', '/dav/calendars/'] as const;
export type Folder = (typeof FOLDERS)[number];

const NOTHING: Target = { type: 'nothing' };

const collection = (...steps: string[]): string => `${DAV_ROOT}${steps.map(encodeURIComponent).join('/')}/`;

export const principalPath = (user: string): string => collection('principals', user);
export const roomPath = ({ name, number }: Room): string => collection('rooms', name, number);
export const homePath = (user: string): string => collection('calendars', user);
export const calendarPath = ({ owner, name }: CalendarRef): string => collection('calendars', owner, name);
export const inboxPath = (user: string): string => collection('inbox', user);
export const outboxPath = (user: string): string => collection('outbox', user);
export const memberPath = (parent: string, name: string): string => parent + encodeURIComponent(name);

function stepsOf(path: string): string[] | null {
  try {
    const steps = path.split('/').filter(Boolean).map(decodeURIComponent);
    return steps.some((step) => step === '.' || step === '..') ? null : steps;
  } catch {
    return null;
  }
}

/** The path of a URL or of a request line. */
export const pathIn = (address: string): string => address.replace(/^https?:\/\/[^/]*|\?.*/gi, '');

/** Of a path or a whole URL. Its steps are decoded, so every spelling of one address names the same thing. */
export function targetOf(address: string): Target {
  const steps = stepsOf(pathIn(address));
  if (!steps) return NOTHING;
  const path = FOLDERS.find((folder) => folder === `/${steps.map((step) => `${step}/`).join('')}`);
  if (path) return { type: 'folder', path };
  const [root, area, owner = '', second = '', name = ''] = steps;
  switch (`${root}/${area}/${steps.length - 2}`) {
    case 'dav/principals/1':
      return { type: 'principal', owner };
    case 'dav/rooms/2':
      return { type: 'room', name: owner, number: second };
    case 'dav/calendars/1':
      return { type: 'home', owner };
    case 'dav/calendars/2':
      return { type: 'calendar', owner, calendar: second };
    case 'dav/calendars/3':
      return { type: 'object', owner, calendar: second, name };
    case 'dav/inbox/1':
      return { type: 'inbox', owner };
    case 'dav/inbox/2':
      return { type: 'message', owner, name: second };
    case 'dav/outbox/1':
      return { type: 'outbox', owner };
    default:
      return NOTHING;
  }
}
