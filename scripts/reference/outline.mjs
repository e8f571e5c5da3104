// The reference as blocks that know no markup: a section or command heading, text, code lines, or terms.

import { GLOBAL_FLAGS, listingAt } from '../../src/commands/command.ts';
import { CALTOOL } from '../../src/commands/command-list.ts';
import { flagRows, usageLine } from '../../src/commands/runtime/help.ts';
import { OPTIONS } from '../../src/model/options/table.ts';
import { expectedText, valueText } from '../../src/model/options/values.ts';

const SCOPES = { admin: ' Only an administrator sets it.', user: ' Each user sets their own.' };

const EXIT_STATUSES = [
  ['0', 'Done.'],
  ['1', 'The input breaks a rule, and nothing was changed.'],
  ['2', 'The command line is wrong.'],
  ['3', 'Storage or the network failed.'],
  ['130', 'Cancelled.'],
];

const VARIABLES = [
  ['CALTOOL_HOME, CALTOOL_USER, CALTOOL_NOW, CALTOOL_DATABASE_URL', 'As --home, --user, --now and --database.'],
  ['TZ, NO_COLOR', 'As --tz and --no-color.'],
  ['CALTOOL_CLOCK, CALTOOL_FIRST_DAY, …', 'An option, by its name in capitals. It beats the one that is stored.'],
  ['LC_ALL, LC_TIME, LANG', 'The locale that the defaults follow.'],
  ['CALTOOL_DEBUG', 'Print a stack trace with each error.'],
];

const FILES = [
  ['config.json', 'The users’ options.'],
  ['directory.json', 'Users, groups, rooms and the admin options.'],
  ['calendars/USER/NAME/', 'A calendar: one .ics file an item.'],
];

function optionRow([key, { type, default: usual, unset = 'not set', help, only }]) {
  const shown = usual === null ? unset : valueText(type, usual);
  return [key, `${help}. Takes ${expectedText(type)}. Default: ${shown}.${SCOPES[only] ?? ''}`];
}

/** Many commands share their flags, which are spelled out where they first appear. */
function commandBlocks([path, command], firstUses) {
  const listing = listingAt(CALTOOL, path.split(' '));
  const flags = flagRows(command.flags);
  const first = flags.length > 3 ? firstUses.get(JSON.stringify(flags)) : undefined;
  if (!first) firstUses.set(JSON.stringify(flags), path);
  const terms = [...(command.operands ?? []).map(({ syntax, help }) => [syntax, help]), ...(first ? [] : flags)];
  return [
    { command: `caltool ${path}` },
    { code: [usageLine(path, listing, command)] },
    ...`${listing.summary}. ${command.description ?? ''}`.split('\n\n').map((text) => ({ text: text.trim() })),
    ...(terms.length > 0 ? [{ terms }] : []),
    ...(first ? [{ text: `It takes the flags of "caltool ${first}".` }] : []),
    { code: command.examples },
  ];
}

/** A menu and everything below it, each with its path, in the order of the help. */
export function listings(menu = CALTOOL, path = '') {
  const below = Object.entries(menu.commands ?? {}).flatMap(([name, next]) => listings(next, `${path} ${name}`.trim()));
  return [[path, menu], ...below];
}

/** `commands` holds each command's path and definition. */
export function outline(commands) {
  const firstUses = new Map();
  return [
    { section: 'Synopsis' },
    { code: ['caltool [command] [flags]'] },
    { section: 'Description' },
    { text: `${CALTOOL.summary}.` },
    { code: CALTOOL.examples },
    { section: 'Global flags' },
    { text: 'Every command takes these, before or after its name, and --help.' },
    { terms: flagRows(GLOBAL_FLAGS) },
    { section: 'Shortcuts' },
    { terms: Object.entries(CALTOOL.shortcuts).map(([name, path]) => [`caltool ${name}`, `caltool ${path}`]) },
    { section: 'Commands' },
    ...commands.flatMap((command) => commandBlocks(command, firstUses)),
    { section: 'Options' },
    {
      text: 'Set with "caltool options set". A flag beats the environment, which beats your option, which beats the admin’s.',
    },
    { terms: Object.entries(OPTIONS).map(optionRow) },
    { section: 'Environment' },
    { terms: VARIABLES },
    { section: 'Files' },
    { text: 'In the config dir, which on Linux is ~/.config/caltool:' },
    { terms: FILES },
    { section: 'Exit status' },
    { terms: EXIT_STATUSES },
  ];
}
