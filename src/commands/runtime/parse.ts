import { Command as Commander, CommanderError, Option } from 'commander';
import {
  type Command,
  type Flag,
  type FlagTable,
  type FlagValues,
  flagName,
  GLOBAL_FLAGS,
  type GlobalFlags,
  type Operand,
  switchFlag,
  UsageError,
} from '../command.ts';
import { usageMessage } from './usage-message.ts';

export interface Invocation {
  readonly operands: readonly string[];
  readonly flags: FlagValues<FlagTable>;
  readonly globals: GlobalFlags;
  readonly wantsHelp: boolean;
  /** One for each flag of which a value was passed over. */
  readonly notices: readonly string[];
}

/** Put before a date such as -3d, so that commander does not take it for a flag. No argument can hold a NUL. */
const NOT_A_FLAG = '\0';
const unmarked = (word: string): string => word.replace(NOT_A_FLAG, '');

export function flagSyntax(key: string, { short, value }: Flag): string {
  return `${short ? `-${short}, ` : ''}${flagName(key)}${value ? ` <${value}>` : ''}`;
}

/** Each time that a flag was given, its value. That of a switch is empty. */
type Given = Record<string, string[]>;

/** Has commander read the words, knowing these flags. Gives the operands, and the values of the flags that were given. */
function parse(
  path: string,
  flags: readonly (readonly [key: string, flag: Flag])[],
  operands: readonly Operand[],
  words: readonly string[],
): { operands: string[]; given: Given; error?: CommanderError } {
  const parser = new Commander(`caltool ${path}`.trim())
    .exitOverride()
    .helpOption(false)
    .showSuggestionAfterError(false);
  parser.configureOutput({ outputError: () => {} }).action(() => {});
  const given: Given = {};
  for (const [key, flag] of flags) {
    const option = new Option(flagSyntax(key, flag));
    parser.addOption(option).on(`option:${option.name()}`, (text = '') => {
      given[key] = [...(given[key] ?? []), unmarked(text)];
    });
  }
  for (const operand of operands) parser.argument(operand.syntax);
  try {
    parser.parse(
      words.map((word) => (/^-\d/.test(word) ? NOT_A_FLAG + word : word)),
      { from: 'user' },
    );
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return { operands: [], given, error };
  }
  return { operands: parser.args.map(unmarked), given };
}

function combined(flag: Flag, texts: readonly string[]): unknown {
  if (flag.value === null) return true;
  if (flag.repeatable) return texts;
  return flag.twice === 'joined' ? [...new Set(texts)].join(',') : texts.at(-1);
}

function valuesOf<T extends FlagTable>(table: T, given: Given): FlagValues<T> {
  const values: Record<string, unknown> = {};
  for (const [key, flag] of Object.entries(table)) values[key] = given[key] ? combined(flag, given[key]) : flag.absent;
  return values as FlagValues<T>;
}

/** The values themselves are not repeated, since one may hold a password. Throws `UsageError`. */
function repetitionNotices(flags: readonly (readonly [key: string, flag: Flag])[], given: Given): string[] {
  return flags.flatMap(([key, { repeatable, twice }]) => {
    if (repeatable || twice === 'joined' || new Set(given[key]).size < 2) return [];
    const fault = `${flagName(key)} is given more than once`;
    if (twice === 'refused') throw new UsageError(`${fault}, but this command takes only one.`);
    return `${fault}: only the last one counts.`;
  });
}

/** Throws `UsageError`. */
export function parseInvocation(
  path: string,
  command: Pick<Command, 'flags' | 'operands'>,
  words: readonly string[],
): Invocation {
  const all = Object.entries<Flag>({ ...GLOBAL_FLAGS, ...command.flags, help: switchFlag('', { short: 'h' }) });
  // Defining every flag would cost each start a millisecond. One that was not typed cannot change the result.
  const typed = words
    .filter((word) => word.startsWith('-'))
    .join('')
    .replaceAll('-', '')
    .toLowerCase();
  const likely = all.filter(([key, { short }]) => short !== undefined || typed.includes(key.toLowerCase()));
  const { operands, given, error } = parse(path, likely, command.operands ?? [], words);
  if (error && !given.help)
    throw new UsageError(
      usageMessage(
        { code: error.code, message: unmarked(error.message) },
        { path, flags: all, operands: command.operands ?? [], words },
      ),
    );
  return {
    operands,
    flags: valuesOf(command.flags, given),
    globals: valuesOf(GLOBAL_FLAGS, given),
    wantsHelp: given.help !== undefined,
    notices: given.help ? [] : repetitionNotices(likely, given),
  };
}
