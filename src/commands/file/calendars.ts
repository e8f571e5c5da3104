import { sep } from 'node:path';
import {
  type CalendarVerb,
  formatCalendarReport,
  formatCalendars,
  formatOpenedFolders,
} from '../../format/reports/calendars.ts';
import { printable } from '../../format/text/printable.ts';
import { type CalendarOutcome, calendarNames } from '../../model/calendar/list-calendars.ts';
import { readCalendarName } from '../../model/calendar/name-and-color.ts';
import { COLORS } from '../../model/storage/calendar.ts';
import { counted, listed } from '../../model/wording.ts';
import { defineCommand, type Operand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askSearch, askText, isSilent, lineFromStdin } from '../prompt/ask.ts';
import { askColor } from '../schedule/category.ts';
import { TIMEOUT_FLAG, TRUST_FLAGS } from '../server/sync.ts';

const COLOR_WORDS = [...COLORS, 'none'];

const SETTINGS_FLAGS = {
  color: valueFlag('COLOR', listed([...COLORS, '#RRGGBB', 'none'], 'or'), { complete: COLOR_WORDS }),
  displayName: valueFlag('TEXT', 'what other calendar programs call it'),
};

const SOURCE_AND_NAME: readonly Operand[] = [
  { syntax: '[calendar]', help: 'the calendar (default: the current one)', complete: 'calendar' },
  { syntax: '[name]', help: 'the new name' },
];

/** The calendar that was named, as an operand or with -c, or else one that the user picks. */
async function pickedCalendar(context: Context, operand: string | undefined): Promise<string | undefined> {
  const named = operand ?? context.targetCalendar();
  if (named !== undefined || !context.interactive) return named;
  const choices = (await calendarNames(await context.workspace())).map((name) => ({ name, value: name }));
  return choices.length === 0 ? undefined : askSearch(context, 'Calendar', choices);
}

async function newName(context: Context, given: string | undefined): Promise<string> {
  if (given !== undefined || !context.interactive) return given ?? '';
  const taken = await calendarNames(await context.workspace());
  return askText(context, 'Name', { check: (answer, report) => readCalendarName(answer, taken, report) });
}

/** One operand is the new name, unless it names a calendar and there is somebody to ask for the rest. */
async function sourceAndName(
  context: Context,
  [first, second]: readonly string[],
): Promise<[string | undefined, string]> {
  if (second !== undefined) return [first, second];
  if (first === undefined) return [await pickedCalendar(context, first), await newName(context, second)];
  const isSource = context.interactive && (await calendarNames(await context.workspace())).includes(first);
  return isSource ? [first, await newName(context, second)] : [context.targetCalendar(), first];
}

async function printCalendar(context: Context, verb: CalendarVerb, outcome: CalendarOutcome): Promise<void> {
  await context.printResult(outcome.calendar, (_, display) => formatCalendarReport(verb, outcome, display));
}

export const listCommand = defineCommand({
  description: 'Views show the open calendars together. New items go to the current one, which is the one opened last.',
  flags: {},
  examples: ['caltool file list', 'caltool file list --json | jq -r ".[].name"'],
  run: async (context) => context.printResult(await context.app.call('calendars/list', {}), formatCalendars),
});

export const newCommand = defineCommand({
  description: 'It becomes the current calendar. Without --color it gets the colour that you use least.',
  operands: [{ syntax: '[name]', help: 'what it is called' }],
  flags: SETTINGS_FLAGS,
  examples: ['caltool file new work', 'caltool file new choir --color purple --display-name "Chamber choir"'],
  async run(context, [given], flags) {
    const name = await newName(context, given);
    await printCalendar(context, 'Made', await context.app.call('calendars/new', { ...flags, name }));
  },
});

export const closeCommand = defineCommand({
  description: 'Its items stay. Views show them again with -c NAME, or once it is opened.',
  operands: [{ syntax: '[calendar]', help: 'the calendar (default: the current one)', complete: 'calendar' }],
  flags: {},
  examples: ['caltool file close work'],
  async run(context, [name = context.targetCalendar()]) {
    await printCalendar(context, 'Closed', await context.app.call('calendars/close', { calendar: name }));
  },
});

export const changeCommand = defineCommand({
  description: 'An item shows in the colour of its category, or else of its calendar.',
  operands: [{ syntax: '[calendar]', help: 'the calendar (default: the current one)', complete: 'calendar' }],
  flags: {
    ...SETTINGS_FLAGS,
    readOnly: switchFlag('refuse every change to its items'),
    writable: switchFlag('allow changes again'),
  },
  examples: ['caltool file change work --color orange', 'caltool file change archive --read-only'],
  async run(context, [name = context.targetCalendar()], { color, displayName, readOnly, writable }) {
    if (readOnly && writable) throw new UsageError('Give --read-only or --writable, not both.');
    const input = { color, displayName, readOnly: readOnly || writable ? readOnly : undefined };
    if (context.interactive && isSilent(input)) input.color = await askColor(context, undefined);
    await printCalendar(context, 'Changed', await context.app.call('calendars/change', { ...input, calendar: name }));
  },
});

