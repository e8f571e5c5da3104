import { capitalized, fieldName, nearest } from '../../model/wording.ts';
import { type Flag, flagName, type Operand } from '../command.ts';
import { namesBelow } from '../menus.ts';

/** A command line, and what the command or menu that it names takes. */
interface Attempt {
  readonly path: string;
  readonly flags: readonly (readonly [key: string, flag: Flag])[];
  readonly operands: readonly Operand[];
  readonly words: readonly string[];
}

/** The command is looked for only among the global flags, so its own flag in front hides it. */
function misplacedFlag({ path, words }: Attempt): string | null {
  const names = namesBelow(path);
  return words.some((word) => names.includes(word)) ? 'Put a command’s own flags after its name.' : null;
}

function unknownFlag(word: string, { flags }: Attempt): string {
  const [name = '', value] = word.split('=');
  if (value !== undefined && flags.some(([key]) => flagName(key) === name)) return `${name} takes no value.`;
  const typed = name.replace(/^-+/, '');
  const others = flags.map(([key]) => fieldName(key)).filter((known) => known !== `no-${typed}`);
  const meant = typed.length > 1 ? nearest(typed, others) : null;
  return `Unknown option '${name}'.${meant === null ? '' : ` Did you mean --${meant}?`}`;
}

function tooManyHint({ flags, operands }: Attempt): string {
  if (operands.length > 0) return ' Put quotes around text that has spaces.';
  return flags.some(([key]) => key === 'from') ? ' Give dates with --from and --to.' : '';
}

/** Commander's complaint as a sentence, with the likely fix. */
export function usageMessage({ code, message }: { code: string; message: string }, attempt: Attempt): string {
  const sentence = capitalized(message.replace(/^error: /, '').replace(/\.?$/, '.'));
  const [, unknown] = /^error: unknown option '(.*)'$/s.exec(message) ?? [];
  if (unknown !== undefined) return misplacedFlag(attempt) ?? unknownFlag(unknown, attempt);
  return code === 'commander.excessArguments' ? (misplacedFlag(attempt) ?? sentence + tooManyHint(attempt)) : sentence;
}
