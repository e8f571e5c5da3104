import { formatOption } from '../../../format/reports/options.ts';
import { type OptionState, optionState } from '../../../model/options/list-options.ts';
import { readOptionValue } from '../../../model/options/read-value.ts';
import { type OptionsOutcome, planResetOptions, planSetOption } from '../../../model/options/set-options.ts';
import { choicesOf, expectedText } from '../../../model/options/stored-value.ts';
import {
  definitionOf,
  isOptionKey,
  type OptionKey,
  type OptionScope,
  variableOf,
} from '../../../model/options/table.ts';
import type { Planner } from '../../../model/storage/plan.ts';
import { writeConfig } from '../../../store/config/write-config.ts';
import { type Operand, switchFlag, UsageError } from '../../command.ts';
import type { Context } from '../../context.ts';
import { perform } from '../../host/perform.ts';
import { askChoice, askText } from '../../prompt/ask.ts';
import { pickedKey } from './pick-key.ts';
import { KEY_OPERAND, statesOf } from './states.ts';

export const SET_OPERANDS: readonly Operand[] = [KEY_OPERAND, { syntax: '[value]', help: 'its new value' }];
export const RESET_OPERANDS: readonly Operand[] = [{ ...KEY_OPERAND, syntax: '[key...]', help: 'the options' }];
export const RESET_FLAGS = { all: switchFlag('reset every option') };

function applyToOptions(context: Context, planner: Planner<OptionsOutcome>): Promise<OptionsOutcome> {
  return context.apply(async (workspace) => {
    const plan = await planner(workspace);
    if (!context.flags.dryRun) await writeConfig(context.home, plan.changeSet);
    return plan;
  });
}

function askValue(context: Context, key: OptionKey): Promise<string> {
  const { type } = definitionOf(key);
  const choices = choicesOf(type).map((name) => ({ name, value: name }));
  if (choices.length > 0) return askChoice(context, key, choices);
  return askText(context, `${key} (${expectedText(type)})`, {
    check: (text, report) => readOptionValue(key, text, report),
  });
}

function noticeIfBeaten(context: Context, { key, source }: OptionState): void {
  const variable = key === 'time-zone' && context.host.env.TZ ? 'TZ' : variableOf(key);
  if (source === 'environment') context.notice(`${variable} is set in the environment, and beats the option.`);
}

export async function setOption(
  context: Context,
  scope: OptionScope,
  [given, typed]: readonly string[],
): Promise<void> {
  const name = await pickedKey(context, scope, given);
  const text = typed ?? (context.interactive && isOptionKey(name) ? await askValue(context, name) : '');
  const { keys, stored } = await (scope === 'admin'
    ? perform(context, 'options/set', { key: name, value: text })
    : applyToOptions(context, (workspace) => planSetOption(workspace, scope, name, text)));
  for (const state of statesOf(context, await context.workspace(), scope, keys, stored)) noticeIfBeaten(context, state);
  const states = keys.map((key) => optionState(key, { [scope]: stored }, null));
  await context.print(
    () => states[0],
    (look) => states.map((state) => formatOption(state, look)).join(),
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
  const { keys, stored } = await (scope === 'admin'
    ? perform(context, 'options/reset', { keys: names })
    : applyToOptions(context, (workspace) => planResetOptions(workspace, scope, names)));
  const states = statesOf(context, await context.workspace(), scope, keys, stored);
  await context.print(
    () => states,
    (look) => states.map((state) => formatOption(state, look)).join('\n') || 'No option has changed.',
  );
}
