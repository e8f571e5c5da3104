import type { CommanderError } from 'commander';
import { capitalized, fieldName, listed, nearest, quoted } from '../../model/wording.ts';
import { GLOBAL_FLAGS, type Listing, listingAt, UsageError } from '../command.ts';
import type { Subcommand } from './parse.ts';

/** `caltool year` is a good guess at `caltool view year`, `caltool yesterday` at a day, and `app` at `appointment`. */
function meantCommands({ path, args: [word = ''], commands }: Subcommand, similar: string[], tree: Listing): string[] {
  if (/^(today|tomorrow|yesterday)$/.test(word)) return [`caltool view day ${word}`];
  const menu = ['view', 'edit', 'schedule', 'file', 'server'].find((name) => listingAt(tree, [name, word])?.load);
  if (path === '' && menu) return [`caltool ${menu} ${word}`];
  const longer = commands.map((command) => command.name()).filter((name) => word.length > 2 && name.includes(word));
  return similar.length > 0 ? similar : longer;
}

/** Commander's suggestion is not used for a flag, since it offers --no-color for --color and --location for --duration. */
function flagHint(name: string, { definition }: Subcommand): string {
  const typed = name.replace(/^-+/, '');
  const others = Object.keys({ ...GLOBAL_FLAGS, ...definition?.flags, help: true })
    .map(fieldName)
    .filter((known) => known !== `no-${typed}`);
  const meant = typed.length > 1 ? nearest(typed, others) : null;
  return meant === null ? '' : ` Did you mean --${meant}?`;
}

function hinted({ code, message }: CommanderError, subcommand: Subcommand, tree: Listing): string {
  const { args, options, registeredArguments, listing } = subcommand;
  const [complaint = '', similar] = message.split(/\n\(Did you mean (?:one of )?(.*)\?\)$/);
  const sentence = capitalized(complaint.replace(/^error: /, '').replace(/\.?$/, '.'));
  if (code === 'commander.unknownCommand') {
    const meant = meantCommands(subcommand, similar?.split(', ') ?? [], tree).map((name) => quoted(name));
    return meant.length > 0 ? `${sentence} Did you mean ${listed(meant, 'or')}?` : sentence;
  }
  // A menu stops looking for its subcommand at the first flag that is not a global one.
  if (args.some((word) => Object.hasOwn({ ...listing.commands, ...listing.shortcuts }, word)))
    return 'Put a command’s own flags after its name.';
  if (code === 'commander.unknownOption') {
    // What follows an equals sign is left out, since it may be a password.
    const [name = '', value] = complaint.slice(complaint.indexOf("'") + 1, -1).split('=');
    if (value !== undefined && options.some(({ long }) => long === name)) return `${name} takes no value.`;
    return `Unknown option '${name}'.${flagHint(name, subcommand)}`;
  }
  if (code !== 'commander.excessArguments') return sentence;
  if (registeredArguments.length > 0) return `${sentence} Put quotes around text that has spaces.`;
  return subcommand.definition?.flags.from ? `${sentence} Give dates with --from and --to.` : sentence;
}

/** Commander's complaint as a sentence, with the likely fix. */
export function usageError(cause: CommanderError, subcommand: Subcommand, tree: Listing): UsageError {
  return new UsageError(hinted(cause, subcommand, tree), { cause });
}
