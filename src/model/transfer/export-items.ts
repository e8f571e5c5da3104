import { type Filter, readFilter, type ViewInput } from '../agenda/filtered-source.ts';
import { openSource } from '../agenda/open-source.ts';
import { type RangeInput, readRange } from '../agenda/range-input.ts';
import type { SourceInput } from '../agenda/source.ts';
import type { CalendarRef } from '../calendar/calendar.ts';
import { shownCalendars } from '../calendar/open-calendars.ts';
import { Failure } from '../failure.ts';
import { readDate } from '../input/date.ts';
import { type Entry, entriesOf, type Item, isRecurring } from '../item/item.ts';
import { placeSlot } from '../occurrence/occurrence.ts';
import { nextAppearance, ownAppearance } from '../recurrence/expand.ts';
import { slotOf } from '../recurrence/item-slots.ts';
import { windowOf } from '../storage/slot.ts';
import type { Progress, Store } from '../storage/store.ts';
import { type DateRange, FIRST_DATE, LAST_DATE } from '../time/plain-date.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { occurrenceItems } from './occurrence-items.ts';
import { type LeftOut, storedItems } from './stored-items.ts';

export interface ExportInput extends ViewInput, RangeInput {
  /** Each occurrence as an item of its own. Other people's calendars are always exported so. */
  readonly expand?: boolean;
  /** Export nothing if a file would be left out. */
  readonly strict?: boolean;
  readonly progress?: Progress;
}

export interface ExportResult {
  /** The names of the calendars, or of those whose calendars they are. */
  readonly sources: readonly string[];
  readonly range: DateRange | null;
  readonly expanded: boolean;
  items: number;
  /** How many of the items repeat. */
  series: number;
  readonly skipped: LeftOut[];
}

export type TakeItem = (item: Item, calendar: CalendarRef) => void;

const EXPANDED_DAYS = 365;

export function leftOutMessage({ calendar, file, reason }: LeftOut): string {
  return `Left out ${calendar}/${file}: ${reason}.`;
}

/** An end that is not given is open; null if neither is. */
async function openRange(workspace: Workspace, input: RangeInput, violations: Violations): Promise<DateRange | null> {
  if (input.from !== undefined) {
    const range = await readRange(workspace, input, 1, violations);
    return range && input.to === undefined ? { ...range, to: LAST_DATE } : range;
  }
  const to = input.to === undefined ? null : readDate(input.to, workspace, violations.at('to'), 'end-date-invalid');
  return to === null ? null : { from: FIRST_DATE, to };
}

function isWanted(workspace: Workspace, calendar: CalendarRef, item: Item, filter: Filter, range: DateRange | null) {
  const matches = (entry: Entry): boolean =>
    !filter.narrows || filter.matches(placeSlot(slotOf(calendar, item, ownAppearance(item, entry)), workspace));
  if (!range) return entriesOf(item).some(matches);
  return nextAppearance(item, windowOf(range, workspace.zone), matches) !== null;
}

async function select(workspace: Workspace, input: ExportInput, take: TakeItem): Promise<ExportResult> {
  const violations = new Violations();
  const filter = await readFilter(workspace, input, violations);
  const whose: SourceInput =
    [input, ...filter.saved].find(({ calendars, of }) => calendars?.length || of?.length) ?? {};
  const others = whose.of ?? [];
  const expanded = others.length > 0 || input.expand === true;
  const range = await (expanded
    ? readRange(workspace, input, EXPANDED_DAYS, violations)
    : openRange(workspace, input, violations));
  const source = await openSource(workspace, whose, violations);
  violations.check('export');
  const own = others.length > 0 ? [] : await shownCalendars(workspace, whose.calendars ?? [], () => null);
  const sources = others.length > 0 ? others : own.map(({ name }) => name);
  const result: ExportResult = { sources, range, expanded, items: 0, series: 0, skipped: [] };
  const give: TakeItem = (item, calendar) => {
    take(item, calendar);
    result.items++;
    result.series += Number(isRecurring(item));
  };

  if (expanded && range) {
    const undated = input.from === undefined && input.to === undefined ? await source.tasks() : [];
    const all = [...(await source.occurrences(range)), ...undated.filter(({ when }) => when.type === 'undated')];
    const itemOf = occurrenceItems(workspace.zone);
    for (const one of all.filter(filter.shows)) give(itemOf(one), { owner: one.owner, name: one.calendar ?? '' });
    for (const calendar of own) {
      for (const { file, problem } of await workspace.store.files(calendar))
        if (problem) result.skipped.push({ calendar: calendar.name, file, reason: problem });
    }
  } else {
    for await (const found of storedItems(workspace.store, own, input.progress)) {
      if (!('item' in found)) result.skipped.push(found);
      else if (isWanted(workspace, found.calendar, found.item, filter, range)) give(found.item, found.calendar);
    }
  }
  if (input.strict) for (const left of result.skipped) violations.at('calendar')('item-skipped', leftOutMessage(left));
  violations.check('export with --strict');
  return result;
}

/**
 * Hands over, one by one, each item that has an occurrence that meets the filter and lies in the range: whole, and
 * even if it is cancelled. No change is committed meanwhile, so `take` must not wait for a person.
 * Precondition: the calendars, filter and range would do for a view; with `strict`, no file is left out
 * (`item-skipped`). Effect: none.
 */
export async function exportItems(workspace: Workspace, input: ExportInput, take: TakeItem): Promise<ExportResult> {
  // Other people's calendars may be on a server, and the lock must not wait for the network.
  if (input.of?.length) return select(workspace, input, take);
  let begun = false;
  const work = (store: Store): Promise<ExportResult> => {
    begun = true;
    return select({ ...workspace, store }, input, take);
  };
  try {
    return await workspace.store.exclusive(work);
  } catch (error) {
    // A store that cannot be written to cannot be locked, and that is when its content is wanted most.
    if (begun || !(error instanceof Failure) || !['storage-read-only', 'disk-full'].includes(error.code)) throw error;
    return work(workspace.store);
  }
}
