import { stripVTControlCharacters } from 'node:util';
import type { Display } from '../../format/display.ts';
import { occurrenceLine } from '../../format/occurrence/occurrence-line.ts';
import { truncate } from '../../format/text/cells.ts';
import { formatWhen } from '../../format/words/time-words.ts';
import type { Wanted } from '../../model/agenda/find-by-title.ts';
import { meaningsOf } from '../../model/agenda/find-ref.ts';
import { isoPoint, type Occurrence, refOf } from '../../model/agenda/occurrence.ts';
import { candidates, type ScopeInput, type TargetInput } from '../../model/scheduling/edit/target.ts';
import { quoted } from '../../model/wording.ts';
import type { Context } from '../context.ts';
import { askChoice, askSearch } from './ask.ts';

const CURSOR_WIDTH = 3;

/** An occurrence as one line of a list to pick from. Prompts are drawn on stderr. */
export function choiceLine({ runtime }: Context, occurrence: Occurrence, display: Display): string {
  const width = (runtime.stderr.columns || display.width) - CURSOR_WIDTH;
  return truncate(stripVTControlCharacters(occurrenceLine(occurrence, display)), width);
}

const MOST_LISTED = 200;

/** Asks how much of a series is meant, of which `occurrence` is the one at hand. A new rule cannot be for one alone. */
export async function askScope(
  context: Context,
  target: TargetInput,
  { original, when }: Occurrence,
  offersOne = true,
): Promise<TargetInput> {
  const workspace = await context.workspace();
  const display = await context.display(workspace);
  const occurrence = original ? isoPoint(original, workspace.zone) : undefined;
  const choices = [
    { name: `This one: ${formatWhen(when, display)}`, value: { ...target, occurrence, following: false } },
    { name: 'This and following', value: { ...target, occurrence, following: true } },
    { name: 'All', value: { ...target, following: false } },
  ];
  return askChoice<TargetInput>(context, 'How much of the series?', choices.slice(offersOne ? 0 : 1));
}

/** The ref as it is, unless it could mean several items: then the user picks one, whose calendar comes with it. */
export async function pickAmong(
  context: Context,
  ref: string,
  wanted: Wanted,
): Promise<{ id: string; calendars?: readonly string[] }> {
  const workspace = await context.workspace();
  const { matches = [], day } = (await meaningsOf(workspace, ref, { calendars: context.flags.calendar, wanted })) ?? {};
  if (matches.length < 2) return { id: ref };
  const display = await context.display(workspace);
  const isOneItem = matches.every(({ occurrence }) => occurrence.uid === matches[0]?.occurrence.uid);
  const choices = matches.slice(0, MOST_LISTED).map((value) => ({
    value,
    name: isOneItem ? `In ${value.occurrence.calendar}` : choiceLine(context, value.occurrence, display),
  }));
  const { occurrence, isAlone } = await askChoice(context, `Which ${quoted(ref)}?`, choices);
  const id =
    day === undefined ? (isAlone ? refOf(occurrence, workspace.zone, true) : occurrence.id) : `${occurrence.id}@${day}`;
  return { id: id ?? ref, calendars: [occurrence.calendar ?? ''] };
}

/** Asks for an item from a list that narrows as the user types, and of a series, for how much of it, unless that is known. */
export async function pickItem(
  context: Context,
  scope: ScopeInput,
  wanted: Wanted,
  asksScope = true,
): Promise<TargetInput> {
  const workspace = await context.workspace();
  const display = await context.display(workspace);
  const isForTask = wanted.endsWith(' task');
  const fits = ({ completed }: Occurrence): boolean => !isForTask || completed === (wanted === 'completed task');
  const choicesFor = async (typed: string) =>
    (await candidates(workspace, scope.calendars ?? [], typed))
      .filter(fits)
      .slice(0, MOST_LISTED)
      .map((value) => ({ value, name: choiceLine(context, value, display) }));
  // A wrong calendar name ends the command here, rather than inside the list.
  await choicesFor('');
  const picked = await askSearch(context, `Which ${isForTask ? 'task' : 'item'}? Type to search`, choicesFor);

  const target = { ...scope, id: picked.id ?? '', calendars: picked.calendar === null ? [] : [picked.calendar] };
  if (!picked.original || scope.occurrence !== undefined) return target;
  if (asksScope && !isForTask) return askScope(context, target, picked);
  return { ...target, occurrence: isoPoint(picked.original, workspace.zone) };
}
