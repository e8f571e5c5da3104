import { openSource } from '../../agenda/filtered-source.ts';
import { byStart, type Occurrence } from '../../agenda/occurrence.ts';
import { readOccurrence } from '../../agenda/read-occurrence.ts';
import { findItem } from '../../calendar/find-item.ts';
import { checkWritable } from '../../calendar/open-calendars.ts';
import { foldText } from '../../item/search-text.ts';
import type { Appearance } from '../../recurrence/expand.ts';
import { type Calendar, sameCalendar } from '../../storage/calendar.ts';
import type { StoredItem } from '../../storage/store.ts';
import { addDays } from '../../time/plain-date.ts';
import { Violations } from '../../violation.ts';
import { fieldRef } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';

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
  if (isHalfSaid)
    report('occurrence-unknown', `${fieldRef('following')} needs an ${fieldRef('occurrence')} to begin with.`);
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

const DAYS_AROUND = 42;

/**
 * The user's items to pick from, one occurrence of each: those that match the text, or without any, those of the weeks
 * around today and the open tasks. What is to come is first, and then the past, the latest first.
 */
export async function candidates(
  workspace: Workspace,
  calendars: readonly string[],
  text: string,
): Promise<Occurrence[]> {
  const violations = new Violations();
  const source = await openSource(workspace, { calendars }, violations);
  violations.check();
  const { today } = workspace;
  const words = foldText(text).split(/\s+/).filter(Boolean);
  const near = { from: addDays(today, -DAYS_AROUND), to: addDays(today, DAYS_AROUND) };
  const found =
    words.length > 0 ? await source.search(words) : [...(await source.tasks()), ...(await source.occurrences(near))];

  const isPast = ({ when, completed }: Occurrence): boolean =>
    completed ?? (when.type !== 'undated' && when.last < today);
  const sorted = found.sort(byStart);
  const firsts = new Map<string, Occurrence>();
  for (const one of [...sorted.filter((one) => !isPast(one)), ...sorted.filter(isPast).reverse()]) {
    const key = `${one.calendar}/${one.id}/${one.completed}`;
    if (!firsts.has(key)) firsts.set(key, one);
  }
  return [...firsts.values()];
}
