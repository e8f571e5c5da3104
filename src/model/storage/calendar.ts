export const COLORS = ['black', 'brown', 'red', 'orange', 'yellow', 'green', 'blue', 'purple'] as const;
export type Color = (typeof COLORS)[number];

/** Each named colour as #RRGGBB, which is what a vdir and CalDAV keep. */
export const COLOR_VALUES: Readonly<Record<Color, string>> = {
  black: '#707070',
  brown: '#A0693A',
  red: '#E5484D',
  orange: '#F08C2E',
  yellow: '#D4B106',
  green: '#3FA45B',
  blue: '#3E8EED',
  purple: '#A06CD5',
};

export interface CalendarRef {
  /** A user's id. */
  readonly owner: string;
  readonly name: string;
}

export interface CalendarSettings {
  readonly displayName: string | null;
  /** #RRGGBB, or whatever another program wrote. */
  readonly color: string | null;
  /** The absolute path of a folder that is used in place; null for a calendar of our own. */
  readonly folder: string | null;
  /** The folder has vCards, and the calendar shows their birthdays. It is always read-only. */
  readonly cards?: true;
  readonly readOnly: boolean;
  /** A copy of a feed. It takes up none of its owner's time. */
  readonly subscription: boolean;
  /** Whatever else a CalDAV client set on it. */
  readonly properties: Readonly<Record<string, string>>;
}

export interface Calendar extends CalendarRef {
  readonly settings: CalendarSettings;
}

export const DEFAULT_SETTINGS: CalendarSettings = {
  displayName: null,
  color: null,
  folder: null,
  readOnly: false,
  subscription: false,
  properties: {},
};

export const FIRST_CALENDAR = 'personal';

/** A calendar in one word. Its name alone is not enough, since everyone has a `personal`. */
export const calendarKey = ({ owner, name }: CalendarRef): string => `${owner}/${name}`;

export function sameCalendar(a: CalendarRef, b: CalendarRef): boolean {
  return a.owner === b.owner && a.name === b.name;
}

const MAX_NAME_BYTES = 200;

/** Whether a user id, calendar name or file name is one step of a path, and not a hidden one. */
export function isPathStep(name: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: spelled out, since \p{Cc} would slow every start
  return /^(?!\.)[^/\\\0-\x1f\x7f-\x9f]+$/.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}
