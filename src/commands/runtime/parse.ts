import { Command as Commander, CommanderError, Option, type ParseOptionsResult } from 'commander';
import {
  type Command,
  type Flag,
  type FlagTable,
  type FlagValues,
  flagName,
  GLOBAL_FLAGS,
  type GlobalFlags,
  type Listing,
  switchFlag,
  UsageError,
} from '../command.ts';

/** What a command line asks for, as far as it could be read. */
export interface Invocation {
  /** Commander's command for the last menu or command that the line names. */
  readonly subcommand: Subcommand;
  readonly operands: readonly string[];
  readonly flags: FlagValues<FlagTable>;
  readonly globals: GlobalFlags;
  readonly wants: 'help' | 'version' | undefined;
  /** One for each flag of which a value was passed over. */
  readonly notices: readonly string[];
  /** Why the line cannot be run. It is not thrown, since `globals` says how to print it, and completion reads on. */
  readonly error: unknown;
}

/** What the subcommands gather while commander passes a line from one to the next. */
interface Reading {
  /** Each value that a flag was given, at whichever level. That of a switch is empty. */
  readonly given: Record<string, string[]>;
  reached?: Subcommand;
}

// Commander's own help option would print at once, before the command that it describes is loaded.
const COMMON_FLAGS: FlagTable = { ...GLOBAL_FLAGS, help: switchFlag('show the help', { short: 'h' }) };
const VERSION_FLAG: FlagTable = { version: switchFlag('print the version', { short: 'V' }) };

export function flagSyntax(key: string, { short, value }: Flag): string {
  return `${short ? `-${short}, ` : ''}${flagName(key)}${value ? ` <${value}>` : ''}`;
}

/** The key in a table of flags that a word names: `endDate` for `--end-date=fri`. Empty if it is not of that form. */
function flagKey(word: string): string {
  const [, name = ''] = /^--([a-z-]+)(?:=|$)/.exec(word) ?? [];
  return name.replace(/-([a-z])/g, (_dash, letter) => letter.toUpperCase());
}

/** A command in commander's tree. It has only a name and a summary until commander enters it. */
export abstract class Subcommand extends Commander {
  /** The words that name it; empty for caltool alone. */
  readonly path: string;
  readonly listing: Listing;
  /** Null until it is loaded, and for a menu that is not a command as well. */
  definition: Command | null = null;
  protected readonly reading: Reading;
  private readonly defined = new Set<string>();

  constructor(name: string, path: string, listing: Listing, reading: Reading) {
    super(name);
    this.path = path;
    this.listing = listing;
    this.reading = reading;
  }

  /** Gets it ready to read its part of the line. */
  abstract enter(): Promise<void>;

  /**
   * Defining every flag would slow a view by a millisecond. So where each word with a dash is the full name of a flag,
   * only those are defined. Anything else, such as -y, a mistake or the value -3d, is read with the whole table.
   */
  protected addFlags(flags: FlagTable, words: readonly string[]): void {
    const { given } = this.reading;
    const keys = words.filter((word) => word.startsWith('-')).map(flagKey);
    for (const key of keys.every((one) => Object.hasOwn(flags, one)) ? keys : Object.keys(flags)) {
      const flag = flags[key];
      if (!flag || this.defined.has(key)) continue;
      this.defined.add(key);
      const note = (text = ''): void => {
        given[key] = [...(given[key] ?? []), text];
      };
      this.addOption(new Option(flagSyntax(key, flag), flag.help).argParser(note));
    }
  }
}

/** The command that a line ends at. It reads its own flags and the global ones. */
class Leaf extends Subcommand {
  override async enter(): Promise<void> {
    this.definition = (await this.listing.load?.()) ?? null;
    for (const { syntax, help } of this.definition?.operands ?? []) this.argument(syntax, help);
  }

  override parseOptions(words: string[]): ParseOptionsResult {
    const parsed = super.parseOptions(words);
    const [first, ...others] = parsed.unknown;
    if (first === undefined) return parsed;
    // Commander takes a date such as -3d for an unknown flag, so it is moved to the operands.
    if (/^-\d/.test(first) && words.includes(first)) {
      const { operands, unknown } = this.parseOptions(others);
      return { operands: [...parsed.operands, first, ...operands], unknown };
    }
    if (this.options.length > 0) return parsed;
    this.addFlags(
      { ...COMMON_FLAGS, ...this.definition?.flags, ...(this.path === '' && VERSION_FLAG) },
      parsed.unknown,
    );
    return this.parseOptions(words);
  }
}

/**
 * A command that has subcommands. It reads global flags up to the first other word and leaves the rest alone, since
 * only the command knows that in `--sort -category` the second word is a value and not `-c`.
 */
