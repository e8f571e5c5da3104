import { formatOptions, formatValue } from '../../../format/reports/options.ts';
import { readOptionKey } from '../../../model/options/option-key.ts';
import { keysOf, OPTION_KEYS, type OptionScope } from '../../../model/options/table.ts';
import { Violations } from '../../../model/violation.ts';
import type { Workspace } from '../../../model/workspace.ts';
import type { Context } from '../../context.ts';
import { currentDirectory } from '../../host/perform.ts';
import { pickedKey } from './pick-key.ts';
import { statesOf } from './states.ts';

const workspaceFor = (context: Context, scope: OptionScope): Promise<Workspace> =>
  scope === 'admin' ? currentDirectory(context) : context.workspace();

export async function listOptions(context: Context, scope: OptionScope): Promise<void> {
  const states = statesOf(
    context,
    await workspaceFor(context, scope),
    scope,
    scope === 'user' ? OPTION_KEYS : keysOf(scope),
  );
  await context.print(
    () => states,
    (look) => formatOptions(states, look),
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
