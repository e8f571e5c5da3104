import { CommanderError } from 'commander';
import {
  type Command,
  type Completion,
  type FlagTable,
  flagName,
  GLOBAL_FLAGS,
  type GlobalFlags,
  type Listing,
  listingAt,
} from '../command.ts';
import { parseInvocation } from '../runtime/parse.ts';

/** The quote that is still open at the end of a line. */
type OpenQuote = '"' | "'" | null;

export interface Line {
  /** Of the last command on the line, without their quotes. The last is the one being typed, and may be empty. */
  readonly words: readonly string[];
  readonly quote: OpenQuote;
}

/** Splits a command line as a shell does, and expands nothing. */
export function splitLine(line: string): Line {
  let words: string[] = [];
  let word: string | null = null;
  let quote: OpenQuote = null;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    const isEscape = character === '\\' && (quote === null || (quote === '"' && /["$`\\]/.test(line.charAt(at + 1))));
    if (isEscape && line[at + 1] === '\n') at++;
    else if (isEscape) word = (word ?? '') + line.charAt(++at);
    else if (character === quote) quote = null;
    else if (quote !== null) word += character;
    else if (character === '"' || character === "'") [quote, word] = [character, word ?? ''];
    else if (/[|;&]/.test(character)) [words, word] = [[], null];
    else if (!/\s/.test(character)) word = (word ?? '') + character;
    else if (word !== null) [words, word] = [[...words, word], null];
  }
  return { words: [...words, word ?? ''], quote };
}

/** Text to add to a word in bash, which puts a completion on the line just as it is given. */
export function quotedForBash(text: string, quote: OpenQuote): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  if (quote === '"') return text.replace(/["$`\\]/g, '\\$&').replaceAll('!', '"\\!"');
  return text.replace(/[^\w,./:=@%+\u0080-\uffff-]/g, '\\$&');
}

export interface Candidate {
  readonly value: string;
  readonly help?: string | null | undefined;
}

/** What a word of a command line is for. */
export interface Position {
  readonly path: string;
  /** The operands before it. */
  readonly operands: readonly string[];
  /** The global flags before it, which say whose data is meant. */
  readonly globals: GlobalFlags;
  /** The part of the word that is not being completed, such as `--category=`. */
  readonly stem: string;
  readonly isOperand: boolean;
  /** Commands or flags. */
  readonly names: readonly Candidate[];
  readonly complete: Completion | undefined;
  readonly commas?: boolean;
}

function commandsBelow(menu: Listing): Candidate[] {
  return [
    ...Object.entries(menu.commands ?? {}).map(([value, { summary }]) => ({ value, help: summary })),
    ...Object.entries(menu.shortcuts ?? {}).map(([value, words]) => ({
      value,
      help: listingAt(menu, words.split(' '))?.summary,
    })),
  ];
}

function operandAt(command: Command | null, index: number): Completion | undefined {
  const operands = command?.operands ?? [];
  const last = operands.at(-1);
  return (operands[index] ?? (last?.syntax.includes('...') ? last : undefined))?.complete;
}

/** Where `word` stands after these words, the program's name left out. Null after a command that does not exist. */
export async function positionOf(tree: Listing, before: readonly string[], word: string): Promise<Position | null> {
  const { subcommand, operands: unread, globals, error } = await parseInvocation(tree, before);
  const { path, listing, definition: command } = subcommand;
  const complaint = error instanceof Error && error.cause instanceof CommanderError ? error.cause : undefined;
  if (complaint?.code === 'commander.unknownCommand') return null;
  const takesFlags = !before.includes('--');
  // Commander leaves a flag that it does not know among the operands.
  const operands = complaint?.code === 'commander.unknownOption' ? unread.filter((one) => !/^-\D/.test(one)) : unread;
  const table: FlagTable = { ...GLOBAL_FLAGS, ...command?.flags };
  const position = { path, operands, globals, stem: '', isOperand: false, names: [], complete: undefined };
  const asValueOf = (name: string | undefined): Position => {
    const [, flag] = Object.entries(table).find(([key]) => flagName(key) === name) ?? [];
    return { ...position, complete: flag?.complete, commas: flag?.commas };
  };
  if (complaint?.code === 'commander.optionMissingArgument') return asValueOf(/--[\w-]+/.exec(complaint.message)?.[0]);
  if (!takesFlags || !word.startsWith('-')) {
    const names = operands.length === 0 ? commandsBelow(listing) : [];
    return { ...position, isOperand: true, names, complete: operandAt(command, operands.length) };
  }
  const [, name] = /^(--[^=]+)=/.exec(word) ?? [];
  if (name !== undefined) return { ...asValueOf(name), stem: `${name}=` };
  const flags = Object.entries(table).map(([key, { help }]) => ({ value: flagName(key), help }));
  return { ...position, names: [...flags, { value: '--help', help: 'show the help' }] };
}
