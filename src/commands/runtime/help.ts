import type { Help } from 'commander';
import type { Surface } from '../../format/display.ts';
import { type Command, type FlagTable, flagName, GLOBAL_FLAGS, type Listing } from '../command.ts';
import { flagSyntax, type Subcommand } from './parse.ts';

type Row = readonly [term: string, text: string];

const WIDEST = 100;
/** A wider term has a line to itself, so that it does not squeeze the text of the others. */
const WIDEST_TERM = 28;

export function flagRows(flags: FlagTable): Row[] {
  return Object.entries(flags).map(([key, flag]) => [flagSyntax(key, flag).replace(/[<>]/g, ''), flag.help]);
}

export function usageLine(path: string, { commands }: Listing, command: Command | null): string {
  const operands = (command?.operands ?? []).map(({ syntax }) => syntax);
  const choice = commands ? [command ? '[command]' : '<command>'] : [];
  return ['caltool', path, ...choice, ...operands, '[flags]'].filter(Boolean).join(' ');
}

/** Says which sections there are and in which order. Commander aligns and wraps them. */
function sections({ path, listing, definition, parent }: Subcommand, help: Help, { paint }: Surface): string[] {
  const isRoot = path === '';
  const paragraph = (text: string): string[] => [help.boxWrap(text, help.helpWidth ?? WIDEST), ''];
  const table = (title: string, rows: readonly Row[]): string[] => {
    const column = Math.max(0, ...rows.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
    const item = (term: string, text: string): string => help.formatItem(paint.cyan(term), column, text, help);
    const items = rows.map(([term, text]) =>
      term.length > column ? `${item(term, '')}\n${item('', text)}` : item(term, text),
    );
    return help.formatItemList(title, items, help);
  };
  // A menu that the line ends at is read by its hidden default subcommand, so its commands are that one's siblings.
  const commands = listing.commands && parent ? help.visibleCommands(parent) : [];
  const groups = help.groupItems(commands, commands, (command) => command.helpGroup() || 'Commands');
  const globalNames = `${Object.keys(GLOBAL_FLAGS).map(flagName).join(', ')}: see "caltool --help"`;
  // A remark goes above its example, so that no line need be wider than the command.
  const examples = [...(listing.examples ?? []), ...(isRoot ? [] : (definition?.examples ?? []))].flatMap((example) => {
    const [line, remark] = example.split('  # ');
    return [...(remark ? [`  ${paint.dim(`# ${remark}`)}`] : []), `  ${line?.trim()}`];
  });
  return [
    ...paragraph(`${listing.summary}.`),
    ...help.formatItemList('Usage', [`  ${usageLine(path, listing, definition)}`], help),
    ...(definition?.description ? paragraph(definition.description) : []),
    ...['Commands', 'Shortcuts'].flatMap((title) =>
      table(
        title,
        (groups.get(title) ?? []).map((command) => [command.name(), command.summary()]),
      ),
    ),
    ...table(
      'Arguments',
      (definition?.operands ?? []).map(({ syntax, help }) => [syntax, help]),
    ),
    ...(isRoot
      ? table('Global flags', flagRows(GLOBAL_FLAGS))
      : [
          ...table('Flags', flagRows(definition?.flags ?? {})),
          ...help.formatItemList(
            'Global flags',
            [help.boxWrap(globalNames, (help.helpWidth ?? WIDEST) - 2).replace(/^/gm, '  ')],
            help,
          ),
        ]),
    ...help.formatItemList('Examples', examples, help),
  ];
}

/** The help of a command, of a menu, or of what is both. */
export function helpText(subcommand: Subcommand, surface: Surface): string {
  // The surface has decided on colour already, so commander must neither strip it nor ask the process.
  subcommand.configureOutput({ getOutHasColors: () => true, getOutHelpWidth: () => Math.min(surface.width, WIDEST) });
  subcommand.configureHelp({
    minWidthToWrap: 10,
    styleTitle: (title) => surface.paint.bold(title),
    formatHelp: (_command, help) => sections(subcommand, help, surface).join('\n'),
  });
  return subcommand.helpInformation().trimEnd();
}
