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

/** A command's file exports one of these as `command`. Its name and summary are in `command-list.ts`. */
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

/** The command line itself is wrong: exit status 2. */
export class UsageError extends Error {
  /** The menu whose help to point to, where no command was found. */
  readonly menu: string | undefined;

  constructor(message: string, menu?: string) {
    super(message);
    this.menu = menu;
  }
}

/** The user said no, or pressed Ctrl-C: exit status 130. */
export class Cancelled extends Error {}
