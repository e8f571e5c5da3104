import { sameName, userByEmail } from '../../directory/directory.ts';
import { type Attendee, type Entry, entriesOf, type Item, mapEntries, type Person } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { appearances, ownAppearance } from '../../recurrence/expand.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import type { Workspace } from '../../workspace.ts';
import { withAnsweredOverrides } from '../answers.ts';
import { isUser } from '../people.ts';
import { comingOf, counterpart, isOn, lackedBy, sameTimes } from '../versions.ts';
import { type ClientWishes, isAmong } from './client-wishes.ts';
import { ORGANIZERS_FIELDS, RULE_FIELDS } from './own-fields.ts';

/** The entries that give the meeting a time which it did not have. Ending a series sooner gives none. */
function retimedEntries({ now }: Workspace, prior: Item | null, item: Item): Set<Entry> {
  if (!prior) return new Set(entriesOf(item));
  const coming = comingOf(item, now);
  const compared = coming.length > 0 ? coming : appearances(item, ALL_TIME, undefined, isOn).list;
  const moved = item.overrides.filter((entry) => {
    const was = counterpart(prior, entry);
    return isOn(entry) && !(was && isOn(was.entry) && sameTimes(was, ownAppearance(item, entry)));
  });
  return new Set([...lackedBy(prior, compared).map(({ entry }) => entry), ...moved]);
}

/** All that attendees are told of an entry. */
function toldOf(entry: Entry): unknown[] {
  const fields = [...Object.keys(ORGANIZERS_FIELDS), ...RULE_FIELDS, 'exceptDates', 'start', 'end', 'duration'];
  const people = entry.attendees.map(({ email }) => email);
  return [...fields.map((field) => entry[field as keyof Entry]), entry.recurrenceId, people];
}

export interface OrganizersVersion {
  readonly item: Item;
  /** Those of its entries that have new times. */
  readonly retimed: readonly Entry[];
}

/**
 * What an organiser saves, as it is stored. A new time asks everyone again and raises SEQUENCE. Otherwise registered
 * attendees keep their answers, whatever the organiser's version says of them, unless they are asked again. Of another
 * program, which has `wishes`, the SEQUENCE is trusted, and so are the answers of those outside and those left to it.
 */
export function organizersVersion(
  workspace: Workspace,
  prior: Item | null,
  given: Item,
  wishes: ClientWishes | null,
): OrganizersVersion {
  const { directory, user } = workspace;
  const fromClient = wishes !== null;
  const isStated = (one: Person): boolean =>
    isUser(directory, one, user) || (fromClient && isAmong(wishes.leftToClient.after, one));
  const isKept = (one: Person): boolean =>
    !isStated(one) && (userByEmail(directory, one.email) !== null || (fromClient && isAmong(wishes.keptAnswers, one)));
  const after = prior && fromClient ? withAnsweredOverrides(prior, given, isKept) : given;
  const isSplit = prior !== null && prior.uid !== after.uid;
  const hasNewTime = retimedEntries(workspace, prior, after);
  const retimed: Entry[] = [];
  const item = mapEntries(after, (entry) => {
    const isNew = hasNewTime.has(entry);
    const was = isSplit ? entry : (counterpart(prior, entry)?.entry ?? null);
    const answered = (one: Attendee): Attendee => {
      const known = userByEmail(directory, one.email);
      if (isStated(one) || (!isKept(one) && (!isNew || (fromClient && !prior)))) return one;
      if (fromClient && one.answer === 'needs-action' && isAmong(wishes.askedAgain, one)) return one;
      const same = (old: Attendee): boolean => (known ? isUser(directory, old, known) : sameName(old.email, one.email));
      return { ...one, answer: (isNew ? null : was?.attendees.find(same)?.answer) ?? 'needs-action' };
    };
    let { sequence } = entry;
    if (was && !isSplit && isNew) sequence = Math.max(sequence, was.sequence + 1);
    // The organiser's own category or reminder is no new version for the others.
    else if (was && !fromClient && sameValue(toldOf(was), toldOf(entry))) sequence = was.sequence;
    const settled = { ...entry, sequence, attendees: entry.attendees.map(answered) };
    if (isNew) retimed.push(settled);
    return settled;
  });
  return { item, retimed };
}
