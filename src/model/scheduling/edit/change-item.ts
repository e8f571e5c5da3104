import type { ItemDetail } from '../../agenda/read-occurrence.ts';
import { targetCalendar } from '../../calendar/open-calendars.ts';
import { leadEntry } from '../../item/item.ts';
import { ITEM_FIELDS, type ItemInput, mentions } from '../../item/item-input.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { Violations } from '../../violation.ts';
import { didYouMean, fieldName, fieldRef, listed, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { noteDoubts } from '../note-doubts.ts';
import { partsOf, type Scope } from './parts.ts';
import { revise } from './revise.ts';
import { changesNothing, savePart } from './save-part.ts';
import { findTarget, type TargetInput } from './target.ts';

export interface ChangeInput extends TargetInput {
  readonly fields?: ItemInput;
  /** Fields to clear, by the names of their flags. */
  readonly clear?: readonly string[];
  /** The calendar to move it to. */
  readonly moveTo?: string | undefined;
}

export interface Changed {
  readonly scope: Scope;
  /** The first occurrence that was changed. After a split, it has the new id. */
  readonly detail: ItemDetail;
  /** It was as asked already. */
  readonly isSame?: boolean | undefined;
}

/** An item always has a title and a length, and `anyRoom` is no field. */
const NEVER_EMPTY: readonly (keyof ItemInput)[] = ['title', 'duration', 'endTime', 'anyRoom'];
const CLEARED_FIELDS = ITEM_FIELDS.filter((field) => !NEVER_EMPTY.includes(field));
export const CLEARABLE: readonly string[] = CLEARED_FIELDS.map(fieldName);
const OTHER_NAMES = new Map([
  ['reminder', 'remind'],
  ['reminders', 'remind'],
  ['recurrence', 'repeat'],
  ['title', 'title'],
]);

function withCleared(fields: ItemInput, names: readonly string[], violations: Violations): ItemInput {
  const invalid = (message: string): null => violations.at('clear')('field-invalid', message);
  const cleared: Record<string, null> = {};
  for (const typed of names.flatMap((list) => list.split(',')).map((name) => name.trim().toLowerCase())) {
    const name = OTHER_NAMES.get(typed) ?? typed;
    const field = [...CLEARED_FIELDS, 'title' as const].find((known) => fieldName(known) === name);
    const hint = didYouMean(typed, CLEARABLE) || ` Name ${listed(CLEARABLE, 'or')}.`;
    if (!field) invalid(`${quoted(typed)} cannot be cleared.${hint}`);
    else if (mentions(fields, [field])) invalid(`${fieldRef(field)} is both given and cleared.`);
    else cleared[field] = null;
  }
  return { ...fields, ...cleared };
}

/** Whether the input asks for any change. */
export function asksForChange({ fields = {}, clear = [], moveTo }: Omit<ChangeInput, 'id'>): boolean {
  return mentions(fields, ITEM_FIELDS) || clear.length > 0 || moveTo !== undefined;
}

/**
 * Precondition: that of `findTarget`; a change is asked for (`nothing-changed`); and the fields that it sets meet the
 * clauses of scheduling. Those that it leaves alone are not checked.
 * Effect: the occurrences in scope have the new values, and the others are as they were. This and the following
 * become a series with a new UID, unless there are no earlier ones.
 */
export async function planChange(workspace: Workspace, change: ChangeInput): Promise<Plan<Changed>> {
  const action = 'change the item';
  const violations = new Violations();
  const target = await findTarget(workspace, change, violations);
  const input = withCleared(change.fields ?? {}, change.clear ?? [], violations);
  if (!asksForChange(change))
    violations.at(null)('nothing-changed', `Say what to change, with a flag such as ${fieldRef('time')}.`);
  const destination =
    change.moveTo === undefined
      ? target?.calendar
      : await targetCalendar(workspace, change.moveTo, violations.at('move-to'));
  if (!target) return violations.require<never>(null, action);

  const draft = await Draft.begin(workspace);
  const parts = partsOf(target);
  const changed = await revise(
    { workspace, draft, input, violations, fromOccurrence: target.occurrence !== null },
    parts.part,
    parts.rest,
  );
  const part = changed && destination && { target, parts, changed, destination };
  const saved = part && (await savePart(workspace, draft, part, violations));
  const detail = violations.require(saved ?? null, action);
  noteDoubts(workspace, draft, input, detail.occurrence.title);
  const isSame = Boolean(part && changesNothing(part));
  return draft.plan(`Change ${quoted(leadEntry(parts.part).title)}`, { scope: parts.scope, detail, isSame });
}
