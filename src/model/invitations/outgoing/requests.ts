import { type Directory, sameName } from '../../directory/directory.ts';
import { type Entry, entriesOf, type Item, type Person } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { isOutside } from '../../meeting/people.ts';
import { invitedPart } from '../../meeting/saving/copy-for.ts';
import { RULE_FIELDS } from '../../meeting/saving/own-fields.ts';
import { comingOf, isOn, occurrenceNamed } from '../../meeting/versions.ts';
import { withEntries } from '../../merge/item-versions.ts';
import { type Appearance, ownAppearance } from '../../recurrence/expand.ts';
import type { Instant } from '../../time/zone.ts';
import {
  attendeeAt,
  entryFor,
  exceptionsOf,
  isPlain,
  type Message,
  mention,
  saysTheSame,
  type Versions,
} from './versions.ts';

type Content = Pick<Message, 'method' | 'about' | 'item'>;

const entriesIn = ({ before, after }: Versions): Entry[] =>
  [after, before].flatMap((item) => (item ? entriesOf(item) : []));

/** The outside attendees, grouped by the entries that invite them: each group gets the same mail. */
function audiences(directory: Directory, organizer: Person, versions: Versions): Person[][] {
  const entries = entriesIn(versions);
  const people = new Map<string, { person: Person; invitedBy: number[] }>();
  for (const [index, { attendees }] of entries.entries()) {
    for (const { email, name } of attendees) {
      if (sameName(email, organizer.email) || !isOutside(directory, email)) continue;
      const known = people.get(email.toLowerCase()) ?? { person: { email, name }, invitedBy: [] };
      known.invitedBy.push(index);
      people.set(email.toLowerCase(), known);
    }
  }
  const groups = new Map<string, Person[]>();
  for (const { person, invitedBy } of people.values()) {
    groups.set(invitedBy.join(), [...(groups.get(invitedBy.join()) ?? []), person]);
  }
  return [...groups.values()];
}

/** What this person is invited to, if any of it is on. Few programs take a range, so one that says nothing goes. */
function partFor({ email }: Person, item: Item | null): Item | null {
  const overrides = item?.overrides.filter((entry) => !entry.thisAndFuture || !isPlain(item, entry)) ?? [];
  const part = item && invitedPart({ ...item, overrides }, (entry) => attendeeAt(entry, email) !== null);
  return part && entriesOf(part).some(isOn) ? part : null;
}

/** Whether they differ in no more than single occurrences. */
function isSameSeries(was: Item, now: Item): boolean {
  const [a, b] = [was, now].map((item) =>
    entriesOf(item).filter((entry) => entry === item.main || entry.thisAndFuture),
  );
  const isSame = (old: Entry, index: number): boolean => {
    const entry = b?.[index];
    return (
      entry !== undefined &&
      saysTheSame(ownAppearance(was, old), ownAppearance(now, entry)) &&
      [...RULE_FIELDS, 'start' as const].every((field) => sameValue(old[field], entry[field]))
    );
  };
  return a?.length === b?.length && (a ?? []).every(isSame);
}

/** Those who are only taken off something that still takes place are named alone, and with no STATUS (3.2.5). */
function cancelling(was: Item, entries: readonly Entry[], to: readonly Person[], goesOn: boolean): Content {
  const cancelled = entries.map((entry): Entry => {
    const attendees = goesOn ? to.flatMap(({ email }) => attendeeAt(entry, email) ?? []) : entry.attendees;
    return { ...mention(entry), attendees, status: goesOn ? 'confirmed' : 'cancelled' };
  });
  return { method: 'CANCEL', about: goesOn ? 'removal' : 'cancellation', item: withEntries(was, cancelled) };
}

function contentsFor(to: readonly Person[], { before: was, after: now }: Versions, whole: Item | null): Content[] {
  if (!was) return now ? [{ method: 'REQUEST', about: 'invitation', item: now }] : [];
  if (!now) {
    const goesOn =
      whole !== null && (was.main ? entriesOf(whole).some(isOn) : standing(whole, was.overrides[0]) !== null);
    return [cancelling(was, was.main ? [was.main] : was.overrides, to, goesOn)];
  }
  const update = (item: Item): Content => ({ method: 'REQUEST', about: 'update', item });
  // Someone who is left with single occurrences of a series would otherwise keep the rest.
  if (was.main && !now.main) return [cancelling(was, [was.main], to, true), update(now)];
  if (!isSameSeries(was, now)) return [update(now)];

  const contents: Content[] = [];
  for (const named of exceptionsOf(was, now)) {
    const [old, present] = [standing(was, named), standing(now, named)];
    // An EXDATE is lifted only by the series that has it.
    if (present && !old && now.main) return [update(now)];
    if (old && !present) contents.push(cancelling(was, [entryFor(was, old)], to, standing(whole, named) !== null));
    else if (present && !(old && saysTheSame(old, present)))
      contents.push(update(withEntries(now, [entryFor(now, present)])));
  }
  return contents;
}

function standing(item: Item | null, named: Entry | undefined): Appearance | null {
  const occurrence = item && named ? occurrenceNamed(item, named) : null;
  return occurrence && isOn(occurrence.entry) ? occurrence : null;
}

/** What an organiser's change tells the outside attendees. Tidying up a meeting that is over tells them nothing. */
export function requestsFor(directory: Directory, from: Person, versions: Versions, now: Instant): Message[] {
  const { before, after } = versions;
  if (before && [before, after].every((item) => !item || comingOf(item, now, 1).length === 0)) return [];
  return audiences(directory, from, versions).flatMap((to) => {
    const [person = from] = to;
    const parts = { before: partFor(person, before), after: partFor(person, after) };
    return contentsFor(to, parts, after).map((content) => ({ ...content, from, to }));
  });
}
