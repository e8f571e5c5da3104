import type { Choice, Person } from '../../app/application.ts';
import { printable } from '../../format/text/printable.ts';
import { foldText } from '../../model/item/search-text.ts';
import { PreconditionViolation, type Report, Violations } from '../../model/violation.ts';
import { Cancelled, switchFlag, UsageError } from '../command.ts';
import type { Context } from '../context.ts';

// Ask only when `context.interactive`, and never inside a planner. Ctrl-C throws `Cancelled`.

type Asker = Pick<Context, 'runtime' | 'flags' | 'interactive' | 'draw'>;

/** A model's reader: an answer is asked for again while this reports anything, or throws a violation. */
export type Check = (answer: string, report: Report) => unknown;

interface TextQuestion {
  /** What Enter alone answers. */
  readonly default?: string | undefined;
  /** Put the default on the line, to be edited or erased. */
  readonly editable?: boolean;
  readonly check?: Check;
}

const PAGE_SIZE = 10;

const asIs = (text: string): string => text;
const WITHOUT_COLOR = {
  prefix: { idle: '?', done: '✔' },
  spinner: { frames: ['?'] },
  style: {
    answer: asIs,
    message: asIs,
    help: asIs,
    highlight: asIs,
    searchTerm: asIs,
    error: (text: string) => `> ${text}`,
    defaultAnswer: (text: string) => `(${text})`,
    keysHelpTip: (keys: readonly string[][]) => keys.map((key) => key.join(' ')).join(' • '),
  },
};

/** Inquirer takes a third of a second to load. It draws on stderr, so that stdout holds only the result. */
async function ask<T>({ runtime, flags, draw }: Asker, type: string, message: string, settings: object): Promise<T> {
  const { default: inquirer } = await import('inquirer');
  const prompt = inquirer.createPromptModule().prompts[type] as (config: object, streams: object) => Promise<T>;
  const theme = flags.noColor || runtime.env.NO_COLOR ? WITHOUT_COLOR : {};
  const { Writable } = await import('node:stream');
  const output = new Writable({
    write(chunk: Buffer, _encoding, done) {
      draw(chunk.toString(), 2);
      done();
    },
  });
  Object.defineProperties(output, { isTTY: { value: true }, columns: { get: () => runtime.stderr.columns } });
  try {
    return await prompt({ message: printable(message), theme, ...settings }, { input: runtime.stdin, output });
  } catch (error) {
    throw (error as Error).name === 'ExitPromptError' ? new Cancelled() : error;
  }
}

const validator = (check: Check | undefined) => async (answer: string) => {
  const violations = new Violations();
  try {
    await check?.(answer, violations.at(null));
    violations.check();
    return true;
  } catch (error) {
    if (error instanceof PreconditionViolation) return printable(error.message);
    throw error;
  }
};

const shown = <T>({ name, value }: Choice<T>): Choice<T> => ({ name: printable(name), value });

export async function askText(context: Asker, message: string, question: TextQuestion = {}): Promise<string> {
  const usual = question.default === undefined ? undefined : printable(question.default);
  const answer = await ask<string>(context, 'input', message, {
    default: usual,
    prefill: question.editable ? 'editable' : 'tab',
    validate: validator(question.check),
  });
  // A default that was left alone keeps what the line could not show, such as its line breaks.
  return answer === usual ? (question.default ?? answer) : answer;
}

/** Shows nothing of what is typed. */
export function askPassword(context: Asker, message: string, check?: Check): Promise<string> {
  return ask(context, 'password', message, { validate: validator(check) });
}

export function askYesNo(context: Asker, message: string, usual = false): Promise<boolean> {
  return ask(context, 'confirm', message, { default: usual });
}

export function askChoice<T>(context: Asker, message: string, choices: readonly Choice<T>[], usual?: T): Promise<T> {
  return ask(context, 'select', message, { choices: choices.map(shown), default: usual, pageSize: PAGE_SIZE });
}

/** Any number of the choices. All are ticked at first. */
function askSeveral<T>(context: Asker, message: string, choices: readonly Choice<T>[]): Promise<T[]> {
  const ticked = choices.map((choice) => ({ ...shown(choice), checked: true }));
  return ask(context, 'checkbox', message, { choices: ticked, pageSize: PAGE_SIZE });
}

/** A list that narrows as the user types: fixed choices by their names, or whatever a function finds for the text. */
export function askSearch<T>(
  context: Asker,
  message: string,
  choices: readonly Choice<T>[] | ((typed: string) => Promise<readonly Choice<T>[]>),
): Promise<T> {
  const source = async (typed = ''): Promise<Choice<T>[]> => {
    if (typeof choices === 'function') return (await choices(typed)).map(shown);
    const words = foldText(typed).split(/\s+/);
    return choices.filter(({ name }) => words.every((word) => foldText(name).includes(word))).map(shown);
  };
  return ask(context, 'search', message, { source, pageSize: PAGE_SIZE });
}

/** The person at the terminal, as an operation asks them. */
export function personAt(context: Asker): Person {
  return {
    async confirm(question) {
      if (!(await askYesNo(context, question))) throw new Cancelled();
    },
    choose: (question, choices) => askChoice(context, question, choices),
    chooseSeveral: (question, choices) => askSeveral(context, question, choices),
    text: (question, usual) => askText(context, question, { default: usual }),
    password: (question) => askPassword(context, question),
  };
}

export const INTERACTIVE_FLAG = { interactive: switchFlag('ask for every field', { short: 'i' }) };

/** Throws `UsageError` if -i is given and there is nobody to ask. */
export function checkInteractive(context: Context, isGiven: boolean): void {
  if (isGiven && !context.interactive) throw new UsageError('-i needs a terminal to ask on.');
}

/** Whether a `change` command was told nothing to change. */
export function isSilent(input: object): boolean {
  return Object.values(input).every((value) => value === undefined);
}

/** The first line of standard input, for a secret that should be in no argument. */
export async function lineFromStdin({ runtime }: Context): Promise<string> {
  let text = '';
  for await (const chunk of runtime.stdin.setEncoding('utf8')) {
    text += chunk;
    if (text.includes('\n')) break;
  }
  return text.split(/\r?\n/, 1).join();
}
