import { EMPTY_ENTRY, type Entry, entriesOf, type Item } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { foldCompletions, overrideOf, unfoldCompletions } from '../recurrence/completions.ts';
import { anchorOf } from '../recurrence/timing.ts';
import type { Moment } from '../time/moment.ts';
import { entryKey, withEntries } from './item-versions.ts';
import { mergeEntry } from './merge-entry.ts';
import { type MergeSources, Merging, mapVersions, type Versions } from './three-way.ts';

export type Merge =
  /** Their version holds every change of ours already. */
  | { readonly type: 'theirs' }
  | { readonly type: 'merged'; readonly item: Item }
  /** Both changed these fields, differently. */
  | { readonly type: 'clash'; readonly fields: readonly string[] };

interface Rules {
  readonly isTask: boolean;
  readonly sources: MergeSources;
}

function sameEntry(a: Entry | undefined, b: Entry | undefined, { isTask, sources }: Rules): boolean {
  if (!a || !b) return a === b;
  const merging = new Merging();
  mergeEntry({ base: a, ours: b, theirs: a }, isTask, merging, sources);
  return !merging.takesOurs;
}

/** Of an occurrence that both sides made an override for, the earlier version is what the series said of it. */
function implied(main: Entry | null, { recurrenceId }: Entry, isTask: boolean): Entry {
  return main && recurrenceId ? overrideOf(main, recurrenceId, recurrenceId, isTask) : EMPTY_ENTRY;
}

/** What one side says of single occurrences, or of the rule, was meant for the series as it was. */
function outdatesTheOther(base: Item, mover: Item, other: Item, otherEditsOverrides: boolean): boolean {
  const [was, moved, kept] = [base.main, mover.main, other.main];
  if (!was || !moved || !kept) return false;
  const onlyMoverChanged = (part: (entry: Entry) => unknown): boolean =>
    !sameValue(part(was), part(moved)) && sameValue(part(was), part(kept));
  const pattern = ({ rules, extraDates, exceptDates }: Entry): unknown => [rules, extraDates, exceptDates];
  if (onlyMoverChanged(anchorOf)) return otherEditsOverrides || !sameValue(pattern(was), pattern(kept));
  return onlyMoverChanged(({ rules }) => rules) && otherEditsOverrides;
}

/** Merges the entries that say something of one occurrence, or the main ones. An edit beats a deletion. */
function mergeEntries(items: Versions<Item>, merging: Merging, rules: Rules): Entry[] {
  const main = items.theirs.main ?? items.ours.main;
  const keyOf = (entry: Entry): number | 'main' => entryKey(entry, main);
  const edited = { ours: new Set<unknown>(), theirs: new Set<unknown>() };
  const entries = merging.members(mapVersions(items, entriesOf), keyOf, ({ base, ours, theirs }, key) => {
    const [weEdited, theyEdited] = [ours, theirs].map((entry) => entry && !sameEntry(base, entry, rules));
    if (key !== 'main' && weEdited && !(theirs && sameEntry(ours, theirs, rules))) edited.ours.add(key);
    if (key !== 'main' && theyEdited && !(ours && sameEntry(ours, theirs, rules))) edited.theirs.add(key);
    if (ours && theirs) {
      const versions = { base: base ?? implied(items.base.main, theirs, rules.isTask), ours, theirs };
      return mergeEntry(versions, rules.isTask, merging, rules.sources);
    }
    merging.takesOurs ||= Boolean(ours ? weEdited : !theyEdited);
    return weEdited ? ours : theyEdited ? theirs : undefined;
  });
  if (
    outdatesTheOther(items.base, items.ours, items.theirs, edited.theirs.size > 0) ||
    outdatesTheOther(items.base, items.theirs, items.ours, edited.ours.size > 0)
  ) {
    merging.clashes.add('recurrence');
  }
  const keyAt = (date: Moment): unknown => keyOf({ ...EMPTY_ENTRY, recurrenceId: date });
  const isEdited = (date: Moment): boolean =>
    (['ours', 'theirs'] as const).some(
      (side) => edited[side].has(keyAt(date)) && !items[side].main?.exceptDates.map(keyAt).includes(keyAt(date)),
    );
  return entries.map((entry) => ({ ...entry, exceptDates: entry.exceptDates.filter((date) => !isEdited(date)) }));
}

/**
 * Merges two versions of one item. Without a base, whatever only one side states counts as its change.
 * Effect: none. A merged item has every change of both sides.
 */
export function mergeItem(base: Item | null, ours: Item, theirs: Item, sources: MergeSources): Merge {
  if (ours.isTask !== theirs.isTask) return { type: 'clash', fields: ['kind'] };
  const items = mapVersions({ base: base ?? withEntries(theirs, []), ours, theirs }, foldCompletions);
  const merging = new Merging();
  const entries = mergeEntries(items, merging, { isTask: theirs.isTask, sources });
  if (entries.length === 0) merging.clashes.add('recurrence');
  if (merging.clashes.size > 0) return { type: 'clash', fields: [...merging.clashes] };
  if (!merging.takesOurs) return { type: 'theirs' };
  const envelope = { ...theirs.envelope, zones: new Map([...ours.envelope.zones, ...theirs.envelope.zones]) };
  return { type: 'merged', item: unfoldCompletions(withEntries({ ...theirs, envelope }, entries)) };
}

/** Whether they say the same, however it is spelled and whenever it was stamped. */
export function sameItem(a: Item, b: Item, sources: MergeSources): boolean {
  return mergeItem(a, b, a, sources).type === 'theirs';
}
