import { formatWhen } from '../../format/words/time-words.ts';
import { candidates } from '../../model/edit/candidates.ts';
import type { ScopeInput, TargetInput } from '../../model/edit/target.ts';
import { isoPoint, type Occurrence } from '../../model/occurrence/occurrence.ts';
import type { Context } from '../context.ts';
import { askChoice, askSearch } from './ask.ts';
import { choiceLine } from './occurrence-choice.ts';

export type Wanted = 'any' | 'open task' | 'completed task';

const MOST_LISTED = 200;

/** Asks for an item from a list that narrows as the user types, and of a series, for how much of it. */
export async function pickItem(context: Context, scope: ScopeInput, wanted: Wanted): Promise<TargetInput> {
  const workspace = await context.workspace();
  const look = await context.look(workspace);
  const fits = ({ completed }: Occurrence): boolean => wanted === 'any' || completed === (wanted === 'completed task');
  const choicesFor = async (typed: string) =>
    (await candidates(workspace, scope.calendars ?? [], typed))
      .filter(fits)
      .slice(0, MOST_LISTED)
      .map((value) => ({ value, name: choiceLine(context, value, look) }));
  // A wrong calendar name ends the command here, rather than inside the list.
  await choicesFor('');
  const picked = await askSearch(context, `Which ${wanted === 'any' ? 'item' : 'task'}? Type to search`, choicesFor);

  const target = { ...scope, id: picked.id ?? '', calendars: picked.calendar === null ? [] : [picked.calendar] };
  if (!picked.original || scope.occurrence !== undefined) return target;
  const occurrence = isoPoint(picked.original, workspace.zone);
  if (wanted !== 'any') return { ...target, occurrence };
  return askChoice<TargetInput>(context, 'How much of the series?', [
    { name: `Only ${formatWhen(picked.when, look)}`, value: { ...target, occurrence, following: false } },
    { name: 'That and the following', value: { ...target, occurrence, following: true } },
    { name: 'All of it', value: { ...target, following: false } },
  ]);
}
