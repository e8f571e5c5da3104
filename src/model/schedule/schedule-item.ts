import { targetCalendar } from '../calendar/open-calendars.ts';
import type { Item, Kind } from '../item/item.ts';
import { type ItemDetail, itemDetail } from '../occurrence/item-detail.ts';
import { saveItem } from '../saving/save-item.ts';
import { Draft } from '../storage/draft.ts';
import type { Plan } from '../storage/plan.ts';
import { Violations } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { buildItem } from './build-item.ts';
import { checkNotScheduled } from './duplicates.ts';
import type { ItemInput } from './item-input.ts';
import { noteDoubts } from './note-doubts.ts';
import { noteOverlaps } from './overlaps.ts';

export interface ScheduleInput extends ItemInput {
  /** By default, the current one. */
  readonly calendar?: string | undefined;
}

/** Checks a built item against its calendar and drafts it. Null if that, or building it, met a violation. */
export async function placeItem(
  workspace: Workspace,
  draft: Draft,
  item: Item | null,
  calendarName: string | undefined,
  violations: Violations,
): Promise<ItemDetail | null> {
  const calendar = await targetCalendar(workspace, calendarName, violations.at('calendar'));
  if (!item || !calendar) return null;
  await checkNotScheduled(workspace, calendar, item, violations);
  const saved = await saveItem(workspace, draft, violations, { calendar, before: null, after: item });
  if (!saved || violations.list.length > 0) return null;
  await noteOverlaps(workspace, draft, calendar, saved);
  return itemDetail(workspace, calendar, saved);
}

/**
 * Precondition: every field is valid for the kind, the calendar can be written to, and no occurrence is a duplicate.
 * Effect: the calendar has the item, and the user has its category. An overlap is a notice.
 */
export async function planSchedule(workspace: Workspace, kind: Kind, input: ScheduleInput): Promise<Plan<ItemDetail>> {
  const violations = new Violations();
  const draft = await Draft.begin(workspace);
  const item = await buildItem(workspace, draft, kind, input, violations);
  const placed = await placeItem(workspace, draft, item, input.calendar, violations);
  const detail = violations.require(placed, `schedule the ${kind}`);
  noteDoubts(workspace, draft, input, detail.occurrence.title);
  return draft.plan(`Schedule ${quoted(detail.occurrence.title ?? '')}`, detail);
}
