import type { Directory, User } from '../directory/directory.ts';
import { copyFields, type Facts, fieldsWhere, isSeenAt } from '../item/fields.ts';
import { type Answer, EMPTY_ENTRY, type Entry, type Item, leadEntry, mapEntries, type Person } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { type Appearance, appearanceAt, appearances, ownAppearance } from '../recurrence/expand.ts';
import { placeOf, seriesOf, singleOut } from '../recurrence/overrides.ts';
import { ALL_TIME, type Timing } from '../storage/slot.ts';
import type { Codec } from '../storage/store.ts';
import type { Moment, Point } from '../time/moment.ts';
import type { Instant } from '../time/zone.ts';
import { attendeeFor, isUser } from './people.ts';

/** Versions of a series are compared by so many of their coming occurrences. */
const OCCURRENCES_COMPARED = 1000;

export const isOn = ({ status }: Entry): boolean => status !== 'cancelled';

/** A bare entry, by which to name the occurrence with this original start. */
export function entryNaming(recurrenceId: Moment): Entry {
  return { ...EMPTY_ENTRY, recurrenceId };
}

/** The occurrence of the item that this RECURRENCE-ID or EXDATE names. */
export function occurrenceNamed(item: Item, entry: Entry): Appearance | null {
  const seconds = placeOf(seriesOf(item), entry);
  return appearanceAt(item, { type: 'instant', seconds } as Point);
}

/** What another version of a meeting says in the place of this entry: its main entry, or that occurrence. */
export function counterpart(other: Item | null, entry: Entry): Appearance | null {
  if (!other) return null;
  return entry.recurrenceId ? occurrenceNamed(other, entry) : other.main && ownAppearance(other, other.main);
}

export function sameTimes(a: Timing, b: Timing): boolean {
  return sameValue([a.start, a.end], [b.start, b.end]);
}

/** The occurrences that are not over and not cancelled. */
export function comingOf(item: Item, now: Instant, limit: number = OCCURRENCES_COMPARED): Appearance[] {
  return appearances(item, { from: now, to: ALL_TIME.to }, limit, isOn).list;
}

/** Those of these occurrences at whose times the other version has none. */
export function lackedBy(other: Item | null, list: readonly Appearance[]): Appearance[] {
  const key = ({ start, end }: Timing): string => `${start?.type} ${start?.seconds} ${end?.seconds}`;
  const window = { from: list[0]?.start?.seconds ?? 0, to: (list.at(-1)?.start?.seconds ?? 0) + 1 };
  const known = new Set(other ? appearances(other, window, undefined, isOn).list.map(key) : []);
  return list.filter((one) => !known.has(key(one)));
}

const OWN_FIELDS = fieldsWhere((rules) => (rules.setBy ? rules.setBy === 'attendee' : !isSeenAt('shared', rules)));

/** What is each attendee's own in their copy of a meeting, besides their answer. */
export function ownFields(entry: Facts): Partial<Facts> {
  return copyFields({}, entry, OWN_FIELDS);
}

/** What the organiser alone decides, but for times and people. */
export const ORGANIZERS_FIELDS = fieldsWhere((rules) => !rules.setBy && isSeenAt('shared', rules));

export const RULE_FIELDS = ['rules', 'exceptRules', 'extraDates'] as const;

type Change = (entry: Entry) => Entry;

/** Gives the attendee for whom the test holds this answer. An entry that says so already is returned as it is. */
export function answering(isMeant: (person: Person) => boolean, answer: Answer): Change {
  return (entry) =>
    entry.attendees.some((one) => isMeant(one) && one.answer !== answer)
      ? { ...entry, attendees: entry.attendees.map((one) => (isMeant(one) ? { ...one, answer } : one)) }
      : entry;
}

/** The item with just this occurrence changed. */
export function changeOne(item: Item, { original, ...occurrence }: Appearance, change: Change): Item {
  if (!original) return mapEntries(item, change);
  if (change(occurrence.entry) === occurrence.entry) return item;
  const { own, others } = singleOut(item, { ...occurrence, original });
  return { ...item, overrides: [...others, change(own)] };
}

/** The item with this occurrence and all later ones changed. It stays one meeting, as only its organiser may split it. */
export function changeFollowing(item: Item, { original }: Appearance, change: Change): Item {
  const series = seriesOf(item);
  const from = original?.seconds ?? ALL_TIME.from;
  if (series?.originals({ from: ALL_TIME.from, to: from }).next().done) return mapEntries(item, change);
  const overrides = item.overrides.map((entry) => (placeOf(series, entry) >= from ? change(entry) : entry));
  // An occurrence that was moved by itself cannot stand for the later ones, or they would move along.
  for (const { point } of series?.originals({ from, to: ALL_TIME.to }) ?? []) {
    const at = appearanceAt(item, point);
    const isOverridden = !at || placeOf(series, at.entry) >= from;
    if (isOverridden && !at?.entry.thisAndFuture) continue;
    if (isOverridden || change(at.entry) === at.entry) break;
    overrides.push({ ...change(singleOut(item, { ...at, original: point }).own), thisAndFuture: true });
    break;
  }
  return { ...item, overrides };
}

