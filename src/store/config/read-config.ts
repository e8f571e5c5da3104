import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type Conf from 'conf';
import { CONFIG_KEY, type Config, optionsIn } from '../../model/directory/config.ts';
import type { Directory, User } from '../../model/directory/directory.ts';
import { Failure } from '../../model/failure.ts';
import {
  definitionOf,
  isOptionKey,
  keysOf,
  OPTION_KEYS,
  type StoredOptions,
  variableOf,
} from '../../model/options/table.ts';
import { expectedText, storedValue } from '../../model/options/values.ts';
import { encodeRecord, isObject } from '../../model/storage/records.ts';
import { ianaZone } from '../../model/time/zone.ts';
import { didYouMean, quoted } from '../../model/wording.ts';
import { PRIVATE_FILE, readIfThere } from '../files/disk.ts';

const SPACE = /[ \t\r\n]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string
const STRING = /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

interface JsonFault {
  readonly line: number;
  readonly column: number;
  /** What should have come there. */
  readonly expected: string;
}

/** Where a text stops being JSON; null if it does not. For many slips, the message of `JSON.parse` names no place. */
export function jsonFault(text: string): JsonFault | null {
  let at = 0;
  const take = (pattern: RegExp): boolean => {
    SPACE.lastIndex = at;
    SPACE.test(text);
    at = pattern.lastIndex = SPACE.lastIndex;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const members = (close: RegExp, sign: string, member: () => string | null): string | null => {
    if (take(close)) return null;
    do {
      const expected = member();
      if (expected) return expected;
    } while (take(/,/y));
    return take(close) ? null : `a comma or ${sign}`;
  };
  const property = (): string | null => (take(STRING) ? (take(/:/y) ? value() : 'a colon') : 'a name in double quotes');
  const value = (): string | null => {
    if (take(/\{/y)) return members(/\}/y, '}', property);
    if (take(/\[/y)) return members(/\]/y, ']', value);
    return take(STRING) || take(LITERAL) ? null : 'a value, such as text in double quotes';
  };
  const expected = value() ?? (take(/$/y) ? null : 'the end of the file');
  const lines = text.slice(0, at === text.length ? text.trimEnd().length : at).split('\n');
  return expected === null ? null : { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, expected };
}

type Notify = (notice: string) => void;
type Environment = Readonly<Record<string, string | undefined>>;

export const configPath = (home: string): string => join(home, `${CONFIG_KEY}.json`);

/** The line of the last of these keys, each looked for after the one before. */
function lineOf(text: string, ...keys: string[]): number {
  const at = keys.reduce((from, key) => Math.max(from, text.indexOf(JSON.stringify(key), from)), 0);
  return text.slice(0, at).split('\n').length;
}

/** Throws the failure `config-damaged`, with the line. */
export function parseConfig(path: string, content: string): Config {
  const text = content.replace(/^\ufeff/, '');
  const damaged = (place: string, expected: string): Failure =>
    new Failure(
      'config-damaged',
      `${path} is damaged at line ${place}: expected ${expected}. Mend it or delete it; it was left as it is.`,
    );
  let config: unknown;
  try {
    config = JSON.parse(text);
  } catch {
    const { line, column, expected } = jsonFault(text) ?? { line: 1, column: 1, expected: 'JSON' };
    throw damaged(`${line}, column ${column}`, expected);
  }
  if (!isObject<StoredOptions>(config)) throw damaged('1', 'options between { and }');
  const { users = {} } = config;
  if (!isObject<StoredOptions>(users) || !Object.values(users).every(isObject)) {
    throw damaged(String(lineOf(text, 'users')), 'each user’s options between { and }');
  }
  return config;
}

/** The system's files are asked first, because Intl is slow to start. */
const isZone = (name: string): boolean =>
  (/^[A-Z]\w+(\/[A-Z][\w+-]+)+$/.test(name) && existsSync(`/usr/share/zoneinfo/${name}`)) || ianaZone(name) !== null;

/** Why a user's option cannot be used, or null. */
function problemOf(key: string, value: unknown): string | null {
  if (!isOptionKey(key)) return `there is no option ${quoted(key)}.${didYouMean(key, OPTION_KEYS)}`;
  const { type, only } = definitionOf(key);
  if (only === 'admin') return `${key} is set with "caltool admin options set".`;
  const fits = storedValue(type, value) !== null && (type.is !== 'zone' || isZone(String(value)));
  if (fits || value === null) return null;
  const shown = type.is === 'smtp-url' ? 'that' : typeof value === 'string' ? quoted(value) : JSON.stringify(value);
  return `${key} takes ${expectedText(type)}, not ${shown}.`;
}

/** A slip in one option is named and ignored, so that it does not lock the user out of their calendar. */
function usable(options: StoredOptions, placeOf: (key: string) => string, notify: Notify): StoredOptions {
  const entries = Object.entries(options).filter(([key, value]) => {
    const problem = problemOf(key, value);
    if (problem) notify(`Ignoring ${placeOf(key)}: ${problem}`);
    return problem === null;
  });
  return Object.fromEntries(entries);
}

/** config.json in conf's hands, which writes through a symbolic link as dotfiles need. The folder must exist. */
export async function openConfig(home: string): Promise<Conf<Config>> {
  const { default: ConfigFile } = await import('conf');
  return new ConfigFile<Config>({
    cwd: home,
    configName: CONFIG_KEY,
    configFileMode: PRIVATE_FILE,
    accessPropertiesByDotNotation: false,
    serialize: (value) => Buffer.from(encodeRecord(value)).toString(),
    deserialize: (text) => parseConfig(configPath(home), text),
  });
}

/** The options that a user has set. It names no slips, since opening the workspace has done that. */
export async function readUserOptions(home: string, user: User, directory: Directory): Promise<StoredOptions> {
  if (!existsSync(configPath(home))) return {};
  const entries = Object.entries(optionsIn((await openConfig(home)).store, user.id, directory));
  return Object.fromEntries(entries.filter(([key, value]) => problemOf(key, value) === null));
}

/** The options that variables such as CALTOOL_CLOCK set. */
export function readEnvironmentOptions(env: Environment, notify: Notify): StoredOptions {
  const set = keysOf('user').filter((key) => env[variableOf(key)]);
  const options = Object.fromEntries(set.map((key) => [key, env[variableOf(key)]]));
  return usable(options, (key) => (isOptionKey(key) ? variableOf(key) : key), notify);
}

/** The environment's options over the user's, for every command. Loading conf would make a month view half as slow again. */
export function readOwnOptions(
  home: string,
  user: User,
  directory: Directory,
  notify: Notify,
  env: Environment = {},
): StoredOptions {
  const path = configPath(home);
  const text = readIfThere(path)?.toString();
  const above = user.id === directory.defaultUser ? [] : ['users', user.id];
  const stored = text === undefined ? {} : optionsIn(parseConfig(path, text), user.id, directory);
  const own = usable(stored, (key) => `line ${lineOf(text ?? '', ...above, key)} of ${path}`, notify);
  return { ...own, ...readEnvironmentOptions(env, notify) };
}
