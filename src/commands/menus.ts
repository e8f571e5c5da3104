import type { Command } from './command.ts';
import { COMMANDS } from './command-list.ts';

export interface Menu {
  readonly summary: string;
  readonly examples: readonly string[];
}

export const MENUS: Readonly<Record<string, Menu>> = {
  '': {
    summary: 'A calendar for the command line. Alone, it shows the coming seven days and your open tasks',
    examples: [
      'caltool add "Lunch with Sam fri 12:30 for 45m"',
      'caltool file import ~/Downloads/calendar.ics',
      'caltool view month',
      'caltool view list --json | jq -r ".[].title"',
    ],
  },
  schedule: {
    summary: 'Schedule an appointment, event, task or meeting',
    examples: ['caltool schedule appointment Dentist --date "4 mar" --time 9:30'],
  },
  'schedule category': {
    summary: 'Keep your categories and their colours',
    examples: ['caltool schedule category list'],
  },
  view: {
    summary: 'Show a day, week, month, year, list or item',
    examples: ['caltool view week', 'caltool view month 2027-03'],
  },
  'view filter': {
    summary: 'Keep named filters and custom lists',
    examples: ['caltool view filter save work --category work'],
  },
  edit: { summary: 'Change, delete, complete, find and undo', examples: ['caltool edit change k3f9 --time 10:00'] },
  file: {
    summary: 'Keep calendars; import, export, print and back up',
    examples: ['caltool file import holidays.ics'],
  },
  admin: { summary: 'Keep the directory of users, groups and rooms', examples: ['caltool admin user list'] },
  'admin user': {
    summary: 'Keep the users',
    examples: ['caltool admin user add bob --name "Bob Ng" --email bob@example.org'],
  },
  'admin group': {
    summary: 'Keep the groups',
    examples: ['caltool admin group add design --members ann,bob --leaders ann'],
  },
  'admin room': { summary: 'Keep the rooms', examples: ['caltool admin room add Atrium --number 101 --capacity 8'] },
  'admin options': { summary: 'Set limits, and everyone’s defaults', examples: ['caltool admin options set clock 24'] },
  options: { summary: 'Set your options', examples: ['caltool options list', 'caltool options set first-day sunday'] },
  server: { summary: 'Sync with a CalDAV server, or be one', examples: ['caltool server status'] },
};

export const ALIASES: Readonly<Record<string, string>> = {
  done: 'edit complete',
  find: 'edit find',
  undo: 'edit undo',
  redo: 'edit redo',
  history: 'edit history',
  sync: 'server sync',
};

export function hasChildren(path: string): boolean {
  const prefix = `${path} `;
  return path === '' || Object.keys(COMMANDS).some((command) => command.startsWith(prefix));
}

/** The commands and menus directly below a path. */
export function childrenOf(path: string): { name: string; summary: string }[] {
  const prefix = path === '' ? '' : `${path} `;
  const below = Object.keys(COMMANDS).filter((command) => command.startsWith(prefix));
  const names = new Set(below.map((command) => command.slice(prefix.length).split(' ', 1).join()));
  return [...names].map((name) => ({
    name,
    summary: MENUS[prefix + name]?.summary ?? COMMANDS[prefix + name]?.summary ?? '',
  }));
}

/** The words that may follow a path: its children, and at the top the shortcuts too. */
export function namesBelow(path: string): string[] {
  return [...childrenOf(path).map(({ name }) => name), ...(path === '' ? Object.keys(ALIASES) : [])];
}

/** Null for a menu that is not a command as well. */
export async function loadCommand(path: string): Promise<Command | null> {
  if (path === '') return (await import('./view/home.ts')).homeCommand;
  return Object.hasOwn(COMMANDS, path) ? (COMMANDS[path]?.load() ?? null) : null;
}
