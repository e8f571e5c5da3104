import { printable, printableJson, printableLines } from '../../format/text/printable.ts';
import { noEffect, UsageError } from '../command.ts';
import { CALTOOL } from '../command-list.ts';
import type { Runtime } from '../context.ts';
import { createContext } from './create-context.ts';
import { outcomeOf } from './outcome.ts';
import { fitted, Output } from './output.ts';
import { type Invocation, parseInvocation } from './parse.ts';

async function dispatch(runtime: Runtime, invocation: Invocation, output: Output): Promise<void> {
  const { subcommand, operands, flags, globals, wants, notices, error } = invocation;
  const { definition: command, listing } = subcommand;
  if (error) throw error;
  if (wants === 'version') return output.text(runtime.version);
  if (wants === 'help' || (!command && runtime.isTerminal(1) && !globals.json)) {
    const { helpText } = await import('./help.ts');
    return output.text(helpText(subcommand, output.surface()));
  }
  if (!command) throw new UsageError(`Name a command: ${Object.keys(listing.commands ?? {}).join(', ')}.`);
  for (const notice of notices) output.notice(notice);
  // Every command takes -c, but many have no use for it, or none once an operand names the calendar.
  let isCalendarRead = false;
  const watched = {
    ...globals,
    get calendar() {
      isCalendarRead = true;
      return globals.calendar;
    },
  };
  const context = createContext(runtime, watched, output);
  try {
    await command.run(context, operands, flags);
  } finally {
    await context.close();
  }
  if (globals.calendar.length > 0 && !isCalendarRead) output.notice(noEffect('calendar', 'here'));
  output.flush();
}

/**
 * Runs one command line, and gives the exit status. Errors become text here and nowhere else. `onParsed` hears what
 * the line asks for before that is done.
 */
export async function run(
  runtime: Runtime,
  words: readonly string[],
  onParsed?: (invocation: Invocation) => void,
): Promise<{ status: number; command: string }> {
  // Asked first, since Node's streams load more slowly once the launcher has tuned V8.
  const pipe = runtime.isTerminal(1) ? '' : ' |';
  const invocation = await parseInvocation(CALTOOL, words);
  onParsed?.(invocation);
  const { path } = invocation.subcommand;
  const { json } = invocation.globals;
  const output = new Output(runtime, invocation.globals);
  try {
    await dispatch(runtime, invocation, output);
    return { status: 0, command: `${path}${json ? ' --json' : ''}${pipe}` };
  } catch (error) {
    output.clearProgress();
    const { status, heading, errors } = outcomeOf(error, path);
    const surface = output.surface(2);
    const { paint } = surface;
    const linesOf = (message: string, indent = ''): string =>
      printableLines(message)
        .map((line) => fitted(line, surface, indent))
        .join(`\n${indent}`);
    const lines = heading
      ? [paint.red(printable(heading)), ...errors.map(({ message }) => `  - ${linesOf(message, '    ')}`)]
      : errors.map(({ message }) => paint.red(linesOf(message)));
    if (json) runtime.write(2, `${printableJson({ errors }, false)}\n`);
    else output.draw(`${lines.join('\n')}\n`, 2);
    if (runtime.env.CALTOOL_DEBUG)
      runtime.write(2, `${printableLines((await import('node:util')).inspect(error)).join('\n')}\n`);
    return { status, command: `${path} failed` };
  }
}
