import { homedir } from 'node:os';
import { printable } from '../../format/text/printable.ts';
import { definitionOf, isOptionKey, keysOf, NO_HOLIDAYS } from '../../model/options/table.ts';
import { choicesOf } from '../../model/options/values.ts';
import type { Completion, Listing } from '../command.ts';
import type { Context, Runtime } from '../context.ts';
import { createContext } from '../runtime/create-context.ts';
import { Output } from '../runtime/output.ts';
import type { LiveKind } from './live-data.ts';
import { type Candidate, type Position, positionOf } from './position.ts';

export interface Suggestions {
  /** The shell should complete a path itself. */
  readonly paths: boolean;
  /** Whole words, each of which begins with the word that was typed. */
  readonly candidates: readonly Candidate[];
}

/** Their flags take several, with commas between. */
const LISTED: readonly (Completion | 'region')[] = ['user', 'attendee'];

const plain = (values: readonly string[]): Candidate[] => values.map((value) => ({ value }));

/** Some operands depend on the one before, or on what is typed so far. */
function completionAt(
  { path, operands, isOperand, complete }: Position,
  typed: string,
): Completion | 'region' | undefined {
  const [key = ''] = operands;
  if (isOperand && path === 'file open' && /^[.~]|\//.test(typed)) return 'path';
  if (!isOperand || !path.endsWith('options set') || operands.length !== 1 || !isOptionKey(key)) return complete;
  const { type } = definitionOf(key);
  return type.is === 'zone' || type.is === 'region' ? type.is : choicesOf(type);
}

/** What the shell will make of `~` and of the variables that it exports. */
function expanded(path: string, { env }: Runtime): string {
  return path
    .replace(/^~(?=\/|$)/, homedir)
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare, braced) => env[bare ?? braced] ?? whole);
}

/** From the config dir and the user that the line names. Pressing Tab never makes a config dir. */
async function fromData(
  { runtime, flags }: Context,
  kind: LiveKind,
  position: Position,
  typed: string,
): Promise<Candidate[]> {
  const { home = flags.home, user = flags.user, database = flags.database, now = flags.now } = position.globals;
  const globals = { ...flags, home: home && expanded(home, runtime), user, database, now };
  const context = createContext(runtime, globals, new Output(runtime, { json: true, noColor: true }));
  try {
    if (!(await context.app.hasUsers())) return [];
    const { liveCandidates } = await import('./live-data.ts');
    return await liveCandidates(await context.workspace(), kind, position, typed);
  } finally {
    await context.close();
  }
}

async function valuesOf(
  context: Context,
  kind: Exclude<Completion, 'path'> | 'region',
  position: Position,
  typed: string,
): Promise<Candidate[]> {
  if (typeof kind !== 'string') return plain(kind);
  if (kind === 'zone') return plain(['UTC', ...Intl.supportedValuesOf('timeZone')]);
  if (kind === 'region') {
    const { allRegions } = await import('../../model/options/holiday-data.ts');
    return [...allRegions().map(({ code, name }) => ({ value: code, help: name })), { value: NO_HOLIDAYS }];
  }
  if (kind !== 'option') return fromData(context, kind, position, typed);
  const keys = keysOf(position.path.startsWith('admin') ? 'admin' : 'user');
  return keys.map((key) => ({ value: key, help: definitionOf(key).help }));
}

/** What the last of these words could become. The first is the program's name. */
export async function suggest(context: Context, tree: Listing, words: readonly string[]): Promise<Suggestions> {
  const word = words.at(-1) ?? '';
  const position = words.length < 2 ? null : await positionOf(tree, words.slice(1, -1), word);
  if (!position) return { paths: false, candidates: [] };
  const kind = completionAt(position, word.slice(position.stem.length)) ?? [];
  if (kind === 'path') return { paths: true, candidates: [] };
  const isList = position.commas || LISTED.includes(kind);
  const stem = word.slice(0, Math.max(position.stem.length, isList ? word.lastIndexOf(',') + 1 : 0));
  const candidates = [...position.names, ...(await valuesOf(context, kind, position, word.slice(stem.length)))]
    .map(({ value, help }) => ({ value: stem + value, help: help ? printable(help) : null }))
    // What cannot be printed as it is cannot go on a command line either.
    .filter(({ value }) => value.startsWith(word) && printable(value) === value);
  return { paths: false, candidates };
}