/**
 * A client's version of a meeting, with an override wherever the stored one needs one for an answer of these people.
 * A client that read the meeting before that answer came lacks it. The answers themselves are left to the caller.
 */
export function withAnsweredOverrides(stored: Item, item: Item, isKept: (person: Person) => boolean): Item {
  const series = seriesOf(stored);
  const ranges = stored.overrides.filter(({ thisAndFuture }) => thisAndFuture);
  const singles = stored.overrides.filter(({ thisAndFuture }) => !thisAndFuture);
  let next = item;
  for (const override of [...ranges.sort((a, b) => placeOf(series, a) - placeOf(series, b)), ...singles]) {
    const isAlike = (entry: Entry): boolean =>
      placeOf(series, entry) === placeOf(series, override) && (entry.thisAndFuture || !override.thisAndFuture);
    if (next.overrides.some(isAlike)) continue;
    const usual = occurrenceNamed({ ...stored, overrides: ranges.filter((range) => range !== override) }, override);
    const isAnswered = override.attendees.some(
      (one) =>
        isKept(one) && usual?.entry.attendees.some(({ email, answer }) => email === one.email && answer !== one.answer),
    );
    const at = isAnswered ? occurrenceNamed(next, override) : null;
    if (at && sameTimes(at, ownAppearance(stored, override)))
      next = (override.thisAndFuture ? changeFollowing : changeOne)(next, at, (entry) => ({ ...entry }));
  }
  return next;
}

/** Another copy of a meeting, with the user's answers as their own copy has them. What that lacks, they decline. */
export function withAnswersOf(directory: Directory, user: User, own: Item | null, copy: Item): Item {
  const asIn = (source: Entry | undefined): Change => {
    const answer = (source && attendeeFor(directory, source, user)?.answer) ?? 'declined';
    return answering((person) => isUser(directory, person, user), answer);
  };
  if (!own) return mapEntries(copy, asIn(undefined));
  let next = mapEntries(copy, (entry) => asIn(counterpart(own, entry)?.entry)(entry));
  const series = seriesOf(own);
  const ranges = own.overrides.filter(({ thisAndFuture }) => thisAndFuture);
  for (const range of ranges.sort((a, b) => placeOf(series, a) - placeOf(series, b))) {
    const at = occurrenceNamed(next, range);
    if (at) next = changeFollowing(next, at, asIn(range));
  }
  const excepted = (own.main?.exceptDates ?? []).map(entryNaming);
  for (const entry of [...own.overrides, ...excepted]) {
    const at = occurrenceNamed(next, entry);
    if (at) next = changeOne(next, at, asIn(occurrenceNamed(own, entry)?.entry));
  }
  return next;
}

/**
 * An attendee's new copy, with what their programs had written into the `old` one and no field covers: whole alarms,
 * and properties such as when an alarm was dismissed. `prior` is the organiser's earlier version, if that is known.
 */
export function withOwnText(codec: Codec, copy: Item, old: Item | null, prior: Item | null): Item {
  const ownOf = (entry: Entry): Entry | null => old && (counterpart(old, entry)?.entry ?? leadEntry(old));
  const personal = (entry: Entry, own: Entry | null = ownOf(entry)): Entry =>
    codec.personalize(entry, own, counterpart(prior, entry)?.entry ?? null);
  let item = copy;
  for (const own of old?.overrides ?? []) {
    const at = own.thisAndFuture ? null : occurrenceNamed(item, own);
    // What they keep with a single occurrence needs an override to stand in.
    if (at && personal(at.entry, own).source !== personal(at.entry).source)
      item = changeOne(item, at, (entry) => ({ ...entry }));
  }
  const envelope = { ...item.envelope, properties: (old ?? item).envelope.properties };
  return mapEntries({ ...item, envelope }, (entry) => personal(entry));
}

/**
 * What a CalDAV client asks of its server besides the content of a meeting (RFC 6638). Each set holds addresses in
 * lower case.
 */
export interface ClientWishes {
  /**
   * Who gets a message although nothing has changed for them. Where such an attendee is said not to have answered,
   * that is meant. In an attendee's copy this is the organiser, who gets the answers again.
   */
  readonly askedAgain: ReadonlySet<string>;
  /** Whose stored answers stand, since the client may not have seen them. Those of registered users always do. */
  readonly keptAnswers: ReadonlySet<string>;
  /** Whom the client tells itself, or wants untold, in the stored version and in the new one. */
  readonly leftToClient: Readonly<Record<'before' | 'after', ReadonlySet<string>>>;
  /** Those of them who get their copy all the same, since the client only puts back what a restore took. */
  readonly restored?: ReadonlySet<string>;
}

const NOBODY: ReadonlySet<string> = new Set();

export const NO_WISHES: ClientWishes = {
  askedAgain: NOBODY,
  keptAnswers: NOBODY,
  leftToClient: { before: NOBODY, after: NOBODY },
};

export const isAmong = (addresses: ReadonlySet<string>, person: { readonly email: string } | null): boolean =>
  person !== null && addresses.has(person.email.toLowerCase());
