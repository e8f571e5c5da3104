import { type Facts, FIELD_NAMES, type Field, recordOf, rulesOf, wordFor } from '../item/fields.ts';
import { EMPTY_ENTRY, type Entry, entriesOf, type Item, mapEntries } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { entryKey, withEntries } from '../recurrence/item-versions.ts';
import { DONE_MARK, foldCompletions, overrideOf, unfoldCompletions } from '../recurrence/overrides.ts';
import { anchorOf, lasting, lengthOf, type Times } from '../recurrence/timing.ts';
import { type Moment, pointOf, totalSeconds } from '../time/moment.ts';

/** Two versions of something, and the one that both come from. */
export interface Versions<T> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

export function mapVersions<T, U>({ base, ours, theirs }: Versions<T>, part: (version: T) => U): Versions<U> {
  return { base: part(base), ours: part(ours), theirs: part(theirs) };
}

/** One merge under way. It notes where both sides changed the same thing, and whether ours has anything to add. */
export class Merging {
  readonly clashes = new Set<string>();
  takesOurs = false;

  /** The side that changed; theirs if both did, which is a clash unless `field` is null. */
  choose<T>(field: string | null, versions: Versions<T>, meaning: (value: T) => unknown = (value) => value): T {
    const { base, ours, theirs } = mapVersions(versions, meaning);
    if (sameValue(ours, theirs) || sameValue(ours, base)) return versions.theirs;
    if (sameValue(theirs, base)) {
      this.takesOurs = true;
      return versions.ours;
    }
    if (field !== null) this.clashes.add(field);
    return versions.theirs;
  }

  /** Member by member, in their order and then ours. */
  members<T, K>(
    lists: Versions<readonly T[]>,
    keyOf: (member: T) => K,
    merge: (versions: Versions<T | undefined>, key: K) => T | undefined,
  ): T[] {
    const maps = mapVersions(lists, (list) => new Map(list.map((member) => [keyOf(member), member])));
    const keys = new Set([...maps.theirs.keys(), ...maps.ours.keys()]);
    return [...keys].flatMap((key) => {
      const merged = merge(
        mapVersions(maps, (map) => map.get(key)),
        key,
      );
      return merged === undefined ? [] : [merged];
    });
  }

  /** With what either side added, and without what either removed. */
  set<T>(lists: Versions<readonly T[]>, keyOf: (member: T) => unknown): T[] {
    return this.members(lists, keyOf, (versions) => this.choose(null, versions, (member) => member !== undefined));
  }
}

/** Merges what the fields of an entry do not cover: its `source`, which the model cannot read. */
export type MergeSources = (sources: Versions<string | null>, merging: Merging) => string | null;

const timesOf = ({ start, end, duration }: Entry): Times => ({ start, end, duration });

/** When it starts and how long it lasts are two fields, unless it is a task or one side made it last whole days. */
function mergeTimes(entries: Versions<Entry>, isTask: boolean, merging: Merging): Times {
  const types = new Set(Object.values(mapVersions(entries, ({ start }) => start?.type === 'date')));
  if (isTask || types.size > 1) return merging.choose('time', mapVersions(entries, timesOf));
  const starting = merging.choose('time', entries, ({ start }) => start);
  const lengthy = merging.choose('duration', entries, (entry) => totalSeconds(lengthOf(entry)));
  const fits = totalSeconds(lengthOf(starting)) === totalSeconds(lengthOf(lengthy));
  return fits || !starting.start ? timesOf(starting) : lasting(starting.start, lengthOf(lengthy), starting);
}

/** The mark `done` lists the completed occurrences of a repeating task, each as WHICH/WHEN. */
function mergeMarks(entries: Versions<Entry>, merging: Merging): Entry['marks'] {
  const lists = mapVersions(entries, ({ marks }) => Object.entries(marks).filter(([key]) => key !== DONE_MARK));
  const marks = merging.members(
    lists,
    ([key]) => key,
    (versions, key) => merging.choose(key, versions),
  );
  const words = mapVersions(entries, ({ marks }) => marks[DONE_MARK]?.split(' ') ?? []);
  const done = merging.set(words, (word) => word.split('/')[0]).sort();
  return Object.fromEntries(done.length === 0 ? marks : [...marks, [DONE_MARK, done.join(' ')]]);
}

