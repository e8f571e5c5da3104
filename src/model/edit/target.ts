import { type Calendar, sameCalendar } from '../calendar/calendar.ts';
import { findItem } from '../calendar/find-item.ts';
import { checkWritable } from '../calendar/open-calendars.ts';
import { readOccurrence } from '../occurrence/read-occurrence.ts';
import type { Appearance } from '../recurrence/expand.ts';
import type { StoredItem } from '../storage/store.ts';
import type { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

/** Which occurrences of an item are meant. With neither field, all. */
export interface ScopeInput {
  /** An occurrence's `occurrence` value, or the date on which it shows. */
  readonly occurrence?: string | undefined;
  /** That occurrence, and those after it. */
  readonly following?: boolean | undefined;
  /** Where to look for the item; by default, in all the user's calendars. */
  readonly calendars?: readonly string[] | undefined;
}

export interface TargetInput extends ScopeInput {
  readonly id: string;
}

export interface Target {
  readonly stored: StoredItem;
  readonly calendar: Calendar;
  /** Null for the whole item. */
  readonly occurrence: Appearance | null;
  readonly following: boolean;
}

/**
 * Precondition: the id names one item (`item-unknown`, `item-ambiguous`), which has that occurrence
 * (`occurrence-unknown`), in a calendar that can be written to (`calendar-read-only`) unless it is only to be read.
 */
export async function findTarget(
  workspace: Workspace,
  { id, occurrence, following = false, calendars = [] }: TargetInput,
  violations: Violations,
  access: 'read' | 'write' = 'write',
): Promise<Target | null> {
  const report = violations.at('occurrence');
  const isHalfSaid = following && occurrence === undefined;
  if (isHalfSaid) report('occurrence-unknown', '--following needs an --occurrence to begin with.');
  if (id.trim() === '') return violations.at('id')('item-unknown', 'The id is missing. "caltool find TEXT" shows ids.');
  const stored = await findItem(workspace, id, calendars, violations);
  const all = stored ? await workspace.store.calendars(stored.calendar.owner) : [];
  const calendar = all.find((one) => stored && sameCalendar(one, stored.calendar));
  if (!stored || !calendar || isHalfSaid) return null;
  if (access === 'write') checkWritable(calendar, violations.at('calendar'));
  if (occurrence === undefined) return { stored, calendar, occurrence: null, following };
  const found = readOccurrence(workspace, stored.item, occurrence, report);
  return found && { stored, calendar, occurrence: found, following };
}

/** Likewise for several ids. An item that is named twice counts once. */
export async function findTargets(
  workspace: Workspace,
  ids: readonly string[],
  scope: ScopeInput,
  violations: Violations,
  access: 'read' | 'write' = 'write',
): Promise<Target[]> {
  const targets = new Map<string, Target>();
  for (const id of ids.length > 0 ? ids : ['']) {
    const target = await findTarget(workspace, { ...scope, id }, violations, access);
    if (target) targets.set(`${target.calendar.name}/${target.stored.file}`, target);
  }
  return [...targets.values()];
}