class Menu extends Subcommand {
  override async enter(): Promise<void> {
    this.enablePositionalOptions().passThroughOptions().helpCommand(false);
    this.hook('preSubcommand', (_menu, next) => {
      this.reading.reached = next as Subcommand;
      return this.reading.reached.enter();
    });
  }

  override parseOptions(words: string[]): ParseOptionsResult {
    const { commands = {}, shortcuts } = this.listing;
    const standsFor: Readonly<Record<string, string>> = { ...shortcuts, help: '--help' };
    // On the way to a command, its siblings are not needed. Help, suggestions and leading flags need the whole menu.
    const [first = ''] = words;
    if (Object.hasOwn(commands, first) || Object.hasOwn(standsFor, first)) this.register(first);
    else if (words.length > 0 || !this.listing.load) {
      for (const name of [...Object.keys(commands), ...Object.keys(standsFor)]) this.register(name);
      this.addFlags(COMMON_FLAGS, words);
    }

    const parsed = super.parseOptions(words);
    const [name, ...operands] = parsed.operands;
    if (name === undefined) {
      // The line names no subcommand, so what is left of it is for the menu itself, as in `caltool remind --daemon`.
      const itself = new Leaf(this.name(), this.path, this.listing, this.reading);
      this.addCommand(itself.copyInheritedSettings(this), { isDefault: true, hidden: true });
    } else if (Object.hasOwn(standsFor, name)) {
      const rest = operands.length > 0 ? ['--', ...operands] : parsed.unknown;
      return this.parseOptions([...(standsFor[name] ?? '').split(' '), ...rest]);
    } else if (!Object.hasOwn(commands, name)) {
      // Commander is about to refuse the name. A later --json or --no-color still says how to print that.
      this.passThroughOptions(false).showSuggestionAfterError();
      super.parseOptions([name, ...operands]);
    }
    return parsed;
  }

  private register(name: string): void {
    if (this.commands.some((known) => known.name() === name)) return;
    const listing = this.listing.commands?.[name];
    const shortcut = this.listing.shortcuts?.[name];
    if (listing) {
      const child = new (listing.commands ? Menu : Leaf)(name, `${this.path} ${name}`.trim(), listing, this.reading);
      this.addCommand(child.copyInheritedSettings(this).summary(listing.summary));
    } else if (shortcut)
      this.command(name)
        .summary(`caltool ${`${this.path} ${shortcut}`.trim()}`)
        .helpGroup('Shortcuts');
    else this.command(name, { hidden: true });
  }
}

function combined(flag: Flag, texts: readonly string[]): unknown {
  if (flag.value === null) return true;
  if (flag.repeatable) return texts;
  return flag.twice === 'joined' ? [...new Set(texts)].join(',') : texts.at(-1);
}

function valuesOf<T extends FlagTable>(table: T, { given }: Reading): FlagValues<T> {
  const values: Record<string, unknown> = {};
  for (const [key, flag] of Object.entries(table)) values[key] = given[key] ? combined(flag, given[key]) : flag.absent;
  return values as FlagValues<T>;
}

/** The values themselves are not repeated, since one may hold a password. Throws `UsageError`. */
function repetitionNotices(flags: FlagTable, { given }: Reading): string[] {
  return Object.entries(given).flatMap(([key, texts]) => {
    const { repeatable, twice } = flags[key] ?? COMMON_FLAGS[key] ?? {};
    if (repeatable || twice === 'joined' || new Set(texts).size < 2) return [];
    const fault = `${flagName(key)} is given more than once`;
    if (twice === 'refused') throw new UsageError(`${fault}, but this command takes only one.`);
    return `${fault}: only the last one counts.`;
  });
}

/** Has commander find the command in the tree, and read its words. Only that command is loaded. */
export async function parseInvocation(tree: Listing, words: readonly string[]): Promise<Invocation> {
  const reading: Reading = { given: {} };
  const program = new Menu('caltool', '', tree, reading);
  program.exitOverride().helpOption(false).showSuggestionAfterError(false);
  program.configureOutput({ outputError: () => {} });
  let notices: string[] = [];
  let error: unknown;
  try {
    await program.enter();
    await program.parseAsync(words, { from: 'user' });
    notices = repetitionNotices(reading.reached?.definition?.flags ?? {}, reading);
  } catch (thrown) {
    error = thrown;
  }
  const subcommand = reading.reached ?? program;
  // Help is given however wrong the other words are, as long as they name something to give help on.
  const wants =
    subcommand instanceof Menu ? undefined : (['version', 'help'] as const).find((key) => reading.given[key]);
  if (error instanceof CommanderError) error = (await import('./usage-message.ts')).usageError(error, subcommand, tree);
  return {
    subcommand,
    operands: subcommand.args,
    flags: valuesOf(subcommand.definition?.flags ?? {}, reading),
    globals: valuesOf(GLOBAL_FLAGS, reading),
    wants,
    notices,
    error: wants && error instanceof UsageError ? undefined : error,
  };
}
