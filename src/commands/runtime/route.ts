import { didYouMean, quoted } from '../../model/wording.ts';
import { type Flag, flagName, GLOBAL_FLAGS, UsageError } from '../command.ts';
import { COMMANDS } from '../command-list.ts';
import { ALIASES, hasChildren, namesBelow } from '../menus.ts';

export interface Route {
  /** The words that name a command or a menu; empty for caltool alone. */
  readonly path: string;
  /** Everything else on the command line. */
  readonly rest: readonly string[];
}

function globalFlag(word: string): Flag | undefined {
  const [, flag] =
    Object.entries(GLOBAL_FLAGS).find(([key, { short }]) => word === flagName(key) || word === `-${short}`) ?? [];
  return flag;
}

function unknownCommand(path: string, word: string): UsageError {
  // `caltool month` is a good guess at `caltool view month`, and `caltool today` at a day.
  const elsewhere = ['view', 'edit', 'schedule', 'file', 'server']
    .map((menu) => `${menu} ${word}`)
    .find((other) => Object.hasOwn(COMMANDS, other));
  const meant = /^(today|tomorrow|yesterday)$/.test(word) ? `view day ${word}` : path === '' && elsewhere;
  const hint = meant ? ` Did you mean "caltool ${meant}"?` : didYouMean(word, namesBelow(path));
  return new UsageError(`${quoted(word)} is not a command of ${`caltool ${path}`.trim()}.${hint}`, path);
}

/** Finds the command's name among the global flags, so that only that command need be loaded. */
export function routeOf(words: readonly string[]): Route {
  let path = '';
  const rest: string[] = [];
  let index = 0;
  for (; index < words.length && hasChildren(path); index++) {
    const word = words[index] ?? '';
    const child = `${path} ${word}`.trim();
    if (word.startsWith('-')) {
      const flag = globalFlag(word);
      if (!flag && !/^(--[a-z-]+=|-c.|-h$|--help$)/.test(word)) break;
      rest.push(word, ...(flag?.value ? words.slice(++index, index + 1) : []));
    } else if (word === 'help') rest.push('--help');
    else if (path === '' && Object.hasOwn(ALIASES, word)) path = ALIASES[word] ?? '';
    else if (/^\S+$/.test(word) && (Object.hasOwn(COMMANDS, child) || hasChildren(child))) path = child;
    else throw unknownCommand(path, word);
  }
  return { path, rest: [...rest, ...words.slice(index)] };
}

/** Null where the words name no command. */
export function routeIfAny(words: readonly string[]): Route | null {
  try {
    return routeOf(words);
  } catch (error) {
    if (error instanceof UsageError) return null;
    throw error;
  }
}

/** Whether these words ask for a view or a search that is printed once. */
export function namesSingleView(words: readonly string[]): boolean {
  const path = routeIfAny(words)?.path;
  return path !== undefined && /^(view |edit find$|$)/.test(path) && !words.includes('--watch');
}
