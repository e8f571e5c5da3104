import { changedJson, formatChanges } from '../../format/reports/edit-report.ts';
import type { Wanted } from '../../model/agenda/find-by-title.ts';
import { joinedWords } from '../../model/agenda/find-ref.ts';
import type { Changed } from '../../model/scheduling/edit/change-item.ts';
import type { ItemsInput } from '../../model/scheduling/edit/delete-items.ts';
import type { TargetInput } from '../../model/scheduling/edit/target.ts';
import { type FlagValues, type Operand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';

export const ID_OPERAND: Operand = {
  syntax: '[id]',
  help: 'the item: its id, words of its title, ID@DATE, or - for stdin',
  complete: 'id',
};
export const IDS_OPERAND: Operand = {
  syntax: '[id...]',
  help: 'the items: ids, words of a title, ID@DATE, or - for stdin',
  complete: 'id',
};

export const SCOPE_FLAGS = {
  occurrence: valueFlag('WHEN', 'only the occurrence on this date, or with this "occurrence" value', {
    twice: 'refused',
  }),
  following: switchFlag('that occurrence and all after it'),
};

type ScopeFlags = FlagValues<typeof SCOPE_FLAGS>;

/** A lone ref, which may be "-". If it could mean several items, the user picks one, if there is a user to ask. */
export async function settledRef(context: Context, ref: string, wanted: Wanted): Promise<string> {
  if (ref === '-') return (await targetFrom(context, ref, { occurrence: undefined, following: false })).id;
  return context.interactive
    ? (await (await import('../prompt/pick-item.ts')).pickAmong(context, ref, wanted)).id
    : ref;
}

/**
 * The items that the command line names, with what stdin names in place of "-". On a terminal, the user picks where
 * there is no ref or an ambiguous one. A picked series is asked about, unless the command takes its `occurrence`.
 */
export async function targetsFrom(
  context: Context,
  words: readonly string[],
  flags: ScopeFlags,
  wanted: Wanted = 'any',
  ofSeries: 'ask' | 'occurrence' = 'ask',
): Promise<ItemsInput> {
  const scope = { occurrence: flags.occurrence, following: flags.following, calendars: context.flags.calendar };
  if (words.includes('-')) {
    const piped = await (await import('./piped-refs.ts')).pipedRefs(context);
    return { ...scope, ids: [...words.filter((word) => word !== '-'), ...piped] };
  }
  const ids = words.length > 1 ? await joinedWords(await context.workspace(), words, { ...scope, wanted }) : words;
  if (!context.interactive) return { ...scope, ids: ids.length > 0 ? ids : [''] };
  const { pickAmong, pickItem } = await import('../prompt/pick-item.ts');
  if (ids.length === 0) {
    const { id, ...picked } = await pickItem(context, scope, wanted, ofSeries === 'ask');
    return { ...picked, ids: [id] };
  }
  const picks = [];
  for (const id of ids) picks.push(await pickAmong(context, id, wanted));
  const calendars = (picks.length === 1 && picks[0]?.calendars) || scope.calendars;
  return { ...scope, calendars, ids: picks.map(({ id }) => id) };
}

/** Likewise, for what takes one item. */
export async function targetFrom(
  context: Context,
  word: string | undefined,
  flags: ScopeFlags,
  wanted: Wanted = 'any',
): Promise<TargetInput> {
  const { ids, ...scope } = await targetsFrom(context, word === undefined ? [] : [word], flags, wanted);
  if (ids.length > 1) throw new UsageError(`This takes one item, but standard input names ${ids.length}.`);
  return { ...scope, id: ids[0] ?? '' };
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
