import { stripVTControlCharacters } from 'node:util';
import type { Display } from '../../format/display.ts';
import { occurrenceLine } from '../../format/occurrence/occurrence-line.ts';
import { truncate } from '../../format/text/cells.ts';
import { formatWhen } from '../../format/words/time-words.ts';
import { isoPoint, type Occurrence } from '../../model/agenda/occurrence.ts';
import { candidates, type ScopeInput, type TargetInput } from '../../model/scheduling/edit/target.ts';
import type { Context } from '../context.ts';
import { askChoice, askSearch } from './ask.ts';

const CURSOR_WIDTH = 3;

/** An occurrence as one line of a list to pick from. Prompts are drawn on stderr. */
export function choiceLine({ runtime }: Context, occurrence: Occurrence, display: Display): string {
  const width = (runtime.stderr.columns || display.width) - CURSOR_WIDTH;
  return truncate(stripVTControlCharacters(occurrenceLine(occurrence, display)), width);
}

export type Wanted = 'any' | 'open task' | 'completed task';

const MOST_LISTED = 200;

/** Asks for an item from a list that narrows as the user types, and of a series, for how much of it. */
export async function pickItem(context: Context, scope: ScopeInput, wanted: Wanted): Promise<TargetInput> {
  const workspace = await context.workspace();
  const display = await context.display(workspace);
  const fits = ({ completed }: Occurrence): boolean => wanted === 'any' || completed === (wanted === 'completed task');
  const choicesFor = async (typed: string) =>
    (await candidates(workspace, scope.calendars ?? [], typed))
      .filter(fits)
      .slice(0, MOST_LISTED)
      .map((value) => ({ value, name: choiceLine(context, value, display) }));
  // A wrong calendar name ends the command here, rather than inside the list.
  await choicesFor('');
  const picked = await askSearch(context, `Which ${wanted === 'any' ? 'item' : 'task'}? Type to search`, choicesFor);

  const target = { ...scope, id: picked.id ?? '', calendars: picked.calendar === null ? [] : [picked.calendar] };
  if (!picked.original || scope.occurrence !== undefined) return target;
  const occurrence = isoPoint(picked.original, workspace.zone);
  if (wanted !== 'any') return { ...target, occurrence };
  return askChoice<TargetInput>(context, 'How much of the series?', [
    { name: `Only ${formatWhen(picked.when, display)}`, value: { ...target, occurrence, following: false } },
    { name: 'That and the following', value: { ...target, occurrence, following: true } },
    { name: 'All of it', value: { ...target, following: false } },
  ]);
}
