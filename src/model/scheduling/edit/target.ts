import { openSource } from '../../agenda/filtered-source.ts';
import type { Wanted } from '../../agenda/find-by-title.ts';
import { findRef } from '../../agenda/find-ref.ts';
import { byStart, isoPoint, type Occurrence } from '../../agenda/occurrence.ts';
import { checkWritable } from '../../calendar/open-calendars.ts';
import { groupBy } from '../../grouping.ts';
import { itemId } from '../../item/item-id.ts';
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
  /** An id or its start, words of the title, or either with "@" and the date of an occurrence. */
  readonly id: string;
}

export interface Target {
  readonly stored: StoredItem;
  readonly calendar: Calendar;
  /** Null for the whole item. */
  readonly occurrence: Appearance | null;
  readonly following: boolean;
  /** More single occurrences of the item, which are changed along with that one. */
  readonly others?: readonly Appearance[];
  readonly byTitle?: boolean;
}

/**
 * Precondition: the id names one item (`item-unknown`, `item-ambiguous`), which has that occurrence
 * (`occurrence-unknown`), in a calendar that can be written to (`calendar-read-only`) unless it is only to be read.
 */
export async function findTarget(
  workspace: Workspace,
  { id, occurrence, following = false, calendars }: TargetInput,
  violations: Violations,
  access: 'read' | 'write' = 'write',
  wanted: Wanted = 'any',
): Promise<Target | null> {
  const named = await findRef(workspace, id, { calendars, occurrence, wanted }, violations);
  if (following && occurrence === undefined && !(named ? named.occurrence : id.includes('@'))) {
    const message = `${fieldRef('following')} needs an ${fieldRef('occurrence')} to begin with.`;
    return violations.at('occurrence')('occurrence-unknown', message);
  }
  const all = named ? await workspace.store.calendars(named.stored.calendar.owner) : [];
  const calendar = all.find((one) => named && sameCalendar(one, named.stored.calendar));
  if (!named || !calendar) return null;
  if (access === 'write') checkWritable(calendar, violations.at('calendar'));
  return { ...named, calendar, following };
}

/** The targets of each item, in the order in which the items were first named. */
export function byItem<T extends Target>(targets: readonly T[]): [T, ...T[]][] {
  return [...groupBy(targets, ({ calendar, stored }) => `${calendar.name}/${stored.file}`).values()];
}

/** Without those that another covers. What is left of one item is one target, or single occurrences by start. */
export function distinct<T extends Target>(targets: readonly T[]): T[] {
  const place = ({ occurrence }: Target): number => occurrence?.original?.seconds ?? Number.MIN_SAFE_INTEGER;
  return byItem(targets).flatMap((own) => {
    const sorted = [...new Map(own.map((one) => [place(one), one])).values()].sort((a, b) => place(a) - place(b));
    return !sorted[0]?.occurrence?.original || sorted[0].following ? sorted.slice(0, 1) : sorted;
  });
}

/** The distinct targets of one item as one, since an item must be saved once: each saving mails its guests. */
export function together<T extends Target>([first, ...rest]: readonly [T, ...T[]]): T {
  return { ...first, others: rest.flatMap(({ occurrence }) => occurrence ?? []) };
}

/** Likewise for several ids. What is named twice counts once. */
export async function findTargets(
  workspace: Workspace,
  ids: readonly string[],
  scope: ScopeInput,
  violations: Violations,
  access: 'read' | 'write' = 'write',
  wanted: Wanted = 'any',
): Promise<Target[]> {
  const targets: Target[] = [];
  for (const id of ids.length > 0 ? ids : ['']) {
    const target = await findTarget(workspace, { ...scope, id }, violations, access, wanted);
    if (target) targets.push(target);
  }
  return distinct(targets);
}

/** The input that names just this target, whatever else comes to have its title. */
export function inputFor({ zone }: Workspace, { stored, calendar, occurrence, following }: Target): TargetInput {
  return {
    id: itemId(stored.item.uid),
    calendars: [calendar.name],
    ...(occurrence?.original && { occurrence: isoPoint(occurrence.original, zone), following }),
  };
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
