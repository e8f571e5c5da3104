import { MAX_DURATION_MINUTES, REMINDER_KINDS, SECURITY_LEVELS } from '../item/item.ts';
import { asFlag } from '../wording.ts';

/** How an option's value is typed, checked and stored. */
export type OptionType =
  | { readonly is: 'choice'; readonly choices: readonly string[] }
  | { readonly is: 'integer'; readonly min: number; readonly max: number }
  /** Typed as a duration, kept as minutes. */
  | { readonly is: 'minutes'; readonly min: number; readonly max: number }
  /** `hours` is kept as HH:MM-HH:MM, and `reminders` as the values of `remind` with commas between. */
  | { readonly is: 'boolean' | 'text' | 'zone' | 'locale' | 'hours' | 'reminders' | 'smtp-url' | 'region' };

export interface OptionDefinition {
  readonly type: OptionType;
  /** Null: unset, or what `unset` says. */
  readonly default: string | number | boolean | null;
  readonly unset?: string;
  readonly help: string;
  /** `admin`: a limit that users cannot override. `user`: runs a program, so nobody sets it for somebody else. */
  readonly only?: 'admin' | 'user';
}

const choice = <const T extends readonly string[]>(choices: T) => ({ is: 'choice', choices }) as const;
const TEXT = { is: 'text' } as const;
const BY_LOCALE = { default: null, unset: 'by the locale' } as const;

/** The value of `holidays` by which a user does without those that the admin has set. */
export const NO_HOLIDAYS = 'none';

/** Every option. Listing, validation, completion and the reference all come from here. */
export const OPTIONS = {
  clock: { type: choice(['12', '24']), ...BY_LOCALE, help: 'Show times on a 12 or a 24 hour clock' },
  'first-day': {
    type: choice(['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday']),
    ...BY_LOCALE,
    help: 'The first day of the week',
  },
  'date-order': { type: choice(['dmy', 'mdy', 'ymd']), ...BY_LOCALE, help: 'How a date such as 03/04/2027 is read' },
  locale: { type: { is: 'locale' }, default: null, unset: 'the system’s', help: 'The language of month and day names' },
  'time-zone': {
    type: { is: 'zone' },
    default: null,
    unset: 'the system’s',
    help: 'The zone to read and show times in',
  },
  'second-zone': { type: { is: 'zone' }, default: null, help: 'Another zone whose times are shown alongside' },
  holidays: { type: { is: 'region' }, default: null, help: 'The country or region whose public holidays you have' },
  'week-numbers': { type: { is: 'boolean' }, default: true, help: 'Show ISO week numbers' },
  'day-hours': { type: { is: 'hours' }, default: '08:00-18:00', help: 'The hours that a day or a week always shows' },
  theme: {
    type: choice(['auto', 'dark', 'light', 'terminal', 'mono']),
    default: 'auto',
    help: 'Colours for any background, for a dark or a light one, the terminal’s own 16, or none',
  },
  'default-view': {
    type: choice(['agenda', 'day', 'week', 'month', 'year', 'list']),
    default: 'agenda',
    help: 'What "caltool" alone shows',
  },
  'default-duration': {
    type: { is: 'minutes', min: 1, max: MAX_DURATION_MINUTES },
    default: 60,
    help: 'The length of a new appointment or meeting',
  },
  'default-reminder': {
    type: { is: 'reminders' },
    default: null,
    help: 'The reminders of a new timed item, as 15m,1d:email',
  },
  'default-security': { type: choice(SECURITY_LEVELS), default: 'public', help: 'What others see of a new item' },
  'private-time': {
    type: choice(['free', 'busy']),
    default: 'free',
    help: 'How others see the time of an appointment that you make private',
  },
  'meeting-step': {
    type: { is: 'minutes', min: 1, max: 1440 },
    default: 30,
    help: 'How far apart the listed meeting times are',
  },
  'meeting-limit': {
    type: { is: 'integer', min: 1, max: 1000 },
    default: 10,
    help: 'How many meeting times are listed',
  },
  'meeting-gap': {
    type: { is: 'minutes', min: 0, max: 1440 },
    default: 0,
    help: 'Free time to keep before and after a meeting',
  },
  'reminder-kind': { type: choice(REMINDER_KINDS), default: 'screen', help: 'The kind of a reminder that names none' },
  'reminder-command': { type: TEXT, default: null, only: 'user', help: 'A command that delivers reminders instead' },
  'smtp-url': {
    type: { is: 'smtp-url' },
    default: null,
    help: 'The mail server, as smtp://user@host:587 or smtps://user@host',
  },
  'smtp-password-command': { type: TEXT, default: null, only: 'user', help: 'A command that prints the mail password' },
  'sendmail-path': { type: TEXT, default: null, only: 'user', help: 'A sendmail program to send mail with' },
  'sync-interval': {
    type: { is: 'minutes', min: 1, max: 1440 },
    default: 5,
    help: `How often "sync ${asFlag('watch')}" asks the servers`,
  },
  'max-id-length': { type: { is: 'integer', min: 8, max: 64 }, default: 8, only: 'admin', help: 'The longest user id' },
} as const satisfies Record<string, OptionDefinition>;

export type OptionKey = keyof typeof OPTIONS;
export const OPTION_KEYS = Object.keys(OPTIONS) as OptionKey[];

export type OptionValue = string | number | boolean;
/** Whose options: one user's, or the admin's for everyone. */
export type OptionScope = 'user' | 'admin';

export const isOptionKey = (key: string): key is OptionKey => Object.hasOwn(OPTIONS, key);
export const definitionOf = (key: OptionKey): OptionDefinition => OPTIONS[key];

/** The options that can be set there. */
export function keysOf(scope: OptionScope): OptionKey[] {
  return OPTION_KEYS.filter((key) => (definitionOf(key).only ?? scope) === scope);
}

/** CALTOOL_FIRST_DAY: it beats the user's option. */
export function variableOf(key: OptionKey): string {
  return `CALTOOL_${key.toUpperCase().replaceAll('-', '_')}`;
}

type ValueOf<T> = T extends { choices: readonly (infer Choice)[] }
  ? Choice
  : T extends { is: 'integer' | 'minutes' }
    ? number
    : T extends { is: 'boolean' }
      ? boolean
      : string;

/** The options in force. */
export type Options = {
  readonly [K in OptionKey]: ValueOf<(typeof OPTIONS)[K]['type']> | ((typeof OPTIONS)[K]['default'] & null);
};

/** Options as they are stored: only those that were set. */
export type StoredOptions = Readonly<Record<string, unknown>>;