/** `mergeEntry` has rules of its own for these. */
const MERGED_APART = ['title', 'details', 'location', 'room', 'completedAt', 'attendees', 'marks'] as const;
const MERGED_ALIKE = FIELD_NAMES.filter((field) => !MERGED_APART.some((apart) => apart === field));

/** Field by field. Lists, attendees and the dates added to or left out of a series merge member by member. */
export function mergeEntry(entries: Versions<Entry>, isTask: boolean, merging: Merging, sources: MergeSources): Entry {
  const of = <K extends keyof Entry>(key: K): Versions<Entry[K]> => mapVersions(entries, (entry) => entry[key]);
  const field = <K extends keyof Entry>(key: K, name: string = key): Entry[K] => merging.choose(name, of(key));
  const fact = (key: Field): unknown =>
    rulesOf(key).type === 'list'
      ? merging.set(of(key) as Versions<readonly string[]>, (member) => member)
      : field(key, wordFor(key));
  const { ours, theirs } = entries;
  const { location, room } = merging.choose('location', entries, (entry) => [entry.location, entry.room]);
  const merged = {
    recurrenceId: theirs.recurrenceId,
    thisAndFuture: field('thisAndFuture', 'recurrence'),
    title: field('title'),
    location,
    room,
    details: field('details'),
    ...mergeTimes(entries, isTask, merging),
    rules: field('rules', 'recurrence'),
    exceptRules: field('exceptRules', 'recurrence'),
    extraDates: merging.set(of('extraDates'), ({ start, length }) => JSON.stringify([pointOf(start), length])),
    exceptDates: merging.set(of('exceptDates'), (date) => JSON.stringify(pointOf(date))),
    ...(recordOf(MERGED_ALIKE, fact) as Omit<Facts, (typeof MERGED_APART)[number]>),
    attendees: merging.members(
      of('attendees'),
      ({ email }) => email.toLowerCase(),
      (versions) => merging.choose('attendees', versions),
    ),
    marks: mergeMarks(entries, merging),
    sequence: Math.max(ours.sequence, theirs.sequence),
    stamp: (ours.stamp ?? 0) > (theirs.stamp ?? 0) ? ours.stamp : theirs.stamp,
    source: sameValue(ours.source, theirs.source) ? theirs.source : sources(of('source'), merging),
  };
  return Object.assign(merged, {
    // Some servers mark everything that they store, which is no clash with making it free.
    markedBusy: merged.markedBusy && !merged.transparent,
    // Done on both sides is done, whenever each said so.
    completedAt: merged.completed ? merging.choose(null, of('completedAt')) : null,
  });
}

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

/** Ends the title of a copy. Taking it out says that the copy is to stay. */
export const CONFLICT_MARK = '(conflict copy)';
export const CONFLICT_UID = /^conflict-.*@caltool$/;

/** A copy invites nobody and books no room a second time, so it has those as text. */
function marked(entry: Entry, original: string): Entry {
  const invited = entry.attendees.map(({ email, answer }) => `${email} (${answer})`).join(', ');
  const details = [entry.details, invited && `Attendees: ${invited}`].filter(Boolean).join('\n\n');
  return {
    ...entry,
    title: `${entry.title} ${CONFLICT_MARK}`,
    details: details || null,
    location: entry.location ?? entry.room,
    room: null,
    organizer: null,
    attendees: [],
    marks: { ...entry.marks, 'conflict-of': original },
  };
}

/** Our version of an item, to stand beside the server's. The same version always gives the same copy. */
export function conflictCopy(item: Item, version: string): Item {
  return { ...mapEntries(item, (entry) => marked(entry, item.uid)), uid: `conflict-${version}@caltool` };
}
