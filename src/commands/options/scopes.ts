import { currentDirectory } from '../../app/hosts/at-once.ts';
import { formatOption, formatOptions, formatValue } from '../../format/reports/options.ts';
import { type OptionsOutcome, planResetOptions, planSetOption } from '../../model/admin/set-options.ts';
import { type Layers, type OptionState, optionState } from '../../model/options/list-options.ts';
import { readOptionKey, readOptionValue } from '../../model/options/read-option.ts';
import {
  definitionOf,
  isOptionKey,
  keysOf,
  OPTION_KEYS,
  type OptionKey,
  type OptionScope,
  type StoredOptions,
  variableOf,
} from '../../model/options/table.ts';
import { choicesOf, expectedText } from '../../model/options/values.ts';
import type { Planner } from '../../model/storage/draft.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import { readEnvironmentOptions, readUserOptions } from '../../store/config/read-config.ts';
import { writeConfig } from '../../store/config/write-config.ts';
import { type Operand, switchFlag, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice, askSearch, askText } from '../prompt/ask.ts';

/** The option that was named, or else one that the user picks. */
async function pickedKey(context: Context, scope: OptionScope, given: string | undefined): Promise<string> {
  if (given !== undefined || !context.interactive) return given ?? '';
  const choices = keysOf(scope).map((key) => ({ name: `${key}: ${definitionOf(key).help}`, value: key }));
  return askSearch(context, 'Option', choices);
}

export const KEY_OPERAND: Operand = { syntax: '[key]', help: 'the option', complete: 'option' };

/** What is in force in a scope. `stored` stands in for what the scope holds. */
export function statesOf(
  context: Context,
  { user, directory, zone }: Workspace,
  scope: OptionScope,
  keys: readonly OptionKey[],
  stored?: StoredOptions,
): OptionState[] {
  if (scope === 'admin') return keys.map((key) => optionState(key, { admin: stored ?? directory.options }, null));
  const { home, runtime, flags, notice, settings } = context;
  const layers: Layers = {
    flag: flags.tz === undefined ? {} : { 'time-zone': zone.id },
    environment: { ...readEnvironmentOptions(runtime.env, notice), ...(runtime.env.TZ && { 'time-zone': zone.id }) },
    user: stored ?? readUserOptions(home, user, directory, notice),
    directory: { 'time-zone': user.zone },
    admin: directory.options,
  };
  const system = { locale: settings.systemLocale ?? null, zone: settings.zone?.(null).id ?? zone.id };
  return keys.map((key) => optionState(key, layers, system));
}

const workspaceFor = (context: Context, scope: OptionScope): Promise<Workspace> =>
  scope === 'admin' ? currentDirectory(context.app) : context.workspace();

export async function listOptions(context: Context, scope: OptionScope): Promise<void> {
  const states = statesOf(
    context,
    await workspaceFor(context, scope),
    scope,
    scope === 'user' ? OPTION_KEYS : keysOf(scope),
  );
  await context.print(
    () => states,
    (display) => formatOptions(states, display),
  );
}

export async function getOption(context: Context, scope: OptionScope, given: string | undefined): Promise<void> {
  const violations = new Violations();
  const key = violations.require(readOptionKey(await pickedKey(context, scope, given), violations.at('key')));
  const states = statesOf(context, await workspaceFor(context, scope), scope, [key]);
  await context.print(
    () => states[0],
    () => states.map(formatValue).join(),
  );
}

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
  const variable = key === 'time-zone' && context.runtime.env.TZ ? 'TZ' : variableOf(key);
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
    ? context.app.call('options/set', { key: name, value: text })
    : applyToOptions(context, (workspace) => planSetOption(workspace, scope, name, text)));
  for (const state of statesOf(context, await context.workspace(), scope, keys, stored)) noticeIfBeaten(context, state);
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
  const { keys, stored } = await (scope === 'admin'
    ? context.app.call('options/reset', { keys: names })
    : applyToOptions(context, (workspace) => planResetOptions(workspace, scope, names)));
  const states = statesOf(context, await context.workspace(), scope, keys, stored);
  await context.print(
    () => states,
    (display) => states.map((state) => formatOption(state, display)).join('\n') || 'No option has changed.',
  );
}
