import { printable, printableJson, printableLines } from '../../format/text/printable.ts';
import { noEffect, UsageError } from '../command.ts';
import type { Runtime } from '../context.ts';
import { childrenOf, loadCommand } from '../menus.ts';
import { createContext } from './create-context.ts';
import { outcomeOf } from './outcome.ts';
import { fitted, Output } from './output.ts';
import { parseInvocation } from './parse.ts';
import { type Route, routeOf } from './route.ts';

async function dispatch(runtime: Runtime, { path, rest }: Route, output: Output): Promise<void> {
  if (path === '' && (rest.includes('--version') || rest.includes('-V'))) return output.text(runtime.version);
  const command = await loadCommand(path);
  const { operands, flags, globals, wantsHelp, notices } = parseInvocation(path, command ?? { flags: {} }, rest);
  if (wantsHelp || (!command && runtime.isTerminal(1) && !globals.json)) {
    const { helpText } = await import('./help.ts');
    return output.text(helpText(path, command, output.surface()));
  }
  if (!command) {
    throw new UsageError(
      `Name a command: ${childrenOf(path)
        .map(({ name }) => name)
        .join(', ')}.`,
    );
  }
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

/** Runs one command line, and gives the exit status. Errors become text here and nowhere else. */
export async function run(runtime: Runtime, words: readonly string[]): Promise<{ status: number; command: string }> {
  // Read ahead of parsing, since an error in parsing is printed by them too.
  const flagWords = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  const json = flagWords.includes('--json');
  const output = new Output(runtime, { json, noColor: flagWords.includes('--no-color') });
  // Asked first, since Node's streams load more slowly once the launcher has tuned V8.
  const form = `${json ? ' --json' : ''}${runtime.isTerminal(1) ? '' : ' |'}`;
  let path = '';
  try {
    const route = routeOf(words);
    path = route.path;
    await dispatch(runtime, route, output);
    return { status: 0, command: path + form };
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
    runtime.write(2, `${json ? printableJson({ errors }, false) : lines.join('\n')}\n`);
    if (runtime.env.CALTOOL_DEBUG)
      runtime.write(2, `${printableLines((await import('node:util')).inspect(error)).join('\n')}\n`);
    return { status, command: `${path} failed` };
  }
}
