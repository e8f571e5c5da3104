import { refOf } from '../../agenda/occurrence.ts';
import { itemDetail } from '../../agenda/read-occurrence.ts';
import type { RangeInput } from '../../agenda/read-range.ts';
import { subtasksOf } from '../../calendar/find-item.ts';
import { type Item, leadEntry } from '../../item/item.ts';
import { saveItem } from '../../meetings/save-item.ts';
import { appearances } from '../../recurrence/expand.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { isoDate } from '../../time/plain-date.ts';
import { Violations } from '../../violation.ts';
import { counted, listedFew, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import type { Changed } from './change-item.ts';
import { partsOf } from './parts.ts';
import { finished } from './save-part.ts';
import { withinStretch } from './stretch.ts';
import { byItem, findTargets, type ScopeInput, type Target, together } from './target.ts';

export interface ItemsInput extends ScopeInput {
  readonly ids: readonly string[];
}

/** With `from` or `to`, only the occurrences on those days go. */
export interface DeleteInput extends ItemsInput, RangeInput {
  /** Go ahead without asking. Where there is nobody to ask, what is named by its title needs this. */
  readonly yes?: boolean | undefined;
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

/** Likewise, and of more than one occurrence, how many. */
function describeDeletion(workspace: Workspace, target: Target): Changed {
  const described = describeTarget(workspace, target);
  if (described.scope === 'item' || described.scope === 'occurrence') return described;
  const { part } = partsOf(target);
  const isEndless = part.main?.rules.some(({ count, until }) => count === null && until === null);
  const all = isEndless ? null : appearances(part, ALL_TIME);
  return { ...described, occurrences: all && !all.truncated ? all.list.length : null };
}

async function findDeleted(workspace: Workspace, input: DeleteInput, violations: Violations): Promise<Target[]> {
  return withinStretch(workspace, await findTargets(workspace, input.ids, input, violations), input, violations);
}

const actionOn = ({ ids }: ItemsInput): string => (ids.length > 1 ? 'delete the items' : 'delete the item');
const NAMED_IN_QUESTION = 5;

export interface DeletionQuestion {
  /** Null if only one-offs and parts of series are named, and by their ids. */
  readonly question: string | null;
  /** Something is named by its title, so nothing may go without a yes. */
  readonly byTitle: boolean;
  /** The same input with ids for its titles, so that what is deleted is what was asked about. */
  readonly settled: DeleteInput;
}

/** What to ask before a deletion. Precondition: that of `findTarget`, for every id. */
export async function deletionQuestion(workspace: Workspace, input: DeleteInput): Promise<DeletionQuestion> {
  const violations = new Violations();
  const targets = await findDeleted(workspace, input, violations);
  violations.check(actionOn(input));
  const byTitle = targets.some((target) => target.byTitle);
  const going = targets.map((target) => describeDeletion(workspace, target));
  const doubted = going.filter(({ scope }) => byTitle || scope === 'series');
  const names = doubted.map(({ scope, detail: { occurrence } }) => {
    const title = quoted(occurrence.title ?? '');
    const day = occurrence.when.type === 'undated' ? '' : isoDate(occurrence.when.first);
    if (scope === 'series') return `every occurrence of ${title}`;
    return scope === 'following' ? `${title} from ${day} on` : `${title}${day && ` on ${day}`}`;
  });
  const counts = doubted.map(({ occurrences = 1 }) => occurrences);
  const total = counts.reduce<number>((sum, count) => sum + (count ?? 0), 0);
  const many = counts.includes(null) ? ' There is no end in sight.' : ` That is ${counted(total, 'occurrence')}.`;
  const size = doubted.some(({ occurrences }) => occurrences !== undefined) ? many : '';
  const ids = going.map(
    ({ scope, detail: { occurrence } }) =>
      (scope === 'series' ? occurrence.id : refOf(occurrence, workspace.zone, true)) ?? '',
  );
  return {
    question: names.length > 0 ? `Delete ${listedFew(names, NAMED_IN_QUESTION)}?${size}` : null,
    byTitle,
    settled: byTitle
      ? { calendars: input.calendars, ids, following: going.some(({ scope }) => scope === 'following') }
      : input,
  };
}

/**
 * Precondition: that of `findTarget`, for every id.
 * Effect: the occurrences in scope are gone, and so is an item that has none left. Subtasks stay.
 */
export async function planDelete(workspace: Workspace, input: DeleteInput): Promise<Plan<Changed[]>> {
  const violations = new Violations();
  const targets = await findDeleted(workspace, input, violations);
  const draft = await Draft.begin(workspace);
  for (const target of byItem(targets).map(together)) {
    const { stored, calendar } = target;
    const { rest } = partsOf(target);
    const after = rest && finished(stored.item, rest, workspace);
    await saveItem(workspace, draft, violations, { calendar, before: stored, after });
    if (!after && stored.item.isTask) await noteSubtasksLeft(workspace, draft, stored.item, targets);
  }
  violations.check(actionOn(input));
  const deleted = targets.map((target) => describeDeletion(workspace, target));
  return draft.plan(`Delete ${namesOf(deleted)}`, deleted);
}
