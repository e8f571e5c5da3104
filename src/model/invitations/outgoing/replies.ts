import { type Answer, type Entry, entriesOf, type Item, type Person } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { comingOf, isOn, lackedBy, occurrenceNamed } from '../../meeting/versions.ts';
import { withEntries } from '../../merge/item-versions.ts';
import { nextAppearance } from '../../recurrence/expand.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import type { Instant } from '../../time/zone.ts';
import { attendeeAt, entryFor, exceptionsOf, type Message, mention, type Versions } from './versions.ts';

type Answered = readonly [Entry, Answer | undefined];

/** The first of the occurrences that the longer version has beyond the end of the shorter, as a range. */
function beyondEnd(longer: Item, shorter: Item, now: Instant): Entry[] {
  if (sameValue(longer.main?.rules, shorter.main?.rules)) return [];
  const [first] = lackedBy(shorter, comingOf(longer, now));
  if (!first?.start || nextAppearance(shorter, { from: first.start.seconds, to: ALL_TIME.to })) return [];
  return [{ ...entryFor(longer, first), thisAndFuture: true }];
}

/** The entries whose answer has changed. Deleting what is still to come declines it. */
function changedAnswers(address: string, { before, after }: Versions, now: Instant): Answered[] {
  const answerIn = (entry: Entry | null | undefined): Answer | undefined =>
    entry ? (attendeeAt(entry, address)?.answer ?? 'needs-action') : undefined;
  const stated = (entry: Entry): Answered => [entry, answerIn(entry)];
  const declined = (entry: Entry): Answered[] => (answerIn(entry) === 'declined' ? [] : [[entry, 'declined']]);
  if (!before) return (after ? entriesOf(after) : []).map(stated).filter(([, answer]) => answer !== 'needs-action');
  if (!after) return comingOf(before, now, 1).length > 0 ? entriesOf(before).flatMap(declined) : [];

  const answers = after.main && answerIn(before.main) !== answerIn(after.main) ? [stated(after.main)] : [];
  // In a copy that its owner has moved, the occurrences are no longer those that the organiser knows.
  if (!sameValue(before.main?.start, after.main?.start)) return answers;
  const [cut, restored] = [beyondEnd(before, after, now), beyondEnd(after, before, now)];
  answers.push(...cut.flatMap(declined), ...restored.map(stated));
  for (const named of exceptionsOf(before, after)) {
    const [old, present] = [occurrenceNamed(before, named), occurrenceNamed(after, named)];
    if (present && answerIn(old?.entry) !== answerIn(present.entry)) {
      const thisAndFuture =
        named.thisAndFuture && (present.entry.thisAndFuture || !after.overrides.includes(present.entry));
      answers.push(stated({ ...entryFor(after, present), thisAndFuture }));
    } else if (old && !present && (old.end?.seconds ?? now) >= now) answers.push(...declined(entryFor(before, old)));
  }
  return answers;
}

/** What an attendee's change tells the organiser: their own answers, and nobody else's. */
export function repliesFor(address: string, organizer: Person, versions: Versions, now: Instant): Message[] {
  // Undoing the first answer to a mailing list's invitation takes the user off the meeting, and withdraws that answer.
  const [formerly] = (versions.before ? entriesOf(versions.before) : []).flatMap(
    (one) => attendeeAt(one, address) ?? [],
  );
  const entries = changedAnswers(address, versions, now).flatMap(([entry, answer]): Entry[] => {
    const own = attendeeAt(entry, address) ?? (answer === 'needs-action' ? formerly : null);
    return own && answer && isOn(entry) ? [{ ...mention(entry), organizer, attendees: [{ ...own, answer }] }] : [];
  });
  const [meeting, from] = [versions.after ?? versions.before, entries[0]?.attendees[0]];
  if (!meeting || !from) return [];
  return [{ method: 'REPLY', about: 'answer', from, to: [organizer], item: withEntries(meeting, entries) }];
}
