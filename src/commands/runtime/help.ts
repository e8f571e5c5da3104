import { Help } from 'commander';
import type { Surface } from '../../format/display.ts';
import { type Command, type FlagTable, flagName, GLOBAL_FLAGS } from '../command.ts';
import { COMMANDS } from '../command-list.ts';
import { ALIASES, childrenOf, MENUS } from '../menus.ts';
import { flagSyntax } from './parse.ts';

type Row = readonly [term: string, text: string];

const WIDEST = 100;
const WIDEST_TERM = 28;

function wrap(text: string, width: number): string[] {
  const help = new Help();
  help.minWidthToWrap = 10;
  return help.boxWrap(text, width).split('\n');
}

function rows(list: readonly Row[], { width, paint }: Surface): string[] {
  const column = Math.max(0, ...list.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  const indent = ' '.repeat(column + 4);
  return list.flatMap(([term, text]) => {
    const lines = wrap(text, Math.min(width, WIDEST) - indent.length);
    const first = term.length > column ? '' : ' '.repeat(column + 2 - term.length) + lines.shift();
    return [`  ${paint.cyan(term)}${first}`, ...lines.map((line) => indent + line)];
  });
}

export function flagRows(flags: FlagTable): Row[] {
  return Object.entries(flags).map(([key, flag]) => [flagSyntax(key, flag).replace(/[<>]/g, ''), flag.help]);
}

export function usageLine(path: string, command: Command | null): string {
  const operands = (command?.operands ?? []).map(({ syntax }) => syntax);
  const choice = childrenOf(path).length === 0 ? [] : [command ? '[command]' : '<command>'];
  return ['caltool', path, ...choice, ...operands, '[flags]'].filter(Boolean).join(' ');
}

/** A remark goes above its example, so that no line need be wider than the command. */
function exampleLines(example: string, { paint }: Surface): string[] {
  const [line, remark] = example.split('  # ');
  return [...(remark ? [`  ${paint.dim(`# ${remark}`)}`] : []), `  ${line?.trim()}`];
}

/** The help of a command, of a menu, or of what is both. */
export function helpText(path: string, command: Command | null, surface: Surface): string {
  const width = Math.min(surface.width, WIDEST);
  const isRoot = path === '';
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : [[surface.paint.bold(title), ...lines].join('\n')];
  const globals = isRoot
    ? rows(flagRows(GLOBAL_FLAGS), surface)
    : wrap(`${Object.keys(GLOBAL_FLAGS).map(flagName).join(', ')}: see "caltool --help"`, width - 2).map(
        (line) => `  ${line}`,
      );
  const shortcuts = Object.entries(ALIASES).map(([name, target]): Row => [name, `caltool ${target}`]);
  const examples = [...(MENUS[path]?.examples ?? []), ...(isRoot ? [] : (command?.examples ?? []))];
  return [
    wrap(`${MENUS[path]?.summary ?? COMMANDS[path]?.summary}.`, width).join('\n'),
    ...section('Usage', [`  ${usageLine(path, command)}`]),
    ...(command?.description ? [wrap(command.description, width).join('\n')] : []),
    ...section(
      'Commands',
      rows(
        childrenOf(path).map(({ name, summary }) => [name, summary]),
        surface,
      ),
    ),
    ...section('Shortcuts', isRoot ? rows(shortcuts, surface) : []),
    ...section(
      'Arguments',
      rows(
        (command?.operands ?? []).map(({ syntax, help }) => [syntax, help]),
        surface,
      ),
    ),
    ...section('Flags', isRoot ? [] : rows(flagRows(command?.flags ?? {}), surface)),
    ...section('Global flags', globals),
    ...section(
      'Examples',
      examples.flatMap((example) => exampleLines(example, surface)),
    ),
  ].join('\n\n');
}
