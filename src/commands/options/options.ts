import type { ResultOf } from '../../app/table.ts';
import type { Display } from '../../format/display.ts';
import { formatOption, formatOptions, formatValue } from '../../format/reports/options.ts';
import { type OptionState, optionState, readCheckedValue } from '../../model/options/read-option.ts';
import { definitionOf, isOptionKey, keysOf, type OptionKey, type OptionScope } from '../../model/options/table.ts';
import { choicesOf, expectedText } from '../../model/options/values.ts';
import { defineCommand, type Operand, switchFlag, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice, askSearch, askText } from '../prompt/ask.ts';

/** The option that was named, or else one that the user picks. */
async function pickedKey(context: Context, scope: OptionScope, given: string | undefined): Promise<string> {
  if (given !== undefined || !context.interactive) return given ?? '';
  const choices = keysOf(scope).map((key) => ({ name: `${key}: ${definitionOf(key).help}`, value: key }));
  return askSearch(context, 'Option', choices);
}

const KEY_OPERAND: Operand = { syntax: '[key]', help: 'the option', complete: 'option' };

function askValue(context: Context, key: OptionKey): Promise<string> {
  const { type } = definitionOf(key);
  const choices = choicesOf(type).map((name) => ({ name, value: name }));
  if (choices.length > 0) return askChoice(context, key, choices);
  return askText(context, `${key} (${expectedText(type)})`, {
    check: (text, report) => readCheckedValue(key, text, report),
  });
}

/** The commands of `options` and of `admin options` differ only in their scope and in these texts. */
const HELP = {
  user: {
    list: {
      description:
        'Each with the value that is in force, and where that comes from. A flag beats the environment, which beats your option, which beats the admin’s.',
      examples: ['caltool options list'],
    },
    get: {
      description: 'Prints the value that is in force and nothing else. --json says where it comes from.',
      examples: ['caltool options get first-day'],
    },
    set: {
      description: '"caltool options list" shows the options that there are.',
      examples: [
        'caltool options set clock 12',
        'caltool options set second-zone Asia/Tokyo',
        'caltool options set default-reminder 15m',
      ],
    },
    reset: {
      description: 'It then follows the admin’s option, your locale or the default again.',
      examples: ['caltool options reset clock', 'caltool options reset --all'],
    },
  },
  admin: {
    list: {
      description: 'A default holds for every user who has not set their own. A limit holds for all.',
      examples: ['caltool admin options list'],
    },
    get: { examples: ['caltool admin options get max-id-length'] },
    set: {
      description: 'For administrators. A user’s own option still beats a default that is set here.',
      examples: ['caltool admin options set max-id-length 20', 'caltool admin options set default-duration 30m'],
    },
    reset: {
      description: 'For administrators. Users’ own options stay.',
      examples: ['caltool admin options reset default-duration'],
    },
  },
} as const;

function statesAfter(scope: OptionScope, { keys, stored }: ResultOf<'options/set'>): OptionState[] {
  return keys.map((key) => optionState(key, { [scope]: stored }, null));
}

function formatStates(states: readonly OptionState[], display: Display): string {
  return states.map((state) => formatOption(state, display)).join('\n') || 'No option has changed.';
}

export const optionCommands = (scope: OptionScope) => ({
  list: defineCommand({
    ...HELP[scope].list,
    flags: {},
    run: async (context) => context.printResult(await context.app.call('options/list', { scope }), formatOptions),
  }),
  get: defineCommand({
    ...HELP[scope].get,
    operands: [KEY_OPERAND],
    flags: {},
    async run(context, [given]) {
      const key = await pickedKey(context, scope, given);
      const states = await context.app.call('options/get', { scope, key });
      await context.printResult(states[0], () => states.map(formatValue).join());
    },
  }),
  set: defineCommand({
    ...HELP[scope].set,
    operands: [KEY_OPERAND, { syntax: '[value]', help: 'its new value' }],
    flags: {},
    async run(context, [given, typed]) {
      const key = await pickedKey(context, scope, given);
      const value = typed ?? (context.interactive && isOptionKey(key) ? await askValue(context, key) : '');
      const operation = scope === 'admin' ? 'options/set' : 'options/set-own';
      const states = statesAfter(scope, await context.app.call(operation, { key, value }));
      await context.printResult(states[0], (_, display) => formatStates(states, display));
    },
  }),
  reset: defineCommand({
    ...HELP[scope].reset,
    operands: [{ ...KEY_OPERAND, syntax: '[key...]', help: 'the options' }],
    flags: { all: switchFlag('reset every option') },
    async run(context, given, { all }) {
      if (all && given.length > 0) throw new UsageError('Name options or give --all, not both.');
      const keys = all ? 'all' : given.length > 0 ? given : [await pickedKey(context, scope, undefined)];
      const states =
        scope === 'admin'
          ? statesAfter(scope, await context.app.call('options/reset', { keys }))
          : await context.app.call('options/reset-own', { keys });
      await context.printResult(states, formatStates);
    },
  }),
});