export const renameCommand = defineCommand({
  description: 'Its items keep their ids, and it stays synced. A folder that is used in place keeps its own name.',
  operands: SOURCE_AND_NAME,
  flags: {},
  examples: ['caltool file rename work office', 'caltool file rename office  # the current calendar'],
  async run(context, operands) {
    const [calendar, name] = await sourceAndName(context, operands);
    await printCalendar(context, 'Renamed', await context.app.call('calendars/rename', { calendar, name }));
  },
});

export const deleteCommand = defineCommand({
  description:
    'Its items go with it, and "caltool undo" brings them back. A folder that is used in place is only let go of, and a server keeps its copy. ' +
    'Coming meetings that you organise in a room are cancelled.',
  operands: [{ syntax: '[calendar]', help: 'the calendar', complete: 'calendar' }],
  flags: {},
  examples: ['caltool file delete plan-b'],
  async run(context, [given]) {
    const input = { calendar: (await pickedCalendar(context, given)) ?? '', yes: context.flags.yes };
    await printCalendar(context, 'Deleted', await context.app.call('calendars/delete', input));
  },
});

export const saveAsCommand = defineCommand({
  description:
    'As in an editor, you go on in the copy: it becomes the current calendar, and the original is closed. The copy has the same items with the same ids, and is synced with nothing.',
  operands: SOURCE_AND_NAME,
  flags: { stay: switchFlag('go on in the original, and leave the copy closed') },
  examples: ['caltool file save-as plan-b', 'caltool file save-as work work-2026 --stay'],
  async run(context, operands, { stay }) {
    const [calendar, name] = await sourceAndName(context, operands);
    await printCalendar(context, 'Copied', await context.app.call('calendars/save-as', { calendar, name, stay }));
  },
});

const isPath = (text: string): boolean => text.includes('/') || text.includes(sep) || text === '.' || text === '..';

export const openCommand = defineCommand({
  description:
    'With a slash in it, the argument is a folder of .ics files as khal, todoman and vdirsyncer keep them, or a folder of such folders. Nothing is copied: each program sees the others’ changes at once. caltool writes nothing there but items, and never deletes the folder.\n\nA folder of vCards shows its birthdays and anniversaries, with ages. It is only ever read.',
  operands: [{ syntax: '[calendar]', help: 'one of your calendars, or the path of a folder', complete: 'calendar' }],
  flags: {
    name: valueFlag('NAME', 'what to call a folder’s calendar (default: as the folder)'),
    ...SETTINGS_FLAGS,
    readOnly: switchFlag('never write to the folder'),
  },
  examples: [
    'caltool file open work',
    'caltool file open ~/.calendars/  # every calendar that vdirsyncer keeps there',
    'caltool file open ~/.contacts/family --name birthdays',
    'caltool file open ./holidays --name holidays --read-only',
  ],
  async run(context, [given], { name, color, displayName, readOnly }) {
    const input = { name, color, displayName, readOnly: readOnly || undefined };
    if (given !== undefined && isPath(given)) {
      const calendars = await context.app.call('calendars/open-folders', { ...input, path: given });
      return context.printResult(calendars, formatOpenedFolders);
    }
    if (!isSilent(input)) {
      throw new UsageError(
        'These flags are for a folder, whose path has a slash in it. "file change" changes a calendar.',
      );
    }
    const calendar = await pickedCalendar(context, given);
    await printCalendar(context, 'Opened', await context.app.call('calendars/show', { calendar }));
  },
});

export const subscribeCommand = defineCommand({
  description:
    'Makes a read-only calendar of the feed, which "caltool sync" refreshes. A fetch that fails or comes back empty keeps ' +
    'the last good copy. The address is kept like a password. Subscribe again under the same name to change it; ' +
    '"caltool file delete" ends the subscription.',
  operands: [
    { syntax: '[name]', help: 'what to call the calendar' },
    { syntax: '[url]', help: 'an https or webcal address, or - to read it from standard input' },
  ],
  flags: { ...SETTINGS_FLAGS, ...TRUST_FLAGS, ...TIMEOUT_FLAG },
  examples: [
    'caltool file subscribe holidays webcal://example.org/holidays.ics',
    'pass show family-feed | caltool file subscribe family -  # keeps a secret address out of the shell’s history',
  ],
  async run(context, [givenName, givenUrl], flags) {
    const name = await newName(context, givenName);
    const typed = givenUrl ?? (context.interactive ? await askText(context, 'Address') : '');
    const url = typed === '-' ? await lineFromStdin(context) : typed;
    const result = await context.app.call('accounts/subscribe', { ...flags, name, url });
    await context.printResult(result, () =>
      printable(
        `Subscribed to ${result.calendar}: ${counted(result.items, 'item')} from ${result.host}. "caltool sync" refreshes it.`,
      ),
    );
  },
});
