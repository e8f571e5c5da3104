import { formatOption, formatOptions, formatValue } from '../../format/reports/options.ts';
import { optionState, readOptionValue } from '../../model/options/read-option.ts';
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

export const KEY_OPERAND: Operand = { syntax: '[key]', help: 'the option', complete: 'option' };

export async function listOptions(context: Context, scope: OptionScope): Promise<void> {
  const states = await context.app.call('options/list', { scope });
  await context.print(
    () => states,
    (display) => formatOptions(states, display),
  );
}

export async function getOption(context: Context, scope: OptionScope, given: string | undefined): Promise<void> {
  const states = await context.app.call('options/get', { scope, key: await pickedKey(context, scope, given) });
  await context.print(
    () => states[0],
    () => states.map(formatValue).join(),
  );
}

export const SET_OPERANDS: readonly Operand[] = [KEY_OPERAND, { syntax: '[value]', help: 'its new value' }];
export const RESET_OPERANDS: readonly Operand[] = [{ ...KEY_OPERAND, syntax: '[key...]', help: 'the options' }];
export const RESET_FLAGS = { all: switchFlag('reset every option') };

function askValue(context: Context, key: OptionKey): Promise<string> {
  const { type } = definitionOf(key);
  const choices = choicesOf(type).map((name) => ({ name, value: name }));
  if (choices.length > 0) return askChoice(context, key, choices);
  return askText(context, `${key} (${expectedText(type)})`, {
    check: (text, report) => readOptionValue(key, text, report),
  });
}

export async function setOption(
  context: Context,
  scope: OptionScope,
  [given, typed]: readonly string[],
): Promise<void> {
  const name = await pickedKey(context, scope, given);
  const text = typed ?? (context.interactive && isOptionKey(name) ? await askValue(context, name) : '');
  const operation = scope === 'admin' ? 'options/set' : 'options/set-own';
  const { keys, stored } = await context.app.call(operation, { key: name, value: text });
  const states = keys.map((key) => optionState(key, { [scope]: stored }, null));
  await context.print(
    () => states[0],
    (display) => states.map((state) => formatOption(state, display)).join(),
  );
}

export async function resetOptions(
  context: Context,
  scope: OptionScope,
  given: readonly string[],
  all: boolean,
): Promise<void> {
  if (all && given.length > 0) throw new UsageError('Name options or give --all, not both.');
  const names = all ? 'all' : given.length > 0 ? given : [await pickedKey(context, scope, undefined)];
  const states =
    scope === 'admin'
      ? await context.app
          .call('options/reset', { keys: names })
          .then(({ keys, stored }) => keys.map((key) => optionState(key, { admin: stored }, null)))
      : await context.app.call('options/reset-own', { keys: names });
  await context.print(
    () => states,
    (display) => states.map((state) => formatOption(state, display)).join('\n') || 'No option has changed.',
  );
}

export const listCommand = defineCommand({
  description:
    'Each with the value that is in force, and where that comes from. A flag beats the environment, which beats your option, which beats the admin’s.',
  flags: {},
  examples: ['caltool options list'],
  run: (context) => listOptions(context, 'user'),
});

export const getCommand = defineCommand({
  description: 'Prints the value that is in force and nothing else. --json says where it comes from.',
  operands: [KEY_OPERAND],
  flags: {},
  examples: ['caltool options get first-day'],
  run: (context, [key]) => getOption(context, 'user', key),
});

export const setCommand = defineCommand({
  description: '"caltool options list" shows the options that there are.',
  operands: SET_OPERANDS,
  flags: {},
  examples: [
    'caltool options set clock 12',
    'caltool options set second-zone Asia/Tokyo',
    'caltool options set default-reminder 15m',
  ],
  run: (context, operands) => setOption(context, 'user', operands),
});

export const resetCommand = defineCommand({
  description: 'It then follows the admin’s option, your locale or the default again.',
  operands: RESET_OPERANDS,
  flags: RESET_FLAGS,
  examples: ['caltool options reset clock', 'caltool options reset --all'],
  run: (context, keys, { all }) => resetOptions(context, 'user', keys, all),
});
