import { calendarsFor } from '../access/rights.ts';
import { subtasksOf } from '../calendar/find-item.ts';
import { isRecurring, leadEntry } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { type Appearance, nextAppearance } from '../recurrence/expand.ts';
import { taskAppearance } from '../recurrence/item-slots.ts';
import type { StoredItem } from '../storage/store.ts';
import type { Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { openSource } from './filtered-source.ts';
import { likeliest, timeAhead } from './find-by-title.ts';
import { findRef, reportAmbiguous, splitHandle } from './find-ref.ts';
import { byStart, type Occurrence } from './occurrence.ts';
import { type ItemDetail, itemDetail } from './read-occurrence.ts';
import type { SourceInput } from './source.ts';

/** What else is known of an item. */
export interface ItemRelations {
  /** Of a series: the first occurrence that is not over, or of a task, not done. */
  readonly next?: Occurrence | null;
  readonly parent?: Occurrence | null;
  readonly subtasks?: readonly Occurrence[];
}

export interface ItemInput extends SourceInput {
  readonly id: string;
  readonly occurrence?: string | undefined;
}

const ACTION = 'show the item';

export interface ItemView extends ItemRelations {
  readonly detail: ItemDetail;
}

function nextOf(workspace: Workspace, { calendar, item }: StoredItem): Occurrence | null {
  if (!isRecurring(item)) return null;
  const ahead = timeAhead(workspace);
  const next = item.isTask ? taskAppearance(item) : nextAppearance(item, ahead, ({ status }) => status !== 'cancelled');
  return next && itemDetail(workspace, calendar, item, next).occurrence;
}

async function ownItem(workspace: Workspace, stored: StoredItem, appearance?: Appearance): Promise<ItemView> {
  const { store } = workspace;
  const { calendar, item } = stored;
  const calendars = await calendarsFor(workspace, 'read');
  const shown = (one: StoredItem): Occurrence =>
    nextOf(workspace, one) ?? itemDetail(workspace, one.calendar, one.item).occurrence;
  const parentUid = leadEntry(item).parent;
  const [parent] = parentUid === null ? [] : await store.itemsById(calendars, itemId(parentUid), 1);
  return {
    detail: itemDetail(workspace, calendar, item, appearance),
    next: appearance ? null : nextOf(workspace, stored),
    parent: parent ? shown(parent) : null,
    subtasks: (await subtasksOf(workspace, item.uid)).map(shown).sort(byStart),
  };
}

/** Only a source says what may be seen of another's item: an occurrence, without its rule or reminders. */
async function othersItem(
  workspace: Workspace,
  id: string,
  input: SourceInput,
  violations: Violations,
): Promise<ItemView | null> {
  const source = await openSource(workspace, input, violations);
  const prefix = id.trim().toLowerCase();
  const all = prefix === '' ? [] : await source.search([]);
  const seen = [...new Map(all.map((one) => [one.id, { occurrence: one }])).values()].filter(
    (one) => one.occurrence.id,
  );
  const byId = seen.filter((one) => one.occurrence.id?.startsWith(prefix));
  const matches = byId.length > 0 ? byId : likeliest(workspace, seen, id);
  if (matches.length > 1) return reportAmbiguous(workspace, id, { matches, byTitle: byId.length === 0 }, violations);
  const occurrence = matches[0]?.occurrence;
  const fix = splitHandle(id) ? ' Another’s item shows at its next occurrence: leave out the date.' : '';
  if (!occurrence)
    return violations.at('id')('item-unknown', `There is no item ${quoted(id)} that you may see there.${fix}`);
  return { detail: { occurrence, rule: null, zone: null, reminders: [] } };
}

/**
 * The item at the named occurrence, or else its first.
 * Precondition: the id names one item that the user may see (`item-unknown`, `item-ambiguous`), and it has that
 * occurrence (`occurrence-unknown`). Effect: none.
 */
export async function readItem(workspace: Workspace, input: ItemInput, violations: Violations): Promise<ItemView> {
  const { id, occurrence } = input;
  const report = violations.at('occurrence');
  if (input.of?.length) {
    if (occurrence !== undefined)
      report('not-allowed', `Another’s item shows at its next occurrence: leave out ${fieldRef('occurrence')}.`);
    return violations.require(await othersItem(workspace, id, input, violations), ACTION);
  }
  const named = violations.require(await findRef(workspace, id, input, violations), ACTION);
  return ownItem(workspace, named.stored, named.occurrence ?? undefined);
}
