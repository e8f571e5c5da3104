import { type Command, type Completion, type FlagTable, flagName, GLOBAL_FLAGS, type GlobalFlags } from '../command.ts';
import { COMMANDS } from '../command-list.ts';
import { ALIASES, childrenOf, loadCommand } from '../menus.ts';
import { routeIfAny } from '../runtime/route.ts';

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

function keyOf(table: FlagTable, word: string): string | undefined {
  return Object.keys(table).find((key) => word === flagName(key) || word === `-${table[key]?.short}`);
}

/** Unlike the real parser, this takes a line that is unfinished or wrong. */
function readWords(table: FlagTable, words: readonly string[]) {
  const values: Record<string, unknown> = Object.fromEntries(
    Object.entries(table).map(([key, { absent }]) => [key, absent]),
  );
  const operands: string[] = [];
  let awaited: string | undefined;
  let takesFlags = true;
  const take = (key: string, value: string): void => {
    values[key] = table[key]?.repeatable ? [...(values[key] as string[]), value] : value;
  };
  for (const word of words) {
    if (awaited !== undefined) {
      take(awaited, word);
      awaited = undefined;
    } else if (takesFlags && word === '--') takesFlags = false;
    else if (!takesFlags || !/^-\D/.test(word)) operands.push(word);
    else {
      const [name = '', value] = word.split(/=(.*)/s);
      const key = keyOf(table, name);
      if (key === undefined || table[key]?.value === null) continue;
      if (value === undefined) awaited = key;
      else take(key, value);
    }
  }
  return { globals: values as GlobalFlags, operands, awaited, takesFlags };
}

function commandsBelow(path: string): Candidate[] {
  const shortcuts = path === '' ? Object.entries(ALIASES) : [];
  return [
    ...childrenOf(path).map(({ name, summary }) => ({ value: name, help: summary })),
    ...shortcuts.map(([value, target]) => ({ value, help: COMMANDS[target]?.summary })),
  ];
}

function operandAt(command: Command | null, index: number): Completion | undefined {
  const operands = command?.operands ?? [];
  const last = operands.at(-1);
  return (operands[index] ?? (last?.syntax.includes('...') ? last : undefined))?.complete;
}

/** Where `word` stands after these words, the program's name left out. Null after a command that does not exist. */
export async function positionOf(before: readonly string[], word: string): Promise<Position | null> {
  const route = routeIfAny(before);
  if (!route) return null;
  const { path, rest } = route;
  const command = await loadCommand(path);
  const table: FlagTable = { ...GLOBAL_FLAGS, ...command?.flags };
  const { globals, operands, awaited, takesFlags } = readWords(table, rest);
  const position = { path, operands, globals, stem: '', isOperand: false, names: [], complete: undefined };
  const asValueOf = (key = ''): Position => ({
    ...position,
    complete: table[key]?.complete,
    commas: table[key]?.commas,
  });
  if (awaited !== undefined) return asValueOf(awaited);
  if (!takesFlags || !word.startsWith('-')) {
    const names = operands.length === 0 ? commandsBelow(path) : [];
    return { ...position, isOperand: true, names, complete: operandAt(command, operands.length) };
  }
  const [, name] = /^(--[^=]+)=/.exec(word) ?? [];
  if (name !== undefined) return { ...asValueOf(keyOf(table, name)), stem: `${name}=` };
  const flags = Object.entries(table).map(([key, { help }]) => ({ value: flagName(key), help }));
  return { ...position, names: [...flags, { value: '--help', help: 'show the help' }] };
}
