import { itemDetail } from '../../agenda/read-occurrence.ts';
import { subtasksOf } from '../../calendar/find-item.ts';
import { type Item, leadEntry } from '../../item/item.ts';
import { saveItem } from '../../meetings/save-item.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { Violations } from '../../violation.ts';
import { counted, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import type { Changed } from './change-item.ts';
import { partsOf } from './parts.ts';
import { finished } from './save-part.ts';
import { findTargets, type ScopeInput, type Target } from './target.ts';

export interface ItemsInput extends ScopeInput {
  readonly ids: readonly string[];
}

/** What a target names, as it is now. */
export function describeTarget(workspace: Workspace, target: Target): Changed {
  const detail = itemDetail(workspace, target.calendar, target.stored.item, target.occurrence ?? undefined);
  return { scope: partsOf(target).scope, detail };
}

/** For the history: the one title, or how many there are. */
export function namesOf(changes: readonly Changed[]): string {
  const [only, another] = changes;
  if (!only || another) return counted(changes.length, 'item');
  const part = { item: '', series: '', occurrence: 'an occurrence of ', following: 'the rest of ' }[only.scope];
  return part + quoted(only.detail.occurrence.title ?? '');
}

async function noteSubtasksLeft(
  workspace: Workspace,
  draft: Draft,
  task: Item,
  going: readonly Target[],
): Promise<void> {
  const subtasks = await subtasksOf(workspace, task.uid);
  const { length } = subtasks.filter(({ item }) => !going.some(({ stored }) => stored.item.uid === item.uid));
  if (length > 0) draft.notice(`${counted(length, 'subtask')} of ${quoted(leadEntry(task).title)} will stay.`);
}

/**
 * Precondition: that of `findTarget`, for every id.
 * Effect: the occurrences in scope are gone, and so is an item that has none left. Subtasks stay.
 */
export async function planDelete(workspace: Workspace, input: ItemsInput): Promise<Plan<Changed[]>> {
  const violations = new Violations();
  const targets = await findTargets(workspace, input.ids, input, violations);
  const draft = await Draft.begin(workspace);
  for (const target of targets) {
    const { stored, calendar } = target;
    const { rest } = partsOf(target);
    const after = rest && finished(stored.item, rest, workspace);
    await saveItem(workspace, draft, violations, { calendar, before: stored, after });
    if (!after && stored.item.isTask) await noteSubtasksLeft(workspace, draft, stored.item, targets);
  }
  violations.check(input.ids.length > 1 ? 'delete the items' : 'delete the item');
  const deleted = targets.map((target) => describeTarget(workspace, target));
  return draft.plan(`Delete ${namesOf(deleted)}`, deleted);
}
