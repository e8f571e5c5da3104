import { fieldName } from '../model/wording.ts';
import type { Context } from './context.ts';

/** What shell completion offers: a fixed list, or something from the user's data. */
export type Completion =
  | readonly string[]
  | 'id'
  | 'calendar'
  | 'category'
  | 'filter'
  | 'option'
  | 'user'
  | 'group'
  | 'room'
  | 'attendee'
  | 'zone'
  | 'path';

export interface Flag<T = unknown> {
  /** What stands for the value in the help; null for a switch. */
  readonly value: string | null;
  readonly help: string;
  readonly short?: string;
  readonly repeatable?: boolean;
  /**
   * What a second value does to a flag that is not repeatable. Two lists are `joined` with a comma. It is `refused`
   * where the user would expect both to count, and only one can. Otherwise the last counts, with a notice.
   */
  readonly twice?: 'joined' | 'refused';
  readonly complete?: Completion;
  /** Its value is several of those, with commas between. */
  readonly commas?: boolean;
  /** What the command gets when the flag is not given. */
  readonly absent: T;
}

type FlagExtras = Pick<Flag, 'short' | 'complete' | 'commas' | 'twice'>;

/** By name in camel case: `endDate` is `--end-date`. */
export type FlagTable = Readonly<Record<string, Flag>>;
export type FlagValues<T extends FlagTable> = { readonly [K in keyof T]: T[K]['absent'] };

export function valueFlag(value: string, help: string, extras: FlagExtras = {}): Flag<string | undefined> {
  return { value, help, absent: undefined, ...extras };
}

export function listFlag(value: string, help: string, extras: FlagExtras = {}): Flag<readonly string[]> {
  return { value, help, repeatable: true, absent: [], ...extras };
}

export function switchFlag(help: string, extras: FlagExtras = {}): Flag<boolean> {
  return { value: null, help, absent: false, ...extras };
}

export function flagName(key: string): string {
  return `--${fieldName(key)}`;
}

/** The notice for a flag that was given in vain. `when` completes the sentence: "with --json". */
export function noEffect(key: string, when: string): string {
  return `${flagName(key)} has no effect ${when}.`;
}

export interface Operand {
  /** As the usage line shows it: `<path>`, `[date]`, `[id...]`. What can be prompted for is optional. */
  readonly syntax: string;
  readonly help: string;
  readonly complete?: Completion;
}

/** What a command's file exports. Its name and summary are in `command-list.ts`. */
export interface Command<T extends FlagTable = FlagTable> {
  /** Paragraphs for the help and the reference. */
  readonly description?: string;
  readonly operands?: readonly Operand[];
  readonly flags: T;
  /** Whole command lines. One may end in `  # a remark`. */
  readonly examples: readonly [string, ...string[]];
  run(context: Context, operands: readonly string[], flags: FlagValues<T>): Promise<void>;
}

export function defineCommand<T extends FlagTable>(command: Command<T>): Command<T> {
  return command;
}

/** A command or a menu in the tree of `command-list.ts`, or what is both, such as `remind`. */
export interface Listing {
  readonly summary: string;
  /** Only the command that is called is loaded. */
  readonly load?: () => Promise<Command>;
  readonly commands?: Readonly<Record<string, Listing>>;
  /** Each stands for the words of a command below this menu, with any fixed operands and flags: `view day today`. */
  readonly shortcuts?: Readonly<Record<string, string>>;
  /** A menu's examples. A command has its own. */
  readonly examples?: readonly string[];
}

/** What these words name. Any words after the name of a command are passed over. */
export function listingAt(menu: Listing, [name, ...rest]: readonly string[]): Listing | undefined {
  if (name === undefined || !menu.commands) return menu;
  const next = Object.hasOwn(menu.commands, name) ? menu.commands[name] : undefined;
  return next && listingAt(next, rest);
}

/** The command line itself is wrong: exit status 2. */
export class UsageError extends Error {}

/** The user said no, or pressed Ctrl-C: exit status 130. */
export class Cancelled extends Error {}

/** Every command takes these, before or after its name. */
export const GLOBAL_FLAGS = {
  calendar: listFlag('NAME', 'the calendar to write to, or (repeatable) those to show', {
    short: 'c',
    complete: 'calendar',
  }),
  json: switchFlag('print the result as JSON'),
  dryRun: switchFlag('show what would change, and change nothing'),
  yes: switchFlag('answer yes to every confirmation', { short: 'y' }),
  noInput: switchFlag('never prompt'),
  noColor: switchFlag('print without colour (NO_COLOR)'),
  tz: valueFlag('ZONE', 'the zone in which times are read and shown (TZ)', { complete: 'zone' }),
  now: valueFlag('DATETIME', 'pretend that it is this moment (CALTOOL_NOW)'),
  user: valueFlag('ID', 'act as this registered user (CALTOOL_USER)', { complete: 'user' }),
  account: valueFlag('NAME', 'the caltool host to work against, of several (CALTOOL_ACCOUNT)'),
  local: switchFlag('use this computer’s users, groups and rooms, not a host’s'),
  home: valueFlag('DIR', 'the config dir (CALTOOL_HOME)', { complete: 'path' }),
  database: valueFlag('URL', 'use PostgreSQL instead of files (CALTOOL_DATABASE_URL)'),
};

export type GlobalFlags = FlagValues<typeof GLOBAL_FLAGS>;
