import { changedJson, formatChanges } from '../../format/reports/edit-report.ts';
import type { Changed } from '../../model/scheduling/edit/change-item.ts';
import type { ItemsInput } from '../../model/scheduling/edit/delete-items.ts';
import type { TargetInput } from '../../model/scheduling/edit/target.ts';
import { type FlagValues, type Operand, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import type { Wanted } from '../prompt/pick-item.ts';

export const ID_OPERAND: Operand = { syntax: '[id]', help: 'the item, or the start of its id', complete: 'id' };
export const IDS_OPERAND: Operand = {
  syntax: '[id...]',
  help: 'the items, or the starts of their ids',
  complete: 'id',
};

export const SCOPE_FLAGS = {
  occurrence: valueFlag('WHEN', 'only the occurrence on this date, or with this "occurrence" value', {
    twice: 'refused',
  }),
  following: switchFlag('that occurrence and all after it'),
};

type ScopeFlags = FlagValues<typeof SCOPE_FLAGS>;

/** The item that the command line names. Without an id, the user picks one, if there is a user to ask. */
export async function targetFrom(
  context: Context,
  id: string | undefined,
  flags: ScopeFlags,
  wanted: Wanted = 'any',
): Promise<TargetInput> {
  const named = { occurrence: flags.occurrence, following: flags.following, calendars: context.flags.calendar };
  if (id !== undefined || !context.interactive) return { ...named, id: id ?? '' };
  return (await import('../prompt/pick-item.ts')).pickItem(context, named, wanted);
}

export async function targetsFrom(
  context: Context,
  ids: readonly string[],
  flags: ScopeFlags,
  wanted: Wanted = 'any',
): Promise<ItemsInput> {
  const { id, ...scope } = await targetFrom(context, ids[0], flags, wanted);
  return { ...scope, ids: [id, ...ids.slice(1)] };
}

export async function printChanges(
  context: Context,
  verb: string,
  changes: readonly Changed[],
  format = formatChanges,
): Promise<void> {
  const { zone } = await context.workspace();
  await context.print(
    () => changes.map((changed) => changedJson(changed, zone)),
    (display) => format(verb, changes, display),
  );
}
